#include "goals/answers.h"

#include <algorithm>

namespace packsem::goals {
namespace {

// Counts a shared part as often as it occurs, and a stored part as one cell.
bool has_more_cells(Term term, size_t most, Vector<Term>& pending) {
  size_t cells = 0;
  for (pending.assign(1, term); !pending.empty() && cells <= most;) {
    const Term part = pop(pending);
    if (part.tag() != kCompound) continue;
    cells += 1 + part.arity();
    for (uint32_t i = 0; i < part.arity() && cells <= most; ++i) pending.push_back(part.arg(i));
  }
  return cells > most;
}

}  // namespace

Answers::Answers(Context& context, Search& search, TableSpace& tables, Order& order)
    : context_(context),
      heap_(context.heap),
      search_(search),
      tables_(tables),
      order_(order),
      faults_{{Fault::kBeyondHorizon}},
      horizon_(256 + 4 * std::min(kNone / 8, context.tokens.most_tokens())) {}

// Outcomes

Step Answers::succeed() {
  const State& state = search_.state();
  const Table& table = *state.table;
  Result result;
  kind_.clear();
  if (table.kind == Table::kSplit) {
    const Term value = state.key.variables().arg(table.demanded);
    if (is_hole(value)) return Step::split(value);
    describe_split();
  } else if (table.kind == Table::kPhrase) {
    if (const Step step = describe_phrase(result); !step.goes_on()) return step;
  } else if (table.kind == Table::kGuard || table.kind == Table::kGuardOnce) {
    if (const Step step = describe_guard(result); !step.goes_on()) return step;
  }
  record(result, {});
  return search_.abandon();
}

Outcomes* Answers::emit(Result result, Span<const Frame> residual) {
  kind_.clear();
  return record(result, residual);
}

void Answers::describe_split() {
  const State& state = search_.state();
  const Term value = state.key.variables().arg(state.table->demanded);
  kind_.push_back(is_abstracted(value)  ? value.cell()[-1]
                  : value.is_variable() ? 0
                                        : symbol_of(value));
}

Step Answers::describe_phrase(Result& result) {
  describe_rests(result);
  if (!context_.options.skips_cycles) return Step::go_on();
  const State& state = search_.state();
  // With tokens read ahead or empty arcs skipped, the state of the lattice is not the phrase's.
  if (const Automaton* lattice = context_.tokens.lattice();
      lattice != nullptr &&
      (lattice->has_empty_arcs() || !context_.tokens.is_at_state(result.distance) ||
       !context_.tokens.is_at_state(state.table->distance)))
    throw CannotFollow(CannotFollow::kLattice);
  const Step step = cycles_.check(state, result.distance);
  if (!step.goes_on()) return step;
  result.phrases = cycles_.phrases();
  for (const Block* phrase : result.phrases) kind_.push_back(word_of(phrase));
  return step;
}

Step Answers::describe_guard(Result& result) {
  const State& state = search_.state();
  if (state.table->predicate().may_cut) {
    const Term flag = state.key.arguments().arg(0);
    if (is_unknown(flag)) return Step::split(flag);
    result.cuts = flag == context_.host.true_atom;
  }
  describe_rests(result);
  return Step::go_on();
}

// The caller has to know where each list of tokens goes on, to find the next table.
void Answers::describe_rests(Result& result) {
  constexpr uint32_t kMostTokensAhead = 8;
  const State& state = search_.state();
  Tokens& tokens = context_.tokens;
  const Key frozen = state.table->frozen_key();
  const Term arguments = state.key.arguments();
  const uint32_t first = state.table->predicate().hints.tokens;
  const Term rest =
      first != kNone && first + 1 < arguments.arity() ? arguments.arg(first + 1) : Term();
  if (!state.unread().is_nothing()) result.distance = tokens.distance_of(number_of(state.unread()));
  for (uint32_t i = 0; i < frozen.variables().arity(); ++i) {
    // The tokens that it has read are packed like any other value.
    if (frozen.variables().arg(i) == frozen.unread()) continue;
    Term value = state.key.variables().arg(i);
    const uint32_t distance =
        value == rest ? tokens.locate(value).distance : tokens.distance_of_rest(value);
    kind_.push_back(distance);
    if (distance == kNone) continue;
    result.distance = std::max(result.distance, distance);
    for (uint32_t ahead = 0;
         tokens.lattice() != nullptr && value.is_compound() && ahead < kMostTokensAhead;
         ++ahead, value = value.arg(1))
      kind_.push_back(value.arg(0).is_interned() ? value.arg(0).bits() : 0);
  }
}

Outcomes* Answers::record(Result& result, Span<const Frame> residual) {
  const State& state = search_.state();
  const Table& table = *state.table;
  const bool is_fault = result.ending == Result::kFault;
  // The top has one result, so that its faults and solutions are in one order.
  if (table.kind == Table::kTop) result.ending = Result::kSuccess;
  result.has_effects = state.effects.has_any && table.node == nullptr && table.kind != Table::kTop;
  if (!state.unread().is_nothing() && !is_fault && table.kind != Table::kTop)
    result.input_state = number_of(state.unread());
  kind_.insert(kind_.end(),
               {result.ending, result.after_commit, result.has_effects, result.cuts,
                result.input_state, result.awaited.abstracted, result.awaited.argument});
  for (const Frame& frame : residual) frame.goal.append_to(kind_);
  Arena& arena = context_.nodes.arena();
  Outcomes* outcomes = tables_.outcomes_for(table, intern_words(kinds_, kind_), [&] {
    const Span<Goal> goals(arena.allocate<Goal>(residual.size()), residual.size());
    for (size_t i = 0; i < goals.size(); ++i) goals[i] = residual[i].goal;
    result.residual = goals;
    result.phrases = arena.copy(result.phrases.data(), result.phrases.size());
    return result;
  });
  if (outcomes == nullptr) return nullptr;

  const Values values = is_fault ? values_of_fault() : values_of_outcome(result, residual);
  terms_.assign(1, values.tuple);
  children_.clear();
  for (const Child* child : state.children) {
    terms_.push_back(child->arguments);
    children_.push_back(child->node);
  }
  Score score = state.score;
  if (state.path != nullptr) {
    score.add(state.path->score, context_.store());
    for (const Link<const Node*>* run = state.path->empty_runs; run != nullptr;
         run = run->previous) {
      terms_.push_back(heap_.tuple({}));
      children_.push_back(run->value);
    }
  }
  const Block terms = context_.freezer.freeze(terms_);
  outcomes->add({terms, arena.copy(children_), score, state.origin, whole_trace()},
                large_variables(Values{terms.root(0)}.variables(), terms));
  return outcomes;
}

Values Answers::values_of_outcome(const Result& result, Span<const Frame> residual) {
  const State& state = search_.state();
  Term abstracted = state.key.abstracted();
  if (result.input_state != kNone) {
    terms_.clear();
    for (uint32_t i = 0; i < abstracted.arity(); ++i) terms_.push_back(abstracted.arg(i));
    terms_.push_back(state.unread());
    abstracted = heap_.tuple(terms_);
  }
  terms_.clear();
  for (const Frame& frame : residual) terms_.push_back(frame.arguments);
  const Term globals = state.table->kind == Table::kTop ? context_.host.empty_list : state.globals;
  return Values::of(heap_, abstracted, wanted_variables(), globals, heap_.tuple(terms_));
}

// Only the number of the fault matters, which stands where the global variables would.
Values Answers::values_of_fault() {
  const State& state = search_.state();
  return Values::of(heap_, state.key.abstracted(), heap_.compound(state.key.variables().functor()),
                    state.globals, heap_.tuple({}));
}

// Without the continuation that the table has run, which would only be carried along.
Term Answers::wanted_variables() {
  const State& state = search_.state();
  const Table& table = *state.table;
  if (table.goals.empty() || !table.predicate().is_continuation()) return state.key.variables();
  const Term copy = as_tuple(heap_, state.key.variables());
  for (uint32_t i = 0; i < copy.arity(); ++i) {
    if (table.frozen_key().variables().arg(i) == table.frozen_key().arguments().arg(0))
      set_argument(copy, i, context_.host.empty_list);
  }
  return copy;
}

// Every phrase above would hold a copy of such a value in each alternative. For a list with
// variables that grows at each token, that would be quadratic. `variables` are frozen in `terms`.
uint64_t Answers::large_variables(Term variables, const Block& terms) {
  constexpr size_t kLargeInWord = 24;
  constexpr size_t kLargeInPhrase = 96;
  const State& state = search_.state();
  const size_t large = children_.empty() ? kLargeInWord : kLargeInPhrase;
  const auto has_one_reading = [](const Node* child) { return child->has_one_reading; };
  if (terms.size <= large || !context_.options.is_compact || state.table->node != nullptr ||
      state.table->kind == Table::kTop || state.table->predicate().hints.is_inspected ||
      !std::all_of(children_.begin(), children_.end(), has_one_reading))
    return 0;
  const uint32_t rest = state.table->predicate().hints.tokens + 1;
  const Term arguments = state.key.arguments();
  uint64_t bits = 0;
  for (uint32_t i = 0; i < std::min(variables.arity(), 64U); ++i) {
    const Term value = state.key.variables().arg(i);
    // A guard has its tokens in no particular argument.
    const bool is_rest = state.table->kind == Table::kPhrase
                             ? rest < arguments.arity() && value == arguments.arg(rest)
                             : context_.tokens.is_open();
    if (!is_rest && has_more_cells(variables.arg(i), large, terms_)) bits |= uint64_t{1} << i;
  }
  return bits;
}

// That of the alternative which the derivation began with, and then its own.
Span<const uint32_t> Answers::whole_trace() {
  const State& state = search_.state();
  const Table& table = *state.table;
  const Span<const uint32_t> earlier =
      table.node != nullptr ? table.node->alternatives[state.origin].trace : Span<const uint32_t>();
  size_t size = earlier.size() + (table.kind == Table::kAllSolutions ? 1 : 0);
  for (const Link<uint32_t>* item = state.trace; item != nullptr; item = item->previous) ++size;
  if (size == earlier.size()) return earlier;
  uint32_t* items = context_.nodes.arena().allocate<uint32_t>(size);
  uint32_t* next = items + size;
  for (const Link<uint32_t>* item = state.trace; item != nullptr; item = item->previous)
    *--next = item->value;
  if (table.kind == Table::kAllSolutions) *--next = kNextSegment;
  std::copy(earlier.begin(), earlier.end(), items);
  return {items, size};
}

// Faults

Step Answers::raise(const Fault& fault, uint32_t choice) {
  if (choice != kNone) search_.note_choice(choice);
  if (fault.kind != Fault::kBeyondHorizon) faults_.push_back(fault);
  return pass_on_fault(
      context_.host.index_term(fault.kind == Fault::kBeyondHorizon ? 1 : size32(faults_)));
}

Step Answers::pass_on_fault(Term number) {
  State& state = search_.state();
  if (state.table->speculation == Table::kCertain) fault(number).throw_now();
  const uint32_t solutions_before = state.solutions_passed;
  search_.leave_guards();
  if (solutions_before > 0) search_.note_choice(kSolutionItem + solutions_before);
  state.globals = number;
  Result result;
  result.ending = Result::kFault;
  emit(result);
  // Later clauses for the same readings would never have their turn, and might not end.
  for (;; search_.drop_branch()) {
    const Branch& branch = search_.latest_branch();
    const Span<const Child* const> children = branch.state.children;
    if (branch.kind != Branch::kGoals || branch.state.path != state.path ||
        children.size() > state.children.size() ||
        !std::equal(children.begin(), children.end(), state.children.begin()))
      return Step::fail();
  }
}

// Results

const Reading& Answers::first_reading(const Result& result) {
  const Node& node = *result.answer.node;
  if ((node.special_below & Node::kEndless) != 0)
    throw LimitTooLow(LimitTooLow::kVersionsOfAPhrase);
  if ((node.special_below & Node::kPostponed) != 0)
    throw CannotFollow(CannotFollow::kPostponedGoal);
  return *order_.nth(node, 0);
}

Step Answers::accept(Table& table, const Result& result, const Caller& caller) {
  State& state = search_.state();
  if (result.ending == Result::kFault && state.table->speculation == Table::kCertain)
    return accept_first_reading(table, result, caller);
  if (!result.failure_points.empty()) search_.pending_failure = &result;
  if (!result.suspensions.empty()) {
    ChoicePoint point{state, {context_.program.own(Operation::kResume)}, true};
    point.table = table.resumed.first != nullptr ? table.resumed.first : &table;
    point.caller = caller;
    point.suspended = &result;
    state.choice_point = heap_.arena().make(point);
  }
  const Cell* cells = instantiate(heap_, result.answer.terms);
  Child child{result.answer.node, Term::at(cells + 1), &result};
  if (caller.child != kNone) {
    const Child& base = *state.children[caller.child];
    child.splits = table.kind == Table::kSplit ? base.splits + 1 : 0;
    child.result = base.result;
  } else {
    state.effects.has_lasting = state.effects.are_interleaved = false;
  }
  if (is_without_choice(table, result)) {
    state.score.add(child.node->alternatives[0].score, context_.store());
  } else if (const uint32_t index = search_.open_child(caller.child, child);
             table.kind != Table::kSplit) {
    search_.note_choice(kChildItem + index);
    search_.note_choice(child.node->segments - 1);
  }
  const Values values{Term::at(cells)};
  if (result.ending == Result::kFault) return pass_on_fault(values.globals());
  link(table, result, values, caller);
  if (result.ending == Result::kFailure) return Step::fail();
  if (table.kind == Table::kSplit) return Step::go_on();
  const Frame* parent = result.residual.empty() ? nullptr : state.goals->parent;
  state.goals = caller.rest;
  add_residual_goals(result, values, parent);
  ++state.steps;
  return table.is_left_recursive && is_doomed(state.goals) ? Step::fail() : Step::go_on();
}

// Such a result would add nothing to the forest, nor to the order of its readings.
bool Answers::is_without_choice(const Table& table, const Result& result) const {
  const Node& node = *result.answer.node;
  return context_.options.is_compact && !context_.options.skips_cycles && table.node == nullptr &&
         table.status == Table::kComplete && table.results.size() == 1 && node.has_one_reading &&
         node.modes.empty() && node.alternatives[0].children.empty();
}

Step Answers::accept_first_reading(const Table& table, const Result& result, const Caller& caller) {
  State& state = search_.state();
  const Node& node = *result.answer.node;
  const Cell* cells = instantiate(heap_, result.answer.terms);
  const Values values{Term::at(cells)};
  // Spelling out what was hidden would copy it again at each level of nested guards.
  if (node.has_one_reading && node.special_below == Node::kHiding && node.outputs() > 0 &&
      result.ending == Result::kSuccess && state.table->node == nullptr) {
    search_.open_child(kNone, {&node, Term::at(cells + 1), &result});
  } else {
    const Reading& reading = first_reading(result);
    spell_out(heap_, context_.nodes, reading, Term::at(cells + 1));
    if (result.ending == Result::kFault) return pass_on_fault(values.globals());
    state.score.add(reading.score, context_.store());
  }
  link(table, result, values, caller);
  state.goals = caller.rest;
  ++state.steps;
  return Step::go_on();
}

void Answers::link(const Table& table, const Result& result, Values values, const Caller& caller) {
  State& state = search_.state();
  const uint32_t count = caller.abstracted.arity();
  for (uint32_t i = 0; i < count; ++i)
    heap_.bind(values.abstracted().arg(i), caller.abstracted.arg(i));
  if (table.input_state != kNone)
    link_unread(table, result,
                result.input_state != kNone ? values.abstracted().arg(count) : Term());
  for (uint32_t i = 0; i < caller.variables.arity(); ++i) {
    const Term variable = caller.variables.arg(i);
    const Term value = values.variables().arg(i);
    if (variable != value) {
      is_free(variable) && is_free(value) ? search_.bind(value, variable)
                                          : search_.bind(variable, value);
    } else if (!is_unread(variable)) {
      // An input of the node was bound to the very hole that stands for it, so both are free.
      if (state.is_in_guard()) throw CannotFollow(CannotFollow::kGoal);
      if (is_hole(variable)) heap_.bind(variable, new_variable(heap_));
    }
  }
  if (table.kind != Table::kSplit) state.globals = values.globals();
  state.effects.has_any |= result.has_effects;
}

// If the table has read on, the caller's variable for the unread input is either bound next or
// of no further use.
void Answers::link_unread(const Table& table, const Result& result, Term stand_in) {
  State& state = search_.state();
  if (result.input_state != table.input_state) {
    assert(!state.is_in_guard());
    Path path = *state.path;
    path.unread = result.input_state == kNone
                      ? Term()
                      : new_unknown(heap_, Unknown::kUnread, result.input_state);
    state.path = heap_.arena().make(path);
  }
  if (!stand_in.is_nothing()) heap_.bind(stand_in, state.unread());
}

void Answers::add_residual_goals(const Result& result, Values values, const Frame* parent) {
  State& state = search_.state();
  for (size_t i = result.residual.size(); i-- > 0;) {
    Frame frame{result.residual[i], values.residual().arg(i), state.goals, parent};
    if (frame.goal.operation() == Operation::kCommit) frame.barrier = state.choice_point;
    state.goals = search_.new_frame(frame);
  }
}

// A left-recursive phrase ends at many tokens, and in `list(L) --> items(R), {process(R, L)}` the
// test of the end comes last. It is made first here, or process/2 would run on every prefix. No
// effect or error of Prolog's is lost by that, since Prolog cannot get through such a table.
bool Answers::is_doomed(const Frame* goals) {
  constexpr uint32_t kMostGoals = 16;
  const Heap::Scope scope(heap_);
  for (uint32_t count = 0; goals != nullptr && count < kMostGoals; goals = goals->next, ++count) {
    if (goals->goal.operation() != Operation::kUnify) continue;
    Term a = goals->arguments.arg(0);
    Term b = goals->arguments.arg(1);
    if (context_.tokens.length_of_rest(a) == kNone) std::swap(a, b);
    // An unknown passes for a variable, and so clashes with nothing.
    if (context_.tokens.length_of_rest(a) != kNone && !heap_.unify(b, a)) return true;
  }
  return false;
}

}  // namespace packsem::goals
