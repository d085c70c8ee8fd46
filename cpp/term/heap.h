// Working memory for terms whose variables can be bound, and unbound again.
//
// As in Prolog there is no occurs check. Every walk takes time linear in the cells it reaches,
// however they are shared, and ends on cyclic terms. Not thread-safe.
#pragma once

#include <array>
#include <cstring>
#include <initializer_list>
#include <utility>

#include "base/arena.h"
#include "base/buffer.h"
#include "term/term.h"

namespace packsem {

class Heap {
 public:
  struct Checkpoint {
    Arena::Position position;
    size_t trail_size;
  };

  // Rewinds the heap when it goes out of scope.
  class Scope {
   public:
    explicit Scope(Heap& heap) : heap_(heap), checkpoint_(heap.checkpoint()) {}
    ~Scope() { heap_.rewind(checkpoint_); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Heap& heap_;
    Checkpoint checkpoint_;
  };

  // Memory that lasts until the heap is rewound.
  Arena& arena() { return arena_; }

  Term variable() { return Term::at(arena_.make<Cell>(0)); }
  // Its arguments are fresh variables.
  Term compound(Functor functor);
  Term compound(Functor functor, const Term* arguments);
  Term tuple(Span<const Term> parts) {
    return compound(Functor::tuple(parts.size()), parts.data());
  }
  Term tuple(std::initializer_list<Term> parts) { return tuple({parts.begin(), parts.size()}); }

  // A copy with fresh variables; its roots come first.
  Cell* instantiate(const Block& block) {
    Cell* cells = arena_.allocate<Cell>(block.size);
    if (block.size > 0) std::memcpy(cells, block.cells, block.size * sizeof(Cell));
    return cells;
  }

  // The same, as terms.
  Span<const Term> instantiate_roots(const Block& block) {
    const Cell* cells = instantiate(block);
    const Span<Term> roots(arena_.allocate<Term>(block.roots), block.roots);
    for (uint32_t i = 0; i < block.roots; ++i) roots[i] = Term::at(cells + i);
    return roots;
  }

  // A compound with the resulting functor stands for root 0 of `meaning`, with its arguments in
  // place of the other roots. Unifying, matching and generalising see through it, and freezing
  // spells it out.
  Functor add_abbreviation(const Block& meaning, size_t arity) {
    abbreviations_.push_back(meaning);
    return {Functor::kFirstAbbreviation + abbreviations_.size() - 1, arity};
  }
  Term spell_out(Term abbreviation);

  void bind(Term variable, Term value) {
    assert(variable.is_variable() && *variable.cell() == 0 && "only an unbound variable is bound");
    trail_.push_back({variable.cell(), 0});
    value.store_in(variable.cell());
  }
  // Changes a cell until the heap is rewound.
  void overwrite(Cell* cell, Cell content) {
    trail_.push_back({cell, *cell});
    *cell = content;
  }

  // Where two variables meet, that of `younger` is bound, which keeps chains of variables short.
  // A failure leaves bindings behind: rewind.
  bool unify(Term younger, Term older) {
    younger = younger.resolved();
    older = older.resolved();
    if (younger == older) return true;
    if (!younger.is_variable()) return compare<Binding::kTrailed>(younger, older);
    bind(younger, older);
    return true;
  }
  // For terms that the next rewind frees anyway.
  bool unify_for_good(Term younger, Term older) {
    return compare<Binding::kForGood>(younger.resolved(), older.resolved());
  }
  // Prolog's ==/2.
  bool identical(Term a, Term b) {
    return a == b || compare<Binding::kNever>(a.resolved(), b.resolved());
  }

  // Appends the distinct variables of the terms, in depth-first order.
  void collect_variables(Span<const Term> terms, Vector<Term>& variables);
  void collect_variables(Term term, Vector<Term>& variables) {
    collect_variables({&term, 1}, variables);
  }

  Checkpoint checkpoint() const { return {arena_.position(), trail_.size()}; }
  void rewind(Checkpoint checkpoint) {
    undo(checkpoint);
    arena_.rewind(checkpoint.position);
  }
  // Takes back the changes since a checkpoint, but keeps the terms built.
  void undo(Checkpoint checkpoint) {
    for (size_t i = trail_.size(); i-- > checkpoint.trail_size;)
      *trail_[i].cell = trail_[i].content;
    trail_.shrink_to(checkpoint.trail_size);
  }

 private:
  struct Change {
    Cell* cell;
    Cell content;
  };

  enum class Binding { kNever, kTrailed, kForGood };

  template <Binding kBinding>
  bool compare(Term a, Term b);

  Arena arena_;
  Buffer<Change> trail_;
  Buffer<Change> merged_;
  Buffer<std::array<Term, 2>> pairs_;
  Vector<Term> pending_;
  Vector<Block> abbreviations_;
};

}  // namespace packsem
