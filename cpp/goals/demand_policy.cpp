#include "goals/demand_policy.h"

#include <algorithm>

namespace packsem::goals {
namespace {

constexpr uint32_t kMostAncestorsToLearnFrom = 48;
constexpr uint32_t kMostSearches = 8;
constexpr uint32_t kMostPlainGoals = 24;
constexpr uint32_t kLeastRepeats = 3;

}  // namespace

Term DemandPolicy::hole_to_descend(const Frame& call) {
  const uint32_t descends = call.predicate().hints.descends;
  for (uint32_t i = 0; descends != 0 && i < call.arguments.arity(); ++i) {
    if (!has_bit(descends, i)) continue;
    if (const Term hole = deep_hole_within(call.arguments.arg(i)); !hole.is_nothing()) return hole;
  }
  return {};
}

DemandPolicy::Decision DemandPolicy::decide(Step step) {
  const Term hole = step.unknown;
  const Child& child = state_.child_of(hole);
  const bool descends = step.kind == Step::kDescend;
  if (!descends) {
    learn_descent(hole);
    // A long search through other terms tests the same hole at each step.
    if (child.times_restored > kMostSearches && symbols_.has_one(symbols_.of(hole, state_)))
      return {};
  }

  // The recursion that gets furthest with the node may be outside the guard that makes the demand,
  // or be a search whose latest solution is being tested. Of equals, the innermost has the
  // smallest key.
  Reach best = reach(state_.goals, hole, descends);
  Decision for_waiting = descends ? Decision() : run_waiting_goals(nullptr, number_of(hole));
  const WayBack way_back = descends ? WayBack() : way_back_through_guards(number_of(hole));
  const ChoicePoint* restart = nullptr;
  uint32_t searches = 0;
  for (const ChoicePoint* point = state_.choice_point; point != nullptr;
       point = point->state.choice_point) {
    // Going back further would undo a split of this child, a table on it, or a solution that a
    // clause has gone on with. The same demand would then be made again, without end.
    if (number_of(hole) >= point->state.children.size() ||
        point->state.children[number_of(hole)]->arguments != child.arguments ||
        point->suspended != nullptr || point->state.solutions_passed != state_.solutions_passed)
      break;
    if (way_back.holes > best.holes && point->is_barrier &&
        point->state.goals->arguments == way_back.call->arguments) {
      best = {way_back.call->next, way_back.holes};
      restart = point;
    }
    const Predicate& called = point->state.goals->predicate();
    const bool is_search =
        called.hints.is_recursive && (called.is_guard || ++searches <= kMostSearches);
    if (!is_search && (!point->is_barrier || called.is_continuation())) continue;
    if (!descends && for_waiting.splits && point->is_barrier)
      for_waiting = run_waiting_goals(point, number_of(hole));
    const Reach outer = reach(point->state.goals, hole, descends || best.holes > 0);
    if (outer.holes <= best.holes) continue;
    best = outer;
    restart = point;
  }
  // Splitting for each of many holes would multiply the cases.
  const size_t many = child.is_shallow(hole) || child.splits < 2 ? 2 : 1;
  if (!descends && best.holes < many) return for_waiting;
  return {false, restart, best.end};
}

// In `count([X|Xs], N) :- count(Xs, M), (X == a -> N is M+1 ; N = M)` the recursion may reach the
// end of the list without a demand. It leaves a goal for each element, and those are the walk. They
// are known by one predicate that comes again and again, with holes of the same child.
DemandPolicy::Decision DemandPolicy::run_waiting_goals(const ChoicePoint* restart, uint32_t child) {
  const Frame* first = restart != nullptr ? restart->state.goals : state_.goals;
  Decision decision;
  repeats_.clear();
  is_walked_.clear();
  uint32_t plain_goals = 0;
  for (const Frame* frame = first; !ends_reach(frame, first) && ++plain_goals < kMostPlainGoals;
       frame = frame->next) {
    const bool stays = find_own_holes(*frame, 0, child);
    if (own_holes_.empty() && !stays && frame != first) break;
    if (!walks_new_holes()) continue;
    plain_goals = 0;
    if (++repeats_[word_of(frame->goal.predicate)] >= kLeastRepeats)
      decision = {false, restart, frame->next};
  }
  return decision;
}

// The same if the recursion comes before a cut, so that each of those goals is in another guard.
DemandPolicy::WayBack DemandPolicy::way_back_through_guards(uint32_t child) {
  if (!state_.is_in_guard()) return {};
  repeats_.clear();
  is_walked_.clear();
  const Frame* last = nullptr;
  bool has_left_guard = false;
  uint32_t plain_goals = 0;
  for (const Frame* frame = state_.goals; frame != nullptr && ++plain_goals < kMostPlainGoals;
       frame = frame->next) {
    has_left_guard |= frame->barrier != nullptr;
    if (frame->barrier != nullptr) continue;
    if (frame->predicate().hints.is_recursive || frame->predicate().is_continuation()) break;
    find_own_holes(*frame, 0, child);
    if (!walks_new_holes()) continue;
    plain_goals = 0;
    if (++repeats_[word_of(frame->goal.predicate)] >= kLeastRepeats && has_left_guard) last = frame;
  }
  const Frame* call = last != nullptr ? last->parent : nullptr;
  while (call != nullptr && call->predicate().name.is_nothing()) call = call->parent;
  return {call, call != nullptr ? is_walked_.size() : 0};
}

bool DemandPolicy::walks_new_holes() {
  const size_t walked = is_walked_.size();
  for (const Term own : own_holes_) is_walked_[own.bits()] = true;
  return is_walked_.size() > walked;
}

// Looks in the arguments that have a bit, or in all if none has. Returns false if they also hold
// holes of other children, or if one of them is the caller's: a walk would then leave the node.
bool DemandPolicy::find_own_holes(const Frame& frame, uint32_t arguments, uint32_t child) {
  searched_.clear();
  for (uint32_t i = 0; i < frame.arguments.arity(); ++i) {
    if (arguments == 0 || has_bit(arguments, i)) searched_.push_back(frame.arguments.arg(i));
  }
  variables_.clear();
  own_holes_.clear();
  heap_.collect_variables(searched_, variables_);
  bool has_other_holes = false;
  for (const Term variable : variables_) {
    if (!is_hole(variable)) continue;
    if (number_of(variable) == child) own_holes_.push_back(variable);
    has_other_holes |= number_of(variable) != child;
  }
  const auto is_callers = [&](Term term) {
    return is_abstracted(term) &&
           (!state_.table->runs_goals_on_node() || state_.abstraction_of(term).is_callers);
  };
  return !has_other_holes && std::none_of(searched_.begin(), searched_.end(), is_callers);
}

bool DemandPolicy::ends_reach(const Frame* frame, const Frame* first) {
  return ends_guard(frame) ||
         (frame != first && (frame->predicate().is_continuation() ||
                             (!state_.is_in_guard() && phrases_.is_phrase(*frame))));
}

// The goals from `first` up to the last recursion that goes on with other holes of the same node.
// `is_walked` if a recursion is already known to walk `hole` itself.
DemandPolicy::Reach DemandPolicy::reach(const Frame* first, Term hole, bool is_walked) {
  const bool starts_here = first == state_.goals;
  Reach found{is_walked && starts_here ? first->next : first, 0};
  is_walked_.clear();
  if (is_walked && !starts_here) is_walked_[hole.bits()] = true;
  uint32_t plain_goals = 0;
  const Frame* last_walk = nullptr;
  const Frame* last_plain = nullptr;
  bool joins_two = false;
  for (const Frame* frame = first; !ends_reach(frame, first) && ++plain_goals < kMostPlainGoals;
       frame = frame->next) {
    const Predicate& predicate = frame->predicate();
    const bool is_plain = !predicate.hints.is_recursive && !predicate.is_continuation();
    const Frame* plain_before = std::exchange(last_plain, is_plain ? frame : nullptr);
    if (!predicate.hints.is_recursive) continue;
    const uint32_t walked =
        predicate.hints.descends != 0 ? predicate.hints.descends : predicate.tested;
    const bool stays = find_own_holes(*frame, walked, number_of(hole));
    const auto walks_a_result = [&] {
      return std::any_of(searched_.begin(), searched_.end(), is_free);
    };
    // As in `Term =.. [_|Parts], maplist(walk, Parts)`, where the goal before has the holes.
    if (own_holes_.empty() && stays && plain_before != nullptr && walks_a_result())
      find_own_holes(*plain_before, 0, number_of(hole));
    const auto here = std::find(own_holes_.begin(), own_holes_.end(), hole);
    const bool has_hole = here != own_holes_.end();
    // The search has passed the holes before this one, and a key with them would grow at each node.
    if (!starts_here && has_hole) own_holes_.erase(own_holes_.begin(), here);
    const bool is_second_pass = has_hole && is_walked_.find(hole.bits()) != nullptr;
    if (frame != first && (is_second_pass || (own_holes_.empty() && !stays))) break;
    if (own_holes_.empty()) {
      // As in `member(Part, Parts), walk(Part)`: the part would be a hole of the same node again.
      const bool recurs_on_result = frame->parent != nullptr &&
                                    frame->parent->goal.predicate == &predicate && walks_a_result();
      if (recurs_on_result && !state_.is_in_guard() && frame == found.end && frame != first)
        found.end = frame->next;
      continue;
    }
    for (const Term own : own_holes_) is_walked_[own.bits()] = true;
    found = {frame->next, is_walked_.size() + (is_walked_.find(hole.bits()) == nullptr ? 1 : 0)};
    joins_two =
        last_walk != nullptr && last_walk->parent == frame->parent && frame->parent != nullptr;
    last_walk = frame;
    plain_goals = 0;
  }
  if (last_walk != nullptr)
    found.end = end_with_rest_of_clause(first, last_walk, found.end, joins_two, number_of(hole));
  return found;
}

// The goals after the last recursion come along if they inspect the same node again, or make one
// result of two, as `D is max(DA, DB)+1` does. That result has fewer values than the pair.
const Frame* DemandPolicy::end_with_rest_of_clause(const Frame* first, const Frame* last_walk,
                                                   const Frame* end, bool joins_two,
                                                   uint32_t child) {
  const auto is_new = [&](Term own) { return is_walked_.find(own.bits()) == nullptr; };
  for (; !ends_reach(end, first) && !end->predicate().hints.is_recursive; end = end->next) {
    find_own_holes(*end, 0, child);
    if (!(joins_two && end->parent == last_walk->parent) &&
        std::none_of(own_holes_.begin(), own_holes_.end(), is_new))
      break;
  }
  return end;
}

// A deep hole, if the term is one, or has come out of one when its node was split. Else nothing.
Term DemandPolicy::deep_hole_within(Term term) {
  constexpr size_t kMostParts = 32;
  const auto is_deep = [&](Term part) {
    return is_hole(part) && !state_.child_of(part).is_shallow(part);
  };
  if (term.tag() != kCompound) return is_deep(term) ? term : Term();
  const auto was_split = [](const Child* child) { return !child->node->heights.empty(); };
  if (std::none_of(state_.children.begin(), state_.children.end(), was_split)) return {};
  parts_.assign(1, {term, 0});
  for (size_t next = 0; next < parts_.size() && next < kMostParts; ++next) {
    const auto [part, depth] = parts_[next];
    if (is_deep(part)) return state_.child_of(part).height_of(part) >= depth ? part : Term();
    for (uint32_t i = 0; part.tag() == kCompound && i < part.arity(); ++i)
      parts_.push_back({part.arg(i), depth + 1});
  }
  return {};
}

// A recursion descends in an argument if that is a part of what it was in an earlier call.
void DemandPolicy::learn_descent(Term hole) {
  uint32_t up = 0;
  for (const Frame* frame = state_.goals; frame != nullptr && up < kMostAncestorsToLearnFrom;
       ++up, frame = frame->parent) {
    Predicate& predicate = frame->predicate();
    // The arguments of a branch are all the variables of its clause, bound or not.
    if (!predicate.hints.is_recursive || predicate.name.is_nothing()) continue;
    for (uint32_t i = 0; i < std::min(frame->arguments.arity(), Predicate::kArgumentBits); ++i) {
      if (has_bit(predicate.hints.descends, i)) continue;
      const Term argument = frame->arguments.arg(i);
      const Term inner = argument == hole ? hole : deep_hole_within(argument);
      if (inner.is_nothing() || number_of(inner) != number_of(hole) ||
          (inner == argument && inner != hole))
        continue;
      if (has_come_out_of(inner, *frame, i, up)) predicate.hints.descends |= 1U << i;
    }
  }
}

// Whether the hole is inside that argument of the nearest earlier call of the same predicate.
bool DemandPolicy::has_come_out_of(Term hole, const Frame& call, uint32_t argument,
                                   uint32_t levels_up) {
  const Frame* earlier = call.parent;
  while (earlier != nullptr && earlier->goal.predicate != call.goal.predicate)
    earlier = ++levels_up < kMostAncestorsToLearnFrom ? earlier->parent : nullptr;
  if (earlier == nullptr || earlier->arguments.arg(argument) == call.arguments.arg(argument))
    return false;
  variables_.clear();
  heap_.collect_variables(earlier->arguments.arg(argument), variables_);
  return std::find(variables_.begin(), variables_.end(), hole) != variables_.end();
}

}  // namespace packsem::goals
