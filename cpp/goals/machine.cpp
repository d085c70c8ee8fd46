#include "goals/machine.h"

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

Machine::Machine(Host& host, Heap& heap, GroundStore& store, Term tokens, bool skips_cycles)
    : host_(host),
      heap_(heap),
      skips_cycles_(skips_cycles),
      freezer_(heap, store),
      sentence_(tokens, host),
      nodes_(heap, freezer_, store) {}

Answer Machine::solve(Predicate& predicate, Term arguments, Term wanted) {
  try {
    return attempt(predicate, arguments, wanted);
  } catch (const Unfolding&) {
    state_ = State();
    choices_.clear();
    tasks_.clear();
    incomplete_.clear();
    table_by_key_ = PairMap<Table*>();
    tables_.clear();
  }
  return attempt(predicate, arguments, wanted);
}

Answer Machine::attempt(Predicate& predicate, Term arguments, Term wanted) {
  const Heap::Scope scope(heap_);
  Table& top = tables_.emplace_back();
  const Term none = heap_.tuple({});
  top.key = blocks_.intern(
      freezer_.freeze({none, heap_.tuple({wanted}), host_.empty_list, none, arguments}));
  top.goals = {parts_.make(Goal{&predicate}), 1};
  top.tokens_left = sentence_.length();
  state_ = State();
  start(top);
  run();
  if (top.results.empty()) return {};
  const Answer& answer = top.results[0]->answer;
  const Cell* cells = heap_.instantiate(answer.terms);
  const Block terms = freezer_.freeze({Term::at(cells).arg(1).arg(0), Term::at(cells + 1)});
  return {copy_block(terms, parts_), answer.node};
}

void Machine::run() {
  for (Next next = Next::kGoOn; state_.table != nullptr;) {
    Budget::tick(4);
    if (next == Next::kGoOn) {
      next = state_.goals == nullptr ? finish() : step();
    } else if (next == Next::kFail) {
      next = backtrack() ? Next::kGoOn : Next::kFail;
    } else {
      next = look(next);
    }
  }
}

Machine::Next Machine::step() {
  const Frame& frame = *state_.goals;
  if (frame.goal.from != nullptr) return choose_clause(frame, frame.goal.from);
  Predicate& predicate = *frame.goal.predicate;
  if (predicate.operation == Operation::kUnread) {
    bool reads_tokens = false;
    for (uint32_t i = 0; i < frame.arguments.arity(); ++i) {
      const Term argument = frame.arguments.arg(i);
      reads_tokens |= argument.is_compound() && sentence_.length_of_rest(argument) != kNone;
    }
    program_.read(predicate, reads_tokens);
  }
  return predicate.operation == Operation::kClauses ? call(frame) : builtin(frame);
}

Machine::Next Machine::call(const Frame& frame) {
  Predicate& predicate = *frame.goal.predicate;
  if (!frame.is_tabled_already) {
    if (predicate.is_left_recursive_guard)
      return call_table(Table::kLeftRecursiveGuard, {{}, {}, frame.next});
    if (is_phrase(frame)) {
      const Next next = state_.retry == nullptr ? call_phrase(frame) : check_left_recursion(frame);
      if (next != Next::kGoOn || state_.goals != &frame) return next;
    }
  }
  if (!predicate.is_recursive) note_recursion(frame);
  if (frame.depth > checked_depth_) refuse_cyclic_arguments(frame);
  for (uint32_t i = 0; i < 32 && predicate.descends >> i != 0; ++i) {
    if ((predicate.descends >> i & 1U) == 0) continue;
    const Term hole = hole_within(frame.arguments.arg(i));
    if (!hole.is_nothing()) return wait_for(hole, Next::kDescend);
  }
  if (!predicate.is_large) return choose_clause(frame, predicate.clauses);
  Term pattern;
  const Next next = pattern_of(frame.arguments, pattern);
  return next != Next::kGoOn ? next
                             : choose_clause(frame, program_.clauses_for(predicate, pattern));
}

// A built-in such as ground/1 ends on a cyclic term, and its model does not. Any other recursion
// does here what it does in Prolog.
void Machine::refuse_cyclic_arguments(const Frame& frame) {
  checked_depth_ *= 2;
  terms_.clear();
  for (const Frame* call = &frame; call != nullptr && terms_.size() < kMostAncestors;
       call = call->parent) {
    const Predicate& predicate = *call->goal.predicate;
    if (!predicate.is_model && !predicate.name.is_nothing()) return;
    terms_.push_back(call->arguments);
  }
  refuse_cycles(terms_);
}

void Machine::note_recursion(const Frame& frame) {
  const Frame* ancestor = frame.parent;
  for (uint32_t up = 0; ancestor != nullptr && ancestor->goal.predicate != frame.goal.predicate;
       ancestor = ancestor->parent) {
    if (++up == kMostAncestors) return;
  }
  if (ancestor == nullptr) return;
  for (const Frame* between = &frame; between != ancestor; between = between->parent)
    between->goal.predicate->is_recursive = true;
}

// All heads are looked at before any is chosen, so that the call as a whole meets the hole. But a
// search does what it can before it hands the rest back.
Machine::Next Machine::choose_clause(const Frame& frame, const Clause* from) {
  std::array<const Clause*, 2> first = {};
  for (const Clause* clause = from; clause != nullptr; clause = clause->next) {
    if (clash_near_top<3>(clause->terms.root(0), frame.arguments)) continue;
    const Next next = match(*clause, frame.arguments);
    if (next == Next::kFail) continue;
    if (next != Next::kGoOn &&
        (first[0] == nullptr || state_.retry == nullptr || !is_secret(awaited_)))
      return next;
    if (first[1] == nullptr) first[first[0] == nullptr ? 0 : 1] = clause;
    if (first[1] != nullptr && frame.goal.from != nullptr) break;
  }
  return first[0] == nullptr ? Next::kFail : enter(frame, *first[0], first[1]);
}

// Fails if the head clashes with the arguments, or its first goal is a type test that they fail.
// A clash anywhere saves a look.
Machine::Next Machine::match(const Clause& clause, Term arguments) {
  Term unknown;
  const Term head = clause.terms.root(0);
  const Operation test = clause.goals.empty() ? Operation::kFail : clause.goals[0]->operation;
  const Term tested = test == Operation::kAtomic || test == Operation::kCompound
                          ? clause.terms.root(1).arg(0)
                          : Term();
  Fuel fuel(head);
  for (pairs_.assign(1, {head, arguments}); !pairs_.empty(); fuel.burn()) {
    const auto [patterns, terms] = pop(pairs_);
    for (uint32_t i = 0; i < patterns.arity(); ++i) {
      const Term pattern = patterns.arg(i);
      if (pattern.is_variable() && pattern != tested) continue;
      const Term term = terms.arg(i);
      if (term.is_variable()) {
        if (is_free(term) || pattern.is_variable()) continue;
        if (surely_differ(term, pattern)) return Next::kFail;
        if (unknown.is_nothing()) unknown = term;
      } else if (pattern.is_variable()) {
        if (term.is_compound() != (test == Operation::kCompound)) return Next::kFail;
      } else if (pattern != term) {
        if (symbol_of(pattern) != symbol_of(term) || (pattern.is_interned() && term.is_interned()))
          return Next::kFail;
        pairs_.emplace_back(pattern, term);
      }
    }
  }
  return unknown.is_nothing() ? Next::kGoOn : wait_for(unknown);
}

Machine::Next Machine::enter(const Frame& frame, const Clause& clause, const Clause* later) {
  const bool is_choice = later != nullptr || frame.goal.from != nullptr;
  const Retry* barrier = nullptr;
  const bool is_search =
      frame.goal.predicate->is_recursive && (is_choice || frame.goal.predicate->is_guard);
  if (clause.has_guard || (state_.retry != nullptr && (later != nullptr || is_search))) {
    // One mark does for a tail recursion.
    if (!clause.has_guard && later == nullptr && state_.retry->is_idle() &&
        !state_.retry->is_barrier &&
        state_.retry->state.goals->goal.predicate == frame.goal.predicate)
      state_.retry = state_.retry->state.retry;
    state_.goals = replaced(frame, {frame.goal.predicate, &clause});
    const Goal instead = later != nullptr ? Goal{frame.goal.predicate, later} : Goal{&fail_};
    barrier = heap_.arena().make(Retry{state_, instead, clause.has_guard});
  } else if (later != nullptr) {
    state_.goals = replaced(frame, {frame.goal.predicate, later});
    push_choice(Choice::kRetry);
  }
  if (is_choice) note_choice(clause.number);
  if (barrier != nullptr) state_.retry = barrier;
  state_.score.add(clause.score, freezer_.store());
  ++state_.steps;

  const Cell* cells = instantiate(heap_, clause.terms);
  const Frame* goals = frame.next;
  for (size_t i = clause.goals.size(); i-- > 0;) {
    if (i == 0 && clause.has_guard)
      goals = new_frame({{&commit_}, heap_.tuple({}), goals, nullptr, 0, false, barrier});
    goals = new_frame({{clause.goals[i]}, Term::at(cells + 1 + i), goals, &frame, frame.depth + 1});
  }
  state_.goals = goals;
  const Next next = unify(Term::at(cells), frame.arguments);
  if (next == Next::kLook)
    state_.goals = unification(Term::at(cells), frame.arguments, goals, &frame);
  return next;
}

const Frame* Machine::replaced(Frame frame, Goal goal) {
  frame.goal = goal;
  return new_frame(frame);
}

const Frame* Machine::unification(Term a, Term b, const Frame* next, const Frame* parent) {
  return new_frame({{&unify_}, heap_.tuple({a, b}), next, parent});
}

// What needs a look is left for last, since a clash may save it.
Machine::Next Machine::unify(Term a, Term b) {
  Term unknown;
  Fuel fuel(a, b);
  for (pairs_.assign(1, {a, b}); !pairs_.empty(); fuel.burn()) {
    const Term x = pairs_.back().first.resolved();
    const Term y = pop(pairs_).second.resolved();
    if (x == y) continue;
    if (is_free(x)) {
      bind(x, y);
    } else if (is_free(y)) {
      bind(y, x);
    } else if (x.is_variable() || y.is_variable()) {
      if (surely_differ(x, y)) return Next::kFail;
      if (unknown.is_nothing()) unknown = x.is_variable() ? x : y;
    } else if (symbol_of(x) != symbol_of(y) || (x.is_interned() && y.is_interned())) {
      return Next::kFail;
    } else {
      for (uint32_t i = x.arity(); i-- > 0;) pairs_.emplace_back(x.arg(i), y.arg(i));
    }
  }
  return unknown.is_nothing() ? Next::kGoOn : wait_for(unknown);
}

// One of the two is a hole or a secret.
bool Machine::surely_differ(Term a, Term b) {
  if (!a.is_variable()) std::swap(a, b);
  return !b.is_variable() && keys_.rules_out(a, b, state_.slots, state_.table->secrets);
}

void Machine::bind(Term variable, Term value) {
  heap_.bind(variable, value);
  if (state_.retry != nullptr)
    state_.bound = heap_.arena().make(Link<Cell*>{variable.cell(), state_.bound});
}

Machine::Next Machine::proceed(const Frame& frame) {
  state_.goals = frame.next;
  ++state_.steps;
  return Next::kGoOn;
}

Machine::Next Machine::wait_for(Term unknown, Next how) {
  awaited_ = unknown;
  return how;
}

void Machine::note_choice(uint32_t item) {
  if (state_.retry == nullptr)
    state_.trace = heap_.arena().make(Link<uint32_t>{item, state_.trace});
}

}  // namespace packsem::goals
