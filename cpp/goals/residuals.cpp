#include "goals/residuals.h"

#include <algorithm>

namespace packsem::goals {
namespace {

// Whether all that is left is to go on with a recursion, into this term.
bool ends_in_walk(const Frame* frame, Term term) {
  if (frame == nullptr || frame->next != nullptr) return false;
  for (uint32_t i = 0; i < frame->arguments.arity(); ++i) {
    if (has_bit(frame->predicate().hints.descends, i) && frame->arguments.arg(i) == term)
      return true;
  }
  return false;
}

// Guards that end together count as one.
const Frame* last_in_row(const Frame* commit) {
  while (commit->next != nullptr && commit->next->barrier != nullptr) commit = commit->next;
  return commit;
}

// The predicate of the user's that the goal is a call of, or is part of. Null if there is none.
Predicate* innermost_named(const Frame* frame) {
  while (frame != nullptr && (frame->predicate().name.is_nothing() || frame->predicate().is_model))
    frame = frame->parent;
  return frame != nullptr ? frame->goal.predicate : nullptr;
}

bool has_conditional_commit(const Frame* frame) {
  while (frame != nullptr && frame->goal.operation() != Operation::kCommitIfCut)
    frame = frame->next;
  return frame != nullptr;
}

}  // namespace

bool Residuals::is_left_to_caller(Term abstracted) const {
  const State& state = search_.state();
  if (!state.table->runs_goals_on_node() ||
      state.goals->goal.operation() == Operation::kGuardedContinuation)
    return false;
  // After a continuation, an input of the node may be a result that the walk needs to be told.
  return state.abstraction_of(abstracted).is_callers ||
         (!state.is_in_guard() && !state.table->node->has_had_continuation &&
          ends_in_walk(state.goals, abstracted));
}

// A guard is left to the caller as a whole, from its beginning. That will not do if a recursion
// runs through it, or if it holds the results of other tables, since the caller would then repeat
// the work of this one at each level. Such a guard is left from here on, with its commit.
//
// Only a table inside a guard can do that. So if a recursion through guards gets stuck outside one,
// as `walk(t(A,B)) :- walk(A), !, walk(B)` does on an accumulator, all starts again with the call
// inside one.
Step Residuals::demand_abstracted(Term abstracted) {
  const State& state = search_.state();
  const auto ask_caller = [&] {
    return tabling_.give_up(Table::kNeedsArgument, number_of(abstracted));
  };
  if (!is_left_to_caller(abstracted) || state.solutions_passed > 0) return ask_caller();
  const ChoicePoint* restart = nullptr;
  const Frame* commit = nullptr;
  Predicate* stuck = innermost_named(state.goals);
  for (const State* from = &state;; from = &restart->state) {
    bool recurs = false;
    for (commit = from->goals; !ends_guard(commit); commit = commit->next)
      recurs |= commit->predicate().hints.is_recursive;
    if (commit == nullptr) break;
    const ChoicePoint& barrier = *commit->barrier;
    const bool holds_other_work = barrier.suspended != nullptr || barrier.commits_before != kNone ||
                                  barrier.state.key != state.key;
    if (state.table->stops_at_first_solution() && (recurs || holds_other_work)) break;
    restart = commit->barrier;
  }
  if (has_conditional_commit(commit)) return ask_caller();
  const uint32_t number = number_of(abstracted);
  if (restart != nullptr) search_.go_back_to(*restart);
  Result result;
  result.awaited = {number, state.steps > 0 ? kNone : argument_that_became(abstracted)};
  // The caller would be left with the very goals that it has asked for.
  if (state.steps == 0 && result.awaited.argument == kNone) {
    if (restart != nullptr && stuck != nullptr) run_as_guard(*stuck);
    return ask_caller();
  }
  return leave_goals(result, commit != nullptr ? last_in_row(commit) : nullptr);
}

// An effect must not happen twice for the sake of speed.
void Residuals::run_as_guard(Predicate& stuck) const {
  if (search_.state().table->kind == Table::kAllSolutions && stuck.hints.is_recursive &&
      !context_.has_had_effects && !std::exchange(stuck.hints.runs_as_guard, true))
    throw NewHint();
}

// The argument of the table's first goal that was a hole, and has turned out to be this one.
uint32_t Residuals::argument_that_became(Term abstracted) const {
  const State& state = search_.state();
  const Key frozen = state.table->frozen_key();
  for (uint32_t i = 0; i < frozen.arguments().arity(); ++i) {
    if (state.key.arguments().arg(i) == abstracted &&
        frozen.arguments().arg(i) != frozen.abstracted().arg(number_of(abstracted)))
      return i;
  }
  return kNone;
}

Step Residuals::stop_at_solution() {
  const Table& table = *search_.state().table;
  if (table.kind == Table::kEachSolution) return leave_goals(Result(), nullptr);
  if (table.kind != Table::kFirstSolution) return answers_.succeed();
  // The caller has rejected a solution, and may reject exponentially many.
  if (table.resumed.from != nullptr && table.resumed.from->residual.empty())
    return tabling_.give_up(Table::kNeedsWholeGuard);
  // Where there is nothing to bind, a later solution would be of no more use than this one.
  const Node& node = table.first_node();
  const bool may_bind = !node.is_closed || table.frozen_key().variables().arity() > node.outputs();
  return may_bind ? leave_goals(Result(), nullptr) : answers_.succeed();
}

// The caller gets the goals of the innermost guard, its `commit` if any, and those that follow.
Step Residuals::leave_goals(Result result, const Frame* commit) {
  const State& state = search_.state();
  residual_.clear();
  size_t waiting = kNone;
  for (const Frame* frame = state.goals; !ends_guard(frame); frame = frame->next) {
    residual_.push_back(*frame);
    if (frame->predicate().hints.is_recursive) waiting = std::min(waiting, residual_.size());
  }
  pack_continuation(std::min(waiting, residual_.size()), Operation::kContinuation);
  if (commit != nullptr && (commit->next != nullptr || state.table->kind != Table::kWholeGuard)) {
    residual_.push_back({{context_.program.own(Operation::kCommit)}, context_.heap.tuple({})});
    waiting = residual_.size();
    bool is_guarded = false;
    for (const Frame* frame = commit->next; frame != nullptr; frame = next_to_run(frame)) {
      residual_.push_back(*frame);
      is_guarded |=
          frame->barrier != nullptr || frame->goal.operation() == Operation::kGuardedContinuation;
    }
    pack_continuation(waiting,
                      is_guarded ? Operation::kGuardedContinuation : Operation::kContinuation);
    result.after_commit = is_guarded || has_choices(search_.after_commit(*commit->barrier))
                              ? Result::kResumes
                              : Result::kFails;
  }
  for (const Frame& frame : residual_)
    context_.trace("residual", frame.goal.predicate, frame.arguments);
  Outcomes& outcomes = *answers_.emit(result, residual_);
  if (result.after_commit != Result::kNoCommit || has_choices(state.choice_point))
    outcomes.set_suspension(saved_.save_choice_points(commit));
  return search_.abandon();
}

// Whether a failure could lead to another solution of the table.
bool Residuals::has_choices(const ChoicePoint* point) const {
  if (!search_.state().table->stops_at_first_solution()) return false;
  while (point->is_idle()) point = point->state.choice_point;
  return !point->is_outermost();
}

// Of the residual goals from `first` on: a tuple of its number and the arguments of each goal. The
// table's own last goals stay as they are, since each node has them only once.
void Residuals::pack_continuation(size_t first, Operation operation) {
  Heap& heap = context_.heap;
  size_t end = residual_.size();
  const Span<const Goal> own = search_.state().table->goals;
  for (size_t i = own.size();
       --i > 0 && end > first && residual_[end - 1].goal.predicate == own[i].predicate;)
    --end;
  const Span<Frame> waiting(residual_.data() + first, end - first);
  if (waiting.size() < 2 && operation == Operation::kContinuation) return;
  goals_.clear();
  shape_.clear();
  terms_.assign(1, Term());
  for (const Frame& frame : waiting) {
    goals_.push_back(frame.goal);
    frame.goal.append_to(shape_);
    // The variable keeps it from being stored as a ground term, which could not be hidden.
    terms_.push_back(frame.barrier != nullptr ? heap.tuple({new_variable(heap)}) : frame.arguments);
  }
  terms_[0] =
      context_.host.index_term(numbers_.find_or_insert(word_of(intern_words(shapes_, shape_)), [&] {
        continuations_.emplace_back(parts_.copy(goals_));
        return size32(continuations_);
      }));
  residual_[first] = {{context_.program.own(operation)}, heap.tuple({heap.tuple(terms_)})};
  residual_.erase(residual_.begin() + first + 1, residual_.begin() + end);
}

Step Residuals::run_continuation(const Frame& frame) {
  State& state = search_.state();
  const Term continuation = frame.arguments.arg(0);
  if (is_unknown(continuation)) return Step::descend(continuation);
  for (uint32_t i = 0; i < continuation.arity(); ++i) {
    if (is_unknown(continuation.arg(i))) return Step::demand(continuation.arg(i));
  }
  // Its commits belong to the suspended choice points of an alternative, which only a table of
  // its own can report to.
  if (frame.goal.operation() == Operation::kGuardedContinuation &&
      (state.steps > 0 || state.table->goals[0].predicate != frame.goal.predicate))
    throw CannotFollow(CannotFollow::kGoal);
  const Span<const Goal> goals = continuations_[context_.host.index_of(continuation.arg(0)) - 1];
  const auto is_commit = [](Goal goal) { return goal.operation() == Operation::kCommit; };
  auto commits = static_cast<uint32_t>(std::count_if(goals.begin(), goals.end(), is_commit));
  const Frame* next = frame.next;
  for (size_t i = goals.size(); i-- > 0;) {
    Frame goal{goals[i], continuation.arg(1 + i), next};
    if (is_commit(goals[i])) {
      ChoicePoint barrier{state, {context_.program.own(Operation::kNoSolution)}, true};
      barrier.commits_before = --commits;
      goal.barrier = state.choice_point = context_.heap.arena().make(barrier);
    }
    next = search_.new_frame(goal);
  }
  search_.proceed(frame);
  state.goals = next;
  return Step::go_on();
}

// The readings have no solution, which for a table on a node is a result too.
Step Residuals::fail_in_all_ways(const ChoicePoint& last) {
  const Table& table = *search_.state().table;
  if (table.node == nullptr) return search_.abandon();
  Result failure;
  failure.ending = Result::kFailure;
  Outcomes& outcomes = *answers_.emit(failure);
  const Result* cause = std::exchange(search_.pending_failure, nullptr);
  if (table.goals[0].operation() == Operation::kGuardedContinuation) {
    outcomes.set_failure_point({last.commits_before, cause});
  } else if (cause != nullptr) {
    throw CannotFollow(CannotFollow::kGoal);
  }
  return search_.abandon();
}

// The child that the table ran on has the readings of the suspended result that have come back.
Step Residuals::resume(const ChoicePoint& point) {
  State& state = search_.state();
  const uint32_t index = point.caller.child;
  const Node* node = state.children[index]->node;
  Table& table = table_to_resume(point, *node);
  search_.pending_failure = nullptr;
  if (table.status == Table::kNew) return tabling_.start(table);
  Child child = *point.state.children[index];
  if (table.status != Table::kComplete) child.node = context_.nodes.project(node, child.node);
  search_.set_child(index, child);
  state.goals = point.state.goals;
  if (table.status == Table::kComplete) return tabling_.take_result(table, 0, point.caller);

  // It has given up, so these readings start again. Later calls are spared the same detour.
  table.resumed.first->status = table.status;
  table.resumed.first->needed = table.needed;
  if (table.kind == Table::kEachSolution) {
    // Solutions that have been passed on would come again, so whoever has them starts again too.
    const Table& own = *state.table;
    if (own.kind == Table::kEachSolution && own.resumed.from != nullptr)
      return tabling_.give_up(Table::kOutdated);
    if (state.solutions_passed != point.state.solutions_passed) return tabling_.restart();
  }
  return tabling_.run_on_node(table.kind, point.caller,
                              table.status == Table::kOutdated ? nullptr : &table);
}

Table& Residuals::table_to_resume(const ChoicePoint& point, const Node& node) {
  Table*& table =
      tables_.entry(word_of(&node), word_of(point.suspended) + (point.has_committed ? 1 : 0));
  if (table != nullptr) return *table;
  Table like;
  like.kind = point.table->kind;
  like.key = point.table->key;
  like.goals = point.table->goals;
  like.abstractions = point.table->abstractions;
  like.node = &node;
  like.resumed = {point.table, point.suspended, search_.pending_failure, point.has_committed};
  return *(table = &tables_.add(like));
}

}  // namespace packsem::goals
