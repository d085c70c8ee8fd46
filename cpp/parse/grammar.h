// A grammar with its tables, which are built when first needed. Thread-safe.
#pragma once

#include <mutex>

#include "parse/tables.h"

namespace packsem {

class Grammar {
 public:
  explicit Grammar(Rules rules);

  const Rules& rules() const { return rules_; }
  const Tables& tables(Level level) const;
  // It has the same readings in the same order, but other phrases. See grammar/gaps.h.
  const Grammar& rewritten() const { return rewritten_ ? *rewritten_ : *this; }

 private:
  struct AsTheyAre {};
  Grammar(Rules rules, AsTheyAre /*tag*/);

  Rules rules_;
  std::unique_ptr<const Grammar> rewritten_;
  mutable std::mutex mutex_;
  mutable std::array<std::unique_ptr<const Tables>, kLevelCount> tables_;
};

}  // namespace packsem
