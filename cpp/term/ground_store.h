// Ground compounds, each kept once, so that they are compared and copied as one word.
//
// A store extends its parent: a call's store extends its grammar's, a query's store that of the
// result it asks about. A store that has children must not change, and is then thread-safe.
#pragma once

#include <memory>

#include "base/arena.h"
#include "base/hash_table.h"
#include "term/term.h"

namespace packsem {

class GroundStore {
 public:
  GroundStore() = default;
  explicit GroundStore(std::shared_ptr<const GroundStore> parent);
  // Virtual because the host adds what keeps the store's constants alive.
  virtual ~GroundStore();
  GroundStore(const GroundStore&) = delete;
  GroundStore& operator=(const GroundStore&) = delete;

  // `cells` are a functor and its arguments, all of them interned.
  Term intern(const Cell* cells);

  size_t bytes() const { return arena_.bytes() + table_.bytes(); }

 private:
  std::shared_ptr<const GroundStore> parent_;
  const GroundStore* filled_ancestor_ = nullptr;  // the nearest one with any terms
  Arena arena_;
  HashTable<const Cell*> table_;
};

}  // namespace packsem
