#include "swi/mirror.h"

#include <optional>

#include "swi/writer.h"

namespace packsem::swi {

Mirror::Mirror(Readings& readings, size_t spare) : heap_(readings.heap()) {
  const size_t count = readings.free().arity();
  cells_ = {heap_.arena().allocate<Cell>(count + spare), count + spare};
  std::fill(cells_.begin(), cells_.end(), 0);
  for (size_t i = 0; i < count; ++i) heap_.bind(readings.free().arg(i), Term::at(&cells_[i]));
  start_ = {heap_.checkpoint(), count};
}

bool Mirror::mirror_new_variables(Progress& progress) {
  values_.clear();
  heap_.for_each_bound_since(progress.copied, [&](const Cell* cell) {
    if (!is_mirrored(cell)) return;
    const Term value = Term::at(cell);
    if (!value.is_interned() && !is_mirrored(value.cell())) values_.push_back(value);
  });
  if (values_.empty()) return true;
  variables_.clear();
  heap_.collect_variables(values_, variables_);
  if (variables_.size() > size() - progress.mirrored) return false;
  for (const Term variable : variables_) {
    if (!is_mirrored(variable.cell())) heap_.bind(variable, Term::at(&cells_[progress.mirrored++]));
  }
  return true;
}

bool Mirror::update(Progress& progress, term_t compound, bool is_complete) {
  if (!is_complete && !mirror_new_variables(progress)) return false;
  const term_t target = new_ref();
  std::optional<Writer> writer;
  heap_.for_each_bound_since(progress.copied, [&](const Cell* cell) {
    if (!is_mirrored(cell)) return;
    const size_t argument = 1 + (cell - cells_.data());
    const Term value = Term::at(cell);
    if (value.tag() == kConstant) {
      _PL_get_arg_sz(argument, compound, target);
      check(unify_constant(target, value));
    } else if (value.is_variable() && is_mirrored(value.cell())) {
      _PL_get_arg_sz(argument, compound, target);
      check(PL_unify_arg(1 + (value.cell() - cells_.data()), compound, target));
    } else {
      if (!writer) writer.emplace(heap_).share(cells_, compound);
      writer->unify(arg_of(compound, argument - 1), value);
    }
  });
  writer.reset();
  progress.copied = heap_.checkpoint();
  return true;
}

}  // namespace packsem::swi
