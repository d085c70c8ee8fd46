// Takes a state off the heap, and puts it back.

#include "goals/machine.h"

namespace packsem::goals {
namespace {

enum Root : uint32_t { kGlobals, kSecrets, kVariables, kKey };

}  // namespace

// The barriers of its goals are among `retries`, which go from old to new.
SavedState Machine::save(const State& state, const Caller& caller,
                         Span<const Retry* const> retries) {
  const auto or_empty = [&](Term term) { return term.is_nothing() ? host_.empty_list : term; };
  terms_.assign({state.globals.resolved(), or_empty(caller.secrets), or_empty(caller.variables)});
  for (uint32_t i = 0; i < state.table->key->roots; ++i) terms_.push_back(Term::at(state.key + i));
  Vector<SavedState::Call> goals;
  uint32_t rest = kNone;
  uint32_t barrier = size32(retries);
  for (const Frame* frame = state.goals; frame != nullptr; frame = frame->next) {
    if (frame == caller.rest) rest = size32(goals);
    Budget::tick();
    while (frame->barrier != nullptr && retries[--barrier] != frame->barrier) continue;
    goals.push_back({frame->goal, frame->barrier != nullptr ? barrier : kNone});
    terms_.push_back(frame->arguments);
  }
  const Span<Slot> slots(parts_.allocate<Slot>(state.slots.size()), state.slots.size());
  for (size_t i = 0; i < slots.size(); ++i) {
    slots[i] = {state.slots[i]->node, Term(), 0, state.slots[i]->result};
    terms_.push_back(state.slots[i]->arguments);
  }
  return {blocks_.intern(freezer_.freeze(terms_)), parts_.copy(goals), slots, rest};
}

// `state` is a copy of the one that was saved.
void Machine::restore(const SavedState& saved, State& state, Caller& caller,
                      Span<const Retry* const> retries) {
  const Cell* cells = instantiate(heap_, *saved.terms);
  state.goals = nullptr;
  state.trace = nullptr;
  state.bound = nullptr;
  state.key = cells + kKey;
  mark_secrets(state.key);
  const Cell* goals = state.key + state.table->key->roots;
  const Slot** slots = heap_.arena().allocate<const Slot*>(saved.slots.size());
  for (uint32_t i = 0; i < saved.slots.size(); ++i) {
    Slot slot = saved.slots[i];
    slot.arguments = Term::at(goals + saved.goals.size() + i);
    nodes_.make_holes(*slot.node, slot.arguments, i);
    slots[i] = heap_.arena().make(slot);
  }
  state.slots = {slots, saved.slots.size()};
  state.globals = Term::at(cells + kGlobals);
  caller = {Term::at(cells + kSecrets), Term::at(cells + kVariables), nullptr, caller.slot};
  for (size_t i = saved.goals.size(); i-- > 0;) {
    Frame frame{saved.goals[i].goal, Term::at(goals + i), state.goals};
    if (saved.goals[i].barrier != kNone) frame.barrier = retries[saved.goals[i].barrier];
    state.goals = new_frame(frame);
    if (i == saved.rest) caller.rest = state.goals;
  }
}

}  // namespace packsem::goals
