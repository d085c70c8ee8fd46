#include "goals/cycle_filter.h"

#include <algorithm>

namespace packsem::goals {

Step CycleFilter::check(const State& state, uint32_t distance) {
  Heap& heap = context_.heap;
  const Table& table = *state.table;
  const Predicate& predicate = table.predicate();
  const Term arguments = state.key.arguments();
  Term masks = masks_.find_or_insert(word_of(&predicate), [&] {
    return context_.freezer.freeze({context_.host.features(predicate.label, heap)}).root(0);
  });
  const Term features = heap.compound(arguments.functor());
  pending_.clear();
  for (uint32_t i = 0; masks.is_compound(); masks = masks.arg(1), ++i)
    pending_.push_back({arguments.arg(i), masks.arg(0), features.cell() + 1 + i});
  for (WalkLimit limit(arguments); !pending_.empty(); limit.step()) {
    if (const Step step = keep_features(pop(pending_)); step.demands()) return step;
  }
  const Block* own = blocks_.intern(context_.freezer.freeze({predicate.label, features}));
  phrases_.assign(1, own);
  for (const Child* child : state.children) {
    const Node::Extent extent = child->node->extent;
    if (child->result == nullptr || extent.from != table.distance || extent.to != distance)
      continue;
    const Span<const Block* const> inner = child->result->phrases;
    if (std::find(inner.begin(), inner.end(), own) != inner.end()) return Step::fail();
    phrases_.insert(phrases_.end(), inner.begin(), inner.end());
  }
  std::sort(phrases_.begin(), phrases_.end());
  phrases_.erase(std::unique(phrases_.begin(), phrases_.end()), phrases_.end());
  return Step::go_on();
}

// A mask is `nothing`, `all`, `closed` for all of a ground term and nothing of any other, or
// symbol(Other, Cases) for the top symbol and some of its arguments.
Step CycleFilter::keep_features(const Part& part) {
  const auto [term, mask, target] = part;
  const std::string_view name = mask.is_compound() ? "symbol" : context_.host.text_of(mask);
  if (name == "nothing") return Step::go_on();
  if (name == "closed") {
    Vector<Term> variables;
    context_.heap.collect_variables(term, variables);
    if (variables.empty()) term.store_in(target);
    if (variables.empty() || std::any_of(variables.begin(), variables.end(), is_free))
      return Step::go_on();
    return Step::split(variables[0]);
  }
  if (is_unknown(term)) return Step::split(term);
  if (!term.is_compound()) {
    term.store_in(target);
    return Step::go_on();
  }
  const Term copy = context_.heap.compound(term.functor());
  copy.store_in(target);
  Term masks = mask.is_compound() ? masks_of_arguments(term, mask.arg(1)) : Term();
  const Term other = mask.is_compound() ? mask.arg(0) : mask;
  for (uint32_t i = 0; i < term.arity(); ++i) {
    pending_.push_back(
        {term.arg(i), masks.is_compound() ? masks.arg(0) : other, copy.cell() + 1 + i});
    if (masks.is_compound()) masks = masks.arg(1);
  }
  return Step::go_on();
}

// A case is Name/Arity-Masks. Nothing if there is none for the compound.
Term CycleFilter::masks_of_arguments(Term compound, Term cases) {
  Host& host = context_.host;
  for (; cases.is_compound(); cases = cases.arg(1)) {
    const Term indicator = cases.arg(0).arg(0);
    if (indicator.arg(0) == host.name_of(compound.functor()) &&
        host.index_of(indicator.arg(1)) == compound.arity())
      return cases.arg(0).arg(1);
  }
  return {};
}

}  // namespace packsem::goals
