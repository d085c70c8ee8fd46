#include "goals/search.h"

#include "goals/order.h"

namespace packsem::goals {

void Search::clear() {
  state_ = State();
  branches_.clear();
  pending_failure = nullptr;
}

uint32_t Search::set_child(uint32_t index, const Child& child) {
  // A guard's first solution must not depend on a reading of its own children.
  assert(index != kNone || !state_.is_in_guard() || child.node->has_one_reading);
  const uint32_t old_count = size32(state_.children);
  if (index == kNone) index = old_count;
  const size_t count = std::max(old_count, index + 1);
  const Child** children = heap_.arena().allocate<const Child*>(count);
  std::copy(state_.children.begin(), state_.children.end(), children);
  children[index] = heap_.arena().make(child);
  state_.children = {children, count};
  return index;
}

uint32_t Search::open_child(uint32_t index, const Child& child) {
  index = set_child(index, child);
  context_.nodes.make_holes(*child.node, child.arguments, index);
  return index;
}

void Search::push_failure() {
  const Frame* failure = own_frame(Operation::kFail, heap_.tuple({}));
  push_branch(Branch::kGoals).state.goals = failure;
}

Branch Search::take_branch() {
  const Branch branch = pop(branches_);
  heap_.rewind(branch.checkpoint);
  state_ = branch.state;
  return branch;
}

const ChoicePoint* Search::new_choice_point(const ChoicePoint& point) {
  ChoicePoint* made = heap_.arena().make(point);
  made->branches = size32(branches_);
  made->checkpoint = heap_.checkpoint();
  return made;
}

const ChoicePoint& Search::next_choice_point() const {
  const ChoicePoint* point = state_.choice_point;
  while (point->is_idle() && !point->is_outermost()) point = point->state.choice_point;
  return *point;
}

void Search::take_choice_point() {
  const ChoicePoint& point = next_choice_point();
  const Operation instead = point.instead.operation();
  // Only the table that left the continuation knows what its failure leads to.
  if (pending_failure != nullptr && !point.has_committed && instead != Operation::kNoSolution)
    throw CannotFollow(CannotFollow::kGoal);
  if (point.suspended != nullptr) return go_back_to_suspension(point);
  // Arcs that have been read stay read, and their tokens are on the heap.
  restore(point, point.branches == branches_.size() && point.state.path == state_.path);
  Frame frame = *state_.goals;
  frame.goal = point.instead;
  if (instead == Operation::kNoSolution || instead == Operation::kNextResult)
    frame.barrier = &point;
  state_.goals = new_frame(frame);
}

// The child that the table ran on goes back only as far as the suspended result.
void Search::go_back_to_suspension(const ChoicePoint& point) {
  const uint32_t index = point.caller.child;
  const Node* failed =
      pending_failure != nullptr
          ? pending_failure->answer.node
          : context_.nodes.project(state_.children[index]->node, point.suspended->answer.node);
  set_child(index, *point.state.children[index]);
  go_back_to(point);
  set_child(index, {failed, Term()});
  state_.goals = new_frame({point.instead, Term(), nullptr, nullptr, 0, false, &point});
}

void Search::undo_bindings(const ChoicePoint& point) {
  for (; state_.bound != point.state.bound; state_.bound = state_.bound->previous) {
    assert(state_.bound != nullptr);
    heap_.overwrite(state_.bound->value, 0);
  }
}

// Bindings, splits and new children are undone, but the readings stay those that have come this
// far.
void Search::restore(const ChoicePoint& point, bool frees_heap) {
  const Span<const Child* const> before = point.state.children;
  assert(state_.children.size() >= before.size());
  narrowed_.clear();
  for (size_t i = 0; state_.children.data() != before.data() && i < before.size(); ++i) {
    narrowed_.push_back(state_.children[i] == before[i]
                            ? nullptr
                            : context_.nodes.project(state_.children[i]->node, before[i]->node));
  }
  frees_heap ? heap_.rewind(point.checkpoint) : undo_bindings(point);
  const State now = std::exchange(state_, point.state);
  state_.path = now.path;
  state_.effects = now.effects;
  state_.solutions_passed = point.is_outermost() ? 0 : now.solutions_passed;
  for (uint32_t i = 0; i < narrowed_.size(); ++i) {
    if (narrowed_[i] == nullptr) continue;
    Child child = *before[i];
    child.node = narrowed_[i];
    ++child.times_restored;
    set_child(i, child);
  }
}

const ChoicePoint* Search::after_commit(const ChoicePoint& barrier) {
  if (barrier.suspended == nullptr || barrier.suspended->after_commit == Result::kFails)
    return barrier.state.choice_point;
  ChoicePoint* point = heap_.arena().make(barrier);
  point->has_committed = true;
  return point;
}

Step Search::commit(const Frame& end) {
  const ChoicePoint& barrier = *end.barrier;
  state_.choice_point = after_commit(barrier);
  state_.calls = barrier.state.calls;
  state_.streams = barrier.state.streams;
  if (!state_.is_in_guard()) {
    if (end.goal.operation() == Operation::kCommitIfCut)
      note_choice(kSolutionItem + state_.solutions_passed);
    leave_guards();
  }
  return proceed(end);
}

// Inside another guard the choice points simply stay. Otherwise the clause goes on with this
// solution, and a branch comes back for the next.
Step Search::pass_without_commit(const Frame& end) {
  if (end.barrier->is_outermost()) {
    const uint32_t number = state_.solutions_passed++;
    push_failure();
    leave_guards();
    note_choice(kSolutionItem + number);
  }
  return proceed(end);
}

void Search::leave_guards() {
  state_.solutions_passed = 0;
  state_.choice_point = nullptr;
  state_.bound = nullptr;
  state_.calls = nullptr;
  state_.streams = nullptr;
}

}  // namespace packsem::goals
