#include "term/freezer.h"

namespace packsem {
namespace {

Cell offset(uint64_t from, uint64_t to) { return (to - from) * sizeof(Cell); }
Cell visited(uint64_t index) { return index << kTagBits | kVisited; }

}  // namespace

Block Freezer::freeze(Span<const Term> roots) {
  const Heap::Scope scope(heap_);
  if (cells_.capacity() == 0) cells_.reserve(120);
  cells_.assign(roots.size(), 0);
  frames_.clear();
  label_uses_.clear();
  for (uint32_t root = 0; root < roots.size(); ++root) {
    emit(root, roots[root].resolved());
    while (!frames_.empty()) {
      const Frame frame = frames_.back();
      const uint32_t arity = Functor(cells_[frame.copy]).arity();
      uint32_t next = frame.next;
      const size_t depth = frames_.size();
      bool descended = false;
      while (next < arity && !descended) {
        ++next;
        descended = emit(frame.copy + next, Term::at(frame.source + next));
      }
      if (descended) {
        frames_[depth - 1].next = next;
      } else {
        frames_.pop_back();
        finish(frame, arity);
      }
    }
  }
  Budget::tick(1 + cells_.size() / 4);
  return {cells_.data(), size32(cells_), size32(roots)};
}

// Returns whether it started on a new compound.
inline bool Freezer::emit(uint32_t slot, Term term) {
  switch (term.tag()) {
    case kVariable:
      heap_.overwrite(term.cell(), visited(slot));
      return false;
    case kVisited:
      cells_[slot] = offset(slot, term.value());
      return false;
    case kLabel:
      label_uses_.push_back({slot, static_cast<uint32_t>(term.value())});
      return false;
    case kCompound:
      break;
    default:
      cells_[slot] = term.bits();
      return false;
  }
  const Term header(*term.cell());
  if (header.tag() != kFunctor) {
    cells_[slot] = header.is_interned() ? header.bits() : offset(slot, header.value()) | kCompound;
    return false;
  }
  const uint32_t copy = size32(cells_);
  cells_.push_back(header.bits());
  for (uint32_t i = term.arity(); i > 0; --i) cells_.push_back(0);
  cells_[slot] = offset(slot, copy) | kCompound;
  heap_.overwrite(term.cell(), visited(copy));
  frames_.push_back({term.cell(), slot, copy, 0});
  return true;
}

inline void Freezer::finish(const Frame& frame, uint32_t arity) {
  const Cell* copy = &cells_[frame.copy];
  for (uint32_t i = 1; i <= arity; ++i) {
    if (!Term(copy[i]).is_interned()) return;
  }
  Budget::tick();
  // Its arguments have left the block in the same way, so the copy is the last thing in it.
  const Term ground = store_.intern(copy);
  cells_.resize(frame.copy);
  cells_[frame.slot] = ground.bits();
  *frame.source = ground.bits();
}

const Block* BlockSet::intern(const Block& block) {
  return table_.find_or_insert(
      hash_block(block), [&](const Block* known) { return *known == block; },
      [&] { return arena_.make(copy_block(block, arena_)); });
}

}  // namespace packsem
