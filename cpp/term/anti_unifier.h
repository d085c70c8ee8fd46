// The most specific generalisation of n terms (Plotkin 1970, Reynolds 1970), in one pass.
//
// The subterms at one position form a column. A column whose terms disagree becomes a variable;
// columns are hashed, so equal ones get the same variable and shared subterms stay shared.
// Time is linear in the input plus the output. Not thread-safe.
#pragma once

#include "base/hash_table.h"
#include "base/visits.h"
#include "term/generalisation.h"
#include "term/ground_store.h"
#include "term/heap.h"

namespace packsem {

class AntiUnifier {
 public:
  AntiUnifier(Heap& heap, GroundStore& store) : heap_(heap), store_(store) {}

  // Of at least one term. The result lasts until the next call. All its variables are new: one
  // that stands for the same subterm in every term is the caller's to bind.
  const Generalisation& generalise(Span<const Term> terms);

  // What a variable of the generalisation, by its place in their list, stands for in each term.
  Span<const Term> values(size_t variable) const { return {&values_[variable * width_], width_}; }

 private:
  using Place = Generalisation::Place;

  template <size_t kWidth>
  void run(Span<const Term> terms);
  template <size_t kWidth>
  void add_compound(Place place, uint32_t cell, const Term* column);
  template <size_t kWidth>
  void add_variable(Place place, uint32_t cell, Term* column);
  template <size_t kWidth>
  uint32_t index_of_variable(Term* column, uint32_t count);
  uint32_t index_of_compound_column(Term* column, uint32_t count);
  bool spell_out(Term* column);
  Term spelled_out(Term term);
  Term canonical(Term term);

  Heap& heap_;
  GroundStore& store_;
  size_t width_ = 0;
  Generalisation general_;
  Buffer<Term> values_;   // a column for each variable
  Buffer<Term> sources_;  // a column for each compound
  HashTable<uint32_t> known_variables_;
  HashTable<uint32_t> known_by_top_;
  size_t comparisons_ = 0;
  HashTable<uint32_t> known_compounds_;
  WordMap<uint32_t> cell_of_known_compound_;
  Visits visits_{1024};

  WordMap<Term> meaning_of_;
  WordMap<Term> canonical_of_;
  HashTable<std::pair<const Cell*, Term>> canonical_by_parts_;
  Vector<Term> unfinished_;
  Vector<Cell> parts_;
};

}  // namespace packsem
