// What the interpreter does when a goal looks at a hole or a secret. Each way gives the same
// readings: the choice between them is a matter of speed alone.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {
namespace {

constexpr uint32_t kMostAncestors = 48;
constexpr uint32_t kMostSearches = 8;
constexpr uint32_t kMostPlainGoals = 24;

bool ends_guard(const Frame* frame) { return frame == nullptr || frame->barrier != nullptr; }

// The latest calls that can be tried again, inside the guards.
template <class Visit>
void for_each_search(const State& state, const Visit& visit) {
  const Retry* retry = state.retry;
  for (uint32_t up = 0; retry != nullptr && retry->call != nullptr && up < kMostSearches; ++up)
    visit(std::exchange(retry, retry->state.retry));
}

// Whether all that is left is to go on with a recursion, into this term.
bool ends_in_walk(const Frame* frame, Term term) {
  if (frame == nullptr || frame->next != nullptr) return false;
  const uint32_t descends = frame->goal.predicate->descends;
  for (uint32_t i = 0; i < 32 && descends >> i != 0; ++i) {
    if ((descends >> i & 1U) != 0 && frame->arguments.arg(i) == term) return true;
  }
  return false;
}

}  // namespace

Machine::Next Machine::look(Next how) {
  const Term hole = awaited_;
  if (is_secret(hole)) return look_at_secret(hole);
  const uint32_t index = number_of(hole);
  const Slot& slot = *state_.slots[index];
  if (slot.node->is_postponed) throw CannotFollow(CannotFollow::kPostponedGoal, Term());
  if (slot.node->is_folded) stop_folding();
  state_.has_parted_effects |= state_.is_amid_effects;
  if (how == Next::kSplit || state_.goals == nullptr) return split(hole);

  // The recursion that gets furthest with the node may be outside the guards that look at it.
  Reach best = reach(state_.goals, hole, how == Next::kDescend);
  const Retry* restart = nullptr;
  const auto consider = [&](const Retry* retry) {
    const Reach outer = reach(retry->call, hole, how == Next::kDescend || best.holes > 0);
    if (outer.holes <= best.holes) return;
    best = outer;
    restart = retry;
  };
  for (const Frame* frame = state_.goals; state_.retry != nullptr && frame != nullptr;
       frame = frame->next) {
    if (frame->barrier == nullptr) continue;
    consider(frame->barrier);
    if (frame->barrier->state.retry == nullptr) break;
  }
  // Or it is a search whose latest solution is being tested.
  for_each_search(state_, [&](const Retry* retry) {
    if (how != Next::kDescend && can_search_node(*retry->call, index)) consider(retry);
  });
  // Splitting for each of many holes would multiply the cases.
  const size_t many = slot.is_shallow(hole) || slot.splits < 2 ? 2 : 1;
  if (how != Next::kDescend && best.holes < many) {
    learn_descent(state_.goals, hole);
    // A search may never look at a part itself, if the test of its solutions always has.
    for_each_search(state_, [&](const Retry* retry) { learn_descent(retry->call, hole); });
    return split(hole);
  }
  if (restart != nullptr) {
    go_back_to(*restart);
    state_.goals = restart->call;
  }
  return push(index, best.end);
}

// Leaves in `variables_` the holes of a slot in some arguments of a goal. Returns whether there
// were no others, and none of the arguments was a secret.
bool Machine::find_holes(const Frame& frame, uint32_t arguments, uint32_t slot) {
  terms_.clear();
  for (uint32_t i = 0; i < frame.arguments.arity(); ++i) {
    if (arguments == 0 || (i < 32 && (arguments >> i & 1U) != 0))
      terms_.push_back(frame.arguments.arg(i));
  }
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  const auto is_own = [&](Term one) { return is_hole(one) && number_of(one) == slot; };
  const auto others = std::partition(variables_.begin(), variables_.end(), is_own);
  const bool has_no_others = std::none_of(others, variables_.end(), is_hole) &&
                             std::none_of(terms_.begin(), terms_.end(), is_secret);
  variables_.erase(others, variables_.end());
  return has_no_others;
}

// With choices left, a search cannot hand back what belongs to other nodes. Along a list it has
// none by the time it gets there.
bool Machine::can_search_node(const Frame& call, uint32_t slot) {
  const Predicate& search = *call.goal.predicate;
  if (!search.is_recursive) return false;
  const bool has_no_others = find_holes(call, search.descends, slot);
  const auto is_list = [&](Term term) {
    return term.is_compound() && term.functor() == host_.list_cell;
  };
  if (std::any_of(terms_.begin(), terms_.end(), is_list)) return true;
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  return has_no_others && std::none_of(variables_.begin(), variables_.end(), is_secret);
}

// Up to the last recursive goal that goes on with other holes of the same node.
Machine::Reach Machine::reach(const Frame* first, Term hole, bool is_walked) {
  Reach found{is_walked && first == state_.goals ? first->next : first, 0};
  seen_.clear();
  if (is_walked && first != state_.goals) seen_[hole.bits()] = true;
  uint32_t plain = 0;
  const Frame* last = nullptr;
  bool joins_two = false;
  const auto ends_reach = [&](const Frame* frame) {
    return ends_guard(frame) || (frame != first && state_.retry == nullptr && is_phrase(*frame));
  };
  for (const Frame* frame = first; !ends_reach(frame) && ++plain < kMostPlainGoals;
       frame = frame->next) {
    const Predicate& predicate = *frame->goal.predicate;
    if (!predicate.is_recursive) continue;
    const bool stays = find_holes(
        *frame, predicate.descends != 0 ? predicate.descends : predicate.tested, number_of(hole));
    const bool is_second_pass =
        seen_.find(hole.bits()) != nullptr &&
        std::find(variables_.begin(), variables_.end(), hole) != variables_.end();
    if ((is_second_pass && frame != first) || (variables_.empty() && !stays && frame != first))
      break;
    if (variables_.empty()) {
      // As in `member(Part, Parts), walk(Part)`: the part would be a hole of the same node again.
      const bool recurs_on_result = frame->parent != nullptr &&
                                    frame->parent->goal.predicate == &predicate &&
                                    std::any_of(terms_.begin(), terms_.end(), is_free);
      if (recurs_on_result && state_.retry == nullptr && frame == found.end && frame != first)
        found.end = frame->next;
      continue;
    }
    for (const Term own : variables_) seen_[own.bits()] = true;
    found = {frame->next, seen_.size() + (seen_.find(hole.bits()) == nullptr ? 1 : 0)};
    joins_two = last != nullptr && last->parent == frame->parent && frame->parent != nullptr;
    last = frame;
    plain = 0;
  }
  // The rest of that clause comes along if it looks at the same node again, or makes one result of
  // two, which then has fewer values.
  for (const Frame* frame = found.end; last != nullptr && !ends_reach(frame); frame = frame->next) {
    if (frame->goal.predicate->is_recursive) break;
    find_holes(*frame, 0, number_of(hole));
    const auto is_new = [&](Term own) { return seen_.find(own.bits()) == nullptr; };
    if (!(joins_two && frame->parent == last->parent) &&
        std::none_of(variables_.begin(), variables_.end(), is_new))
      break;
    found.end = frame->next;
  }
  return found;
}

// An argument descends if it is a part of what it was in an earlier call.
void Machine::learn_descent(const Frame* frame, Term hole) {
  for (uint32_t up = 0; frame != nullptr && up < kMostAncestors; ++up, frame = frame->parent) {
    Predicate& predicate = *frame->goal.predicate;
    if (!predicate.is_recursive) continue;
    for (uint32_t i = 0; i < frame->arguments.arity() && i < 32; ++i) {
      if (frame->arguments.arg(i) != hole || (predicate.descends >> i & 1U) != 0) continue;
      const Frame* earlier = frame->parent;
      for (uint32_t more = up; earlier != nullptr && earlier->goal.predicate != &predicate;)
        earlier = ++more < kMostAncestors ? earlier->parent : nullptr;
      if (earlier == nullptr || earlier->arguments.arg(i) == hole) continue;
      variables_.clear();
      heap_.collect_variables(earlier->arguments.arg(i), variables_);
      if (std::find(variables_.begin(), variables_.end(), hole) != variables_.end())
        predicate.descends |= 1U << i;
    }
  }
}

Machine::Next Machine::split(Term hole) {
  return call_table(Table::kSplit, {{}, {}, state_.goals, number_of(hole)}, hole);
}

Machine::Next Machine::push(uint32_t slot, const Frame* end) {
  if (state_.retry == nullptr) return call_table(Table::kAllSolutions, {{}, {}, end, slot});
  if (state_.goals->goal.predicate->needs_whole_guard) {
    while (!ends_guard(end)) end = end->next;
    if (end == nullptr && state_.table->kind == Table::kFirstSolution)
      return give_up_table(Table::kNeedsWholeGuard, kNone);
  }
  const bool is_whole = end == nullptr ? state_.table->kind == Table::kWholeGuard : ends_guard(end);
  return call_table(is_whole ? Table::kWholeGuard : Table::kFirstSolution, {{}, {}, end, slot});
}

const Retry* Machine::outermost_barrier() const {
  const Retry* barrier = nullptr;
  for (const Frame* frame = state_.goals; frame != nullptr; frame = frame->next) {
    if (frame->barrier != nullptr) barrier = frame->barrier;
  }
  return barrier;
}

// Outside all guards of a table that wants a first solution: could a failure lead to another?
bool Machine::has_choices_left(const State& state) const {
  return state.table->wants_first() && state.retry->choice()->state.retry != nullptr;
}

// The argument of the table's first goal that was a hole, and has turned out to be this secret.
uint32_t Machine::place_of_former_hole(Term secret) const {
  const Term arguments = Term::at(state_.key + Table::kFirstGoal);
  const Block& key = *state_.table->key;
  for (uint32_t i = 0; i < arguments.arity(); ++i) {
    if (arguments.arg(i) == secret &&
        key.root(Table::kFirstGoal).arg(i) != key.root(Table::kSecrets).arg(number_of(secret)))
      return i;
  }
  return kNone;
}

// What is left of the goals is handed back, provided that they have got somewhere.
Machine::Next Machine::look_at_secret(Term secret) {
  const Table& table = *state_.table;
  const bool is_boundary = (table.secrets[number_of(secret)] & kBoundary) != 0 ||
                           (state_.retry == nullptr && ends_in_walk(state_.goals, secret));
  if (table.runs_goals_on_node() && is_boundary) {
    const Retry* barrier = outermost_barrier();
    const State& outside = barrier != nullptr ? barrier->state : state_;
    const uint32_t place = place_of_former_hole(secret);
    if ((outside.steps > 0 || place != kNone) && !has_choices_left(outside)) {
      if (barrier != nullptr) {
        go_back_to(*barrier);
        state_.goals = barrier->call;
      }
      Result result;
      result.awaited = {number_of(secret), outside.steps > 0 ? kNone : place};
      return emit(result);
    }
  }
  return give_up_table(Table::kNeedsSecret, number_of(secret));
}

}  // namespace packsem::goals
