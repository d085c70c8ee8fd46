// Copies terms out of a heap into a Block, in time linear in their cells.
//
// Sharing and cycles are kept and ground parts are interned. Variants that share the same subterms
// give equal cells, so blocks serve as keys of tables. Not thread-safe.
#pragma once

#include <algorithm>
#include <initializer_list>

#include "base/hash_table.h"
#include "term/ground_store.h"
#include "term/heap.h"

namespace packsem {

class Freezer {
 public:
  // A label in the terms, and the cell of the fresh variable that replaced it.
  struct LabelUse {
    uint32_t cell;
    uint32_t label;
  };

  Freezer(Heap& heap, GroundStore& store) : heap_(heap), store_(store) {}

  // The block lasts until the next call.
  Block freeze(Span<const Term> roots) { return copy(roots, true); }
  Block freeze(std::initializer_list<Term> roots) { return freeze({roots.begin(), roots.size()}); }

  // For use on the same heap.
  Block freeze_abbreviated(Span<const Term> roots) { return copy(roots, false); }

  GroundStore& store() const { return store_; }
  const Vector<LabelUse>& label_uses() const { return label_uses_; }

 private:
  struct Frame {
    Cell* source;
    uint32_t slot;  // the cell that points to the copy
    uint32_t copy;
    uint32_t next;
  };

  Block copy(Span<const Term> roots, bool spells_out);
  Term spelled_out(Term compound);
  bool emit(uint32_t slot, Term term);
  void finish(const Frame& frame, uint32_t arity);

  Heap& heap_;
  GroundStore& store_;
  bool spells_out_ = true;
  Buffer<Cell> cells_;
  Buffer<Frame> frames_;
  Vector<LabelUse> label_uses_;
};

inline Block copy_block(const Block& block, Arena& arena) {
  return {arena.copy(block.cells, block.size).data(), block.size, block.roots};
}

inline uint64_t hash_block(const Block& block) { return hash_words(block.cells, block.size); }

inline bool operator==(const Block& a, const Block& b) {
  return a.roots == b.roots && std::equal(a.cells, a.cells + a.size, b.cells, b.cells + b.size);
}

// Keeps each block once, so that blocks are compared by address.
class BlockSet {
 public:
  const Block* intern(const Block& block);

 private:
  Arena arena_;
  HashTable<const Block*> table_;
};

}  // namespace packsem
