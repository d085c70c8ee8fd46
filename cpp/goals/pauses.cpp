// The choices that a table has left inside a guard, when it hands goals back or finds a solution.
//
// They are saved with each alternative of the result, and the caller keeps one choice for them all.
// If it comes back to that, the readings that are still with it go on from where each has paused.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {

// Whether a failure could lead to another solution of the table.
bool Machine::has_choices(const Retry* retry) const {
  if (!state_.table->wants_first()) return false;
  while (retry->is_idle()) retry = retry->state.retry;
  return !retry->is_last();
}

// It undoes the bindings on its way.
Pause Machine::save_choices(const Retry* barrier) {
  Vector<const Retry*> retries;
  for (const Retry* retry = state_.retry; !retry->is_last(); retry = retry->state.retry) {
    if (!retry->is_idle() || retry->is_barrier) retries.push_back(retry);
  }
  std::reverse(retries.begin(), retries.end());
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
  const Frame* frame = state_.goals;
  const Node* node = state_.slots[caller.slot]->node;
  state_.goals = retry.state.goals;
  Slot slot = *retry.state.slots[caller.slot];
  if (retry.has_committed && retry.paused->after_commit == Result::kStartsAgain) {
    hopes_after_commits_ = false;
    slot.node = nodes_.project(node, slot.node);
    add_slot(slot, caller.slot);
    return Next::kGoOn;
  }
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
  if (table.status == Table::kNew) {
    state_.goals = frame;
    return start(table);
  }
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
    restore(saved.saved, retry.state, retry.caller, retries);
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
