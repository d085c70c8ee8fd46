#include "parse/abstractor.h"

#include <algorithm>

namespace packsem {

void Abstractor::begin(bool tracking, Categories categories) {
  categories_ = categories;
  tracking_ = tracking;
  variables_.clear();
  to_hide_.clear();
}

void Abstractor::add_hidden(Term list) {
  for (uint32_t i = 0; tracking_ && i < list.arity(); i += 2) {
    const Term hidden = list.arg(i);
    const Term contents = list.arg(i + 1);
    if (hidden.is_variable() && !variables_[hidden.bits()].is_hidden) {
      variables_[hidden.bits()] = {contents, true};
    } else {
      to_hide_.insert(to_hide_.end(), {hidden, contents});
    }
  }
}

Term Abstractor::cut(Term term, Mask mask) {
  Cell* result = heap_.arena().make<Cell>(0);
  for (pending_.assign(1, {term.resolved(), mask, result}); !pending_.empty();) {
    Pending next = pop(pending_);
    if (next.mask == Masks::kClosed)
      next.mask = keeps_category(next.term) ? Masks::kAll : Masks::kNothing;
    if (next.mask == Masks::kNothing) {
      if (!tracking_) continue;
      if (!next.term.is_variable()) {
        variables_[Term::at(next.slot).bits()] = {next.term, true};
        continue;
      }
    }
    if (next.mask == Masks::kAll || !next.term.is_compound()) {
      next.term.store_in(next.slot);
      continue;
    }
    Budget::tick();
    const Functor functor = next.term.functor();
    const Term copy = heap_.compound(functor);
    copy.store_in(next.slot);
    const Mask* known = masks_.arguments(next.mask, functor);
    for (uint32_t i = 0; i < functor.arity(); ++i) {
      const Term argument = next.term.arg(i);
      const Mask part = known != nullptr ? known[i] : masks_.other(next.mask);
      if (part != Masks::kNothing && !argument.is_compound()) {
        argument.store_in(copy.cell() + 1 + i);
      } else {
        pending_.push_back({argument, part, copy.cell() + 1 + i});
      }
    }
  }
  return Term::at(result);
}

bool Abstractor::keeps_category(Term term) {
  constexpr size_t kMostSymbols = 64;
  if (categories_ != Categories::kIfClosed) return categories_ == Categories::kAll;
  found_.assign(1, term);
  for (size_t next = 0; next < found_.size() && next < kMostSymbols; ++next) {
    const Term part = found_[next];
    for (uint32_t i = 0; i < part.arity(); ++i) {
      if (part.arg(i).is_variable() && masks_.is_connective(part.functor())) return false;
      found_.push_back(part.arg(i));
    }
  }
  return found_.size() <= kMostSymbols;
}

Term Abstractor::hidden_list(Span<const Term> kept) {
  if (!tracking_) return {};
  while (!to_hide_.empty()) {
    found_.clear();
    heap_.collect_variables(to_hide_, found_);
    to_hide_.clear();
    for (const Term found : found_) {
      Variable& variable = variables_[found.bits()];
      if (!variable.is_opened) to_hide_.push_back(variable.contents);
      variable = {Term(), true, true};
    }
  }
  kept_.clear();
  heap_.collect_variables(kept, kept_);
  for (uint32_t index = 0; index < kept_.size(); ++index)
    variables_[kept_[index].bits()].index = index;
  list_.clear();
  for (const Term variable : kept_) {
    if (!variables_[variable.bits()].is_hidden) continue;
    list_.insert(list_.end(), {variable, visible_contents(variable)});
  }
  return list_.empty() ? Term() : heap_.tuple(list_);
}

// The kept variables in a hidden one, also by way of hidden variables that are not kept.
Term Abstractor::visible_contents(Term variable) {
  const Variable outer = variables_[variable.bits()];
  indices_.clear();
  found_.clear();
  heap_.collect_variables(outer.contents, found_);
  while (!found_.empty()) {
    Budget::tick();
    Variable& inner = variables_[pop(found_).bits()];
    if (std::exchange(inner.reached_from, outer.index) == outer.index) continue;
    if (inner.is_hidden && inner.contents.is_interned()) continue;
    if (inner.index != kNone) {
      indices_.push_back(inner.index);
    } else {
      heap_.collect_variables(inner.contents, found_);
    }
  }
  std::sort(indices_.begin(), indices_.end());
  for (const uint32_t index : indices_) found_.push_back(kept_[index]);
  return found_.empty() ? Term() : heap_.tuple(found_);
}

Span<const Term> Abstractor::hidden_in(Term list, Term term) {
  if (list.is_nothing()) return {};
  const Heap::Scope scope(heap_);
  found_.clear();
  heap_.collect_variables(term, found_);
  for (uint32_t i = 0; i < list.arity(); i += 2) heap_.bind(list.arg(i), Term());
  const auto is_known = [](Term variable) { return variable.resolved().is_variable(); };
  found_.erase(std::remove_if(found_.begin(), found_.end(), is_known), found_.end());
  return found_;
}

}  // namespace packsem
