#include "goals/resolution.h"

namespace packsem::goals {
namespace {

// How far up a call looks for another of its predicate.
constexpr uint32_t kMostAncestors = 32;

// Most heads of a table of rules are turned down by this, at a fraction of the cost of a match.
template <int kDepth>
bool clash_near_top(Term patterns, Term terms) {
  for (uint32_t i = 0, arity = patterns.arity(); i < arity; ++i) {
    const Term pattern = patterns.arg(i);
    if (pattern.is_variable()) continue;
    const Term term = terms.arg(i);
    if (term.is_variable()) continue;
    if (symbol_of(pattern) != symbol_of(term)) return true;
    if constexpr (kDepth > 1) {
      if (clash_near_top<kDepth - 1>(pattern, term)) return true;
    }
  }
  return false;
}

}  // namespace

void Resolution::note_call(const Frame& frame) {
  ++frame.predicate().costs.calls;
  if (!frame.predicate().hints.is_recursive) note_recursion(frame);
  if (frame.depth > checked_depth_) refuse_cyclic_arguments(frame);
}

void Resolution::note_recursion(const Frame& frame) {
  const Frame* ancestor = frame.parent;
  for (uint32_t up = 0; ancestor != nullptr && ancestor->goal.predicate != frame.goal.predicate;
       ancestor = ancestor->parent) {
    if (++up == kMostAncestors) return;
  }
  if (ancestor == nullptr) return;
  for (const Frame* between = &frame; between != ancestor; between = between->parent)
    between->predicate().hints.is_recursive = true;
}

// A built-in such as ground/1 ends on a cyclic term, and its model does not. Any other recursion
// does here what it does in Prolog.
void Resolution::refuse_cyclic_arguments(const Frame& frame) {
  checked_depth_ *= 2;
  Vector<Term> arguments;
  for (const Frame* call = &frame; call != nullptr && arguments.size() < kMostAncestors;
       call = call->parent) {
    if (!call->predicate().is_model && !call->predicate().name.is_nothing()) return;
    arguments.push_back(call->arguments);
  }
  refuse_cycles(arguments);
}

Step Resolution::call(const Frame& frame) {
  Predicate& predicate = frame.predicate();
  if (!predicate.is_large) return choose_clause(frame, predicate.clauses);
  Term pattern;
  const Step step = pattern_of(frame.arguments, pattern);
  if (!step.goes_on()) return step;
  return choose_clause(frame, context_.program.clauses_for(predicate, pattern));
}

// The top of a call, by which the host finds its clauses among many. Of the input it has only the
// next token, so that calls at different positions share their clauses.
Step Resolution::pattern_of(Term arguments, Term& pattern) {
  constexpr size_t kMostCompounds = 12;
  Heap& heap = context_.heap;
  for (uint32_t i = 0; i < arguments.arity(); ++i) {
    const Term argument = arguments.arg(i);
    if (is_abstracted(argument) ||
        (is_unread(argument) && number_of(argument) != context_.options.blocked_state))
      return Step::demand(argument);
  }
  pattern = heap.compound(arguments.functor());
  copied_.assign(1, {arguments, pattern});
  for (size_t next = 0; next < copied_.size(); ++next) {
    const auto [term, copy] = copied_[next];
    const bool is_tokens = context_.tokens.length_of_rest(term) != kNone;
    for (uint32_t i = 0; i < (is_tokens ? 1 : term.arity()); ++i) {
      Term part = term.arg(i);
      if (part.is_variable()) continue;
      if (part.is_compound()) {
        if (copied_.size() > kMostCompounds || context_.host.name_of(part.functor()).is_nothing())
          continue;
        copied_.push_back({part, heap.compound(part.functor())});
        part = copied_.back().right;
      }
      set_argument(copy, i, part);
    }
  }
  return Step::go_on();
}

// All heads are matched before any is chosen, so that the call as a whole makes the demand, and can
// be run on the node. But a search inside a guard tries the clauses that it can before it demands
// an abstracted argument, since the rest of it may then be left to the caller.
Step Resolution::choose_clause(const Frame& frame, const Clause* from) {
  const Clause* first = nullptr;
  const Clause* second = nullptr;
  for (const Clause* clause = from; clause != nullptr; clause = clause->next) {
    if (clash_near_top<3>(clause->head(), frame.arguments)) continue;
    const Step step = unifier_.match(*clause, frame.arguments);
    if (step.fails()) continue;
    if (step.demands() &&
        (first == nullptr || !search_.state().is_in_guard() || !is_abstracted(step.unknown)))
      return step;
    if (second == nullptr) (first == nullptr ? first : second) = clause;
    if (second != nullptr && frame.goal.from != nullptr) break;
  }
  return first == nullptr ? Step::fail() : enter(frame, *first, second);
}

// Returns the choice point, or null if it has left a branch or nothing. Each step of a search gets
// one even if it has no other clause, so that the demand policy can take the search up from there.
const ChoicePoint* Resolution::leave_choice(const Frame& frame, const Clause& clause,
                                            const Clause* later) {
  State& state = search_.state();
  Predicate& predicate = frame.predicate();
  const bool is_search =
      predicate.hints.is_recursive && (frame.goal.from != nullptr || predicate.is_guard);
  if (!clause.has_guard() && !(state.is_in_guard() && (later != nullptr || is_search))) {
    if (later == nullptr) return nullptr;
    state.goals = search_.with_goal(frame, {&predicate, later});
    search_.push_branch(Branch::kGoals);
    return nullptr;
  }
  // One such mark does for a tail recursion.
  if (const ChoicePoint* last = state.choice_point; !clause.has_guard() && later == nullptr &&
                                                    last->is_idle() && !last->is_barrier &&
                                                    last->state.goals->goal.predicate == &predicate)
    state.choice_point = last->state.choice_point;
  state.goals = search_.with_goal(frame, {&predicate, &clause});
  const Goal instead =
      later != nullptr ? Goal{&predicate, later} : Goal{context_.program.own(Operation::kFail)};
  return search_.new_choice_point({state, instead, clause.has_guard()});
}

Step Resolution::enter(const Frame& frame, const Clause& clause, const Clause* later) {
  State& state = search_.state();
  const ChoicePoint* point = leave_choice(frame, clause, later);
  if (later != nullptr || frame.goal.from != nullptr || context_.options.records_all_clauses)
    search_.note_choice(clause.id);
  if (point != nullptr) state.choice_point = point;
  state.score.add(clause.score, context_.store());
  ++state.steps;

  const Cell* cells = instantiate(context_.heap, clause.terms);
  const Frame* goals = frame.next;
  for (size_t i = clause.goals.size(); i-- > 0;) {
    const Term arguments = Term::at(cells + 1 + i);
    if (i == 0 && clause.has_guard()) {
      const bool may_cut = clause.kind == Clause::kMayCut;
      Frame commit{{context_.program.own(may_cut ? Operation::kCommitIfCut : Operation::kCommit)},
                   may_cut ? context_.heap.tuple({arguments.arg(0)}) : context_.heap.tuple({}),
                   goals};
      commit.barrier = point;
      goals = search_.new_frame(commit);
    }
    goals = search_.new_frame({{clause.goals[i]}, arguments, goals, &frame, frame.depth + 1});
  }
  state.goals = goals;
  const Term head = Term::at(cells);
  const Step step = unifier_.unify(head, frame.arguments);
  if (step.demands()) state.goals = unification(head, frame.arguments, goals, &frame);
  return step;
}

const Frame* Resolution::unification(Term a, Term b, const Frame* next, const Frame* parent) {
  return search_.new_frame(
      {{context_.program.own(Operation::kUnify)}, context_.heap.tuple({a, b}), next, parent});
}

Step Resolution::unify_and_proceed(const Frame& frame, Term a, Term b) {
  const Step step = unifier_.unify(a, b);
  if (step.demands() && frame.goal.operation() != Operation::kUnify)
    search_.state().goals = unification(a, b, frame.next, frame.parent);
  return step.goes_on() ? search_.proceed(frame) : step;
}

}  // namespace packsem::goals
