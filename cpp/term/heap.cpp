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

Term Heap::spell_out(Term abbreviation) {
  const Cell* cells =
      instantiate(abbreviations_[abbreviation.functor().name() - Functor::kFirstAbbreviation]);
  for (uint32_t i = 0; i < abbreviation.arity(); ++i)
    abbreviation.arg(i).store_in(Term::at(cells + 1 + i).cell());
  return Term::at(cells);
}

// Compounds found equal are merged for the rest of the walk (Huet's algorithm).
template <Heap::Binding kBinding>
bool Heap::compare(Term a, Term b) {
  struct Unmerge {
    Buffer<Change>& merged;
    ~Unmerge() {
      for (const Change& change : merged) *change.cell = change.content;
      merged.clear();
    }
  } const unmerge{merged_};

  // Settles two different terms that are not both compounds.
  const auto meet = [&](Term x, Term y) {
    if (!x.is_variable()) std::swap(x, y);
    if (kBinding == Binding::kNever || !x.is_variable()) return false;
    kBinding == Binding::kTrailed ? bind(x, y) : y.store_in(x.cell());
    return true;
  };
  if (!a.is_compound() || !b.is_compound()) return a == b || meet(a, b);

  pairs_.clear();
  for (size_t compounds = 0;; ++compounds) {
    const bool merges = compounds > kCompoundsBeforeMerging;
    if (merges) {
      Budget::tick();
      a = representative(a);
      b = representative(b);
    }
    const auto merge = [&](Term from, Term into) {
      if (!merges) return;
      merged_.push_back({from.cell(), *from.cell()});
      *from.cell() = into.bits();
    };
    const Cell* const left = a.cell();
    const Cell* const right = b.cell();
    if (*left != *right) {
      Term& abbreviation = a.is_abbreviation() ? a : b;
      if (!abbreviation.is_abbreviation()) return false;
      const Term meaning = spell_out(abbreviation);
      merge(std::exchange(abbreviation, meaning), meaning);
      continue;
    }
    const uint32_t arity = left == right ? 0 : a.functor().arity();
    if (left != right) {
      if (a.tag() == kGround && b.tag() == kGround) return false;
      a.tag() == kGround ? merge(b, a) : merge(a, b);
    }
    // The last pair of compounds is next, without a turn on the stack.
    bool has_next = false;
    for (uint32_t i = 1; i <= arity; ++i) {
      // The usual cases come first, and need no loop.
      const bool both_open = tag_of(left[i]) == kCompound && tag_of(right[i]) == kCompound;
      const Term x =
          both_open || left[i] == 0 ? Term(address_of(left + i) + left[i]) : Term::at(left + i);
      const Term y = both_open ? Term(address_of(right + i) + right[i]) : Term::at(right + i);
      if (x.is_compound() && y.is_compound()) {
        if (std::exchange(has_next, true)) pairs_.push_back({a, b});
        a = x;
        b = y;
      } else if (x != y && !meet(x, y)) {
        return false;
      }
    }
    if (has_next) continue;
    if (pairs_.empty()) return true;
    a = pairs_.back()[0];
    b = pairs_.pop()[1];
  }
}

template bool Heap::compare<Heap::Binding::kNever>(Term, Term);
template bool Heap::compare<Heap::Binding::kTrailed>(Term, Term);
template bool Heap::compare<Heap::Binding::kForGood>(Term, Term);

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
