#include "pack/definer.h"

#include <algorithm>
#include <functional>
#include <tuple>

namespace packsem {

namespace {

// How many cells in a row point straight at consecutive labels, after the first, which holds one.
uint32_t count_labels(Span<const Cell> cells, Term first) {
  Cell wanted = first.bits();
  const Cell* cell = cells.begin();
  do {
    ++cell;
    wanted += Cell{1} << kTagBits;
  } while (cell != cells.end() && tag_of(*cell) == kVariable &&
           *cell_with(address_of(cell) + *cell) == wanted);
  return static_cast<uint32_t>(cell - cells.begin());
}

constexpr uint64_t kEachByte = 0x0101010101010101U;

// target[i] = combine(target[i], source[i]), eight at a time, for a bitwise function. With long
// lists this is the most work that an alternative takes, and not every compiler vectorises it.
template <class Combine>
void combine_bytes(uint8_t* target, const void* source, size_t count, const Combine& combine) {
  const auto* bytes = static_cast<const uint8_t*>(source);
  size_t i = 0;
  for (std::array<uint64_t, 2> words{}; i + 8 <= count; i += 8) {
    std::memcpy(words.data(), target + i, 8);
    std::memcpy(&words[1], bytes + i, 8);
    words[0] = combine(words[0], words[1]);
    std::memcpy(target + i, words.data(), 8);
  }
  for (; i < count; ++i) target[i] = static_cast<uint8_t>(combine(target[i], bytes[i]));
}

}  // namespace

void Definer::begin(uint32_t variable_count) {
  variables_.assign(variable_count, Variable());
  uses_.assign(variable_count, 0);
  uses_in_calls_.resize(variable_count);
  alternatives_.clear();
  aliases_.clear();
  may_fail_ = false;
}

Operand Definer::add_term(Term term) {
  terms_.push_back(term);
  return kTermOperand + size32(terms_) - 1;
}

inline void Definer::begin_alternative() {
  terms_.clear();
  decided_locals_.clear();
  equations_.clear();
  std::fill(uses_in_calls_.begin(), uses_in_calls_.end(), 0);
}

inline void Definer::add_equation(uint32_t variable, Term value) {
  uses_[variable] |= kUsed;
  if (value.tag() == kLabel) {
    const auto leader = static_cast<uint32_t>(value.value());
    uses_[leader] |= kUsed;
    equations_.push_back({variable, leader});
  } else {
    uses_[variable] |= kDecided;
    equations_.push_back({variable, add_term(value)});
  }
}

const Remainder* Definer::add_alternative(Span<const Term> values, Span<const Call> calls,
                                          const Score& score, NodeId origin) {
  const Heap::Scope scope(heap_);
  begin_alternative();
  // The first variable that stands for an unbound one lends it its number, and needs no equation.
  for (uint32_t index = 0; index < values.size(); ++index) {
    if (const Cell address = values[index].bits();
        tag_of(address) == kVariable && *cell_with(address) == 0) {
      *cell_with(address) = Term::label(index).bits();
    } else {
      add_equation(index, values[index].resolved());
    }
  }
  return finish_alternative(calls, score, origin);
}

void Definer::add_alternative(Span<const Binding> bindings, Span<const CallOnVariables> calls,
                              const Score& score, NodeId origin) {
  begin_alternative();
  for (const auto& [variable, value] : bindings) add_equation(variable, value);
  finish_alternative(calls, score, origin);
}

template <class AnyCall>
const Remainder* Definer::finish_alternative(Span<const AnyCall> calls, const Score& score,
                                             NodeId origin) {
  assert(calls.size() <= 2);
  const uint32_t number = size32(alternatives_);
  Remainder& remainder = *parts_.make(Remainder());
  remainder.marks = score.marks();
  remainder.origin = origin;
  Alternative alternative{&remainder, {kTrue, kTrue}, score.weight};
  for (size_t i = 0; i < calls.size(); ++i) {
    alternative.calls[i] = calls[i].name;
    remainder.arguments[i] = add_arguments(calls[i]);
  }
  for (const Equation equation : equations_) {
    if (equation.value >= kTermOperand) continue;
    if ((uses_in_calls_[equation.value] & kDecided) != 0) {
      uses_[equation.parameter] |= kDecided;
    } else {
      aliases_.push_back({number, equation.value, equation.parameter});
    }
  }
  combine_bytes(uses_.data(), uses_in_calls_.data(), uses_.size(), std::bit_or<>());
  remainder.equations = parts_.copy(equations_.data(), equations_.size());
  if (!terms_.empty()) keep_terms(remainder);
  for (const Term local : decided_locals_) {
    if (local.resolved().is_variable()) {
      heap_.bind(local, Term());
    } else {
      may_fail_ = true;
    }
  }
  alternatives_.push_back(alternative);
  return &remainder;
}

inline void Definer::keep_terms(Remainder& remainder) {
  if (std::all_of(terms_.begin(), terms_.end(), [](Term term) { return term.is_interned(); })) {
    Cell* cells = parts_.allocate<Cell>(terms_.size());
    std::transform(terms_.begin(), terms_.end(), cells, [](Term term) { return term.bits(); });
    remainder.terms = {cells, size32(terms_), size32(terms_)};
    return;
  }
  remainder.terms = copy_block(freezer_.freeze(terms_), parts_);
  remainder.parameters_in_terms = parts_.copy(freezer_.label_uses());
  for (const Freezer::LabelUse use : freezer_.label_uses()) uses_[use.label] |= kUsed;
}

void Definer::unlabel(Span<const Term> values) {
  for (const Term value : values) {
    if (value.is_variable()) *value.cell() = 0;
  }
}

Span<Run> Definer::add_arguments(const Call& call) {
  const Definition& callee = definitions_[call.name];
  const uint32_t arity = callee.arity();
  const Cell* const arguments = call.arguments;
  runs_.clear();
  for (uint32_t start = 0; start < arity;) {
    const Term first = Term::at(arguments + start);
    if (first.tag() != kLabel) {
      add_run({add_term(first), 1});
      if (callee.decides[start++]) decided_locals_.push_back(first);
      continue;
    }
    const uint32_t length = count_labels({arguments + start, arity - start}, first);
    add_run({static_cast<Operand>(first.value()), length});
    note_uses(&uses_in_calls_[first.value()], {&callee.decides[start], length});
    start += length;
  }
  may_fail_ |= callee.may_fail;
  return parts_.copy(runs_.data(), runs_.size());
}

Span<Run> Definer::add_arguments(const CallOnVariables& call) {
  const Definition& callee = definitions_[call.name];
  const bool* decides = callee.decides.data();
  runs_.clear();
  for (const Run run : call.arguments) {
    assert(run.length > 0 && decides + run.length <= callee.decides.end());
    if (run.first < kTermOperand) {
      add_run(run);
      note_uses(&uses_in_calls_[run.first], {decides, run.length});
    } else {
      add_run({add_term((*call.constants)[run.first - kTermOperand]), 1});
      may_fail_ |= *decides;
    }
    decides += run.length;
  }
  may_fail_ |= callee.may_fail;
  return parts_.copy(runs_.data(), runs_.size());
}

inline void Definer::add_run(Run run) {
  if (runs_.empty() || runs_.back().first + runs_.back().length != run.first)
    return runs_.push_back(run);
  runs_.back().length += run.length;
}

inline void Definer::note_uses(uint8_t* uses, Span<const bool> decides) {
  static_assert(sizeof(bool) == 1 && kDecided == 1);
  uint64_t decided_twice = 0;
  combine_bytes(uses, decides.data(), decides.size(), [&](uint64_t use, uint64_t is_decided) {
    decided_twice |= use & is_decided;
    return use | is_decided | kUsed * kEachByte;
  });
  may_fail_ |= decided_twice != 0;
}

// Of variables that are made equal, all but one count as decided. Any choice is sound. A variable
// that is equated with many others is likely to be the open question, and they its answers.
void Definer::decide_aliases() {
  for (const Alias& alias : aliases_) {
    ++variables_[alias.leader].aliases;
    ++variables_[alias.member].aliases;
  }
  const auto rank = [&](uint32_t index) {
    return std::tuple(uses_[index] & kDecided, variables_[index].aliases, index);
  };
  for (const Alias& alias : aliases_) {
    Variable& group = variables_[alias.leader];
    if (std::exchange(group.alternative, alias.alternative) != alias.alternative)
      group.read = alias.leader;
    uint32_t other = alias.member;
    if (rank(other) < rank(group.read)) std::swap(other, group.read);
    uses_[other] |= kDecided;
  }
}

Name Definer::finish() {
  assert(!alternatives_.empty());
  decide_aliases();
  parameters_.clear();
  for (uint32_t index = 0; index < variables_.size(); ++index) {
    if (uses_[index] == 0) continue;
    variables_[index].parameter = size32(parameters_);
    parameters_.push_back(index);
  }
  const Span<bool> decides(parts_.allocate<bool>(parameters_.size()), parameters_.size());
  for (size_t i = 0; i < decides.size(); ++i) decides[i] = (uses_[parameters_[i]] & kDecided) != 0;

  // A run holds only used variables, so it is still a run when the others are left out.
  const auto renumber = [&](Operand& operand) {
    if (operand < kTermOperand) operand = variables_[operand].parameter;
  };
  for (const Alternative& alternative : alternatives_) {
    for (Freezer::LabelUse& use : alternative.remainder().parameters_in_terms) renumber(use.label);
    for (Equation& equation : alternative.remainder().equations) {
      renumber(equation.parameter);
      renumber(equation.value);
    }
    for (const Span<Run> runs : alternative.remainder().arguments) {
      for (Run& run : runs) renumber(run.first);
    }
  }
  Definition definition{parts_.copy(alternatives_), decides, may_fail_, false, 0};
  for (const Alternative& alternative : alternatives_) {
    float readings = 1;
    definition.has_terms = definition.has_terms || alternative.remainder().has_terms();
    for (const Name call : alternative.calls) {
      if (call == kTrue) continue;
      readings *= definitions_[call].readings;
      definition.has_terms |= definitions_[call].has_terms;
    }
    definition.readings = std::min(definition.readings + readings, Definition::kManyReadings);
  }
  definitions_.push_back(definition);
  return size32(definitions_) - 1;
}

}  // namespace packsem
