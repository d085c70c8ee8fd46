// The current state of the interpreter, and the ways back to earlier ones.
//
// There are two kinds of choice. A branch is one that is always come back to: between sets of
// readings, or between the solutions of a goal outside guards. Branches are on a stack, and going
// back to one rewinds the heap, as in any Prolog.
//
// A choice point is a choice inside a guard, which a commit may cut off. A test may have split the
// readings since, and each part has to go on with the search from there. So choice points are on
// the heap, where all parts find them, and going back to one resets the variables by writing to
// the heap. The readings stay those that have failed the test, but they get their holes back.
// Not thread-safe.
#pragma once

#include "goals/context.h"
#include "goals/state.h"

namespace packsem::goals {

struct Branch {
  enum Kind : uint8_t {
    kGoals,         // run the goals of the state
    kResults,       // take result `next` of the table
    kAlternatives,  // run the table's goals on alternative `next` of its node
    kArcs,          // read arc `next` of the lattice
    kReturn,        // the table has been evaluated, and the state is its caller's
  };

  Kind kind;
  State state;
  Heap::Checkpoint checkpoint;
  Table* table = nullptr;
  uint32_t next = 0;
  Caller caller = {};
};

class Search {
 public:
  explicit Search(Context& context) : context_(context), heap_(context.heap) {}

  State& state() { return state_; }
  const State& state() const { return state_; }
  void clear();

  // Going forward.
  const Frame* new_frame(const Frame& frame) { return heap_.arena().make(frame); }
  const Frame* with_goal(Frame frame, Goal goal) {
    frame.goal = goal;
    return new_frame(frame);
  }
  const Frame* own_frame(Operation operation, Term arguments, const Frame* next = nullptr) {
    return new_frame({{context_.program.own(operation)}, arguments, next});
  }
  template <class T>
  void append(const Link<T>*& list, T value) {
    list = heap_.arena().make(Link<T>{value, list});
  }
  void bind(Term variable, Term value) {
    heap_.bind(variable, value);
    note_bound(variable);
  }
  void note_bound(Term variable) {
    if (state_.is_in_guard()) append(state_.bound, variable.cell());
  }
  // Choices inside a guard leave no trace, since only one of them survives.
  void note_choice(uint32_t item) {
    if (!state_.is_in_guard()) append(state_.trace, item);
  }
  Step proceed(const Frame& frame) {
    state_.goals = frame.next;
    ++state_.steps;
    return Step::go_on();
  }
  // At `index`, or at the end if that is kNone. Returns where.
  uint32_t set_child(uint32_t index, const Child& child);
  // The same, and its outputs become new holes.
  uint32_t open_child(uint32_t index, const Child& child);

  // Branches.
  Branch& push_branch(Branch::Kind kind) {
    state_.has_branched |= kind != Branch::kReturn;
    return branches_.emplace_back(Branch{kind, state_, heap_.checkpoint()});
  }
  // A branch in which the current state fails.
  void push_failure();
  const Branch& latest_branch() const { return branches_.back(); }
  void drop_branch() { branches_.pop_back(); }
  // Its state becomes the current one.
  Branch take_branch();
  // Leaves these readings altogether, whatever a guard has yet to try on them.
  Step abandon() {
    state_.choice_point = nullptr;
    return Step::fail();
  }

  // Choice points.
  const ChoicePoint* new_choice_point(const ChoicePoint& point);
  // The one that a failure leads to.
  const ChoicePoint& next_choice_point() const;
  void take_choice_point();
  // To its call, which is made again.
  void go_back_to(const ChoicePoint& point) { restore(point, false); }
  void undo_bindings(const ChoicePoint& point);
  // Where a failure leads after the end of a guard.
  const ChoicePoint* after_commit(const ChoicePoint& barrier);
  // These two take the frame at the end of a guard.
  Step commit(const Frame& end);
  Step pass_without_commit(const Frame& end);
  void leave_guards();

  // The failure of a guarded continuation, on its way to the choice point that resumes from it.
  const Result* pending_failure = nullptr;

 private:
  void restore(const ChoicePoint& point, bool frees_heap);
  void go_back_to_suspension(const ChoicePoint& point);

  Context& context_;
  Heap& heap_;
  State state_;
  Vector<Branch> branches_;
  Vector<const Node*> narrowed_;
};

}  // namespace packsem::goals
