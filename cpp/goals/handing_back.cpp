// What a table does when its goals reach a part of the caller's: it hands them back.
//
// Each node on the way up would add goals of its own. So those that only wait become one term, the
// remainder, which is packed like any other and run by one more pass over the node. If guards end
// in it, its failure says how far each alternative got, and the pauses go on from there.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {
namespace {

// Whether all that is left is to go on with a recursion, into this term.
bool ends_in_walk(const Frame* frame, Term term) {
  if (frame == nullptr || frame->next != nullptr) return false;
  const uint32_t descends = frame->goal.predicate->descends;
  for (uint32_t i = 0; i < 32 && descends >> i != 0; ++i) {
    if ((descends >> i & 1U) != 0 && frame->arguments.arg(i) == term) return true;
  }
  return false;
}

// Guards that end together count as one.
const Frame* last_in_row(const Frame* commit) {
  while (commit->next != nullptr && commit->next->barrier != nullptr) commit = commit->next;
  return commit;
}

}  // namespace

// A guard goes back as a whole, from its beginning, unless a recursion runs through it or the
// caller would have to repeat its own work. Either way the goals must have got somewhere.
Machine::Next Machine::look_at_secret(Term secret) {
  const Table& table = *state_.table;
  const auto is_boundary = [&] {
    return (table.secrets[number_of(secret)] & kBoundary) != 0 ||
           (state_.retry == nullptr && !table.node->has_had_remainder &&
            ends_in_walk(state_.goals, secret));
  };
  if (!table.runs_goals_on_node() || !is_boundary() ||
      state_.goals->goal.predicate == &guarded_remainder_)
    return give_up_table(Table::kNeedsSecret, number_of(secret));
  const Retry* restart = nullptr;
  const Frame* commit = nullptr;
  for (const State* from = &state_;; from = &restart->state) {
    bool recurs = false;
    for (commit = from->goals; !ends_guard(commit); commit = commit->next)
      recurs |= commit->goal.predicate->is_recursive;
    if (commit == nullptr) break;
    const Retry& barrier = *commit->barrier;
    const bool has_paused =
        barrier.paused != nullptr || barrier.passed != kNone || barrier.state.key != state_.key;
    if (table.wants_first() && (recurs || has_paused)) break;
    restart = commit->barrier;
  }
  if (restart != nullptr) go_back_to(*restart);
  Result result;
  result.awaited = {number_of(secret), state_.steps > 0 ? kNone : place_of_former_hole(secret)};
  if (state_.steps == 0 && result.awaited.second == kNone)
    return give_up_table(Table::kNeedsSecret, number_of(secret));
  return hand_back(result, commit != nullptr ? last_in_row(commit) : nullptr);
}

// The argument of the table's first goal that was a hole, and has turned out to be this secret.
uint32_t Machine::place_of_former_hole(Term secret) const {
  const Term arguments = Term::at(state_.key + Table::kFirstGoal);
  const Block& key = *state_.table->key;
  for (uint32_t i = 0; i < arguments.arity(); ++i) {
    if (arguments.arg(i) == secret &&
        key.root(Table::kFirstGoal).arg(i) != key.root(Table::kSecrets).arg(number_of(secret)))
      return i;
  }
  return kNone;
}

// The caller gets the goals of the innermost guard, its `commit` if any, and those that follow.
Machine::Next Machine::hand_back(Result result, const Frame* commit) {
  Vector<Frame> frames;
  size_t waiting = kNone;
  for (const Frame* frame = state_.goals; !ends_guard(frame); frame = frame->next) {
    frames.push_back(*frame);
    if (frame->goal.predicate->is_recursive) waiting = std::min(waiting, frames.size());
  }
  pack_remainder(frames, std::min(waiting, frames.size()), remainder_);
  if (commit != nullptr && (commit->next != nullptr || state_.table->kind != Table::kWholeGuard)) {
    frames.push_back({{&commit_}, heap_.tuple({})});
    waiting = frames.size();
    bool is_guarded = false;
    for (const Frame* frame = commit->next; frame != nullptr; frame = next_to_run(frame)) {
      frames.push_back(*frame);
      is_guarded |= frame->barrier != nullptr || frame->goal.predicate == &guarded_remainder_;
    }
    pack_remainder(frames, waiting, is_guarded ? guarded_remainder_ : remainder_);
    result.after_commit =
        is_guarded || has_choices(committed(*commit->barrier)) ? Result::kResumes : Result::kFails;
  }
  Outcomes& outcomes = *emit(result, frames);
  if (result.after_commit != Result::kNoCommit || has_choices(state_.retry))
    outcomes.pause_latest(save_choices(commit));
  return abandon();
}

// From the `first` of them on. The table's own goals stay in sight, since they do not add up.
void Machine::pack_remainder(Vector<Frame>& frames, size_t first, Predicate& remainder) {
  size_t end = frames.size();
  const Span<const Goal> own = state_.table->goals;
  for (size_t i = own.size();
       --i > 0 && end > first && frames[end - 1].goal.predicate == own[i].predicate;)
    --end;
  const Span<Frame> waiting(frames.data() + first, end - first);
  if (waiting.size() < 2 && &remainder == &remainder_) return;
  goals_.clear();
  words_.clear();
  terms_.assign(1, Term());
  for (const Frame& frame : waiting) {
    goals_.push_back(frame.goal);
    frame.goal.append_to(words_);
    // The variable keeps it from being stored as a ground term, which would be taken apart.
    terms_.push_back(frame.barrier != nullptr ? heap_.tuple({new_variable(heap_)})
                                              : frame.arguments);
  }
  const Block* shape = blocks_.intern({words_.data(), size32(words_), 0});
  terms_[0] =
      host_.index_term(remainder_numbers_.find_or_insert(reinterpret_cast<uintptr_t>(shape), [&] {
        remainders_.emplace_back(parts_.copy(goals_));
        return size32(remainders_);
      }));
  frames[first] = {{&remainder}, heap_.tuple({heap_.tuple(terms_)})};
  frames.erase(frames.begin() + first + 1, frames.begin() + end);
}

// A tuple of its number and the arguments of each goal.
Machine::Next Machine::unpack_remainder(const Frame& frame) {
  const Term remainder = frame.arguments.arg(0);
  if (is_unknown(remainder)) return wait_for(remainder, Next::kDescend);
  for (uint32_t i = 0; i < remainder.arity(); ++i) {
    if (is_unknown(remainder.arg(i))) return wait_for(remainder.arg(i));
  }
  const Span<const Goal> goals = remainders_[host_.index_of(remainder.arg(0)) - 1];
  const auto is_commit = [&](Goal goal) { return goal.predicate == &commit_; };
  auto commits = static_cast<uint32_t>(std::count_if(goals.begin(), goals.end(), is_commit));
  if (frame.goal.predicate == &guarded_remainder_ &&
      (state_.steps > 0 || state_.table->goals[0].predicate != &guarded_remainder_))
    throw CannotFollow(CannotFollow::kGoal, Term());
  const Frame* next = frame.next;
  for (size_t i = goals.size(); i-- > 0;) {
    Frame goal{goals[i], remainder.arg(1 + i), next};
    if (is_commit(goals[i])) {
      Retry barrier{state_, {&no_solution_}, true};
      barrier.passed = --commits;
      goal.barrier = state_.retry = heap_.arena().make(barrier);
    }
    next = new_frame(goal);
  }
  proceed(frame);
  state_.goals = next;
  return Next::kGoOn;
}

Machine::Next Machine::no_solution(const Retry& retry) {
  Result failure;
  failure.is_failure = true;
  Outcomes& outcomes = *emit(failure);
  if (state_.table->goals[0].predicate == &guarded_remainder_) {
    outcomes.pause_latest({nullptr, 0, {}, retry.passed, std::exchange(failure_, nullptr)});
  } else if (failure_ != nullptr) {
    throw CannotFollow(CannotFollow::kGoal, Term());
  }
  return abandon();
}

// Without the remainder that the table has run, which would only be carried along.
Term Machine::key_variables() {
  const Table& table = *state_.table;
  const Term variables = Term::at(state_.key + Table::kVariables);
  if (table.goals.empty() || table.goals[0].predicate->operation != Operation::kRemainder)
    return variables;
  const Term copy = as_tuple(heap_, variables);
  for (uint32_t i = 0; i < copy.arity(); ++i) {
    if (table.key->root(Table::kVariables).arg(i) == table.key->root(Table::kFirstGoal).arg(0))
      host_.empty_list.store_in(copy.cell() + 1 + i);
  }
  return copy;
}

}  // namespace packsem::goals
