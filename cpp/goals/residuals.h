// Residuation: what a table on a node does when its goals reach a term that is the caller's.
//
// append/3 on a difference list is the plain case. It gets through the elements that the node
// decides, and then demands the tail, which another node decides. Rather than be told each value
// of that, the table ends with the residual goal append(Tail, ...), and the caller runs it.
//
// Goals that wait for such a recursion would add up, some from each node on the way. So they become
// one term, the continuation, which is packed like any other and run by one more pass over the
// node.
//
// Inside a guard the table may have choice points left. They are suspended with each alternative of
// the result, and the caller keeps one choice point for them all. If it fails into that, the
// readings that are still with it are resumed, each from where it stopped. If guards end inside a
// continuation, its failure says how many of them each alternative had passed. Not thread-safe.
#pragma once

#include "goals/tabling.h"

namespace packsem::goals {

class Residuals {
 public:
  Residuals(Context& context, Search& search, TableSpace& tables, Tabling& tabling,
            Answers& answers, SavedStates& saved)
      : context_(context),
        search_(search),
        tables_(tables),
        tabling_(tabling),
        answers_(answers),
        saved_(saved) {}

  // The next goal demands it. The table either leaves its goals to the caller or gives up.
  Step demand_abstracted(Term abstracted);
  // The goals of a table that stops at its first solution have all succeeded.
  Step stop_at_solution();

  // The operations kContinuation, kGuardedContinuation, kNoSolution and kResume.
  Step run_continuation(const Frame& frame);
  Step fail_in_all_ways(const ChoicePoint& last);
  Step resume(const ChoicePoint& point);

 private:
  bool is_left_to_caller(Term abstracted) const;
  void run_as_guard(Predicate& stuck) const;
  uint32_t argument_that_became(Term abstracted) const;
  Step leave_goals(Result result, const Frame* commit);
  void pack_continuation(size_t first, Operation operation);
  bool has_choices(const ChoicePoint* point) const;
  Table& table_to_resume(const ChoicePoint& point, const Node& node);

  Context& context_;
  Search& search_;
  TableSpace& tables_;
  Tabling& tabling_;
  Answers& answers_;
  SavedStates& saved_;
  // The goals of continuations, which their terms refer to by number.
  Vector<Span<const Goal>> continuations_;
  WordMap<uint32_t> numbers_;
  BlockSet shapes_;
  Arena parts_;

  Vector<Frame> residual_;
  Vector<Goal> goals_;
  Vector<Cell> shape_;
  Vector<Term> terms_;
};

}  // namespace packsem::goals
