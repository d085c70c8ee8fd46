// Going back to a choice: by rewinding the heap outside guards, and by writing to it inside.

#include "goals/machine.h"

namespace packsem::goals {

// Leaves these readings altogether, whatever a guard has yet to try on them.
Machine::Next Machine::abandon() {
  state_.retry = nullptr;
  return Next::kFail;
}

void Machine::undo_bindings(const Retry& retry) {
  for (; state_.bound != retry.state.bound; state_.bound = state_.bound->previous)
    heap_.overwrite(state_.bound->value, 0);
}

// To its call. Bindings and splits are undone, but the readings stay those that have come this far.
void Machine::go_back_to(const Retry& retry) {
  undo_bindings(retry);
  const State now = std::exchange(state_, retry.state);
  state_.slots = now.slots;
  state_.has_effects = now.has_effects;
  state_.is_amid_effects = now.is_amid_effects;
  state_.has_parted_effects = now.has_parted_effects;
  if (now.slots.data() == retry.state.slots.data()) return;
  for (uint32_t index = 0; index < now.slots.size(); ++index) {
    if (now.slots[index] == retry.state.slots[index]) continue;
    Slot slot = *retry.state.slots[index];
    slot.node = nodes_.project(now.slots[index]->node, slot.node);
    ++slot.undone;
    add_slot(slot, index);
  }
}

// Where a failure leads after the end of a guard.
const Retry* Machine::committed(const Retry& barrier) {
  if (barrier.paused == nullptr || barrier.paused->after_commit == Result::kFails)
    return barrier.state.retry;
  Retry* retry = heap_.arena().make(barrier);
  retry->has_committed = true;
  return retry;
}

Machine::Choice& Machine::push_choice(Choice::Kind kind) {
  return choices_.emplace_back(Choice{kind, state_, heap_.checkpoint()});
}

void Machine::take_retry() {
  while (state_.retry->is_idle() && !state_.retry->is_last())
    state_.retry = state_.retry->state.retry;
  const Retry& retry = *state_.retry;
  if (failure_ != nullptr && !retry.has_committed && retry.instead.predicate != &no_solution_)
    throw CannotFollow(CannotFollow::kGoal, Term());
  if (retry.paused == nullptr) {
    go_back_to(retry);
    Frame instead = *state_.goals;
    instead.goal = retry.instead;
    if (retry.instead.predicate == &no_solution_) instead.barrier = &retry;
    state_.goals = new_frame(instead);
    return;
  }
  // That slot goes back only as far as the pause.
  const uint32_t slot = retry.caller.slot;
  const Node* paused = failure_ != nullptr
                           ? failure_->answer.node
                           : nodes_.project(state_.slots[slot]->node, retry.paused->answer.node);
  add_slot(*retry.state.slots[slot], slot);
  go_back_to(retry);
  add_slot({paused, Term()}, slot);
  state_.goals = new_frame({retry.instead, Term(), nullptr, nullptr, 0, false, &retry});
}

// Returns false if the next choice fails at once.
bool Machine::backtrack() {
  if (state_.retry != nullptr) {
    take_retry();
    return true;
  }
  const Choice choice = pop(choices_);
  heap_.rewind(choice.checkpoint);
  state_ = choice.state;
  switch (choice.kind) {
    case Choice::kResults:
      return take_result(*choice.table, choice.next, choice.caller) == Next::kGoOn;
    case Choice::kAlternatives:
      return start_alternative(*choice.table, choice.next) == Next::kGoOn;
    case Choice::kReturn:
      return complete(*choice.table) == Next::kGoOn;
    default:
      return true;
  }
}

}  // namespace packsem::goals
