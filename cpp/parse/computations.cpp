// The parser's shortcut through rules that end by computing their head, as a calculator's do:
//
//     e(V) --> e(A), [+], e(B), { V is A+B }.
//
// The same values of A and B meet again all over the sentence. So the goals are run once for each
// pair of a state and an answer, wherever these are, and leave no items behind. If the head is then
// ground, the forest needs no node for the goals either.

#include <algorithm>

#include "parse/parser.h"

namespace packsem {
namespace {

// Are all hidden variables that are still unbound in the head? One that is bound by now stood for a
// part of the head, which has just been rebuilt from the rule.
bool hides_only_parts_of(Term head, Term hidden, Heap& heap, Vector<Term>& variables) {
  variables.clear();
  heap.collect_variables(head, variables);
  for (uint32_t i = 0; i < hidden.arity(); i += 2) {
    if (hidden.arg(i).is_variable() &&
        std::find(variables.begin(), variables.end(), hidden.arg(i)) == variables.end())
      return false;
  }
  return true;
}

// Does the goal only inspect ground terms?
bool has_ground_inputs(const Goal& goal, Term variables, Heap& heap, Vector<Term>& unbound) {
  unbound.clear();
  for (uint32_t i = 0; i < goal.modes.size(); ++i) {
    if (goal.modes[i] != Mode::kOutput && goal.modes[i] != Mode::kBuilt)
      heap.collect_variables(variables.arg(i), unbound);
  }
  return unbound.empty();
}

}  // namespace

// Returns false if the rule must go on step by step.
bool Parser::compute(const chart::Waiter& waiter, chart::Answer& answer) {
  const auto same = [&](const Computation& known) {
    return known.edge == waiter.edge && known.state == waiter.state && known.answer == answer.key;
  };
  const auto run = [&] {
    return Computation{waiter.edge, waiter.state, answer.key,
                       unifier_.compute(*waiter.edge, *waiter.state, answer.key)};
  };
  const uint64_t hash = mix(mix(mix(0, waiter.edge), waiter.state), answer.key);
  const KeyUnifier::Computed computed = computations_.find_or_insert(hash, same, run).result;
  if (computed.state != nullptr) {
    advance({waiter.item->call, waiter.edge->target, answer.end, computed.state},
            {waiter.item, {&answer}, nullptr});
  }
  return computed.is_settled;
}

KeyUnifier::Computed KeyUnifier::compute(const Tables::Edge& edge, const Key& state,
                                         const Key* answer) {
  constexpr Computed kUnsettled = {nullptr, false};
  constexpr Computed kFails = {nullptr, true};
  if (!tables_.classification.keys[edge.symbol].is_tracked || answer == nullptr ||
      !answer->block.root(kHidden).is_nothing())
    return kUnsettled;
  const Heap::Scope scope(heap_);
  load(state);
  if (!heap_.unify(Term::at(heap_.instantiate(answer->block) + kHead), take_slot())) return kFails;

  // The state may keep little of the head, so the rest of the rule is put together again.
  const Rule& rule = tables_.rules.rules[edge.rule];
  const Cell* cells = heap_.instantiate(rule.terms);
  const Term head = Term::at(cells);
  const Span<const Step> goals(edge.step + 1, roots_.size() - kFirstSlot);
  heap_.unify(tables_.key_term(heap_, rule.nonterminal, head), roots_[kHead]);
  for (const Step& step : goals) heap_.unify(Term::at(cells + step.root), take_slot());
  // The forest will unify the head with what the caller really has. A hidden variable elsewhere
  // would never meet its value.
  if (!hides_only_parts_of(head, roots_[kHidden], heap_, scratch_)) return kUnsettled;

  for (const Step& step : goals) {
    const Goal& goal = tables_.rules.goals[step.symbol];
    const Cell* code = heap_.instantiate(goal.code);
    heap_.unify(Term::at(code), Term::at(cells + step.root));
    if (!has_ground_inputs(goal, Term::at(code), heap_, scratch_)) return kUnsettled;
    if (!runner_.run_semidet(Term::at(code + 1), Term::at(code), heap_)) return kFails;
  }
  const Block last = freezer_.freeze({Term(), Term(), Term(), Term(), head});
  return last.root(kHead).is_interned() ? Computed{keys_.intern(last), true} : kUnsettled;
}

const Key* KeyUnifier::cut_down(uint32_t rule, const Key& computed) {
  const Heap::Scope scope(heap_);
  load(computed);
  roots_[kHead] = tables_.key_term(heap_, tables_.rules.rules[rule].nonterminal, roots_[kHead]);
  return next_states(rule)[0];
}

}  // namespace packsem
