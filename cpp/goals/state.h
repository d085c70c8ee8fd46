// Where the interpreter is in a derivation. A state stands for a set of readings: all combinations
// of the readings of its children. All that it points to is immutable, and lives on the heap.
#pragma once

#include "goals/tables.h"

namespace packsem::goals {

struct ChoicePoint;

// A goal that is still to run.
struct Frame {
  Goal goal;
  Term arguments;
  const Frame* next = nullptr;
  const Frame* parent = nullptr;
  uint32_t depth = 0;
  bool is_tabled_already = false;  // it is the call that the current table was made for
  // At the end of a guard: the choice point from before the guard.
  const ChoicePoint* barrier = nullptr;

  Predicate& predicate() const { return *goal.predicate; }
};

inline bool ends_guard(const Frame* frame) { return frame == nullptr || frame->barrier != nullptr; }
inline const Frame* end_of_guard(const Frame* frame) {
  while (!ends_guard(frame)) frame = frame->next;
  return frame;
}
// Nothing after a failure will run.
inline const Frame* next_to_run(const Frame* frame) {
  return frame->goal.operation() == Operation::kFail ? nullptr : frame->next;
}

// A list that grows at its end, and shares its beginning with earlier states.
template <class T>
struct Link {
  T value;
  const Link* previous;
};

// A node with its arguments. It is a child of the alternative that the derivation will become.
struct Child {
  const Node* node;
  Term arguments;
  const Result* result = nullptr;  // of the phrase that it came from
  uint32_t splits = 0;             // in a row
  uint32_t times_restored = 0;     // by a failure in a guard

  uint32_t parameter_of(Term hole) const {
    uint32_t index = 0;
    while (node->is_input(index) || arguments.arg(index) != hole) ++index;
    return index;
  }
  uint32_t height_of(Term hole) const { return node->height_of(parameter_of(hole)); }
  bool is_shallow(Term hole) const { return node->modes[parameter_of(hole)] == Mode::kShallow; }
};

// The arcs of a lattice that the derivation has taken since its table began.
struct Path {
  Term unread;  // nothing once the end has been reached
  Score score = {};
  const Link<const Node*>* empty_runs = nullptr;  // for choices among runs of empty arcs
};

// A nonterminal or a guard that is being run depth first. See guard_tabling.h.
struct OpenCall {
  uint64_t hash;
  bool is_guard;
};

struct Effects {
  bool has_any = false;
  bool has_lasting = false;  // since the last phrase
  // The readings were split after such an effect, so those of other readings may come in between.
  bool are_interleaved = false;
};

struct State {
  const Frame* goals = nullptr;
  Table* table = nullptr;
  Key key;  // the table's, on the heap
  Term globals;
  Span<const Child* const> children;
  const Path* path = nullptr;
  Score score;
  uint32_t origin = 0;  // the alternative of the table's node that it began with
  uint32_t steps = 0;
  const Link<uint32_t>* trace = nullptr;
  Effects effects;
  bool has_branched = false;  // since its table began

  // The rest is for guards.
  uint32_t solutions_passed = 0;  // by the outermost, if it may cut
  const ChoicePoint* choice_point = nullptr;
  const Link<Cell*>* bound = nullptr;  // the variables that a failure has to reset
  const Link<OpenCall>* calls = nullptr;
  const Link<SolutionStream*>* streams = nullptr;

  bool is_in_guard() const { return choice_point != nullptr; }
  // `\+ G` is a guard whose commit is followed by a failure.
  bool is_under_negation() const {
    for (const Frame* end = end_of_guard(goals); end != nullptr; end = end_of_guard(end->next)) {
      if (end->next != nullptr && end->next->goal.operation() == Operation::kFail) return true;
    }
    return table->is_under_negation;
  }
  const Child& child_of(Term hole) const { return *children[number_of(hole)]; }
  const Abstraction& abstraction_of(Term abstracted) const {
    return table->abstractions[number_of(abstracted)];
  }
  Term unread() const { return path != nullptr ? path->unread : Term(); }
};

// What the caller of a table needs to take in a result.
struct Caller {
  const Frame* rest = nullptr;  // the goals before it are the table's
  uint32_t child = kNone;       // that they run on
  // Tuples of the caller's own terms for those of the key.
  Term abstracted = Term();
  Term variables = Term();
};

// A choice inside a guard. Its state is that of the call which made it.
struct ChoicePoint {
  State state;
  Goal instead;  // of that call, on failure
  bool is_barrier = false;

  // If the call was that of a table.
  Table* table = nullptr;
  Caller caller = {};
  uint32_t next_result = 0;           // see guard_tabling.h
  const Result* suspended = nullptr;  // whose suspensions hold the choices; see residuals.h
  bool has_committed = false;         // its residual goals have passed their commit
  // For a commit of a guarded continuation: how many come before it.
  uint32_t commits_before = kNone;

  // While the search has just so many branches, nothing else needs the heap above the checkpoint.
  uint32_t branches = kNone;
  Heap::Checkpoint checkpoint = {};

  // It has nothing to try: it only marks where a guard or a step of a search began.
  bool is_idle() const { return instead.operation() == Operation::kFail; }
  bool is_outermost() const { return !state.is_in_guard(); }
};

}  // namespace packsem::goals
