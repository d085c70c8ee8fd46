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
Pause Machine::save_choices(const Frame* commit) {
  Vector<const Retry*> retries;
  for (const Retry* retry = state_.retry; !retry->is_last(); retry = retry->state.retry) {
    if (!retry->is_idle() || retry->is_barrier) retries.push_back(retry);
  }
  std::reverse(retries.begin(), retries.end());
  const Span<SavedRetry> saved(parts_.allocate<SavedRetry>(retries.size()), retries.size());
  Vector<uint32_t> barriers;
  for (uint32_t i = size32(saved); i-- > 0;) {
    undo_bindings(*retries[i]);
    saved[i] = {*retries[i], save(retries[i]->state, retries[i]->caller, {retries.data(), i})};
    if (commit == nullptr || commit->barrier != retries[i]) continue;
    barriers.push_back(i);
    for (commit = commit->next; !ends_guard(commit);) commit = next_to_run(commit);
  }
  return {saved.data(), size32(saved), parts_.copy(barriers)};
}

// In the caller, before it takes in a result that has pauses.
void Machine::leave_retry(Table& table, const Result& result, const Caller& caller) {
  state_.retry = heap_.arena().make(Retry{
      state_, {&resume_}, true, table.first != nullptr ? table.first : &table, &result, caller});
}

// The caller's slot has the readings of the paused result that have come back.
Machine::Next Machine::resume_table(const Retry& retry) {
  const Node* node = state_.slots[retry.caller.slot]->node;
  Table& table = table_to_resume(retry, *node);
  failure_ = nullptr;
  if (table.status == Table::kNew) return start(table);
  Slot slot = *retry.state.slots[retry.caller.slot];
  if (table.status != Table::kComplete) slot.node = nodes_.project(node, slot.node);
  add_slot(slot, retry.caller.slot);
  state_.goals = retry.state.goals;
  if (table.status == Table::kComplete) return take_result(table, 0, retry.caller);

  // These readings start again. No later call is to repeat what was handed back in vain.
  table.first->status = table.status;
  table.first->needed = table.needed;
  return call_table(table.kind, retry.caller, Term(), &table);
}

Table& Machine::table_to_resume(const Retry& retry, const Node& node) {
  const uintptr_t from = reinterpret_cast<uintptr_t>(retry.paused) + (retry.has_committed ? 1 : 0);
  Table*& table = table_by_key_[{reinterpret_cast<uintptr_t>(&node), from}];
  if (table != nullptr) return *table;
  table = &tables_.emplace_back();
  table->kind = retry.table->kind;
  table->key = retry.table->key;
  table->goals = retry.table->goals;
  table->secrets = retry.table->secrets;
  table->node = &node;
  table->first = retry.table;
  table->paused = retry.paused;
  table->failure = failure_;
  table->has_committed = retry.has_committed;
  return *table;
}

// On top of the retry that every alternative starts with. The failure then leads to the latest.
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
  if (table.has_committed) {
    const Pause failed = table.failure != nullptr ? table.failure->pauses[number] : Pause();
    const size_t passed = std::min<size_t>(failed.passed, pause.barriers.size() - 1);
    state_.retry = committed(*retries[pause.barriers[passed]]);
    failure_ = failed.cause;
  }
  for (uint32_t i = 0; i < alternative.children.size(); ++i)
    add_slot({alternative.children[i], Term()}, i);
  return Next::kFail;
}

}  // namespace packsem::goals
