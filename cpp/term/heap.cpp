#include "term/heap.h"

#include <algorithm>

namespace packsem {
namespace {

// Small terms are cheaper to compare than to protect against sharing.
constexpr size_t kCompoundsBeforeMerging = 32;

Term representative(Term compound) {
  while (tag_of(*compound.cell()) != kFunctor) compound = Term(*compound.cell());
  return compound;
}

}  // namespace

Term Heap::compound(Functor functor) {
  Cell* cells = arena_.allocate<Cell>(functor.arity() + 1);
  cells[0] = functor.cell();
  std::fill_n(cells + 1, functor.arity(), 0);
  return Term::compound(cells);
}

Term Heap::compound(Functor functor, const Term* arguments) {
  Cell* cells = arena_.allocate<Cell>(functor.arity() + 1);
  cells[0] = functor.cell();
  for (uint32_t i = 0; i < functor.arity(); ++i) arguments[i].store_in(cells + 1 + i);
  return Term::compound(cells);
}

// Compounds found equal are merged for the rest of the walk (Huet's algorithm).
template <bool kMayBind>
bool Heap::compare(Term a, Term b) {
  struct Unmerge {
    Vector<Change>& merged;
    ~Unmerge() {
      for (const Change& change : merged) *change.cell = change.content;
      merged.clear();
    }
  } const unmerge{merged_};

  // Settles a pair of different terms, unless they are compounds.
  const auto meet = [&](Term x, Term y) {
    if (kMayBind && x.is_variable()) {
      bind(x, y);
    } else if (kMayBind && y.is_variable()) {
      bind(y, x);
    } else if (x.is_compound() && y.is_compound()) {
      pairs_.emplace_back(x, y);
    } else {
      return false;
    }
    return true;
  };

  pairs_.clear();
  if (a != b && !meet(a, b)) return false;
  for (size_t compounds = 0; !pairs_.empty(); ++compounds) {
    a = representative(pairs_.back().first);
    b = representative(pairs_.back().second);
    pairs_.pop_back();
    if (a == b) continue;
    const Functor functor = a.functor();
    if (functor != b.functor() || (a.is_interned() && b.is_interned())) return false;
    if (compounds > kCompoundsBeforeMerging) {
      Budget::tick();
      Cell* merged = a.is_interned() ? b.cell() : a.cell();
      merged_.push_back({merged, *merged});
      *merged = (a.is_interned() ? a : b).bits();
    }
    for (uint32_t i = 0; i < functor.arity(); ++i) {
      const Term x = a.arg(i);
      const Term y = b.arg(i);
      if (x != y && !meet(x, y)) return false;
    }
  }
  return true;
}

template bool Heap::compare<true>(Term, Term);
template bool Heap::compare<false>(Term, Term);

void Heap::collect_variables(Span<const Term> terms, Vector<Term>& variables) {
  const Scope scope(*this);
  pending_.assign(std::make_reverse_iterator(terms.end()),
                  std::make_reverse_iterator(terms.begin()));
  while (!pending_.empty()) {
    const Term term = pop(pending_).resolved();
    if (term.is_variable()) {
      variables.push_back(term);
      overwrite(term.cell(), kVisited);
    } else if (term.tag() == kCompound && *term.cell() != kVisited) {
      Budget::tick();
      for (uint32_t i = term.arity(); i-- > 0;) pending_.push_back(term.arg(i));
      overwrite(term.cell(), kVisited);
    }
  }
}

}  // namespace packsem
