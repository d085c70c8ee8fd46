#include "parse/key_unifier.h"

#include <algorithm>

namespace packsem {
namespace {

std::array<Mask, kFirstSlot> masks_with_head(Mask head) {
  return {Masks::kAll, Masks::kAll, Masks::kAll, Masks::kAll, head};
}

// Constraints that pile up are not about to be decided, and would split every key.
constexpr size_t kMaxOpenConstraints = 3;

size_t length_of(Term list) {
  size_t length = 0;
  for (; list.is_compound(); list = list.arg(1)) ++length;
  return length;
}

}  // namespace

void KeyUnifier::load(const Key& key) {
  const Cell* cells = heap_.instantiate(key.block);
  roots_.clear();
  for (uint32_t root = 0; root < key.block.roots; ++root) roots_.push_back(Term::at(cells + root));
  // Keys that differed in a known token would only repeat the same work for each word.
  if (roots_[kNextToken].is_interned()) roots_[kNextToken] = Term();
}

// Cuts the roots down to their masks. The caller has begun the abstractor.
const Key* KeyUnifier::abstract(Span<Term> roots, Span<const Mask> masks) {
  abstractor_.add_hidden(std::exchange(roots[kHidden], Term()));
  for (size_t root = kHead; root < roots.size(); ++root)
    roots[root] = abstractor_.cut(roots[root], masks[root]);
  roots[kHidden] = abstractor_.hidden_list(roots);
  if (!roots[kConstraints].is_nothing() &&
      !abstractor_.hidden_in(roots[kHidden], roots[kConstraints]).empty()) {
    throw NeedsWholeTerms();
  }
  return keys_.intern(freezer_.freeze(roots));
}

const Key* KeyUnifier::start_key(Term start, Term unknown, Term constraints) {
  const Classification::Key& key = tables_.classification.keys[0];
  if (key.at_call == Masks::kNothing) return nullptr;
  const Heap::Scope scope(heap_);
  abstractor_.begin(key.is_tracked, Abstractor::Categories::kNothing);
  if (tables_.level != Level::kWholeCalls || !key.is_tracked) {
    abstractor_.hide_variables_of(unknown);
    constraints = Term();
  }
  std::array<Term, kFirstSlot> roots = {Term(), constraints, constraints, Term(),
                                        tables_.key_term(heap_, 0, start)};
  return abstract(roots, masks_with_head(key.at_call));
}

const Key* KeyUnifier::call_key(uint32_t rule, const Key& state, uint32_t callee) {
  const Classification::Key& key = tables_.classification.keys[callee];
  const Heap::Scope scope(heap_);
  load(state);
  const bool has_whole_call = tables_.keyed_rules[rule].is_tracked && !key.is_tracked;
  const Term call = has_whole_call ? roots_.back().arg(0) : roots_.back();
  std::array<Term, kFirstSlot> roots = {roots_[kHidden], roots_[kConstraints], roots_[kConstraints],
                                        Term(), call};
  abstractor_.begin(key.is_tracked, Abstractor::Categories::kNothing);
  return abstract(roots, masks_with_head(key.at_call));
}

const Key* KeyUnifier::unknown_call_key(uint32_t callee) {
  const Classification::Key& key = tables_.classification.keys[callee];
  const Heap::Scope scope(heap_);
  std::array<Term, kFirstSlot> roots;
  roots[kHead] = heap_.compound(Functor::tuple(key.arguments.size()));
  abstractor_.begin(key.is_tracked, Abstractor::Categories::kNothing);
  abstractor_.hide_variables_of(roots[kHead]);
  return abstract(roots, masks_with_head(key.at_call));
}

const Key* KeyUnifier::answer_key(uint32_t nonterminal, const Key* state) {
  const Classification::Key& key = tables_.classification.keys[nonterminal];
  if (state == nullptr || key.at_exit == Masks::kNothing) return nullptr;
  if (key.is_tracked) return state;
  const Heap::Scope scope(heap_);
  load(*state);
  abstractor_.begin(false);
  return abstract(roots_, masks_with_head(key.at_exit));
}

KeyUnifier::Keys KeyUnifier::enter(uint32_t rule, const Key* call) {
  const Key* const& first_state = tables_.keyed_rules[rule].first_state;
  if (call == nullptr) return {&first_state, 1};
  const Heap::Scope scope(heap_);
  load(*first_state);
  const Cell* cells = heap_.instantiate(call->block);
  if (!heap_.unify(roots_[kHead], Term::at(cells + kHead))) return {};
  roots_[kConstraints] = Term::at(cells + kConstraints);
  roots_[kCallerConstraints] = Term::at(cells + kCallerConstraints);
  return next_states(rule, Term::at(cells + kHidden));
}

KeyUnifier::Keys KeyUnifier::scan(uint32_t rule, const Key& state, const Automaton::Arc& arc) {
  const Heap::Scope scope(heap_);
  load(state);
  const Term token = arc.is_ground() ? arc.token : Term::at(heap_.instantiate(*arc.pattern));
  return heap_.unify(take_slot(), token) ? next_states(rule) : Keys();
}

// The token is hidden, so that number(Token) is not run on a variable, which would fail.
KeyUnifier::Keys KeyUnifier::scan_next_token(uint32_t rule, const Key& state, uint32_t reader) {
  const Heap::Scope scope(heap_);
  load(state);
  const Term token = take_slot();
  const Term pair = heap_.tuple({token, reader == kNone ? Term() : Term::constant(reader + 1)});
  roots_[kNextToken] = pair;
  return next_states(rule, Term(), token);
}

KeyUnifier::Keys KeyUnifier::complete(uint32_t rule, const Key& state, uint32_t callee,
                                      const Key* answer) {
  const Heap::Scope scope(heap_);
  load(state);
  Term call = take_slot();
  Term to_hide;
  if (tables_.keyed_rules[rule].is_tracked && !tables_.classification.keys[callee].is_tracked) {
    to_hide = call;
    call = call.arg(0);
  }
  if (answer == nullptr) return next_states(rule, Term(), to_hide);
  const Cell* cells = heap_.instantiate(answer->block);
  if (!heap_.unify(Term::at(cells + kHead), call) ||
      !heap_.unify(Term::at(cells + kCallerConstraints), roots_[kConstraints])) {
    return {};
  }
  roots_[kConstraints] = Term::at(cells + kConstraints);
  if (!Term::at(cells + kNextToken).is_interned())
    roots_[kNextToken] = Term::at(cells + kNextToken);
  return next_states(rule, Term::at(cells + kHidden), to_hide);
}

KeyUnifier::Keys KeyUnifier::accept(uint32_t rule, const Key& state,
                                    const chart::Solution& solution) {
  const Heap::Scope scope(heap_);
  load(state);
  const Cell* cells = heap_.instantiate(*solution.terms);
  if (!heap_.unify(Term::at(cells), take_slot()) ||
      !heap_.unify(Term::at(cells + 1), roots_[kConstraints])) {
    return {};
  }
  roots_[kConstraints] = Term::at(cells + 2);
  return next_states(rule);
}

KeyUnifier::Keys KeyUnifier::postpone(uint32_t rule, const Key& state) {
  const Heap::Scope scope(heap_);
  load(state);
  return next_states(rule, Term(), take_slot());
}

// Wakes the constraints, and makes keys of roots_.
KeyUnifier::Keys KeyUnifier::next_states(uint32_t rule, Term more_hidden, Term to_hide) {
  const Tables::KeyedRule& keyed = tables_.keyed_rules[rule];
  const auto add_state = [&](Span<Term> roots) {
    if (!keyed.is_tracked) return results_.push_back(keys_.intern(freezer_.freeze(roots)));
    abstractor_.begin(true);
    abstractor_.add_hidden(more_hidden);
    abstractor_.hide_variables_of(to_hide);
    results_.push_back(abstract(roots, keyed.masks));
  };
  results_.clear();
  if (roots_[kConstraints].is_nothing()) {
    add_state(roots_);
    return results_;
  }
  GoalRunner::Request request;
  request.constraints = roots_[kConstraints];
  for (const GoalRunner::Solution& solution : runner_.run(request, heap_)) {
    const Heap::Scope scope(heap_);
    heap_.unify(solution.old_constraints, request.constraints);
    const Span<Term> roots = heap_.arena().copy(roots_);
    roots[kConstraints] = solution.new_constraints;
    add_state(roots);
  }
  return results_;
}

bool KeyUnifier::has_its_inputs(const Goal& goal, Term variables) {
  for (uint32_t i = 0; i < goal.modes.size(); ++i) {
    const Term value = variables.arg(i);
    const bool needs_all = goal.modes[i] == Mode::kInput || goal.modes[i] == Mode::kKnown;
    if (needs_all ? !value.is_interned() : goal.modes[i] == Mode::kSymbol && value.is_variable())
      return false;
  }
  return true;
}

Span<chart::Solution> KeyUnifier::solve(const Tables::Edge& edge, const Key& state,
                                        const chart::Item& item) {
  const Goal& goal = tables_.rules.goals[edge.symbol];
  const Heap::Scope scope(heap_);
  load(state);
  const Term given = roots_.back();
  const Term variables = heap_.compound(given.functor());
  for (uint32_t i = 0; i < goal.modes.size(); ++i) {
    if (goal.modes[i] != Mode::kFresh) given.arg(i).store_in(variables.cell() + 1 + i);
  }
  if (!has_its_inputs(goal, variables) &&
      (!tables_.keyed_rules[edge.rule].is_tracked ||
       !abstractor_.hidden_in(roots_[kHidden], variables).empty()))
    throw Imprecise(edge.symbol);

  GoalCall call{edge.symbol,
                goal.is_impure ? item.call->origin : 0,
                item.position,
                edge.step->is_tail && item.call->must_end,
                blocks_.intern(freezer_.freeze({variables, roots_[kConstraints]})),
                {}};
  const uint64_t hash = mix(mix(mix(call.goal, call.arguments), call.position), call.origin);
  const auto same = [&](const GoalCall& known) {
    return known.goal == call.goal && known.origin == call.origin &&
           known.position == call.position && known.must_end == call.must_end &&
           known.arguments == call.arguments;
  };
  return goal_calls_
      .find_or_insert(hash, same,
                      [&] {
                        call.solutions = run(call);
                        return call;
                      })
      .solutions;
}

Span<chart::Solution> KeyUnifier::run(const GoalCall& call) {
  const Vector<GoalRunner::Solution> found = solutions_of(call, heap_.instantiate(*call.arguments));
  const Span<chart::Solution> solutions(solutions_.allocate<chart::Solution>(found.size()),
                                        found.size());
  for (uint32_t number = 0; number < found.size(); ++number) {
    const GoalRunner::Solution& one = found[number];
    if (!one.token_after_prefix.is_nothing()) {
      solutions[number] = {blocks_.intern(freezer_.freeze({one.token_after_prefix})), kNone, number,
                           0};
      continue;
    }
    check_constraints(one);
    Position end = call.position;
    for (uint32_t read = 0; read < one.tokens_read; ++read) end = positions_.after(end);
    for (size_t back = one.pushed_back.size(); back-- > 0;)
      end = positions_.push_back(one.pushed_back[back], end);
    const Block terms = freezer_.freeze({one.variables, one.old_constraints, one.new_constraints});
    solutions[number] = {blocks_.intern(terms), end, number, one.score};
  }
  return solutions;
}

// `arguments` are the goal's variables and the constraints so far.
Vector<GoalRunner::Solution> KeyUnifier::solutions_of(const GoalCall& call, const Cell* arguments) {
  const Goal& goal = tables_.rules.goals[call.goal];
  const Term variables = Term::at(arguments);
  const Term constraints = Term::at(arguments + 1);
  if (goal.pushes_its_token) {
    if (!variables.arg(0).is_interned()) throw Imprecise(call.goal);
    const Span<const Term> token(heap_.arena().make(variables.arg(0)), 1);
    return {{variables, constraints, constraints, true, 0, token}};
  }
  // A lattice has no one list to give to the goal.
  if (goal.reads_tokens && !positions_.input().is_list() && !is_prefix_) throw Imprecise(call.goal);
  const Cell* code = heap_.instantiate(goal.code);
  heap_.unify(Term::at(code), variables);
  scratch_.clear();
  for (Position at = call.position; goal.reads_tokens && positions_.is_pushed(at);
       at = positions_.after(at)) {
    scratch_.push_back(positions_.pushed_arc(at).token);
  }
  return runner_.run(
      {Term::at(code + 1), variables, constraints, goal.reads_tokens, scratch_,
       positions_.state_of(call.position), call.must_end, goal.rule, call.goal, most_solutions_},
      heap_);
}

void KeyUnifier::check_constraints(const GoalRunner::Solution& solution) const {
  if (solution.new_constraints.is_nothing() && solution.only_disequalities) return;
  if (is_prefix_) throw NeedsWholeTerms();
  if (tables_.level == Level::kWholeCalls) return;
  // The forest does not record what a constraint binds when it wakes, and dif/2 binds nothing.
  if (!solution.only_disequalities || !tables_.classification.tracks_everything ||
      length_of(solution.new_constraints) > kMaxOpenConstraints)
    throw NeedsWholeTerms();
}

}  // namespace packsem
