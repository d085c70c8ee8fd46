#include "pack/definer.h"

#include <algorithm>
#include <tuple>

namespace packsem {

void Definer::begin(uint32_t variable_count) {
  variables_.assign(variable_count, Variable());
  alternatives_.clear();
  aliases_.clear();
  may_fail_ = false;
}

Slot Definer::add_term(Term term) {
  terms_.push_back(term);
  return kTermSlot + size32(terms_) - 1;
}

void Definer::add_alternative(Span<const Term> values, Span<const Call> calls, Weight weight,
                              NodeId origin) {
  const Heap::Scope scope(heap_);
  const uint32_t number = size32(alternatives_);
  terms_.clear();
  decided_locals_.clear();
  equations_.clear();

  // The first variable that stands for an unbound one lends it its number, and needs no equation.
  for (uint32_t index = 0; index < values.size(); ++index) {
    const Term value = values[index].resolved();
    if (value.is_variable()) {
      heap_.bind(value, Term::label(index));
      continue;
    }
    variables_[index].used = true;
    if (value.tag() == kLabel) {
      const auto leader = static_cast<uint32_t>(value.value());
      variables_[leader].used = true;
      equations_.push_back({index, leader});
    } else {
      variables_[index].decided = true;
      equations_.push_back({index, add_term(value)});
    }
  }

  Alternative alternative;
  alternative.weight = weight;
  alternative.origin = origin;
  for (size_t i = 0; i < calls.size(); ++i) {
    alternative.calls[i] = calls[i].name;
    alternative.arguments[i] = add_arguments(calls[i]);
  }
  for (const Equation equation : equations_) {
    if (equation.value >= kTermSlot) continue;
    if (variables_[equation.value].decided_by_call_in == number) {
      variables_[equation.parameter].decided = true;
    } else {
      aliases_.push_back({number, equation.value, equation.parameter});
    }
  }
  alternative.equations = parts_.copy(equations_);
  if (!terms_.empty()) {
    alternative.terms = copy_block(freezer_.freeze(terms_), parts_);
    alternative.parameters_in_terms = parts_.copy(freezer_.label_uses());
    for (const Freezer::LabelUse use : freezer_.label_uses()) variables_[use.label].used = true;
  }
  for (const Term local : decided_locals_) {
    if (local.resolved().is_variable()) {
      heap_.bind(local, Term());
    } else {
      may_fail_ = true;
    }
  }
  alternatives_.push_back(alternative);
}

Span<Run> Definer::add_arguments(const Call& call) {
  const Definition& callee = definitions_[call.name];
  const uint32_t number = size32(alternatives_);
  bool may_fail = callee.may_fail;
  runs_.clear();
  Slot end_of_run = kNone;
  for (uint32_t i = 0; i < callee.arity(); ++i) {
    const Term argument = Term::at(call.arguments + i);
    Slot slot = 0;
    if (argument.tag() == kLabel) {
      slot = static_cast<Slot>(argument.value());
      Variable& variable = variables_[slot];
      variable.used = true;
      if (callee.decides[i]) {
        may_fail |= variable.decided_by_call_in == number;
        variable.decided_by_call_in = number;
        variable.decided = true;
      }
    } else {
      slot = add_term(argument);
      if (callee.decides[i]) decided_locals_.push_back(argument);
    }
    if (slot != end_of_run) runs_.push_back({slot, 0});
    ++runs_.back().length;
    end_of_run = slot + 1;
  }
  may_fail_ |= may_fail;
  return parts_.copy(runs_);
}

// Of variables that are made equal, all but one count as decided. Any choice is sound. A variable
// that is equated with many others is likely to be the open question, and they its answers.
void Definer::decide_aliases() {
  const auto group = [](const Alias& alias) { return std::tie(alias.alternative, alias.leader); };
  const auto by_group = [&](const Alias& a, const Alias& b) { return group(a) < group(b); };
  std::sort(aliases_.begin(), aliases_.end(), by_group);
  for (const Alias& alias : aliases_) {
    ++variables_[alias.leader].aliases;
    ++variables_[alias.member].aliases;
  }
  const auto rank = [&](uint32_t index) {
    return std::tuple(variables_[index].decided, variables_[index].aliases, index);
  };
  for (auto first = aliases_.begin(); first != aliases_.end();) {
    const auto last = std::upper_bound(first, aliases_.end(), *first, by_group);
    uint32_t read = first->leader;
    for (; first != last; ++first) {
      uint32_t other = first->member;
      if (rank(other) < rank(read)) std::swap(other, read);
      variables_[other].decided = true;
    }
  }
}

Name Definer::finish() {
  decide_aliases();
  parameters_.clear();
  for (uint32_t index = 0; index < variables_.size(); ++index) {
    if (!variables_[index].used) continue;
    variables_[index].parameter = size32(parameters_);
    parameters_.push_back(index);
  }
  const Span<bool> decides(parts_.allocate<bool>(parameters_.size()), parameters_.size());
  for (size_t i = 0; i < decides.size(); ++i) decides[i] = variables_[parameters_[i]].decided;

  // A run holds only used variables, so it is still a run when the others are left out.
  const auto renumber = [&](Slot& slot) {
    if (slot < kTermSlot) slot = variables_[slot].parameter;
  };
  for (const Alternative& alternative : alternatives_) {
    for (Freezer::LabelUse& use : alternative.parameters_in_terms) renumber(use.label);
    for (Equation& equation : alternative.equations) {
      renumber(equation.parameter);
      renumber(equation.value);
    }
    for (const Span<Run> runs : alternative.arguments) {
      for (Run& run : runs) renumber(run.first);
    }
  }
  definitions_.push_back({parts_.copy(alternatives_), decides, may_fail_});
  return size32(definitions_) - 1;
}

}  // namespace packsem
