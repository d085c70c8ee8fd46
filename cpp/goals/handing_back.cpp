// What a table does when its goals reach a part of the caller's: it hands them back.
//
// Inside a guard it may have choices left by then. Those are saved with each alternative of the
// result, and the caller keeps one choice for them all. If it comes back to that, the readings
// that are still with it go on from where each has paused.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {
namespace {

// The end of the innermost guard, or null.
const Frame* commit_of(const Frame* frame, bool& recurs) {
  for (; frame != nullptr && frame->barrier == nullptr; frame = frame->next)
    recurs |= frame->goal.predicate->is_recursive;
  return frame;
}

// A guard that ends together with the one around it counts as a part of that.
const Frame* last_in_row(const Frame* commit) {
  while (commit->next != nullptr && commit->next->barrier != nullptr) commit = commit->next;
  return commit;
}

// Whether all that is left is to go on with a recursion, into this term.
bool ends_in_walk(const Frame* frame, Term term) {
  if (frame == nullptr || frame->next != nullptr) return false;
  const uint32_t descends = frame->goal.predicate->descends;
  for (uint32_t i = 0; i < 32 && descends >> i != 0; ++i) {
    if ((descends >> i & 1U) != 0 && frame->arguments.arg(i) == term) return true;
  }
  return false;
}

bool fails(const Frame* frame) { return frame->goal.predicate->operation == Operation::kFail; }

}  // namespace

// The goals have to have got somewhere. Those of a guard go back as a whole, unless a recursion
// runs through it and nothing that follows needs its bindings.
Machine::Next Machine::look_at_secret(Term secret) {
  const Table& table = *state_.table;
  const bool is_boundary = (table.secrets[number_of(secret)] & kBoundary) != 0 ||
                           (state_.retry == nullptr && ends_in_walk(state_.goals, secret));
  if (!table.runs_goals_on_node() || !is_boundary)
    return give_up_table(Table::kNeedsSecret, number_of(secret));
  const Retry* restart = nullptr;
  const Frame* end = nullptr;
  for (const Frame* first = state_.goals;; first = restart->state.goals) {
    bool recurs = false;
    const Frame* commit = commit_of(first, recurs);
    if (commit == nullptr) break;
    const Frame* last = last_in_row(commit);
    if (table.wants_first() && (recurs || commit->barrier->paused != nullptr) &&
        (last->next == nullptr || fails(last->next))) {
      end = last;
      break;
    }
    restart = commit->barrier;
  }
  const uint32_t steps = restart != nullptr ? restart->state.steps : state_.steps;
  const uint32_t place = place_of_former_hole(secret);
  if (steps == 0 && place == kNone) return give_up_table(Table::kNeedsSecret, number_of(secret));
  if (restart != nullptr) go_back_to(*restart);
  Result result;
  result.awaited = {number_of(secret), steps > 0 ? kNone : place};
  if (end != nullptr && end->next != nullptr) {
    result.then = Result::kFails;
  } else if (end != nullptr && table.kind == Table::kFirstSolution) {
    result.then = Result::kCommits;
  }
  return hand_back(result, end != nullptr ? end->barrier : nullptr);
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

// The goals up to the end of the innermost guard, after which the table commits to `barrier`.
Machine::Next Machine::hand_back(Result result, const Retry* barrier) {
  pack_remainder();
  Outcomes& outcomes = *emit(result);
  if (!state_.table->wants_first()) return abandon();
  Vector<const Retry*> retries;
  bool pauses = result.then != Result::kGoesOn;
  for (const Retry* retry = state_.retry; !retry->is_last(); retry = retry->state.retry) {
    pauses |= !retry->is_idle();
    if (!retry->is_idle() || retry->is_barrier) retries.push_back(retry);
  }
  std::reverse(retries.begin(), retries.end());
  if (pauses) outcomes.pause_latest(save_choices(retries, barrier));
  return abandon();
}

// Each node on the way up would add goals to those that are handed back. So the goals between the
// first recursion and the table's own become one term, which is packed like any other.
void Machine::pack_remainder() {
  Vector<Frame> frames;
  for (const Frame* frame = state_.goals; !ends_guard(frame); frame = frame->next)
    frames.push_back(*frame);
  auto first = std::find_if(frames.begin(), frames.end(),
                            [](const Frame& frame) { return frame.goal.predicate->is_recursive; });
  if (first == frames.end()) return;
  ++first;
  auto last = frames.end();
  const Span<const Goal> own = state_.table->goals;
  for (size_t i = own.size() - 1;
       i > 0 && last != first && last[-1].goal.predicate == own[i].predicate; --i)
    --last;
  if (last - first < 2) return;
  goals_.clear();
  words_.clear();
  terms_.assign(1, Term());
  for (auto frame = first; frame != last; ++frame) {
    goals_.push_back(frame->goal);
    frame->goal.append_to(words_);
    terms_.push_back(frame->arguments);
  }
  const Block* shape = blocks_.intern({words_.data(), size32(words_), 0});
  terms_[0] =
      host_.index_term(remainder_numbers_.find_or_insert(reinterpret_cast<uintptr_t>(shape), [&] {
        remainders_.emplace_back(parts_.copy(goals_));
        return size32(remainders_);
      }));
  *first = {{&remainder_}, heap_.tuple({heap_.tuple(terms_)})};
  frames.erase(first + 1, last);
  for (state_.goals = nullptr; !frames.empty(); frames.pop_back())
    state_.goals = new_frame({frames.back().goal, frames.back().arguments, state_.goals});
}

// Its number, and the arguments of each goal.
Machine::Next Machine::unpack_remainder(const Frame& frame) {
  const Term remainder = frame.arguments.arg(0);
  if (is_unknown(remainder)) return wait_for(remainder, Next::kDescend);
  for (uint32_t i = 0; i < remainder.arity(); ++i) {
    if (is_unknown(remainder.arg(i))) return wait_for(remainder.arg(i));
  }
  const Span<const Goal> goals = remainders_[host_.index_of(remainder.arg(0)) - 1];
  proceed(frame);
  for (size_t i = goals.size(); i-- > 0;)
    state_.goals = new_frame({goals[i], remainder.arg(1 + i), state_.goals});
  return Next::kGoOn;
}

// It undoes the bindings on its way.
Pause Machine::save_choices(Span<const Retry* const> retries, const Retry* barrier) {
  const Span<SavedRetry> saved(parts_.allocate<SavedRetry>(retries.size()), retries.size());
  Pause pause{saved.data(), size32(saved), kNone};
  for (uint32_t i = pause.count; i-- > 0;) {
    undo_bindings(*retries[i]);
    saved[i] = {*retries[i], save(retries[i]->state, retries[i]->caller, {retries.data(), i})};
    if (retries[i] == barrier) pause.barrier = i;
  }
  return pause;
}

// In the caller, before it takes in a result that has pauses.
void Machine::leave_retry(const Table& table, const Result& result, const Caller& caller) {
  const Table* first = table.first != nullptr ? table.first : &table;
  state_.retry = heap_.arena().make(Retry{state_, {&resume_}, true, first, &result, caller});
}

// The caller's slot has the readings of the paused result that have come back.
Machine::Next Machine::resume_table(const Retry& retry) {
  const Table& first = *retry.table;
  Caller caller = retry.caller;
  const Node* node = state_.slots[caller.slot]->node;
  Table*& known = table_by_key_[{reinterpret_cast<uintptr_t>(node),
                                 reinterpret_cast<uintptr_t>(retry.paused) + retry.has_committed}];
  if (known == nullptr) {
    known = &tables_.emplace_back();
    known->kind = first.kind;
    known->key = first.key;
    known->goals = first.goals;
    known->secrets = first.secrets;
    known->node = node;
    known->first = &first;
    known->paused = retry.paused;
    known->has_committed = retry.has_committed;
  }
  Table& table = *known;
  if (table.status == Table::kNew) return start(table);
  state_.goals = retry.state.goals;
  Slot slot = *retry.state.slots[caller.slot];
  if (table.status != Table::kComplete) slot.node = nodes_.project(node, slot.node);
  add_slot(slot, caller.slot);
  if (table.status == Table::kComplete) return take_result(table, 0, caller);

  // These readings start again, and the table that they call knows beforehand what it lacks.
  return call_table(first.kind, caller, Term(), &table);
}

Machine::Next Machine::restore_choices(const Table& table, uint32_t number) {
  const Node::Alternative& alternative = table.node->alternatives[number];
  const Node& paused = *table.paused->answer.node;
  const size_t origin = &source_of(table.node, &alternative, &paused) - paused.alternatives.data();
  const Pause& pause = table.paused->pauses[origin];
  Vector<const Retry*> retries;
  for (const SavedRetry& saved : Span<const SavedRetry>(pause.retries, pause.count)) {
    Retry retry = saved.retry;
    retry.state = restore(saved.saved, retry.caller, retries);
    retry.state.table = state_.table;
    retry.state.origin = number;
    retry.state.retry = state_.retry;
    state_.retry = retries.emplace_back(heap_.arena().make(retry));
  }
  if (table.has_committed) state_.retry = committed(*retries[pause.barrier]);
  for (uint32_t i = 0; i < alternative.children.size(); ++i)
    add_slot({alternative.children[i], Term()}, i);
  return Next::kFail;
}

}  // namespace packsem::goals
