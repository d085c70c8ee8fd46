#include "query/hider.h"

namespace packsem {
namespace {

// Its arguments are a variable, which is its identity, and its functor or nothing.
Functor hidden_functor() { return {Functor::kHiddenName, 2}; }

bool is_hidden(Term term) { return term.tag() == kCompound && term.functor() == hidden_functor(); }

}  // namespace

Span<const Term> Hider::hide(Span<const Term> terms) {
  copies_.clear();
  pending_.clear();
  const auto copy_of = [&](Term term) {
    term = term.resolved();
    if (!term.is_compound() || is_hidden(term) || is_all_inspected(term)) return term;
    return copies_.find_or_insert(term.bits(), [&] {
      if (is_inspected(term.functor()))
        return pending_.emplace_back(term, heap_.compound(term.functor())).second;
      const Term hidden = heap_.compound(hidden_functor());
      (notes_functors_ ? Term::constant(term.functor().cell() >> kTagBits) : Term())
          .store_in(hidden.cell() + 2);
      return hidden;
    });
  };
  const Span<Term> copies(heap_.arena().allocate<Term>(terms.size()), terms.size());
  std::transform(terms.begin(), terms.end(), copies.begin(), copy_of);
  while (!pending_.empty()) {
    const auto [original, copy] = pop(pending_);
    Budget::tick(original.arity());
    for (uint32_t i = 0; i < original.arity(); ++i)
      copy_of(original.arg(i)).store_in(copy.cell() + 1 + i);
  }
  return copies;
}

// Bottom-up and memoised, so that a long ground term that is passed on is walked once.
bool Hider::is_all_inspected(Term compound) {
  if (!compound.is_interned()) return false;
  for (unwalked_.assign(1, compound); !unwalked_.empty();) {
    const Term term = unwalked_.back();
    const size_t waiting = unwalked_.size();
    bool is_all = is_inspected(term.functor());
    const uint32_t arity = is_all && all_inspected_.find(term.bits()) == nullptr ? term.arity() : 0;
    Budget::tick(1 + arity);
    for (uint32_t i = 0; i < arity; ++i) {
      if (!term.arg(i).is_compound()) continue;
      const bool* known = all_inspected_.find(term.arg(i).bits());
      if (known == nullptr) unwalked_.push_back(term.arg(i));
      is_all = is_all && known != nullptr && *known;
    }
    if (unwalked_.size() == waiting)
      all_inspected_.find_or_insert(pop(unwalked_).bits(), [&] { return is_all; });
  }
  return *all_inspected_.find(compound.bits());
}

bool Hider::unify(Term younger, Term older) {
  compared_.clear();
  for (pending_.assign(1, {younger, older}); !pending_.empty();) {
    Budget::tick();
    const Term a = pending_.back().first.resolved();
    const Term b = pop(pending_).second.resolved();
    if (!a.is_compound() || !b.is_compound() || (a.is_interned() && b.is_interned())) {
      if (!heap_.unify(a, b)) return false;
    } else if (is_hidden(a) || is_hidden(b)) {
      if (is_hidden(a) && is_hidden(b) && a.arg(0) == b.arg(0)) continue;
      // No hidden compound has an inspected functor.
      if (is_inspected(a.functor()) || is_inspected(b.functor())) return false;
      learn(a);
      learn(b);
      return false;
    } else if (a.functor() != b.functor()) {
      return false;
    } else if (!std::exchange(compared_[{a.bits(), b.bits()}], true)) {
      for (uint32_t i = 0; i < a.arity(); ++i) pending_.emplace_back(a.arg(i), b.arg(i));
    }
  }
  return true;
}

void Hider::inspect(Term term) {
  copies_.clear();
  for (Vector<Term> pending = {term}; !pending.empty();) {
    Budget::tick();
    term = pop(pending).resolved();
    if (is_hidden(term)) {
      learn(term);
    } else if (term.is_compound() && std::exchange(copies_[term.bits()], term).is_nothing()) {
      for (uint32_t i = 0; i < term.arity(); ++i) pending.push_back(term.arg(i));
    }
  }
}

void Hider::learn(Term compound) {
  is_exact_ = false;
  if (!is_hidden(compound)) {
    inspected_[compound.functor().cell()] = true;
  } else if (!compound.arg(1).is_nothing()) {
    inspected_[compound.arg(1).value() << kTagBits | kFunctor] = true;
  }
}

bool Hider::run_was_exact() {
  if (std::exchange(is_exact_, true)) return true;
  const bool has_learnt =
      std::exchange(inspected_before_run_, inspected_.size()) < inspected_.size();
  assert(has_learnt || !notes_functors_);
  all_inspected_.clear();
  notes_functors_ = !has_learnt;
  return false;
}

void Hider::forget_hidden(Span<Cell> cells) {
  for (Cell& cell : cells) {
    if (tag_of(cell) == kCompound && is_hidden(Term::at(&cell)))
      Term::at(&cell).arg(0).store_in(&cell);
  }
}

}  // namespace packsem
