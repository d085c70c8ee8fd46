#include "goals/saved_states.h"

#include <algorithm>

namespace packsem::goals {
namespace {

// The roots of SavedState::terms. After the key come the arguments of each goal and each child.
enum SavedRoot : uint32_t { kGlobals, kUnread, kCallersAbstracted, kCallersVariables, kKey };

}  // namespace

void mark_abstracted(Heap& heap, Key key) {
  const Term stand_ins = key.abstracted();
  for (uint32_t i = 0; i < stand_ins.arity(); ++i)
    heap.bind(stand_ins.arg(i), new_unknown(heap, Unknown::kAbstracted, i));
}

SavedState SavedStates::save(const State& state, const Caller& caller,
                             Span<const ChoicePoint* const> points) {
  terms_.assign({state.globals.resolved(), state.unread(), caller.abstracted, caller.variables});
  for (uint32_t i = 0; i < state.table->key->roots; ++i) terms_.push_back(state.key.root(i));
  Vector<SavedState::Call> goals;
  uint32_t rest = kNone;
  uint32_t barrier = size32(points);
  for (const Frame* frame = state.goals; frame != nullptr; frame = frame->next) {
    Budget::tick();
    if (frame == caller.rest) rest = size32(goals);
    if (frame->barrier != nullptr) {
      do {
        assert(barrier > 0);
      } while (points[--barrier] != frame->barrier);
    }
    goals.push_back({frame->goal, frame->barrier != nullptr ? barrier : kNone});
    terms_.push_back(frame->arguments);
  }
  const Span<Child> children(parts_.allocate<Child>(state.children.size()), state.children.size());
  for (size_t i = 0; i < children.size(); ++i) {
    children[i] = {state.children[i]->node, Term(), state.children[i]->result};
    terms_.push_back(state.children[i]->arguments);
  }
  return {blocks_.intern(context_.freezer.freeze(terms_)),
          parts_.copy(goals),
          children,
          rest,
          state.path != nullptr ? *state.path : Path(),
          state.unread().is_nothing() ? kNone : number_of(state.unread())};
}

// `state` is a copy of the one that was saved, whose pointers into the heap are no longer valid.
void SavedStates::restore(const SavedState& saved, State& state, Caller& caller,
                          Span<const ChoicePoint* const> points) {
  Heap& heap = context_.heap;
  const Cell* cells = instantiate(heap, *saved.terms);
  state.goals = nullptr;
  state.trace = nullptr;
  state.bound = nullptr;
  state.calls = nullptr;
  state.streams = nullptr;
  state.key = Key(cells + kKey);
  mark_abstracted(heap, state.key);
  if (saved.input_state != kNone)
    heap.bind(Term::at(cells + kUnread), new_unknown(heap, Unknown::kUnread, saved.input_state));
  if (state.path != nullptr)
    state.path =
        heap.arena().make(Path{Term::at(cells + kUnread), saved.path.score, saved.path.empty_runs});
  const Cell* goals = cells + kKey + state.table->key->roots;
  const Child** children = heap.arena().allocate<const Child*>(saved.children.size());
  for (uint32_t i = 0; i < saved.children.size(); ++i) {
    Child child = saved.children[i];
    child.arguments = Term::at(goals + saved.goals.size() + i);
    context_.nodes.make_holes(*child.node, child.arguments, i);
    children[i] = heap.arena().make(child);
  }
  state.children = {children, saved.children.size()};
  state.globals = Term::at(cells + kGlobals);
  caller = {nullptr, caller.child, Term::at(cells + kCallersAbstracted),
            Term::at(cells + kCallersVariables)};
  for (size_t i = saved.goals.size(); i-- > 0;) {
    Frame frame{saved.goals[i].goal, Term::at(goals + i), state.goals};
    if (saved.goals[i].barrier != kNone) frame.barrier = points[saved.goals[i].barrier];
    state.goals = search_.new_frame(frame);
    if (i == saved.rest) caller.rest = state.goals;
  }
}

const Consumer* SavedStates::save_consumer(const Caller& caller) {
  State waiting = search_.state();
  assert(!waiting.is_in_guard());
  waiting.goals = caller.rest;
  waiting.has_branched = true;
  Vector<uint32_t> trace;
  for (const Link<uint32_t>* item = waiting.trace; item != nullptr; item = item->previous)
    trace.push_back(item->value);
  std::reverse(trace.begin(), trace.end());
  return parts_.make(Consumer{waiting, save(waiting, caller, {}), parts_.copy(trace)});
}

Caller SavedStates::restore_consumer(const Consumer& consumer) {
  Caller caller;
  search_.state() = consumer.state;
  restore(consumer.saved, search_.state(), caller, {});
  for (const uint32_t item : consumer.trace) search_.note_choice(item);
  return caller;
}

Suspension SavedStates::save_choice_points(const Frame* commit) {
  Vector<const ChoicePoint*> points;
  for (const ChoicePoint* point = search_.state().choice_point; !point->is_outermost();
       point = point->state.choice_point) {
    if (!point->is_idle() || point->is_barrier) points.push_back(point);
  }
  std::reverse(points.begin(), points.end());
  SavedChoicePoint* saved = parts_.allocate<SavedChoicePoint>(points.size());
  Vector<uint32_t> barriers;
  for (uint32_t i = size32(points); i-- > 0;) {
    search_.undo_bindings(*points[i]);
    saved[i] = {*points[i], save(points[i]->state, points[i]->caller, {points.data(), i})};
    if (commit == nullptr || commit->barrier != points[i]) continue;
    barriers.push_back(i);
    for (commit = commit->next; !ends_guard(commit);) commit = next_to_run(commit);
  }
  return {saved, size32(points), parts_.copy(barriers)};
}

Vector<const ChoicePoint*> SavedStates::restore_choice_points(const Suspension& suspension) {
  State& state = search_.state();
  Vector<const ChoicePoint*> points;
  for (uint32_t i = 0; i < suspension.count; ++i) {
    const SavedChoicePoint& saved = suspension.choice_points[i];
    ChoicePoint point = saved.point;
    restore(saved.saved, point.state, point.caller, points);
    point.state.table = state.table;
    point.state.origin = state.origin;
    point.state.choice_point = state.choice_point;
    point.branches = kNone;
    state.choice_point = points.emplace_back(context_.heap.arena().make(point));
  }
  return points;
}

}  // namespace packsem::goals
