#include "goals/guard_tabling.h"

#include <algorithm>

#include "goals/divider.h"

namespace packsem::goals {
namespace {

// The clause whose guard it is the barrier of. Null if the guard has come from another table.
const Clause* clause_of(const ChoicePoint& barrier) {
  const bool is_residual = barrier.suspended != nullptr || barrier.commits_before != kNone;
  return is_residual ? nullptr : barrier.state.goals->goal.from;
}

bool have_same_constants(Term a, Term b) {
  for (uint32_t i = 0; i < a.arity(); ++i) {
    if (a.arg(i).tag() == kConstant && b.arg(i).tag() == kConstant && a.arg(i) != b.arg(i))
      return false;
  }
  return true;
}

}  // namespace

void GuardTabling::clear() {
  sorted_results_.clear();
  pruned_.clear();
}

// Calls

std::optional<Step> GuardTabling::call_guard(const Frame& frame) {
  const Predicate& guard = frame.predicate();
  if (guard.hints.guard != Hints::kDepthFirst) return call_tabled_guard(frame);
  const bool is_nested = frame.next != nullptr && frame.next->barrier != nullptr &&
                         !frame.next->barrier->is_outermost();
  if (!is_nested || !guard.hints.calls_phrases || guard.may_cut) return std::nullopt;
  return call_if_exhausted(Table::kGuardOnce, frame);
}

std::optional<Step> GuardTabling::call_phrase(const Frame& frame) {
  if (const Frame* start = start_of_left_recursion(frame))
    return table_enclosing_guard(start, Hints::kIsLeftRecursive);
  return call_if_exhausted(Table::kPhrase, frame);
}

// Of its predicate, the position of each list of tokens and the top symbols of its other arguments.
// After a lasting effect it is another call, which may have other solutions.
uint64_t GuardTabling::hash_of(const Frame& call) const {
  uint64_t hash = mix(mix(0, call.goal.predicate), context_.lasting_effects);
  for (uint32_t i = 0; i < call.arguments.arity(); ++i) {
    const Term argument = call.arguments.arg(i);
    const uint32_t distance = i == call.predicate().hints.tokens
                                  ? phrases_.distance_of(call)
                                  : context_.tokens.distance_of_rest(argument);
    hash = mix(hash, distance != kNone        ? distance
                     : argument.is_variable() ? 0
                                              : symbol_of(argument));
  }
  return hash;
}

std::optional<Step> GuardTabling::call_if_exhausted(Table::Kind kind, const Frame& frame) {
  State& state = search_.state();
  if (state.table->node != nullptr) return std::nullopt;
  const uint64_t hash = hash_of(frame);
  if (is_exhausted_.find(hash) != nullptr) {
    Caller caller{frame.next};
    const Tabling::Found found = tabling_.find(kind, caller);
    if (found.table == nullptr) return found.step;
    if (found.table->status == Table::kComplete) return take_in_order(*found.table, 0, caller);
  }
  ++calls_;
  search_.append(state.calls, {hash, kind == Table::kGuardOnce});
  return std::nullopt;
}

Step GuardTabling::call_tabled_guard(const Frame& frame) {
  const Predicate& guard = frame.predicate();
  Caller caller{frame.next};
  const Tabling::Found found = tabling_.find(Table::kGuard, caller);
  if (found.table == nullptr) return found.step;
  if (found.table->status != Table::kComplete) {
    throw CannotFollow(guard.hints.guard == Hints::kIsLeftRecursive
                           ? CannotFollow::kCutInLeftRecursion
                           : CannotFollow::kGoal,
                       guard.label);
  }
  const bool is_outermost = frame.next != nullptr && frame.next->barrier != nullptr &&
                            frame.next->barrier->is_outermost();
  return guard.may_cut && is_outermost ? take_up_to_cut(*found.table, caller)
                                       : take_in_order(*found.table, 0, caller);
}

// What the search shows

// The outermost of several calls of the same predicate at the same position, or null. A few are
// common in a grammar that ends, such as one for each precedence of an operator.
const Frame* GuardTabling::start_of_left_recursion(const Frame& call) {
  constexpr uint32_t kRepeatsWithSameArguments = 3;
  constexpr uint32_t kRepeatsWithAnyArguments = 40;
  if (!call.predicate().hints.is_recursive) return nullptr;
  const uint32_t here = phrases_.distance_of(call);
  uint32_t same = 0;
  uint32_t repeats = 0;
  for (const Frame* ancestor = call.parent; ancestor != nullptr; ancestor = ancestor->parent) {
    Budget::tick();
    if (const uint32_t there = phrases_.distance_of(*ancestor); there != kNone && there != here)
      break;
    if (ancestor->goal.predicate != call.goal.predicate) continue;
    same += have_same_constants(ancestor->arguments, call.arguments) ? 1 : 0;
    if (same == kRepeatsWithSameArguments || ++repeats == kRepeatsWithAnyArguments) return ancestor;
  }
  return nullptr;
}

// A call has no choice point left if none has been made since it began.
void GuardTabling::note_commit(const ChoicePoint& barrier) {
  const State& state = search_.state();
  if (state.calls == barrier.state.calls) return;
  if (const Clause* clause = clause_of(barrier)) clause->goals[0]->hints.calls_phrases = true;
  const ChoicePoint* latest = state.choice_point;
  while (latest != &barrier && latest->is_idle() && !latest->is_outermost())
    latest = latest->state.choice_point;
  bool has_choices = false;
  for (const Link<OpenCall>* call = state.calls; call != barrier.state.calls && call != nullptr;
       call = call->previous) {
    has_choices |= call == latest->state.calls;
    if (!has_choices || call->value.is_guard) is_exhausted_[call->value.hash] = true;
  }
}

// Ambiguity need not repeat a call: in `a --> [x], a, (b ; c)` it is all on the way back.
std::optional<Step> GuardTabling::note_failure() {
  constexpr uint64_t kFailuresPerCall = 64;
  constexpr uint64_t kFailuresAllowed = 4096;
  const State& state = search_.state();
  if (state.calls == nullptr) return std::nullopt;
  const ChoicePoint& point = search_.next_choice_point();
  for (const Link<OpenCall>* call = state.calls; call != point.state.calls && call != nullptr;
       call = call->previous)
    is_exhausted_[call->value.hash] = true;
  if (++failures_ <= kFailuresAllowed + kFailuresPerCall * calls_ ||
      search_.pending_failure != nullptr)
    return std::nullopt;
  failures_ = calls_ = 0;
  const Frame* end = end_of_guard(point.state.goals);
  while (end != nullptr && end->barrier->state.calls == point.state.calls)
    end = end_of_guard(end->next);
  if (end == nullptr && state.table->kind != Table::kGuardOnce) return std::nullopt;
  return table_enclosing_guard(end, Hints::kIsAmbiguous);
}

// The first guard that ends after the frame starts again, as a table. Nothing if there is none.
std::optional<Step> GuardTabling::table_enclosing_guard(const Frame* frame, Hints::Guard why) {
  const State& state = search_.state();
  const Frame* end = end_of_guard(frame);
  const Clause* clause = end != nullptr ? clause_of(*end->barrier) : nullptr;
  if (end != nullptr ? clause == nullptr : state.table->kind != Table::kGuardOnce)
    return std::nullopt;
  Predicate& guard = end != nullptr ? *clause->goals[0] : state.table->predicate();
  if (!guard.is_guard) return std::nullopt;
  guard.hints.guard = std::max(guard.hints.guard, why);
  context_.trace("table guard", &guard, Term());
  // Solutions that the clause has gone on with would come again.
  if (end == nullptr || end->barrier->state.solutions_passed != state.solutions_passed)
    return tabling_.restart();
  search_.go_back_to(*end->barrier);
  return Step::go_on();
}

// Results

Span<const Result* const> GuardTabling::in_order(const Table& table) {
  if (table.results.size() < 2) return table.results;
  return sorted_results_.find_or_insert(word_of(&table), [&] {
    const Span<const Result*> results = parts_.copy(table.results);
    const auto precedes = [&](const Result* a, const Result* b) {
      const Reading& first = answers_.first_reading(*a);
      return order_.precedes(first, answers_.first_reading(*b));
    };
    // They mostly come in order or the other way round, and neighbours compare quickly.
    if (std::adjacent_find(results.begin(), results.end(), precedes) == results.end()) {
      std::reverse(results.begin(), results.end());
    } else if (!std::is_sorted(results.begin(), results.end(), precedes)) {
      std::stable_sort(results.begin(), results.end(), precedes);
    }
    return Span<const Result* const>(results.data(), results.size());
  });
}

// Only the first reading of each result is tried. That is exact as long as the search never fails
// back to a result that has others.
Step GuardTabling::take_in_order(Table& table, uint32_t number, const Caller& caller) {
  State& state = search_.state();
  const Span<const Result* const> results = in_order(table);
  if (number == results.size()) return Step::fail();
  const Result& result = *results[number];
  const bool commits_now = table.kind != Table::kPhrase && !table.predicate().may_cut;
  if (!commits_now && (number + 1 < results.size() || !result.answer.node->has_one_reading)) {
    ChoicePoint point{state, {context_.program.own(Operation::kNextResult)}};
    point.table = &table;
    point.caller = caller;
    point.next_result = number + 1;
    state.choice_point = search_.new_choice_point(point);
  }
  return answers_.accept_first_reading(table, result, caller);
}

Step GuardTabling::take_next_result(const ChoicePoint& point) {
  Table& table = *point.table;
  search_.state().goals = point.state.goals;
  if (in_order(table)[point.next_result - 1]->answer.node->has_one_reading)
    return take_in_order(table, point.next_result, point.caller);
  // The end of a guard that may cut is its own, and that guard is tabled already.
  const Frame* rest = point.caller.rest;
  if (table.kind == Table::kGuard && rest != nullptr) rest = rest->next;
  if (const std::optional<Step> step = table_enclosing_guard(rest, Hints::kIsAmbiguous))
    return *step;
  throw CannotFollow(CannotFollow::kGoal, table.predicate().label);
}

// The clause goes on outside the guard, with packed results. Without a cut, later clauses follow.
Step GuardTabling::take_up_to_cut(const Table& table, Caller caller) {
  Pruned pruned = pruned_[word_of(&table)];
  if (pruned.table == nullptr) pruned_[word_of(&table)] = pruned = prune(table);
  if (!pruned.has_cut) search_.push_failure();
  search_.leave_guards();
  caller.rest = caller.rest->next;
  return tabling_.take_result(*pruned.table, 0, caller);
}

// A fault ends the solutions just as a cut does.
GuardTabling::Pruned GuardTabling::prune(const Table& table) {
  Table& kept = tables_.add(table);
  const auto ends_all = [](const Result* result) {
    return result->cuts || result->ending == Result::kFault;
  };
  if (std::none_of(table.results.begin(), table.results.end(), ends_all)) return {&kept, false};
  const Span<const Result* const> results = in_order(table);
  const Result* cut = *std::find_if(results.begin(), results.end(), ends_all);
  const Vector<uint32_t> choices = Order::choices_of(answers_.first_reading(*cut));
  Divider divider(context_.nodes, choices, Divider::kBefore);
  kept.results.clear();
  for (const Result* result : results) {
    const Divider::Parts parts = divider.divide(*result->answer.node);
    Result narrowed = *result;
    narrowed.answer.node = result == cut ? parts.equal : parts.beside;
    assert(narrowed.answer.node != nullptr);
    kept.results.push_back(parts_.make(narrowed));
    if (result == cut) break;
  }
  return {&kept, true};
}

}  // namespace packsem::goals
