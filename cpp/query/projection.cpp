#include "query/projection.h"

#include <algorithm>

namespace packsem {
namespace {

// A pattern keeps this many levels of a term that the call must match. More would let patterns grow
// with the depth of the calls, and fewer would have more reported than is wanted.
constexpr int kPatternDepth = 4;

template <class T, class Test>
void erase_if(Vector<T>& elements, const Test& test) {
  elements.erase(std::remove_if(elements.begin(), elements.end(), test), elements.end());
}

}  // namespace

const std::array<Projector::Projection, 2>& Projector::project(const Alternative& alternative,
                                                               const CallArguments& arguments,
                                                               Span<const Term> wanted) {
  parts_.clear();
  const bool binds_inputs = !decides_free_variables(alternative, arguments);
  for (size_t call = 0; call < alternative.call_count(); ++call) {
    const Definition& callee = environment_.definitions[alternative.calls[call]];
    Budget::tick(callee.arity());
    projections_[call].pattern.clear();
    projections_[call].targets.clear();
    for (uint32_t i = 0; i < callee.arity(); ++i) {
      const bool may_be_bound = callee.decides[i] || callee.may_fail || binds_inputs;
      const Part whole{call, i, may_be_bound, arguments[call][i], {}};
      projections_[call].pattern.push_back(
          generalise(whole, callee.decides[i] ? kPatternDepth : 0));
    }
  }
  drop_unused_parts(wanted);
  const auto is_wanted = [&](const Part& part) {
    return part.term.is_variable() && occurrences_[part.term.bits()].is_wanted;
  };
  if (!std::all_of(parts_.begin(), parts_.end(), is_wanted))
    drop_unlinked_parts(alternative, arguments);

  // A call that binds none of its parts has nothing to report.
  std::array<bool, 2> reports = {};
  for (const Part& part : parts_) reports[part.call] |= part.may_be_bound;
  for (const Part& part : parts_) {
    if (!reports[part.call]) continue;
    projections_[part.call].pattern.push_back(part.variable);
    projections_[part.call].targets.push_back(part.term);
  }
  return projections_;
}

// Otherwise a call that decides X = Input, where X has a value already, binds its Input.
bool Projector::decides_free_variables(const Alternative& alternative,
                                       const CallArguments& arguments) {
  occurrences_.clear();
  for (size_t call = 0; call < alternative.call_count(); ++call) {
    const Definition& callee = environment_.definitions[alternative.calls[call]];
    for (uint32_t i = 0; i < callee.arity(); ++i) {
      if (!callee.decides[i]) continue;
      const Term argument = arguments[call][i].resolved();
      if (!argument.is_variable() || ++occurrences_[argument.bits()].in_parts > 1) return false;
    }
  }
  return true;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than kPatternDepth
Term Projector::generalise(Part part, int depth) {
  const Term term = part.term = part.term.resolved();
  if (depth == 0 || term.tag() != kCompound) {
    part.variable = heap_.variable();
    parts_.push_back(part);
    return part.variable;
  }
  Budget::tick(term.arity());
  const Term copy = heap_.compound(term.functor());
  for (uint32_t i = 0; i < term.arity(); ++i) {
    part.term = term.arg(i);
    generalise(part, depth - 1).store_in(copy.cell() + 1 + i);
  }
  return copy;
}

// Whatever a variable becomes, it does not matter if it is not wanted and occurs nowhere else.
void Projector::drop_unused_parts(Span<const Term> wanted) {
  occurrences_.clear();
  wanted_.clear();
  heap_.collect_variables(wanted, wanted_);
  if (wanted_.empty()) return parts_.clear();
  for (const Term variable : wanted_) occurrences_[variable.bits()].is_wanted = true;
  for (const Part& part : parts_) {
    variables_.clear();
    heap_.collect_variables(part.term, variables_);
    for (const Term variable : variables_) {
      Occurrences& occurrences = occurrences_[variable.bits()];
      ++occurrences.in_parts;
      occurrences.may_be_bound |= part.may_be_bound;
    }
  }
  erase_if(parts_, [&](const Part& part) {
    if (!part.term.is_variable()) return false;
    const Occurrences occurrences = occurrences_[part.term.bits()];
    return !occurrences.is_wanted && occurrences.in_parts == 1;
  });
}

// A wanted variable that no call can bind has its value already, and so needs nothing.
void Projector::drop_unlinked_parts(const Alternative& alternative,
                                    const CallArguments& arguments) {
  if (!linkage_) linkage_.emplace(environment_, top_, heap_);
  linkage_->begin(alternative, arguments);
  erase_if(wanted_, [&](Term variable) { return !occurrences_[variable.bits()].may_be_bound; });
  const uint32_t wanted_class = linkage_->class_of(linkage_->link(heap_.tuple(wanted_)));
  erase_if(parts_, [&](const Part& part) {
    return linkage_->class_of_argument(part.call, part.argument) != wanted_class;
  });
}

}  // namespace packsem
