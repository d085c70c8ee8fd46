// Nonterminals before a cut, in a condition or under \+.
//
// A guard is run depth first, as Prolog runs it, since a table would find solutions that the commit
// is going to cut off: in `"/*", string(_), "*/", !` it would scan the whole text. It is tabled
// only where that search turns out to waste its time.
//
//   - A call whose solutions have all been tried is tabled when it is made again. So in
//         sum(A+B) --> product(A), [+], !, sum(B).      sum(A) --> product(A).
//     each phrase is parsed at most twice, as under a packrat parser, where Prolog takes
//     exponential time in the depth of the brackets. The guard takes the results in Prolog's order.
//   - A guard inside another is tabled for its first solution when it is run again.
//   - A guard that is left-recursive, or that fails on one reading of a phrase with several, is
//     tabled as a whole, with all its solutions packed. It then takes the first in Prolog's order.
//
// Not thread-safe.
#pragma once

#include <optional>

#include "goals/phrases.h"
#include "goals/tabling.h"

namespace packsem::goals {

class GuardTabling {
 public:
  GuardTabling(Context& context, Search& search, TableSpace& tables, Tabling& tabling,
               Answers& answers, Order& order, Phrases& phrases)
      : context_(context),
        search_(search),
        tables_(tables),
        tabling_(tabling),
        answers_(answers),
        order_(order),
        phrases_(phrases) {}

  void clear();
  // For the next goal, which is inside a guard. Nothing if it is to be run depth first.
  std::optional<Step> call_guard(const Frame& frame);
  std::optional<Step> call_phrase(const Frame& frame);
  // The operation kNextResult.
  Step take_next_result(const ChoicePoint& point);

  // To be called before the search does so.
  void note_commit(const ChoicePoint& barrier);
  // Nothing, unless the guard has failed so often that it starts again as a table.
  std::optional<Step> note_failure();

 private:
  // The results of a guard that may cut, without what its first cut prunes.
  struct Pruned {
    Table* table = nullptr;
    bool has_cut = false;
  };

  uint64_t hash_of(const Frame& call) const;
  std::optional<Step> call_if_exhausted(Table::Kind kind, const Frame& frame);
  Step call_tabled_guard(const Frame& frame);
  const Frame* start_of_left_recursion(const Frame& call);
  std::optional<Step> table_enclosing_guard(const Frame* frame, Hints::Guard why);
  Span<const Result* const> in_order(const Table& table);
  Step take_in_order(Table& table, uint32_t number, const Caller& caller);
  Step take_up_to_cut(const Table& table, Caller caller);
  Pruned prune(const Table& table);

  Context& context_;
  Search& search_;
  TableSpace& tables_;
  Tabling& tabling_;
  Answers& answers_;
  Order& order_;
  Phrases& phrases_;
  WordMap<bool> is_exhausted_;  // by hash, so that a collision only costs time
  WordMap<Span<const Result* const>> sorted_results_;
  WordMap<Pruned> pruned_;
  Arena parts_;
  // Since a guard was last tabled for failing too often.
  uint64_t calls_ = 0;
  uint64_t failures_ = 0;
};

}  // namespace packsem::goals
