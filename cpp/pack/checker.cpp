#include "pack/checker.h"

#include <algorithm>
#include <cstring>

namespace packsem {

const char* Checker::fault_in(const Alternative& alternative, const Definition& definition) {
  const Remainder& remainder = alternative.remainder();
  Budget::tick(1 + (definition.arity() + remainder.terms.size) / 16);
  is_equated_.assign(definition.arity(), 0);
  if (!has_solved_equations(remainder)) return "an equation is not in solved form";
  if (!fits_callees(alternative)) return "a call has the wrong arguments";
  bool has_terms = remainder.has_terms();
  bool may_fail = false;
  for (size_t call = 0; call < alternative.call_count(); ++call) {
    has_terms |= definitions_[alternative.calls[call]].has_terms;
    may_fail |= definitions_[alternative.calls[call]].may_fail;
  }
  if (has_terms && !definition.has_terms) return "a definition has terms but does not say so";
  if (!definition.may_fail && (may_fail || !decides_once(alternative, definition)))
    return "a definition may fail but does not say so";
  return nullptr;
}

bool Checker::all_are_sound() {
  return std::all_of(definitions_.begin(), definitions_.end(), [&](const Definition& definition) {
    return std::all_of(
        definition.alternatives.begin(), definition.alternatives.end(),
        [&](const Alternative& one) { return fault_in(one, definition) == nullptr; });
  });
}

// A parameter with an equation occurs nowhere else, so the equations always hold of new variables.
bool Checker::has_solved_equations(const Remainder& remainder) {
  for (const Equation equation : remainder.equations) {
    if (equation.parameter >= is_equated_.size() || is_equated_[equation.parameter] != 0)
      return false;
    is_equated_[equation.parameter] = 1;
  }
  const auto has_free_value = [&](Equation one) { return are_free({one.value, 1}, remainder); };
  const auto is_free = [&](Freezer::LabelUse use) { return are_free({use.label, 1}, remainder); };
  return std::all_of(remainder.equations.begin(), remainder.equations.end(), has_free_value) &&
         std::all_of(remainder.parameters_in_terms.begin(), remainder.parameters_in_terms.end(),
                     is_free);
}

// They exist, and none is a parameter with an equation.
bool Checker::are_free(Run run, const Remainder& remainder) const {
  if (run.first >= kTermOperand)
    return uint64_t{run.first - kTermOperand} + run.length <= remainder.terms.roots;
  if (uint64_t{run.first} + run.length > is_equated_.size()) return false;
  return run.length == 0 || std::memchr(&is_equated_[run.first], 1, run.length) == nullptr;
}

bool Checker::fits_callees(const Alternative& alternative) const {
  if (alternative.calls[0] == kTrue && alternative.calls[1] != kTrue) return false;
  for (size_t call = 0; call < 2; ++call) {
    uint64_t count = 0;
    for (const Run run : alternative.remainder().arguments[call]) {
      if (run.length == 0 || !are_free(run, alternative.remainder())) return false;
      count += run.length;
    }
    const Name callee = alternative.calls[call];
    if (count != (callee == kTrue ? 0 : definitions_[callee].arity())) return false;
  }
  return true;
}

// Each variable is decided in one place at most, and Definition::decides says so of parameters.
bool Checker::decides_once(const Alternative& alternative, const Definition& definition) {
  const Remainder& remainder = alternative.remainder();
  // A parameter that is only read is decided by the caller.
  is_decided_.resize(definition.arity());
  std::transform(definition.decides.begin(), definition.decides.end(), is_decided_.begin(),
                 [](bool decides) { return decides ? 0 : 1; });
  is_decided_local_.assign(remainder.terms.size, 0);
  for (size_t call = 0; call < alternative.call_count(); ++call) {
    const bool* decides = definitions_[alternative.calls[call]].decides.data();
    for (const Run run : remainder.arguments[call]) {
      if (!decides_arguments_once(run, decides, remainder.terms)) return false;
      decides += run.length;
    }
  }
  return std::all_of(remainder.equations.begin(), remainder.equations.end(), [&](Equation one) {
    if (definition.decides[one.parameter]) return true;
    return one.value < kTermOperand && std::exchange(is_decided_[one.value], 1) == 0;
  });
}

bool Checker::decides_arguments_once(Run run, const bool* decides, const Block& terms) {
  uint8_t twice = 0;
  if (run.first < kTermOperand) {
    uint8_t* const is_decided = &is_decided_[run.first];
    for (uint32_t i = 0; i < run.length; ++i) {
      twice |= is_decided[i] & static_cast<uint8_t>(decides[i]);
      is_decided[i] |= static_cast<uint8_t>(decides[i]);
    }
    return twice == 0;
  }
  for (uint32_t i = 0; i < run.length; ++i) {
    if (!decides[i]) continue;
    const Term local = terms.root(run.first - kTermOperand + i);
    if (!local.is_variable()) return false;
    twice |= std::exchange(is_decided_local_[local.cell() - terms.cells], 1);
  }
  return twice == 0;
}

}  // namespace packsem
