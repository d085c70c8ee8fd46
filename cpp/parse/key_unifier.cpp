#include "parse/key_unifier.h"

#include <algorithm>

namespace packsem {
namespace {

std::array<Mask, kFirstSlot> masks_with_head(Mask head) {
  return {Masks::kAll, Masks::kAll, Masks::kAll, head};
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
}

// The abstractor has begun.
const Key* KeyUnifier::abstract(Span<Term> roots, Span<const Mask> masks) {
  abstractor_.add_hidden(std::exchange(roots[kHidden], Term()));
  for (size_t root = kHead; root < roots.size(); ++root)
    roots[root] = abstractor_.cut(roots[root], masks[root]);
  roots[kHidden] = abstractor_.hidden_list(roots);
  if (!roots[kConstraints].is_nothing() &&
      !abstractor_.hidden_in(roots[kHidden], roots[kConstraints]).empty()) {
    throw Imprecise();
  }
  return keys_.intern(freezer_.freeze(roots));
}

const Key* KeyUnifier::start_key(Term start, Term unknown, Term constraints) {
  const Classification::Key& key = tables_.classification.keys[0];
  if (key.at_call == Masks::kNothing) return nullptr;
  const Heap::Scope scope(heap_);
  abstractor_.begin(key.is_tracked);
  if (tables_.level != Level::kWholeCalls || !key.is_tracked) {
    abstractor_.hide_variables_of(unknown);
    constraints = Term();
  }
  std::array<Term, kFirstSlot> roots = {Term(), constraints, constraints,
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
                                        call};
  abstractor_.begin(key.is_tracked);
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

KeyUnifier::Keys KeyUnifier::scan(uint32_t rule, const Key& state, Term token) {
  const Heap::Scope scope(heap_);
  load(state);
  return heap_.unify(take_slot(), token) ? next_states(rule) : Keys();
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
  return next_states(rule, Term::at(cells + kHidden), to_hide);
}

KeyUnifier::Keys KeyUnifier::accept(uint32_t rule, const Key& state, const chart::Fact& fact) {
  const Heap::Scope scope(heap_);
  load(state);
  const Cell* cells = heap_.instantiate(*fact.terms);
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

Span<chart::Fact> KeyUnifier::solve(const Tables::Edge& edge, const Key& state,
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
    throw Imprecise();

  GoalCall call{edge.symbol,
                goal.is_impure ? item.call->origin : 0,
                item.place,
                edge.step->is_tail && item.call->must_end,
                blocks_.intern(freezer_.freeze({variables, roots_[kConstraints]})),
                {}};
  const uint64_t hash = mix(mix(mix(call.goal, call.arguments), call.place), call.origin);
  const auto same = [&](const GoalCall& known) {
    return known.goal == call.goal && known.origin == call.origin && known.place == call.place &&
           known.must_end == call.must_end && known.arguments == call.arguments;
  };
  return goal_calls_
      .find_or_insert(hash, same,
                      [&] {
                        call.facts = run(call);
                        return call;
                      })
      .facts;
}

Span<chart::Fact> KeyUnifier::run(const GoalCall& call) {
  const Goal& goal = tables_.rules.goals[call.goal];
  const Cell* code = heap_.instantiate(goal.code);
  const Cell* arguments = heap_.instantiate(*call.arguments);
  heap_.unify(Term::at(code), Term::at(arguments));
  scratch_.clear();
  for (Place place = call.place; goal.reads_tokens && place > input_.end();
       place = input_[place].next) {
    scratch_.push_back(input_[place].token);
  }
  const Vector<GoalRunner::Solution> solutions =
      runner_.run({Term::at(code + 1), Term::at(arguments), Term::at(arguments + 1),
                   goal.reads_tokens, scratch_, input_[call.place].index, call.must_end, goal.rule},
                  heap_);

  const Span<chart::Fact> facts(facts_.allocate<chart::Fact>(solutions.size()), solutions.size());
  for (size_t i = 0; i < solutions.size(); ++i) {
    const GoalRunner::Solution& solution = solutions[i];
    // The forest does not record what a constraint binds when it wakes.
    if (!solution.only_disequalities && tables_.level != Level::kWholeCalls)
      throw NeedsWholeTerms();
    if (!solution.new_constraints.is_nothing() && !tables_.classification.tracks_everything)
      throw Imprecise();
    if (tables_.level != Level::kWholeCalls &&
        length_of(solution.new_constraints) > kMaxOpenConstraints)
      throw NeedsWholeTerms();
    Place end = call.place;
    for (uint32_t read = 0; read < solution.tokens_read; ++read) end = input_[end].next;
    for (size_t back = solution.pushed_back.size(); back-- > 0;)
      end = input_.push_back(solution.pushed_back[back], end);
    const Block terms =
        freezer_.freeze({solution.variables, solution.old_constraints, solution.new_constraints});
    facts[i] = {blocks_.intern(terms), end, solution.score};
  }
  return facts;
}

}  // namespace packsem
