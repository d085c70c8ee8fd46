#include "pack/direct_definer.h"

namespace packsem {

DirectDefiner::Callee DirectDefiner::define_direct(uint32_t turn) {
  const NodeId node = schedule_.node_of(turn);
  const Span<const NodeId> sources = forest_.alternatives(node);
  if (sources.empty()) throw FailedAmongDirect();
  Budget::tick(sources.size());
  const Span<Alternative> alternatives(parts_.allocate<Alternative>(sources.size()),
                                       sources.size());
  Alternative* next = alternatives.begin();
  Cell symbol = 0;
  double readings = 0;
  forest_.for_each_row(node, [&](const Forest::Row& row) {
    const Forest::Node source = forest_[row.first];
    const size_t calls = row.callees.size() / row.size;
    std::array<const Callee*, 2> callees = {};
    for (size_t call = 0; call < calls; ++call) callees[call] = &callee_of(row.callees[call]);
    const Wrapping wrapping = wrapping_of(source, {callees.data(), calls});
    if (std::exchange(symbol, wrapping.mother) != wrapping.mother && next != alternatives.begin())
      throw FailedAmongDirect();
    static constexpr Callee kNoCall = {0, kTrue, 1};
    const NodeId* below = row.callees.begin();
    for (const Alternative* last = next + row.size; next != last; ++next, below += calls) {
      const Callee& left = calls > 0 ? callee_of(below[0]) : kNoCall;
      const Callee& right = calls > 1 ? callee_of(below[1]) : kNoCall;
      if (left.symbol != wrapping.daughters[0] || right.symbol != wrapping.daughters[1])
        throw FailedAmongDirect();
      *next = {wrapping.remainder, {left.name, right.name}, source.score.weight};
      readings += double{left.readings} * right.readings;
    }
  });
  const auto calls_what_may_fail = [&](const Alternative& alternative) {
    return std::any_of(alternative.calls.begin(), alternative.calls.end(),
                       [&](Name name) { return name != kTrue && definitions_[name].may_fail; });
  };
  return define(
      turn, alternatives, symbol,
      static_cast<float>(std::min<double>(readings, Definition::kManyReadings)),
      any_may_fail_ && std::any_of(alternatives.begin(), alternatives.end(), calls_what_may_fail));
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
  const uint64_t key =
      constraint != nullptr ? reinterpret_cast<uintptr_t>(constraint) : callees[0]->symbol;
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
