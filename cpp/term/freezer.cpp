#include "term/freezer.h"

namespace packsem {
namespace {

Cell visited(uint64_t index) { return index << kTagBits | kVisited; }

}  // namespace

Block Freezer::copy(Span<const Term> roots, bool spells_out) {
  spells_out_ = spells_out;
  const Heap::Scope scope(heap_);
  cells_.clear();
  cells_.make_room(roots.size());
  cells_.extend(roots.size());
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
        frames_.pop();
        finish(frame, arity);
      }
    }
  }
  Budget::tick(1 + cells_.size() / 4);
  return {cells_.data(), size32(cells_), size32(roots)};
}

// An abbreviation points to its meaning for the rest of the walk.
inline Term Freezer::spelled_out(Term compound) {
  const Term header(*compound.cell());
  if (header.tag() == kCompound) return header;
  if (header.tag() != kFunctor || !compound.functor().is_abbreviation() || !spells_out_)
    return compound;
  const Term meaning = heap_.spell_out(compound);
  heap_.overwrite(compound.cell(), meaning.bits());
  return meaning;
}

// Returns whether it started on a new compound.
inline bool Freezer::emit(uint32_t slot, Term term) {
  switch (term.tag()) {
    case kVariable:
      heap_.overwrite(term.cell(), visited(slot));
      cells_[slot] = 0;
      return false;
    case kVisited:
      cells_[slot] = offset_between(slot, term.value());
      return false;
    case kLabel:
      label_uses_.push_back({slot, static_cast<uint32_t>(term.value())});
      cells_[slot] = 0;
      return false;
    case kCompound:
      break;
    default:
      cells_[slot] = term.bits();
      return false;
  }
  term = spelled_out(term);
  const Term header(*term.cell());
  if (header.tag() != kFunctor) {
    cells_[slot] =
        header.is_interned() ? header.bits() : offset_between(slot, header.value()) | kCompound;
    return false;
  }
  const uint32_t at = size32(cells_);
  cells_.make_room(1 + term.functor().arity());
  *cells_.extend(1 + term.functor().arity()) = header.bits();
  cells_[slot] = offset_between(slot, at) | kCompound;
  heap_.overwrite(term.cell(), visited(at));
  frames_.push_back({term.cell(), slot, at, 0});
  return true;
}

inline void Freezer::finish(const Frame& frame, uint32_t arity) {
  const Cell* copied = &cells_[frame.copy];
  if (Functor(copied[0]).is_abbreviation()) return;
  for (uint32_t i = 1; i <= arity; ++i) {
    if (!Term(copied[i]).is_interned()) return;
  }
  Budget::tick();
  // Its arguments have left the block in the same way, so the copy is the last thing in it.
  assert(frame.copy + 1 + arity == cells_.size());
  const Term ground = store_.intern(copied);
  cells_.shrink_to(frame.copy);
  cells_[frame.slot] = ground.bits();
  *frame.source = ground.bits();
}

const Block* BlockSet::intern(const Block& block) {
  return table_.find_or_insert(
      hash_block(block), [&](const Block* known) { return *known == block; },
      [&] { return arena_.make(copy_block(block, arena_)); });
}

}  // namespace packsem
