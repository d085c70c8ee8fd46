// From a call to its table, and the evaluation of a table.
//
// A new table is evaluated at once, on top of its caller, and then the caller makes its call again.
// If it turns out to need more than its key tells, it gives up, and the call that is made again
// tells more. Not thread-safe.
#pragma once

#include "goals/answers.h"
#include "goals/keys.h"
#include "goals/saved_states.h"

namespace packsem::goals {

class Tabling {
 public:
  // The table for a call. If it is null, the call has to be made again after the step.
  struct Found {
    Table* table;
    Step step = Step::go_on();
  };

  Tabling(Context& context, Search& search, TableSpace& tables, Keys& keys, Answers& answers,
          SavedStates& saved)
      : context_(context),
        heap_(context.heap),
        search_(search),
        tables_(tables),
        keys_(keys),
        answers_(answers),
        saved_(saved) {}

  // For a call from outside, whose outcomes are the values of `wanted`.
  Table& top_table(Predicate& predicate, Term arguments, Term wanted, Term unread);
  Step start(Table& table);

  // These take the next goals of the current state, up to `caller.rest`, and fill in the caller's
  // terms. `given_up` was resumed from the same call, and shows what that is going to lack.
  Found find(Table::Kind kind, Caller& caller, const Table* given_up = nullptr);
  Step call_phrase(const Frame& frame);
  Step run_on_node(Table::Kind kind, Caller caller, const Table* given_up = nullptr);
  // Goes on with each set of readings in which the hole has one top symbol.
  Step split(Term hole);
  // Does for a split if the hole's node has one reading, and takes time for its values alone.
  // Returns false if it cannot.
  bool spell_out_child(Term hole);

  // For the branches of these kinds.
  Step take_result(Table& table, uint32_t number, const Caller& caller);
  Step start_alternative(Table& table, uint32_t number);
  Step after_evaluation(Table& table);

  // These end the work on the current table, and on all that it depends on or that depend on it.
  Step give_up(Table::Status why, uint32_t needed = kNone);
  Step restart() { return give_up(Table::kNew); }

 private:
  Found find_for(Table::Kind kind, Caller& caller, Term demanded, const Table* given_up);
  Table& table_for(Table::Kind kind, Caller& caller, Term demanded);
  void tell_goals(Table::Kind kind, const Caller& caller);
  void drop_unused_variables(const Caller& caller);
  bool is_out_of_date(const Table& table) const;
  void trace_start(const Table& table);
  Table::Speculation speculation_for(const Table& table) const;
  void check_progress(Table& table);
  Step begin_search(const Table& table);
  Step resume_from_suspension(const Table& table, uint32_t number);

  Context& context_;
  Heap& heap_;
  Search& search_;
  TableSpace& tables_;
  Keys& keys_;
  Answers& answers_;
  SavedStates& saved_;
  BlockSet blocks_;
  Arena parts_;
  size_t calls_answered_ = 0;

  // For the key that is being made.
  Vector<Goal> goals_;
  Vector<Term> roots_;
  Vector<Cell> shape_;
  Vector<Term> terms_;
  Vector<Term> variables_;
  WordMap<bool> is_used_;
};

}  // namespace packsem::goals
