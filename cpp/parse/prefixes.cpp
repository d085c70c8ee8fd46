#include "parse/prefixes.h"

#include <algorithm>
#include <cassert>

namespace packsem {
namespace {

using chart::Item;

// Walks back from the live items to the steps at which the last arc was read.
class TokenFinder {
 public:
  TokenFinder(const Parser& parser, Heap& heap, NextTokens& next)
      : parser_(parser), last_(parser.job().input.final_state()), heap_(heap), next_(next) {}

  void add_live(const Item& item) {
    for (visit(item); !pending_.empty();) expand(*pop(pending_));
  }

 private:
  void visit(const Item& item) {
    if (!std::exchange(is_visited_[reinterpret_cast<uintptr_t>(&item)], true))
      pending_.push_back(&item);
  }

  void expand(const Item& item) {
    Budget::tick();
    if (item.state != nullptr && !item.state->block.root(kNextToken).is_nothing())
      return add_token_of(*item.state);
    if (item.links == nullptr) {
      for (const chart::Waiter* one = item.call->waiters; one != nullptr; one = one->next)
        visit(*one->item);
    }
    const Step* step = parser_.tables().nodes[item.node].last_step;
    for (const chart::Link* link = item.links; link != nullptr; link = link->next) {
      if (parser_.positions().state_of(link->previous->position) == last_) {
        visit(*link->previous);
      } else if (step->kind == Step::kNonterminal) {
        add_completions(*link->answer);
      } else {
        assert(step->root == 0);
        next_.tokens.push_back({step->token, kNone});
      }
    }
  }

  void add_completions(const chart::Answer& answer) {
    if (std::exchange(is_visited_[reinterpret_cast<uintptr_t>(&answer)], true)) return;
    for (const chart::Completion* one = answer.completions; one != nullptr; one = one->next)
      visit(*one->item);
  }

  void add_token_of(const Key& state) {
    const Term pair = Term::at(heap_.instantiate(state.block) + kNextToken);
    const Term reader = pair.arg(1);
    next_.tokens.push_back(
        {pair.arg(0), reader.is_nothing() ? kNone : static_cast<uint32_t>(reader.value() - 1)});
  }

  const Parser& parser_;
  State last_;
  Heap& heap_;
  NextTokens& next_;
  WordMap<bool> is_visited_;
  Vector<const Item*> pending_;
};

}  // namespace

// ---- The parser's part ----

// Returns false if the item is live as it is, and need not be followed.
bool Parser::goes_on_after_prefix(const Item& item) {
  const Tables::Node& node = tables_.nodes[item.node];
  const auto needs_token = [&](const Tables::Edge& edge) {
    if (edge.step->kind != Step::kGoal)
      return edge.step->kind == Step::kTerminal || !tables_.is_nullable[edge.symbol];
    const Goal& goal = tables_.rules.goals[edge.symbol];
    return goal.consumes_tokens && !goal.pushes_its_token;
  };
  const bool ends_sentence = item.call == start_ && !node.endings.empty();
  if (ends_sentence || !node.words.empty() ||
      std::any_of(node.calls.begin(), node.calls.end(), needs_token) ||
      std::any_of(node.others.begin(), node.others.end(), needs_token)) {
    frontier_.live.push_back(&item);
    return false;
  }
  return true;
}

void Parser::take_goal_in_prefix(const Item& item, const Tables::Edge& edge, const Key& state) {
  const Goal& goal = tables_.rules.goals[edge.symbol];
  const bool is_after_prefix = positions_.state_of(item.position) == job_.input.final_state();
  // What such a goal does with the tokens, and where it fails, cannot be seen.
  frontier_.has_assumed |= goal.reads_tokens && goal.is_impure && !goal.pushes_its_token;
  if (is_after_prefix && job_.has_side_effects && goal.is_impure && !goal.is_pure_semidet) {
    frontier_.has_assumed = true;
  } else if (!is_after_prefix || !goal.reads_tokens || goal.pushes_its_token) {
    try {
      return take_goal(item, edge, state);
    } catch (const Imprecise&) {
      frontier_.has_assumed = true;
    }
  }
  if (!goal.consumes_tokens) {
    advance_all(item, edge, unifier_.postpone(edge.rule, state), item.position,
                {&item, {}, nullptr});
  } else if (is_after_prefix) {
    frontier_.live.push_back(&item);
  } else {
    frontier_.is_lost = true;
  }
}

// ---- The interface ----

Automaton with_any_token_after(Span<const Term> prefix) {
  static constexpr Cell kVariableCell = 0;
  static constexpr Block kAnyToken = {&kVariableCell, 1, 1};
  Vector<Automaton::Arc> arcs;
  arcs.reserve(prefix.size() + 1);
  for (const Term token : prefix) arcs.push_back({size32(arcs), size32(arcs) + 1, token});
  arcs.push_back({size32(arcs), size32(arcs) + 1, Term(), &kAnyToken});
  return {size32(prefix) + 2, std::move(arcs)};
}

NextTokens next_tokens(const Tables& tables, const ParseJob& job, Heap& heap, GroundStore& store,
                       GoalRunner& runner) {
  assert(job.coverage == Coverage::kPrefix);
  Parser parser(tables, job, heap, store, runner);
  const chart::Call& start = *parser.parse();
  const Parser::Frontier& frontier = parser.frontier();
  const State end = job.input.final_state() - 1;
  NextTokens next{{}, frontier.is_lost, !frontier.has_assumed, std::min(frontier.furthest, end)};
  TokenFinder finder(parser, heap, next);
  for (const Item* item : frontier.live) finder.add_live(*item);
  for (const Block* token : frontier.read_by_goals)
    next.tokens.push_back({Term::at(heap.instantiate(*token)), kNone});
  if (frontier.is_lost) next.tokens.push_back({heap.variable(), kNone});
  for (const chart::Answer* answer = start.answers; answer != nullptr; answer = answer->next)
    next.may_end |= answer->end == end;
  return next;
}

}  // namespace packsem
