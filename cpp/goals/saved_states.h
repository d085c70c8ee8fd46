// Takes a state off the heap while it waits, and puts it back. Not thread-safe.
#pragma once

#include "goals/search.h"

namespace packsem::goals {

// What a State and a Caller have on the heap, but for choice points, bindings and the trace.
struct SavedState {
  struct Call {
    Goal goal;
    uint32_t barrier;  // among the choice points that were saved with it
  };

  const Block* terms = nullptr;
  Span<const Call> goals;
  Span<const Child> children;  // without their arguments
  uint32_t rest = 0;           // the caller's, among the goals
  Path path;                   // without its variable
  uint32_t input_state = kNone;
};

struct SavedChoicePoint {
  ChoicePoint point;
  SavedState saved;
};

// A state that waits for the results of an incomplete table.
struct Consumer {
  State state;
  SavedState saved;
  Span<const uint32_t> trace;
};

class SavedStates {
 public:
  SavedStates(Context& context, Search& search) : context_(context), search_(search) {}

  // Of the current state, for its goals from `caller.rest` on.
  const Consumer* save_consumer(const Caller& caller);
  // Makes it the current state.
  Caller restore_consumer(const Consumer& consumer);

  // Those of the current state, whose bindings it undoes on its way. `commit` is the first end of
  // a guard among the goals that are left to the caller, if any.
  Suspension save_choice_points(const Frame* commit);
  // On top of those of the current state. Returns them, oldest first.
  Vector<const ChoicePoint*> restore_choice_points(const Suspension& suspension);

 private:
  // The barriers of the goals are among `points`, which go from old to new.
  SavedState save(const State& state, const Caller& caller, Span<const ChoicePoint* const> points);
  void restore(const SavedState& saved, State& state, Caller& caller,
               Span<const ChoicePoint* const> points);

  Context& context_;
  Search& search_;
  BlockSet blocks_;
  Arena parts_;
  Vector<Term> terms_;
};

// Puts marks on the abstracted arguments of a key that has just been put on the heap.
void mark_abstracted(Heap& heap, Key key);

}  // namespace packsem::goals
