// The two ends of a table: a derivation gives it an outcome, and a caller takes in a result.
//
// Outcomes are of one kind if the caller can go on with all of them at once: they end at the same
// token, leave the same goals, and so on. Each kind is packed into one result, whose node becomes a
// child of the caller's derivation.
//
// A fault, such as an error, normally ends the run. But a table may be evaluated further than
// Prolog would have gone, and then the fault is an outcome like any other. It travels up with its
// trace, and counts only if it comes before the solutions that are wanted. Not thread-safe.
#pragma once

#include "goals/cycle_filter.h"
#include "goals/order.h"
#include "goals/search.h"
#include "goals/table_space.h"

namespace packsem::goals {

class Answers {
 public:
  Answers(Context& context, Search& search, TableSpace& tables, Order& order);

  // The current state has no goals left. It is abandoned, unless the outcome needs a demand.
  Step succeed();
  // Records the current state as an outcome. Null if it is not wanted.
  Outcomes* emit(Result result, Span<const Frame> residual = {});
  // `choice` is the item for the trace, if the fault takes the place of a clause.
  Step raise(const Fault& fault, uint32_t choice = kNone);

  // The current state is the caller's, and the goals of the table are its next.
  Step accept(Table& table, const Result& result, const Caller& caller);
  // For a guard, whose solutions are single readings.
  Step accept_first_reading(const Table& table, const Result& result, const Caller& caller);
  const Reading& first_reading(const Result& result);

  const Fault& fault(Term number) const { return faults_[context_.host.index_of(number) - 1]; }
  // A speculative table stops at a recursion that is deeper, or a goal with more solutions.
  uint32_t horizon() const { return horizon_; }
  void widen_horizon() { horizon_ = std::min(kNone / 8, horizon_) * 4; }

 private:
  Step describe_phrase(Result& result);
  Step describe_guard(Result& result);
  void describe_rests(Result& result);
  void describe_split();
  Outcomes* record(Result& result, Span<const Frame> residual);
  Values values_of_outcome(const Result& result, Span<const Frame> residual);
  Values values_of_fault();
  Term wanted_variables();
  uint64_t large_variables(Term variables, const Block& terms);
  Span<const uint32_t> whole_trace();
  Step pass_on_fault(Term number);
  bool is_without_choice(const Table& table, const Result& result) const;
  void link(const Table& table, const Result& result, Values values, const Caller& caller);
  void link_unread(const Table& table, const Result& result, Term stand_in);
  void add_residual_goals(const Result& result, Values values, const Frame* parent);
  bool is_doomed(const Frame* goals);

  Context& context_;
  Heap& heap_;
  Search& search_;
  TableSpace& tables_;
  Order& order_;
  CycleFilter cycles_{context_};
  Vector<Fault> faults_;
  uint32_t horizon_;
  BlockSet kinds_;

  Vector<Cell> kind_;  // of the outcome that is being described
  Vector<Term> terms_;
  Vector<const Node*> children_;
};

}  // namespace packsem::goals
