#include "parse/grammar.h"

#include "grammar/demanded_copies.h"
#include "grammar/gaps.h"

namespace packsem {

Grammar::Grammar(Rules rules) : rules_(std::move(rules)) {
  if (std::optional<Rules> loops = with_gaps_as_loops(rules_))
    rewritten_.reset(new Grammar(std::move(*loops), AsTheyAre()));
  add_demanded_copies(rules_);
}

Grammar::Grammar(Rules rules, AsTheyAre /*tag*/) : rules_(std::move(rules)) {
  add_demanded_copies(rules_);
}

const Tables& Grammar::tables(Level level) const {
  std::unique_ptr<const Tables>& slot = tables_[static_cast<size_t>(level)];
  std::unique_lock lock(mutex_);
  if (slot) return *slot;
  // Building polls for interrupts, whose handlers may use this grammar.
  lock.unlock();
  auto built = std::make_unique<const Tables>(rules_, level);
  lock.lock();
  if (!slot) slot = std::move(built);
  return *slot;
}

}  // namespace packsem
