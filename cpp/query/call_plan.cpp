#include "query/call_plan.h"

#include <algorithm>

namespace packsem {

namespace {

bool is_nested(Term term) {
  for (uint32_t i = 0; i < term.arity(); ++i) {
    if (term.arg(i).is_compound()) return true;
  }
  return false;
}

}  // namespace

CallPlanner::Roles& CallPlanner::roles_of(Term variable) {
  return roles_[index_of_.find_or_insert(variable.bits(), [&] {
    roles_.push_back({variable});
    return size32(roles_) - 1;
  })];
}

template <class Visit>
void CallPlanner::for_each_variable(Term term, const Visit& visit) {
  term = term.resolved();
  if (term.is_variable()) return visit(roles_of(term));
  if (term.is_interned()) return;
  variables_.clear();
  heap_.collect_variables(term, variables_);
  for (const Term variable : variables_) visit(roles_of(variable));
}

void CallPlanner::begin(Span<const Term> watched) {
  roles_.clear();
  index_of_.clear();
  may_clash_ = {};
  only_aliases_ = true;
  for (const Term term : watched)
    for_each_variable(term, [](Roles& roles) { roles.watched = true; });
}

void CallPlanner::note_call(const Alternative& alternative, const CallArguments& arguments,
                            size_t call) {
  const Definition& callee = environment_.definitions[alternative.calls[call]];
  Budget::tick(callee.arity() / 4);
  may_clash_[call] = callee.may_fail;
  only_aliases_ = only_aliases_ && !callee.has_terms;
  for (uint32_t i = 0; i < callee.arity(); ++i) {
    const Term argument = arguments[call][i].resolved();
    only_aliases_ = only_aliases_ && argument.is_variable() && !roles_of(argument).watched;
    const bool decides_variable = callee.decides[i] && argument.is_variable();
    may_clash_[call] |= callee.decides[i] && !decides_variable;
    for_each_variable(argument, [&](Roles& roles) {
      roles.used[call] = true;
      if (decides_variable && roles.decided[call] < 2) ++roles.decided[call];
    });
  }
}

bool CallPlanner::is_constrained(size_t call) const {
  if (only_aliases_) return false;
  return may_clash_[call] || std::any_of(roles_.begin(), roles_.end(), [&](const Roles& roles) {
           return roles.decided[call] > 0 &&
                  (roles.watched || roles.decided[0] + roles.decided[1] > 1);
         });
}

CallPlan CallPlanner::plan_first(const Alternative& alternative, const CallArguments& arguments,
                                 Span<const Term> watched) {
  if (alternative.calls[1] == kTrue) return plan_last(alternative, arguments, watched, 0);
  begin(watched);
  note_call(alternative, arguments, 0);
  note_call(alternative, arguments, 1);
  const std::array<bool, 2> constrained = {is_constrained(0), is_constrained(1)};
  // How many variables a call decides just for the other to read.
  const auto supplied_by = [&](size_t call) {
    return std::count_if(roles_.begin(), roles_.end(), [&](const Roles& roles) {
      return roles.decided[call] > 0 && roles.used[1 - call] && !roles.watched;
    });
  };
  const size_t first =
      constrained[1] && (!constrained[0] || supplied_by(1) < supplied_by(0)) ? 1 : 0;
  const size_t second = 1 - first;
  if (!constrained[first] && !all_patterns_) return {first, {}, {}};

  const bool may_affect_second =
      constrained[first] && std::any_of(roles_.begin(), roles_.end(), [&](const Roles& roles) {
        return roles.used[first] && (constrained[second] || roles.decided[second] > 0);
      });
  if (may_affect_second) {
    for (Roles& roles : roles_) roles.watched |= roles.used[second];
  }
  return plan(alternative, arguments[first], first);
}

CallPlan CallPlanner::plan_last(const Alternative& alternative, const CallArguments& arguments,
                                Span<const Term> watched, size_t call) {
  if (alternative.calls[call] == kTrue) return {call, {}, {}};
  begin(watched);
  note_call(alternative, arguments, call);
  if (!is_constrained(call) && !all_patterns_) return {call, {}, {}};
  return plan(alternative, arguments[call], call);
}

// Returns what stands in its place.
Term CallPlanner::withhold(Term term, size_t call) {
  bool holds_own_output = false;
  for_each_variable(term, [&](Roles& roles) { holds_own_output |= roles.decided[call] > 0; });
  if (holds_own_output) return term;
  for_each_variable(term, [](Roles& roles) { roles.watched = true; });
  withheld_.push_back(heap_.variable());
  reported_.push_back(term);
  return withheld_.back();
}

// A term that this alternative builds for the callee to read, such as an accumulator, differs from
// path to path. It is withheld, and matched afterwards against what the callee asks of it.
CallPlan CallPlanner::plan(const Alternative& alternative, Span<const Term> arguments,
                           size_t call) {
  const Definition& callee = environment_.definitions[alternative.calls[call]];
  pattern_.assign(arguments.begin(), arguments.end());
  withheld_.clear();
  reported_.clear();
  size_t position = 0;
  for (const Run run : alternative.remainder().arguments[call]) {
    for (Operand operand = run.first; operand < run.first + run.length; ++operand, ++position) {
      if (operand < kTermOperand ||
          alternative.remainder().terms.root(operand - kTermOperand).tag() != kCompound)
        continue;
      if (!callee.decides[position]) {
        pattern_[position] = withhold(arguments[position], call);
        continue;
      }
      // A pattern for the callee to match grows in the same way, as in a categorial grammar.
      const Term built = arguments[position].resolved();
      pattern_[position] = heap_.compound(built.functor());
      for (uint32_t i = 0; i < built.arity(); ++i) {
        const Term part = built.arg(i);
        const bool is_own =
            alternative.remainder().terms.root(operand - kTermOperand).arg(i).is_compound();
        (!is_own && is_nested(part) ? withhold(part, call) : part)
            .store_in(pattern_[position].cell() + 1 + i);
      }
    }
  }
  // In the order of the arguments, so that equal situations give equal patterns.
  variables_.clear();
  heap_.collect_variables(pattern_, variables_);
  pattern_.insert(pattern_.end(), withheld_.begin(), withheld_.end());
  for (const Term variable : variables_) {
    if (!roles_of(variable).watched) continue;
    pattern_.push_back(variable);
    reported_.push_back(variable);
  }
  // A pattern must not be empty, which would mean a free call.
  if (pattern_.empty()) pattern_.emplace_back();
  return {call, heap_.arena().copy(pattern_), heap_.arena().copy(reported_)};
}

}  // namespace packsem
