#include "goals/interpreter.h"

namespace packsem::goals {

Answer Interpreter::solve(const Query& query) {
  // The host can be told nothing while a query of it is open.
  struct Closer {
    HostGoals& goals;
    ~Closer() { goals.close_all(); }
  } const closer{host_goals_};
  for (;;) {
    try {
      return attempt(query);
    } catch (const LimitTooLow& low) {
      raise_limit(low.limit);
    } catch (const NewHint&) {
      clear();
    }
  }
}

void Interpreter::raise_limit(LimitTooLow::Limit limit) {
  limit == LimitTooLow::kHorizon ? answers_.widen_horizon() : tables_.refuse_endless_phrases();
  clear();
}

void Interpreter::clear() {
  host_goals_.close_all();
  search_.clear();
  guards_.clear();
  tables_.clear();
}

Answer Interpreter::attempt(const Query& query) {
  Heap& heap = context_.heap;
  const Heap::Scope scope(heap);
  Table& top = tabling_.top_table(*query.predicate, query.arguments, query.wanted, query.unread);
  while (top.status != Table::kComplete) run(tabling_.start(top));
  if (top.results.empty()) return {};
  assert(top.results.size() == 1);
  const Answer& answer = top.results[0]->answer;
  if ((answer.node->special_below & Node::kEndless) != 0)
    throw LimitTooLow(LimitTooLow::kVersionsOfAPhrase);
  const Cell* cells = heap.instantiate(answer.terms);
  const Values values{Term::at(cells)};
  Vector<Term> roots = {values.variables().arg(0), Term::at(cells + 1)};
  if (context_.options.defers_faults) roots.push_back(values.globals());
  return {context_.nodes.keep(context_.freezer.freeze(roots)), answer.node};
}

void Interpreter::run(Step step) {
  for (const State& state = search_.state(); state.table != nullptr;) {
    Budget::tick(2);
    if (step.goes_on()) {
      step = state.goals == nullptr ? finish() : run_goal(*state.goals);
    } else {
      step = step.fails() ? backtrack() : demand(step);
    }
  }
}

Step Interpreter::run_goal(const Frame& frame) {
  Predicate& predicate = frame.predicate();
  if (predicate.operation == Operation::kUndefined) {
    bool reads_tokens = false;
    for (uint32_t i = 0; i < frame.arguments.arity(); ++i) {
      const uint32_t distance = context_.tokens.distance_of_rest(frame.arguments.arg(i));
      reads_tokens |= distance != kNone && distance > 0;
    }
    context_.program.read(predicate, reads_tokens);
  }
  switch (predicate.operation) {
    case Operation::kClauses:
      return frame.goal.from == nullptr ? call(frame)
                                        : resolution_.choose_clause(frame, frame.goal.from);
    case Operation::kPure:
    case Operation::kFresh:
    case Operation::kLasting:
      return host_goals_.call(frame);
    case Operation::kGiveUp:
      return answers_.raise({Fault::kUnfollowedGoal, {}, predicate.label});
    case Operation::kCommit:
    case Operation::kCommitIfCut:
      return end_guard(frame);
    case Operation::kNextResult:
      return guards_.take_next_result(*frame.barrier);
    case Operation::kNoSolution:
      return residuals_.fail_in_all_ways(*frame.barrier);
    case Operation::kResume:
      return residuals_.resume(*frame.barrier);
    case Operation::kContinuation:
    case Operation::kGuardedContinuation:
      return residuals_.run_continuation(frame);
    default:
      return builtins_.run(frame);
  }
}

Step Interpreter::call(const Frame& frame) {
  if (!frame.is_tabled_already) {
    if (const std::optional<Step> step = call_tabled(frame)) return *step;
    if (frame.predicate().hints.runs_as_guard && !search_.state().is_in_guard()) {
      Predicate& outer = context_.program.as_guard(frame.predicate(), frame.arguments.arity());
      return resolution_.call(*search_.with_goal(frame, {&outer}));
    }
    context_.trace("call", frame.goal.predicate, frame.arguments);
  }
  if (search_.state().table->speculation != Table::kCertain && frame.depth > answers_.horizon())
    return answers_.raise({Fault::kBeyondHorizon});
  resolution_.note_call(frame);
  if (const Term hole = policy_.hole_to_descend(frame); !hole.is_nothing())
    return Step::descend(hole);
  return resolution_.call(frame);
}

// Nothing if its clauses are to be run here.
std::optional<Step> Interpreter::call_tabled(const Frame& frame) {
  const State& state = search_.state();
  if (frame.predicate().is_guard)
    return state.is_in_guard() ? guards_.call_guard(frame) : std::nullopt;
  if (phrases_.is_phrase(frame)) {
    if (state.is_in_guard()) return guards_.call_phrase(frame);
    if (phrases_.continues_loop(frame, state)) return std::nullopt;
    // On a node, a nonterminal is most likely a walk that gets to the end of its list.
    if (state.table->node == nullptr || frame.predicate().hints.is_always_tabled ||
        phrases_.distance_of(frame) > 0)
      return tabling_.call_phrase(frame);
  }
  if (const Term end = phrases_.unknown_end(frame); !end.is_nothing()) return Step::split(end);
  // The calls above this one would each go on with all its results, unshared.
  if (phrases_.learns_to_table(frame)) return tabling_.restart();
  return std::nullopt;
}

Step Interpreter::end_guard(const Frame& end) {
  if (end.goal.operation() == Operation::kCommitIfCut) {
    const Term cuts = end.arguments.arg(0);
    if (is_unknown(cuts)) return Step::split(cuts);
    if (cuts != context_.host.true_atom) return search_.pass_without_commit(end);
  }
  guards_.note_commit(*end.barrier);
  host_goals_.cut(end.barrier->state.streams);
  return search_.commit(end);
}

// The goals of the current table have all succeeded.
Step Interpreter::finish() {
  const State& state = search_.state();
  if (state.table->stops_at_first_solution()) {
    host_goals_.cut(nullptr);
    return residuals_.stop_at_solution();
  }
  if (state.table->kind == Table::kTop && !state.unread().is_nothing()) lattice_.read_to_end();
  return answers_.succeed();
}

Step Interpreter::backtrack() {
  if (search_.state().is_in_guard()) {
    if (const std::optional<Step> step = guards_.note_failure()) return *step;
    search_.take_choice_point();
    return Step::go_on();
  }
  const Branch branch = search_.take_branch();
  switch (branch.kind) {
    case Branch::kResults:
      return tabling_.take_result(*branch.table, branch.next, branch.caller);
    case Branch::kAlternatives:
      return tabling_.start_alternative(*branch.table, branch.next);
    case Branch::kArcs:
      return lattice_.take_way(branch.next);
    case Branch::kReturn:
      return tabling_.after_evaluation(*branch.table);
    default:
      return Step::go_on();
  }
}

Step Interpreter::demand(Step step) {
  const State& state = search_.state();
  context_.trace("demand", nullptr, step.unknown);
  if (is_hole(step.unknown)) return demand_hole(step);
  if (is_abstracted(step.unknown)) return residuals_.demand_abstracted(step.unknown);
  assert(step.unknown == state.unread());
  if (!state.table->may_read_input && number_of(step.unknown) < context_.options.blocked_state)
    return tabling_.give_up(Table::kNeedsInput);
  const bool unifies = state.goals != nullptr && state.goals->goal.operation() == Operation::kUnify;
  return lattice_.read(unifies ? unifier_.counterpart() : Term());
}

Step Interpreter::demand_hole(Step step) {
  State& state = search_.state();
  const Term hole = step.unknown;
  state.effects.are_interleaved |= state.effects.has_lasting;
  if (context_.options.always_splits) return tabling_.split(hole);
  if (tabling_.spell_out_child(hole)) return Step::go_on();
  if (step.kind == Step::kSplit || state.goals == nullptr) return tabling_.split(hole);
  const DemandPolicy::Decision decision = policy_.decide(step);
  if (decision.splits) return tabling_.split(hole);
  const uint32_t child = number_of(hole);
  if (decision.restart != nullptr) search_.go_back_to(*decision.restart);
  return run_on_node(child, decision.end);
}

// The next goals, up to `end`. The kind of table depends on which of their solutions count.
Step Interpreter::run_on_node(uint32_t child, const Frame* end) {
  const State& state = search_.state();
  if (!state.is_in_guard()) return tabling_.run_on_node(Table::kAllSolutions, {end, child});
  const Frame* commit = end_of_guard(end);
  const Table::Kind own = state.table->kind;
  if (commit != nullptr ? commit->goal.operation() == Operation::kCommitIfCut
                        : own == Table::kEachSolution)
    return tabling_.run_on_node(Table::kEachSolution, {end, child});
  if (state.goals->predicate().hints.needs_whole_guard) {
    if (commit == nullptr && own == Table::kFirstSolution)
      return tabling_.give_up(Table::kNeedsWholeGuard);
    end = commit;
  }
  const bool is_whole = end == commit && (commit != nullptr || own != Table::kFirstSolution);
  return tabling_.run_on_node(is_whole ? Table::kWholeGuard : Table::kFirstSolution, {end, child});
}

}  // namespace packsem::goals
