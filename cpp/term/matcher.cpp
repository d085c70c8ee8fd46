#include "term/matcher.h"

namespace packsem {

void Matcher::compile(const Block& pattern) {
  steps_.clear();
  variable_cells_.clear();
  register_of_cell_.assign(pattern.size, kNone);
  for (uint32_t cell = 0; cell < pattern.size; ++cell) {
    if (pattern.cells[cell] == 0) variable_cells_.push_back(cell);
  }
  registers_.assign(variable_cells_.size(), Term());
  variable_cells_.clear();

  // A compound comes after the first cell that points to it, so its register is filled in time.
  for (uint32_t cell = 0; cell < pattern.size; ++cell) {
    if (tag_of(pattern.cells[cell]) == kFunctor) {
      steps_.push_back({Step::kEnter, register_of_cell_[cell], pattern.cells[cell]});
      continue;
    }
    const Term part = Term::at(pattern.cells + cell);
    if (part.is_interned()) {
      steps_.push_back({Step::kCompare, size32(registers_), 0});
      registers_.push_back(part);
      continue;
    }
    const auto target = static_cast<uint32_t>(part.cell() - pattern.cells);
    uint32_t& index = register_of_cell_[target];
    if (index != kNone) {
      steps_.push_back({Step::kCompare, index, 0});
      continue;
    }
    if (part.is_variable()) {
      index = size32(variable_cells_);
      variable_cells_.push_back(target);
    } else {
      index = size32(registers_);
      registers_.emplace_back();
    }
    steps_.push_back({Step::kSave, index, 0});
  }
}

bool Matcher::match(Term term) {
  Budget::tick(1 + steps_.size() / 16);
  Cell root = 0;
  term.store_in(&root);
  const Cell* next = &root;
  Term* const registers = registers_.data();
  for (const Step& step : steps_) {
    Term& held = registers[step.index];
    if (step.kind == Step::kEnter) {
      if (!held.is_compound() || *held.cell() != step.functor) return false;
      next = held.cell() + 1;
    } else if (step.kind == Step::kSave) {
      held = Term::at(next++);
    } else if (!heap_.identical(held, Term::at(next++))) {
      return false;
    }
  }
  return true;
}

}  // namespace packsem
