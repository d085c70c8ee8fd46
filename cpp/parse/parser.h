// The chart parser: Earley deduction (Pereira and Warren 1983) over the keys of a classification.
//
// Each call of a nonterminal at a position is parsed once, and its answers go to every item that
// waits for it, whichever comes first. So left recursion, empty rules and pushback need no special
// case. Of the arguments it keeps only a key. With
//
//     s(S) --> np(Num, X), vp(Num, X^S).
//
// the key of np//2 is Num, on which the rule can fail. All noun phrases over the same tokens with
// the same number are one answer, however many meanings X they have; those are left to the packer.
//
// It applies while no goal needs more of an argument than its key. Under `{ depth(X, D) }` it
// throws Imprecise. It takes cubic time for a bounded number of keys, where Prolog takes
// exponential time, and linear time for plain recursion on either side. Not thread-safe.
#pragma once

#include <optional>

#include "parse/key_unifier.h"

namespace packsem {

class Parser {
 public:
  // How a parse under Coverage::kPrefix has ended. See prefixes.h.
  struct Frontier {
    Vector<const chart::Item*> live;
    Vector<const Block*> read_by_goals;  // next tokens that goals took from the list themselves
    State furthest = 0;                  // that has an item
    bool has_assumed = false;            // that a goal succeeds
    bool is_lost = false;                // that goal reads tokens, so anything may come next
  };

  Parser(const Tables& tables, const ParseJob& job, Heap& heap, GroundStore& store,
         GoalRunner& runner);

  // Returns the call of nonterminal 0, which lives as long as the parser. Null if the chart gets
  // more links than allowed.
  const chart::Call* parse(size_t most_links = SIZE_MAX);

  // To be called before looking at how an answer came about.
  void fill_in_shortcuts(chart::Answer& top);

  const Tables& tables() const { return tables_; }
  const ParseJob& job() const { return job_; }
  size_t links() const { return links_; }
  const Positions& positions() const { return positions_; }
  const Frontier& frontier() const { return frontier_; }

 private:
  bool is_prefix() const { return job_.coverage == Coverage::kPrefix; }

  void process(const chart::Item& item);
  template <class Then>
  void with_states(const chart::Item& item, uint32_t rule, const Then& then);
  void scan_words(const chart::Item& item, const Tables::Node& node);
  void scan_pattern(const chart::Item& item, const Tables::Edge& edge, const Key& state);
  void take_other_step(const chart::Item& item, const Tables::Edge& edge, const Key& state);
  void take_goal(const chart::Item& item, const Tables::Edge& edge, const Key& state);
  void wait(const chart::Item& item, const Tables::Edge& edge, const Key* state);
  bool limit_growth(chart::Call& wanted);
  chart::Call& call(const chart::Call& wanted);
  void finish(const chart::Item& item, uint32_t rule, const Key* state);
  void count_key(const chart::Call& of, Position end);
  std::pair<chart::Answer*, bool> answer_of(chart::Call& of, Position end, const Key* key);
  void resume_waiters(chart::Answer& answer);
  KeyUnifier::Keys states_after(const chart::Waiter& waiter, const Key* answer);
  void resume(const chart::Waiter& waiter, chart::Answer& answer);
  chart::Item* schedule(const chart::Item& item);
  const chart::Item& advance(const chart::Item& reached, chart::Link link);
  void advance_all(const chart::Item& item, const Tables::Edge& edge, KeyUnifier::Keys states,
                   Position to, const chart::Link& link);

  // See right_recursion.cpp.
  struct ChainLink {
    chart::Call* call = nullptr;
    const Key* key = nullptr;  // of an answer
  };
  std::optional<const Key*> only_continuation(const chart::Call& callee, const Key* answer);
  ChainLink top_of_chain(ChainLink bottom);
  bool take_shortcut(chart::Answer& answer);

  // See computations.cpp.
  struct Computation {
    const Tables::Edge* edge;
    const Key* state;
    const Key* answer;
    KeyUnifier::Computed result;
  };
  bool compute(const chart::Waiter& waiter, chart::Answer& answer);

  // See prefixes.cpp.
  bool goes_on_after_prefix(const chart::Item& item);
  void take_goal_in_prefix(const chart::Item& item, const Tables::Edge& edge, const Key& state);

  const Tables& tables_;
  const ParseJob& job_;
  Positions positions_;
  KeyUnifier unifier_;
  State after_prefix_;  // kNone unless the job is about a prefix
  bool takes_shortcuts_;
  bool computes_;

  Arena chart_;
  HashTable<chart::Call*> calls_;
  HashTable<chart::Item*> items_;
  HashTable<chart::Answer*> answers_;
  const chart::Call* start_ = nullptr;
  // The items to process at each state. Pushback adds to those of the current one.
  Vector<const chart::Item*> agenda_;
  State current_ = 0;
  size_t scheduled_ = 0;
  size_t links_ = 0;
  PairMap<ChainLink> tops_;
  HashTable<Computation> computations_;
  Buffer<const Tables::Edge*> viable_;
  Frontier frontier_;

  // To name the culprit if memory runs out.
  PairMap<uint32_t> keys_on_span_;
  size_t keys_ = 0;
  uint32_t most_keys_ = kNone;     // a nonterminal
  uint32_t most_keys_count_ = 16;  // fewer are nothing to speak of
};

}  // namespace packsem
