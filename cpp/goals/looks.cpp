// What the interpreter does when a goal looks at a hole or a secret. Each way gives the same
// readings: the choice between them is a matter of speed alone.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {
namespace {

constexpr uint32_t kMostAncestorsToLearnFrom = 48;
constexpr uint32_t kMostSearches = 8;
constexpr uint32_t kMostPlainGoals = 24;

}  // namespace

Machine::Next Machine::look(Next how) {
  const Term hole = awaited_;
  if (is_secret(hole)) return look_at_secret(hole);
  const uint32_t index = number_of(hole);
  const Slot& slot = *state_.slots[index];
  if (slot.node->is_postponed) throw CannotFollow(CannotFollow::kPostponedGoal, Term());
  if (slot.node->is_folded) stop_folding();
  state_.has_parted_effects |= state_.is_amid_effects;
  if (always_splits_ || how == Next::kSplit || state_.goals == nullptr) return split(hole);
  if (how == Next::kLook) {
    learn_descent(state_.goals, hole);
    // A long search through other terms tests the same hole at each step.
    if (slot.undone > kMostSearches && keys_.is_settled(hole, state_.slots)) return split(hole);
  }

  // The recursion that gets furthest with the node may be outside the guards that look at it, or be
  // a search whose latest solution is being tested. The innermost has the smallest key.
  Reach best = reach(state_.goals, hole, how == Next::kDescend);
  const Retry* restart = nullptr;
  uint32_t searches = 0;
  for (const Retry* retry = state_.retry; retry != nullptr; retry = retry->state.retry) {
    // What came before a split or a pause has had its turn.
    if (retry->state.slots[index]->arguments != slot.arguments || retry->paused != nullptr) break;
    const Predicate& called = *retry->state.goals->goal.predicate;
    const bool is_search = called.is_recursive && (called.is_guard || ++searches <= kMostSearches);
    if (!is_search && (!retry->is_barrier || called.operation == Operation::kRemainder)) continue;
    const Reach outer = reach(retry->state.goals, hole, how == Next::kDescend || best.holes > 0);
    if (outer.holes <= best.holes) continue;
    best = outer;
    restart = retry;
  }
  // Splitting for each of many holes would multiply the cases.
  const size_t many = slot.is_shallow(hole) || slot.splits < 2 ? 2 : 1;
  if (how == Next::kLook && best.holes < many) return split(hole);
  if (restart != nullptr) go_back_to(*restart);
  return push(index, best.end);
}

// Leaves in `variables_` the holes of a slot in some arguments of a goal. Returns whether there
// were no others, and none of the arguments was the caller's.
bool Machine::find_holes(const Frame& frame, uint32_t arguments, uint32_t slot) {
  terms_.clear();
  for (uint32_t i = 0; i < frame.arguments.arity(); ++i) {
    if (arguments == 0 || (i < 32 && (arguments >> i & 1U) != 0))
      terms_.push_back(frame.arguments.arg(i));
  }
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  const auto is_own = [&](Term one) { return is_hole(one) && number_of(one) == slot; };
  const auto is_callers = [&](Term one) {
    return is_secret(one) && (!state_.table->runs_goals_on_node() ||
                              (state_.table->secrets[number_of(one)] & kBoundary) != 0);
  };
  const auto others = std::stable_partition(variables_.begin(), variables_.end(), is_own);
  const bool has_no_others = std::none_of(others, variables_.end(), is_hole) &&
                             std::none_of(terms_.begin(), terms_.end(), is_callers);
  variables_.erase(others, variables_.end());
  return has_no_others;
}

// Up to the last recursive goal that goes on with other holes of the same node.
Machine::Reach Machine::reach(const Frame* first, Term hole, bool is_walked) {
  Reach found{is_walked && first == state_.goals ? first->next : first, 0};
  seen_.clear();
  if (is_walked && first != state_.goals) seen_[hole.bits()] = true;
  uint32_t plain = 0;
  const Frame* last = nullptr;
  const Frame* previous = nullptr;
  bool joins_two = false;
  const auto ends_reach = [&](const Frame* frame) {
    return ends_guard(frame) ||
           (frame != first && frame->goal.predicate->operation == Operation::kRemainder) ||
           (frame != first && state_.retry == nullptr && is_phrase(*frame));
  };
  for (const Frame* frame = first; !ends_reach(frame) && ++plain < kMostPlainGoals;
       frame = frame->next) {
    const Predicate& predicate = *frame->goal.predicate;
    const Frame* before = std::exchange(
        previous,
        predicate.is_recursive || predicate.operation == Operation::kRemainder ? nullptr : frame);
    if (!predicate.is_recursive) continue;
    const bool stays = find_holes(
        *frame, predicate.descends != 0 ? predicate.descends : predicate.tested, number_of(hole));
    // As in `Term =.. [_|Parts], maplist(walk, Parts)`.
    if (variables_.empty() && stays && before != nullptr &&
        std::any_of(terms_.begin(), terms_.end(), is_free))
      find_holes(*before, 0, number_of(hole));
    // Those before it have been passed by now, and a key that had them would grow at each node.
    if (const auto here = std::find(variables_.begin(), variables_.end(), hole);
        first != state_.goals && here != variables_.end())
      variables_.erase(variables_.begin(), here);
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

// A deep hole, if the term is one, or has come out of one when its node was split. Else nothing.
Term Machine::hole_within(Term term) {
  constexpr size_t kMostParts = 32;
  const auto is_deep = [&](Term part) {
    return is_hole(part) && !state_.slots[number_of(part)]->is_shallow(part);
  };
  if (term.tag() != kCompound) return is_deep(term) ? term : Term();
  const auto is_split = [](const Slot* slot) { return !slot->node->heights.empty(); };
  if (std::none_of(state_.slots.begin(), state_.slots.end(), is_split)) return {};
  Vector<std::pair<Term, uint32_t>> parts = {{term, 0}};
  for (size_t next = 0; next < parts.size() && next < kMostParts; ++next) {
    const auto [part, depth] = parts[next];
    if (is_deep(part))
      return state_.slots[number_of(part)]->height_of(part) >= depth ? part : Term();
    for (uint32_t i = 0; part.tag() == kCompound && i < part.arity(); ++i)
      parts.emplace_back(part.arg(i), depth + 1);
  }
  return {};
}

// An argument descends if it is a part of what it was in an earlier call.
void Machine::learn_descent(const Frame* frame, Term hole) {
  for (uint32_t up = 0; frame != nullptr && up < kMostAncestorsToLearnFrom;
       ++up, frame = frame->parent) {
    Predicate& predicate = *frame->goal.predicate;
    // The arguments of a branch are all the variables of its clause, bound or not.
    if (!predicate.is_recursive || predicate.name.is_nothing()) continue;
    for (uint32_t i = 0; i < frame->arguments.arity() && i < 32; ++i) {
      const Term argument = frame->arguments.arg(i);
      if ((predicate.descends >> i & 1U) != 0) continue;
      const Term inner = argument == hole ? hole : hole_within(argument);
      if (inner.is_nothing() || number_of(inner) != number_of(hole) ||
          (inner == argument && inner != hole))
        continue;
      const Frame* earlier = frame->parent;
      for (uint32_t more = up; earlier != nullptr && earlier->goal.predicate != &predicate;)
        earlier = ++more < kMostAncestorsToLearnFrom ? earlier->parent : nullptr;
      if (earlier == nullptr || earlier->arguments.arg(i) == argument) continue;
      variables_.clear();
      heap_.collect_variables(earlier->arguments.arg(i), variables_);
      if (std::find(variables_.begin(), variables_.end(), inner) != variables_.end())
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

}  // namespace packsem::goals
