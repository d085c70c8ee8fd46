#include "term/ground_store.h"

#include <utility>

namespace packsem {

GroundStore::GroundStore(std::shared_ptr<const GroundStore> parent) : parent_(std::move(parent)) {
  if (!parent_) return;
  filled_ancestor_ = parent_->table_.size() > 0 ? parent_.get() : parent_->filled_ancestor_;
}

GroundStore::~GroundStore() {
  // Each filter adds a store, so the chain is as long as the user likes: release it in a loop.
  static thread_local std::shared_ptr<const GroundStore>* next_in_loop = nullptr;
  if (next_in_loop != nullptr) {
    *next_in_loop = std::move(parent_);
    return;
  }
  std::shared_ptr<const GroundStore> next = std::move(parent_);
  next_in_loop = &next;
  while (next) std::exchange(next, nullptr).reset();
  next_in_loop = nullptr;
}

Term GroundStore::intern(const Cell* cells) {
  const size_t size = Functor(cells[0]).arity() + 1;
  assert(tag_of(cells[0]) == kFunctor);
  assert(std::all_of(cells + 1, cells + size, [](Cell cell) { return Term(cell).is_interned(); }));
  const uint64_t hash = hash_words(cells, size);
  const auto same = [&](const Cell* known) {
    for (size_t i = 0; i < size; ++i) {
      if (known[i] != cells[i]) return false;
    }
    return true;
  };
  for (const GroundStore* older = filled_ancestor_; older != nullptr;
       older = older->filled_ancestor_) {
    if (const Cell* const* known = older->table_.find(hash, same)) {
      return Term(address_of(*known) | kGround);
    }
  }
  const Cell* kept =
      table_.find_or_insert(hash, same, [&] { return arena_.copy(cells, size).data(); });
  return Term(address_of(kept) | kGround);
}

}  // namespace packsem
