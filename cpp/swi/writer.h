// Unifies Prolog terms with terms on a heap, in time linear in their cells. Sharing and cycles are
// kept. A variable of the heap stands for one Prolog variable for as long as the Writer lives.
#pragma once

#include "base/natural.h"
#include "base/visits.h"
#include "swi/symbols.h"
#include "term/heap.h"

namespace packsem::swi {

class Writer {
 public:
  explicit Writer(Heap& heap) : heap_(heap), scope_(heap) {}

  // Throws PlFail if they do not unify. `target` must stay valid while the Writer lives.
  void unify(term_t target, Term term) {
    term = term.resolved();
    term.is_compound() ? unify_compound(target, term) : unify_simple(target, term);
  }

  // Makes the reference, which may be reused afterwards, refer to the term.
  void put(term_t ref, Term term);
  // Prolog moves its stacks to make room for references, which is cheaper before they have grown.
  void expect_variables(size_t count);

 private:
  void unify_simple(term_t target, Term term) {
    if (term.is_variable()) return heap_.bind(term, Term::label(target));
    check(term.tag() == kLabel ? PL_unify(target, static_cast<term_t>(term.value())) != 0
                               : unify_constant(target, term));
  }
  void unify_compound(term_t target, Term compound);
  void unify_arguments(term_t parent, Term compound);
  term_t spare_ref();

  Heap& heap_;
  Heap::Scope scope_;
  Vector<std::pair<term_t, Term>> pending_;
  Vector<term_t> spare_refs_;
  WordMap<term_t> written_;
  Visits visits_;
};

// For building results on a heap.
Term make(Heap& heap, const char* name, std::initializer_list<Term> arguments);
Term make_list(Heap& heap, Span<const Term> elements);
// An integer, or if it is large the list of its digits.
Term make_natural(Heap& heap, const Natural& number);
Natural natural_of(Term integer_or_digits);

}  // namespace packsem::swi
