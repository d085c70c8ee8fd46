#include "goals/host_goals.h"

#include <algorithm>

#include "goals/builtins.h"

namespace packsem::goals {
namespace {

// A call into Prolog takes about as long as this many steps of the interpreter.
constexpr size_t kStepsPerSolution = 30;

// The head of the one clause of a predicate that the host runs. The goal is a pure relation in all
// parts of its arguments that these lists do not name.
struct HostCode {
  Term tuple;

  Term arguments() const { return tuple.arg(0); }
  Term needed_whole() const { return tuple.arg(1); }
  Term needed_tops() const { return tuple.arg(2); }
  Term needed_lengths() const { return tuple.arg(3); }
  Term goal() const { return tuple.arg(4); }
};

}  // namespace

Step HostGoals::call(const Frame& frame) {
  return frame.goal.from == nullptr ? run(frame) : take(frame, *frame.goal.from);
}

Step HostGoals::run(const Frame& frame) {
  Predicate& predicate = frame.predicate();
  const HostCode code{Term::at(instantiate(context_.heap, predicate.clauses->terms))};
  for (uint32_t i = 0; i < frame.arguments.arity(); ++i)
    context_.heap.bind(code.arguments().arg(i), frame.arguments.arg(i));
  context_.trace("built-in", nullptr, code.goal());
  if (const Step step = demand_needs(code.tuple); step.demands()) return step;
  ++predicate.costs.calls;
  note_effects(predicate);
  if (context_.options.is_impatient) count_lone_reading();
  if (predicate.operation != Operation::kPure)
    return take(frame, *first_solution(frame, code.goal()));
  if (const std::optional<Step> step = run_at_once(frame, code.goal())) return *step;
  const std::pair key(word_of(&predicate),
                      word_of(calls_.intern(context_.freezer.freeze({frame.arguments}))));
  if (Clause* const* known = pure_solutions_.find(key)) return take(frame, **known);
  Clause* first = first_solution(frame, code.goal());
  pure_solutions_[key] = first;
  return take(frame, *first);
}

Step HostGoals::demand_needs(Term code) {
  const HostCode parts{code};
  const auto read = [&](Term list) {
    needed_.clear();
    elements_of(context_.host, list, needed_);
  };
  parts_of_needed_.clear();
  read(parts.needed_whole());
  context_.heap.collect_variables(needed_, parts_of_needed_);
  read(parts.needed_tops());
  parts_of_needed_.insert(parts_of_needed_.end(), needed_.begin(), needed_.end());
  const auto unknown = std::find_if(parts_of_needed_.begin(), parts_of_needed_.end(), is_unknown);
  if (unknown != parts_of_needed_.end()) return Step::demand(*unknown);
  read(parts.needed_lengths());
  for (Term list : needed_) {
    if (const Step step = elements_of(context_.host, list, parts_of_needed_); step.demands())
      return step;
  }
  return Step::go_on();
}

std::optional<Step> HostGoals::run_at_once(const Frame& frame, Term goal) {
  needed_.clear();
  context_.heap.collect_variables(frame.arguments, needed_);
  if (std::any_of(needed_.begin(), needed_.end(), is_unknown)) return std::nullopt;
  const std::optional<bool> holds = context_.host.run_at_once(goal, context_.heap);
  if (!holds) return std::nullopt;
  for (const Term variable : needed_) {
    if (variable.resolved() != variable) search_.note_bound(variable);
  }
  return *holds ? search_.proceed(frame) : Step::fail();
}

void HostGoals::note_effects(const Predicate& predicate) {
  State& state = search_.state();
  state.effects.has_any |= predicate.operation != Operation::kPure;
  context_.has_had_effects |= state.effects.has_any;
  if (predicate.operation != Operation::kLasting) return;
  // The effects of other readings would come in between, or Prolog might never have got here.
  if (state.effects.are_interleaved || state.table->runs_goals_on_node() ||
      state.table->speculation == Table::kForSpeed)
    throw CannotFollow(CannotFollow::kGoal, predicate.label);
  state.effects.has_lasting = true;
  ++context_.lasting_effects;
  pure_solutions_.clear();
  context_.program.forget_dynamic_clauses();
}

// If goal after goal runs on a single reading that splits have left, packing only costs time.
void HostGoals::count_lone_reading() {
  constexpr uint32_t kMostLoneReadings = 100;
  const State& state = search_.state();
  const auto is_lone = [](const Child* child) { return child->node->has_one_reading; };
  const auto was_split = [](const Child* child) { return child->splits > 0; };
  if (state.table->kind == Table::kPhrase && !state.is_in_guard() &&
      std::all_of(state.children.begin(), state.children.end(), is_lone) &&
      std::any_of(state.children.begin(), state.children.end(), was_split) &&
      ++state.table->lone_readings > kMostLoneReadings)
    throw CannotFollow(CannotFollow::kNothingPacks, state.table->predicate().label);
}

Clause* HostGoals::first_solution(const Frame& frame, Term goal) {
  const Predicate& predicate = frame.predicate();
  std::unique_ptr<HostQuery> query =
      context_.host.open(frame.arguments, goal, predicate.label, context_.heap);
  Clause& first = context_.program.new_clause(predicate);
  if (!fill(first, *query)) return &first;
  SolutionStream* stream = parts_.make(
      SolutionStream{&predicate, context_.program.keep(std::array{frame.arguments, goal})});
  add_unfetched(first, stream);
  open_.push_back({stream, std::move(query)});
  if (search_.state().is_in_guard()) search_.append(search_.state().streams, stream);
  return &first;
}

Step HostGoals::take(const Frame& frame, const Clause& fact) {
  // Outside guards all are wanted, and Prolog lists so many in less memory.
  constexpr uint32_t kMostSolutions = 100000;
  const State& state = search_.state();
  if (state.table->speculation != Table::kCertain && fact.number > answers_.horizon())
    return answers_.raise({Fault::kBeyondHorizon}, fact.id);
  if (fact.number > kMostSolutions && !state.is_in_guard())
    throw CannotFollow(CannotFollow::kGoal, frame.predicate().label);
  // A list of facts is only ever changed here, at its end.
  if (fact.kind == Clause::kNotFetched) fetch(const_cast<Clause&>(fact));
  if (fact.kind == Clause::kNoSolution) return Step::fail();
  if (fact.kind == Clause::kThrows) return answers_.raise({Fault::kError, fact.terms}, fact.id);
  return resolution_.enter(frame, fact, fact.next);
}

void HostGoals::fetch(Clause& fact) {
  SolutionStream& stream = *fact.stream;
  note_effects(*stream.predicate);
  if (!stream.is_open) reopen(stream, fact.number);
  while (open_.back().stream != &stream) close_latest();
  if (fill(fact, *open_.back().query)) {
    add_unfetched(fact, &stream);
  } else {
    close_latest();
  }
}

void HostGoals::reopen(SolutionStream& stream, uint32_t fetched) {
  const Predicate& predicate = *stream.predicate;
  if (predicate.operation == Operation::kLasting)
    throw CannotFollow(CannotFollow::kGoal, predicate.label);
  Heap& heap = context_.heap;
  {
    const Heap::Scope scope(heap);
    const Cell* request = instantiate(heap, stream.request);
    open_.push_back({&stream, context_.host.open(Term::at(request), Term::at(request + 1),
                                                 predicate.label, heap)});
  }
  stream.is_open = true;
  stream.is_cut = false;
  for (uint32_t skipped = 0; skipped < fetched; ++skipped) {
    const Heap::Scope scope(heap);
    Budget::tick(kStepsPerSolution);
    if (open_.back().query->next(heap).kind != HostQuery::Solution::kMayHaveMore)
      throw CannotFollow(CannotFollow::kGoal, predicate.label);
  }
  if (search_.state().is_in_guard()) search_.append(search_.state().streams, &stream);
}

// Returns whether there may be more.
bool HostGoals::fill(Clause& fact, HostQuery& query) {
  using Solution = HostQuery::Solution;
  const Heap::Scope scope(context_.heap);
  Budget::tick(kStepsPerSolution);
  const Solution solution = query.next(context_.heap);
  fact.stream = nullptr;
  if (solution.kind == Solution::kNoMore) {
    fact.kind = Clause::kNoSolution;
  } else if (solution.kind == Solution::kError) {
    fact.kind = Clause::kThrows;
    fact.terms = context_.program.keep(std::array{solution.term});
  } else {
    fact.kind = Clause::kPlain;
    fact.terms = context_.program.keep(std::array{as_tuple(context_.heap, solution.term)});
    fact.score = solution.score;
  }
  return solution.kind == Solution::kMayHaveMore;
}

void HostGoals::add_unfetched(Clause& last, SolutionStream* stream) {
  Clause& next = context_.program.new_clause(*last.owner);
  next.kind = Clause::kNotFetched;
  next.number = last.number + 1;
  next.stream = stream;
  last.next = &next;
}

void HostGoals::cut(const Link<SolutionStream*>* oldest) {
  for (const Link<SolutionStream*>* link = search_.state().streams;
       link != oldest && link != nullptr; link = link->previous)
    link->value->is_cut = true;
  while (!open_.empty() && open_.back().stream->is_cut) close_latest();
}

void HostGoals::close_latest() noexcept {
  open_.back().stream->is_open = false;
  open_.pop_back();
}

void HostGoals::close_all() noexcept {
  while (!open_.empty()) close_latest();
}

}  // namespace packsem::goals
