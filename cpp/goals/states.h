// Where the interpreter is in a derivation: on the heap while it runs, and frozen while it waits.
#pragma once

#include "goals/tables.h"

namespace packsem::goals {

struct Retry;

// A goal that is still to run. It lives on the heap, like all that a State points to.
struct Frame {
  Goal goal;
  Term arguments;
  const Frame* next = nullptr;
  const Frame* parent = nullptr;
  uint32_t depth = 0;
  bool is_tabled_already = false;
  const Retry* barrier = nullptr;  // at the end of a guard: the choice before it
};

inline bool ends_guard(const Frame* frame) { return frame == nullptr || frame->barrier != nullptr; }

template <class T>
struct Link {
  T value;
  const Link* previous;
};

struct State {
  const Frame* goals = nullptr;
  Table* table = nullptr;
  const Cell* key = nullptr;  // the table's
  Term globals;
  Span<const Slot* const> slots;
  Score score;
  uint32_t origin = 0;
  uint32_t steps = 0;
  const Link<uint32_t>* trace = nullptr;
  // Inside a guard: where to go on failure, and the variables that it has bound.
  const Retry* retry = nullptr;
  const Link<Cell*>* bound = nullptr;
  // Side effects: any at all, lasting ones since the last phrase, and a split after those.
  bool has_effects = false;
  bool is_amid_effects = false;
  bool has_parted_effects = false;
};

// Nothing after a failure will run.
inline const Frame* next_to_run(const Frame* frame) {
  return frame->goal.predicate->operation == Operation::kFail ? nullptr : frame->next;
}

// What the caller of a table needs to take in a result.
struct Caller {
  Term secrets;
  Term variables;
  const Frame* rest = nullptr;
  uint32_t slot = kNone;
};

// A choice inside a guard. Its state is that of the call which made it.
struct Retry {
  State state;
  Goal instead;  // of that call, on failure
  bool is_barrier = false;
  // If the call was that of a table: the result whose pauses hold the choices.
  Table* table = nullptr;
  const Result* paused = nullptr;
  Caller caller = {};
  bool has_committed = false;  // the goals that it handed back have succeeded
  uint32_t passed = kNone;     // for a commit of a remainder: how many come before it

  // It has nothing to try: it only marks where a guard or a step of a search began.
  bool is_idle() const { return instead.predicate->operation == Operation::kFail; }
  // The one that every table for a first solution begins with.
  bool is_last() const { return state.retry == nullptr; }
};

// What a State has on the heap, but for its retries, its trail and its trace.
struct SavedState {
  struct Call {
    Goal goal;
    uint32_t barrier;  // among the retries that were saved with it
  };

  // The globals, the caller's secrets and variables, the key, the goals, and the slots.
  const Block* terms = nullptr;
  Span<const Call> goals;
  Span<const Slot> slots;
  uint32_t rest = 0;  // the caller's, among the goals
};

struct SavedRetry {
  Retry retry;
  SavedState saved;
};

// A state that waits for the results of an incomplete table.
struct Consumer {
  State state;
  SavedState saved;
  Span<const uint32_t> trace;
};

}  // namespace packsem::goals
