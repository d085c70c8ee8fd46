#include "pack/direct_definer.h"

namespace packsem {

DirectDefiner::Callee DirectDefiner::define_direct(uint32_t turn) {
  const NodeId node = schedule_.node_of(turn);
  const Span<const NodeId> sources = forest_.alternatives(node);
  if (sources.empty()) throw FailedAmongDirect();
  Budget::tick(sources.size());
  const Span<Alternative> alternatives(parts_.allocate<Alternative>(sources.size()),
                                       sources.size());
  const Block* constraint = nullptr;
  Term marks;
  Wrapping wrapping;
  Cell symbol = 0;
  float readings = 0;
  bool may_fail = false;
  for (size_t i = 0; i < sources.size(); ++i) {
    const Forest::Node& source = forest_[sources[i]];
    const Span<const NodeId> below = forest_.callees(sources[i]);
    std::array<const Callee*, 2> callees = {};
    for (size_t call = 0; call < below.size(); ++call)
      callees[call] = &callees_[schedule_.turn_of(below[call])];
    if (source.is_or() || source.constraint != constraint || source.score.marks() != marks) {
      marks = source.score.marks();
      constraint = source.constraint;
      wrapping = wrapping_of(source, {callees.data(), below.size()});
      if (std::exchange(symbol, wrapping.mother) != wrapping.mother && i > 0)
        throw FailedAmongDirect();
    }
    Alternative alternative{wrapping.remainder, {kTrue, kTrue}, source.score.weight};
    float product = 1;
    for (size_t call = 0; call < below.size(); ++call) {
      if (callees[call]->symbol != wrapping.daughters[call]) throw FailedAmongDirect();
      alternative.calls[call] = callees[call]->name;
      product *= callees[call]->readings;
      may_fail |= any_may_fail_ && definitions_[callees[call]->name].may_fail;
    }
    readings = std::min(readings + product, Definition::kManyReadings);
    alternatives[i] = alternative;
  }
  return define(turn, alternatives, symbol, readings, may_fail);
}

void DirectDefiner::define_packed(uint32_t turn, Term semantics, Span<const Call> calls,
                                  const Score& score) {
  if (semantics.is_variable()) throw FailedAmongDirect();
  Alternative alternative{remainder_of(semantics, calls, score), {kTrue, kTrue}, score.weight};
  float readings = 1;
  for (size_t call = 0; call < calls.size(); ++call) {
    alternative.calls[call] = calls[call].name;
    readings *= definitions_[calls[call].name].readings;
  }
  any_may_fail_ |= definer_.may_fail();
  define(turn, {parts_.make(alternative), 1}, symbol_of(semantics),
         std::min(readings, Definition::kManyReadings), definer_.may_fail());
}

// Without a constraint, it hands its parameters on to an OR-node.
DirectDefiner::Wrapping DirectDefiner::wrapping_of(const Forest::Node& source,
                                                   Span<const Callee* const> callees) {
  const Block* constraint = source.constraint;
  const uint64_t key = constraint != nullptr ? address_of(constraint->cells) : callees[0]->symbol;
  return wrappings_.find_or_insert({key, source.score.marks().bits()}, [&]() -> Wrapping {
    if (constraint == nullptr) {
      Remainder remainder;
      remainder.arguments[0] = {parts_.make(Run{0, arity_of(key)}), arity_of(key) > 0 ? 1U : 0U};
      return {parts_.make(remainder), key, {key}};
    }
    const Heap::Scope scope(heap_);
    const Cell* cells = heap_.instantiate(*constraint);
    Wrapping wrapping{nullptr, symbol_of(Term::at(cells))};
    std::array<Call, 2> calls = {};
    for (size_t call = 0; call < callees.size(); ++call) {
      const Term daughter = Term::at(cells + 1 + call);
      wrapping.daughters[call] = symbol_of(daughter);
      if (symbol_of(daughter) != callees[call]->symbol) throw FailedAmongDirect();
      calls[call] = {callees[call]->name, daughter.is_compound() ? daughter.cell() + 1 : cells};
    }
    wrapping.remainder =
        remainder_of(Term::at(cells), {calls.data(), callees.size()}, source.score);
    return wrapping;
  });
}

const Remainder* DirectDefiner::remainder_of(Term mother, Span<const Call> calls,
                                             const Score& score) {
  arguments_.clear();
  for (uint32_t i = 0; i < mother.arity(); ++i) arguments_.push_back(mother.arg(i));
  definer_.begin(mother.arity());
  return definer_.add_alternative(arguments_, calls, score, kNone);
}

DirectDefiner::Callee DirectDefiner::define(uint32_t turn, Span<Alternative> alternatives,
                                            Cell symbol, float readings, bool may_fail) {
  const uint32_t arity = arity_of(symbol);
  if (arity > all_decided_.size()) {
    all_decided_ = {parts_.allocate<bool>(arity), arity};
    std::fill(all_decided_.begin(), all_decided_.end(), true);
  }
  definitions_.push_back({alternatives, {all_decided_.data(), arity}, may_fail, true, readings});
  callees_.resize(schedule_.turns());
  return callees_[turn] = {symbol, size32(definitions_) - 1, readings};
}

}  // namespace packsem
