// The parser's shortcut through rules that end by computing their head, as a calculator's do.
//
// The same values meet again all over the sentence. So the goals are run once for each state and
// answer, wherever these are, and leave no items behind. If the head is then ground, nothing about
// the goals need be packed either.

#include "parse/parser.h"

namespace packsem {
namespace {

bool is_fully_known(const Key& key) {
  return key.block.root(kHidden).is_nothing() && key.block.root(kConstraints).is_nothing();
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
  if (!tables_.classification.keys[edge.symbol].is_tracked || answer == nullptr ||
      !is_fully_known(state) || !is_fully_known(*answer))
    return {nullptr, false};
  const Heap::Scope scope(heap_);
  load(state);
  if (!heap_.unify(Term::at(heap_.instantiate(answer->block) + kHead), take_slot()))
    return {nullptr, true};
  for (const Step* step = edge.step + 1; roots_.size() > kFirstSlot; ++step) {
    const Cell* code = heap_.instantiate(tables_.rules.goals[step->symbol].code);
    heap_.unify(Term::at(code), take_slot());
    if (!runner_.run_steady(Term::at(code + 1), Term::at(code), heap_)) return {nullptr, true};
  }
  const Block last = freezer_.freeze(roots_);
  if (!last.root(kHead).is_interned()) return {nullptr, false};
  return {keys_.intern(last), true};
}

const Key* KeyUnifier::cut_down(uint32_t rule, const Key& computed) {
  const Heap::Scope scope(heap_);
  load(computed);
  return next_states(rule)[0];
}

}  // namespace packsem
