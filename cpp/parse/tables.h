// A grammar compiled for the chart parser, at one level of classification.
//
// The rules of a nonterminal form a tree of steps. Rules without keys share their prefixes, which
// is what makes treebank grammars fast (Moore 2000). Thread-safe.
#pragma once

#include "grammar/classification.h"
#include "parse/key.h"
#include "parse/lookahead.h"

namespace packsem {

class Tables {
 public:
  struct Edge {
    const Step* step;
    uint32_t symbol;  // the step's
    uint32_t target;
    uint32_t target_test;  // the target's
    uint32_t empty_test;   // of a call: can the rule go on if the callee is empty?
    uint32_t rule;         // kNone if it has no key, and may be shared
  };
  // A rule that ends at a node. It repeats what the inner loops need, to spare them a cache miss.
  struct Ending {
    uint32_t rule;
    uint32_t nonterminal;
    Weight weight;
  };
  // A point between two steps.
  struct Node {
    Span<Edge> words;  // ground terminals, by token
    Span<Edge> calls;
    Span<Edge> others;
    Span<Ending> endings;
    const Step* last_step = nullptr;     // that leads here
    uint32_t test = Lookahead::kAlways;  // can the next token follow here?
    uint32_t tokens_needed = 0;          // at least, to finish a rule with a key

    bool only_ends() const { return words.empty() && calls.empty() && others.empty(); }
    Span<Edge> edges_for(Term token) const {
      Edge* first = std::partition_point(words.begin(), words.end(), [&](const Edge& edge) {
        return edge.step->token.bits() < token.bits();
      });
      Edge* last = first;
      while (last != words.end() && last->step->token == token) ++last;
      return {first, static_cast<size_t>(last - first)};
    }
  };
  struct KeyedRule {
    const Key* first_state = nullptr;  // none if the rule has no key
    Span<Mask> masks;                  // for each root of a state
    bool is_tracked = false;
    // Its last call, if pure semidet goals follow it, and are all that connects the steps and the
    // head.
    const Step* computes_after = nullptr;
  };

  Tables(const Rules& all_rules, Level chosen_level);

  // A step has a slot in its rule's states unless there is nothing to unify.
  bool has_slot(const Step& step, bool in_tracked_rule) const {
    if (step.kind != Step::kNonterminal) return step.root != 0;
    return in_tracked_rule || classification.keys[step.symbol].at_either != Masks::kNothing;
  }
  // The kept arguments of a call or a head.
  Term key_term(Heap& heap, uint32_t nonterminal, Term term) const;

  const Rules& rules;
  const Level level;
  Classification classification;
  std::shared_ptr<GroundStore> store;
  Vector<KeyedRule> keyed_rules;
  Vector<Node> nodes;  // node n is the start of nonterminal n
  Vector<bool> is_nullable;
  // For each nonterminal: must it be told when its remainder is bound to []?
  Vector<bool> minds_its_tail;
  bool may_push_back;
  bool has_left_recursion = false;  // as far as the rules show
  Lookahead lookahead;
  // No rule has a key or is empty, and only its last step shares variables with other steps.
  bool is_plain = false;
  bool has_unit_cycle = false;      // known only if they are plain
  bool has_lone_terminals = false;  // likewise: a rule with a terminal has no other step
  // Likewise. The root of one more tree, of all rules, for a parser that does not predict.
  uint32_t common_start = kNone;
  static constexpr double kLargestPlainWeight = 1e100;

 private:
  class Builder;

  Arena parts_;
  KeySet first_states_;
};

}  // namespace packsem
