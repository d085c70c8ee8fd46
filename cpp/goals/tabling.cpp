#include "goals/tabling.h"

#include <algorithm>

namespace packsem::goals {

// Calls

Table& Tabling::top_table(Predicate& predicate, Term arguments, Term wanted, Term unread) {
  const Term none = heap_.tuple({});
  Table& top = tables_.add({});
  top.key = blocks_.intern(context_.freezer.freeze(
      {none, heap_.tuple({wanted}), context_.host.empty_list, none, unread, arguments}));
  top.goals = {parts_.make(Goal{&predicate}), 1};
  top.distance = context_.tokens.distance_of_start();
  if (!unread.is_nothing()) top.input_state = Automaton::kStart;
  top.may_read_input = true;
  return top;
}

Tabling::Found Tabling::find(Table::Kind kind, Caller& caller, const Table* given_up) {
  return find_for(kind, caller, Term(), given_up);
}

Tabling::Found Tabling::find_for(Table::Kind kind, Caller& caller, Term demanded,
                                 const Table* given_up) {
  keys_.begin_call(search_.state(), caller.child);
  for (;;) {
    Table& table = table_for(kind, caller, demanded);
    if (given_up != nullptr && table.key == given_up->key) {
      table.status = given_up->status;
      table.needed = std::exchange(given_up, nullptr)->needed;
    }
    switch (table.status) {
      case Table::kNew:
        return {nullptr, start(table)};
      case Table::kNeedsArgument:
        if (const Keys::Abstracted& needed = keys_.abstracted()[table.needed];
            !keys_.reveal(needed) && is_unknown(needed.actual))
          return {nullptr, Step::split(needed.actual)};
        break;
      case Table::kNeedsInput:
        return {nullptr, Step::split(search_.state().unread())};
      case Table::kNeedsWholeGuard:
        search_.state().goals->predicate().hints.needs_whole_guard = true;
        return {nullptr};
      default:
        ++calls_answered_;
        return {&table};
    }
  }
}

Step Tabling::call_phrase(const Frame& frame) {
  Caller caller{frame.next};
  const Found found = find(Table::kPhrase, caller);
  if (found.table == nullptr) return found.step;
  if (found.table->status == Table::kComplete) return take_result(*found.table, 0, caller);
  // A version of a node is published once, so its table cannot wait for another.
  if (search_.state().table->node != nullptr)
    throw CannotFollow(CannotFollow::kGoal, frame.predicate().label);
  tables_.add_consumer(*found.table, saved_.save_consumer(caller), *search_.state().table);
  return Step::fail();
}

Step Tabling::run_on_node(Table::Kind kind, Caller caller, const Table* given_up) {
  const Found found = find(kind, caller, given_up);
  if (found.table == nullptr) return found.step;
  if (found.table->status == Table::kIncomplete)
    throw CannotFollow(CannotFollow::kCutInLeftRecursion, search_.state().goals->predicate().label);
  return take_result(*found.table, 0, caller);
}

Step Tabling::split(Term hole) {
  const Frame* next = search_.state().goals;
  Caller caller{next, number_of(hole)};
  const Found found = find_for(Table::kSplit, caller, hole, nullptr);
  if (found.table == nullptr) return found.step;
  assert(found.table->status == Table::kComplete && !found.table->results.empty());
  if (next != nullptr) next->predicate().costs.splits += found.table->results.size() - 1;
  return take_result(*found.table, 0, caller);
}

// The forest keeps the node for its score and its trace, but no longer asks it for values.
bool Tabling::spell_out_child(Term hole) {
  const uint32_t index = number_of(hole);
  const Child child = *search_.state().children[index];
  const Node& node = *child.node;
  if (!node.has_one_reading || node.special_below != Node::kHiding) return false;
  const Term values = heap_.compound(child.arguments.functor());
  for (uint32_t i = 0; i < values.arity(); ++i) {
    if (node.is_input(i)) set_argument(values, i, child.arguments.arg(i));
  }
  Result whole;
  whole.answer.node = &node;
  spell_out(heap_, context_.nodes, answers_.first_reading(whole), values);
  for (uint32_t i = 0; i < values.arity(); ++i) {
    const Term value = values.arg(i);
    if (!node.is_input(i) && is_hole(value) && number_of(value) == index) return false;
  }
  for (uint32_t i = 0; i < values.arity(); ++i) {
    if (!node.is_input(i)) search_.bind(child.arguments.arg(i), values.arg(i));
  }
  if (node.nonterminal != nullptr) node.nonterminal->hints.is_inspected = true;
  search_.set_child(index,
                    {context_.nodes.without_parameters(node), heap_.tuple({}), child.result});
  return true;
}

Step Tabling::take_result(Table& table, uint32_t number, const Caller& caller) {
  if (number == table.results.size()) return Step::fail();
  if (number + 1 < table.results.size()) {
    Branch& branch = search_.push_branch(Branch::kResults);
    branch.table = &table;
    branch.next = number + 1;
    branch.caller = caller;
  }
  return answers_.accept(table, *table.results[number], caller);
}

// Keys

Table& Tabling::table_for(Table::Kind kind, Caller& caller, Term demanded) {
  const State& state = search_.state();
  tell_goals(kind, caller);
  Table like;
  like.kind = kind;
  like.node = caller.child == kNone ? nullptr : state.children[caller.child]->node;
  like.distance = keys_.position().distance;
  like.is_foreign = keys_.position().is_foreign;
  like.is_under_negation = context_.options.reports_requests && state.is_under_negation();
  if (keys_.mentions_unread()) {
    roots_[Key::kUnread] = state.unread();
    like.input_state = number_of(state.unread());
    // A guard's first solution is another on each path, so its tables only see what has been read.
    like.may_read_input = state.table->may_read_input && !state.is_in_guard();
    if (like.may_read_input) keys_.add_variable(state.unread());
  }
  // The results need not carry the tokens of their paths, nor what one goal passes to the next.
  constexpr size_t kManyGoals = 3;
  if (like.may_read_input || goals_.size() >= kManyGoals) drop_unused_variables(caller);
  const Vector<Term>& variables = keys_.variables();
  if (kind == Table::kSplit)
    like.demanded = std::find(variables.begin(), variables.end(), demanded) - variables.begin();
  roots_[Key::kAbstracted] = heap_.tuple(keys_.stand_ins());
  roots_[Key::kVariables] = caller.variables = heap_.tuple(variables);
  terms_.clear();
  shape_.assign({kind, word_of(like.node), like.demanded, like.input_state,
                 (like.may_read_input ? 1U : 0U) | (like.is_under_negation ? 2U : 0U)});
  for (const Keys::Abstracted& argument : keys_.abstracted()) {
    terms_.push_back(argument.actual);
    shape_.push_back(argument.abstraction.word());
  }
  caller.abstracted = heap_.tuple(terms_);
  for (const Goal goal : goals_) goal.append_to(shape_);
  like.key = blocks_.intern(context_.freezer.freeze(roots_));

  Table*& table = tables_.entry(word_of(intern_words(blocks_, shape_)), word_of(like.key));
  if (table == nullptr || table->status == Table::kOutdated || is_out_of_date(*table)) {
    Abstraction* abstractions = parts_.allocate<Abstraction>(terms_.size());
    for (size_t i = 0; i < terms_.size(); ++i) abstractions[i] = keys_.abstracted()[i].abstraction;
    like.abstractions = {abstractions, terms_.size()};
    like.goals = parts_.copy(goals_);
    table = &tables_.add(like);
  }
  // Effects are shared by the readings of one stretch of the input. A phrase that covers none of
  // it, such as one that only calls gensym/2, runs them for each use.
  const auto is_for_one_use = [&](const Result* result) {
    return result->has_effects && (table->is_foreign || result->distance == table->distance);
  };
  const Vector<const Result*>& results = table->results;
  if (table->node == nullptr && table->status == Table::kComplete && !results.empty() &&
      (table->is_foreign ? std::any_of(results.begin(), results.end(), is_for_one_use)
                         : std::all_of(results.begin(), results.end(), is_for_one_use)))
    return *std::exchange(table, nullptr);
  return *table;
}

// Leaves the goals in `goals_`, and what the table is told of them in `roots_`.
void Tabling::tell_goals(Table::Kind kind, const Caller& caller) {
  const State& state = search_.state();
  keys_.begin_key();
  goals_.clear();
  roots_.assign(Key::kFirstGoal, context_.host.empty_list);
  const Frame* last_walk = nullptr;
  const Frame* with_holes = nullptr;
  for (const Frame* frame = state.goals; frame != caller.rest; frame = frame->next) {
    if (keys_.has_own_holes(frame->arguments)) with_holes = frame;
    if (frame->predicate().hints.is_recursive) last_walk = with_holes;
  }
  for (const Frame* frame = state.goals; frame != caller.rest; frame = frame->next) {
    goals_.push_back(frame->goal);
    roots_.push_back(keys_.arguments(frame->predicate(), frame->arguments, frame == last_walk));
  }
  if (kind == Table::kSplit) {
    roots_[Key::kParameters] = keys_.abstracted_parameters();
    return;
  }
  Predicate& first = *goals_[0].predicate;
  roots_[Key::kGlobals] = keys_.globals(first, state.globals.resolved());
  if (caller.child != kNone) roots_[Key::kParameters] = keys_.parameters(first);
}

// Those that nothing but the goals of the table refers to.
void Tabling::drop_unused_variables(const Caller& caller) {
  const State& state = search_.state();
  terms_.assign({state.key.variables(), state.globals});
  for (const Frame* frame = caller.rest; frame != nullptr; frame = frame->next)
    terms_.push_back(frame->arguments);
  for (const Child* child : state.children) terms_.push_back(child->arguments);
  for (const Keys::Abstracted& argument : keys_.abstracted()) terms_.push_back(argument.actual);
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  is_used_.clear();
  for (const Term variable : variables_) is_used_[variable.bits()] = true;
  // The outcomes of a phrase are sorted by its variables, so all of those stay.
  keys_.keep_variables([&](Term variable) {
    return is_used_.find(variable.bits()) != nullptr ||
           (caller.child == kNone && is_free(variable));
  });
}

// A table that only saves time must not outlast a change of the state that it may have read.
bool Tabling::is_out_of_date(const Table& table) const {
  const State& state = search_.state();
  return table.status == Table::kComplete && table.lasting_effects != context_.lasting_effects &&
         table.node == nullptr &&
         (table.is_foreign || state.is_in_guard() || state.table->speculation == Table::kForSpeed);
}

// Evaluation

Step Tabling::start(Table& table) {
  State& state = search_.state();
  table.speculation = speculation_for(table);
  if (table.kind == Table::kPhrase) check_progress(table);
  if (!table.goals.empty()) ++table.predicate().costs.tables;
  tables_.begin(table);
  search_.push_branch(Branch::kReturn).table = &table;
  state = State();
  state.table = &table;
  state.key = Key(instantiate(heap_, *table.key));
  mark_abstracted(heap_, state.key);
  state.globals = state.key.globals();
  if (table.input_state != kNone) {
    heap_.bind(state.key.unread(), new_unknown(heap_, Unknown::kUnread, table.input_state));
    state.path = heap_.arena().make(Path{state.key.unread()});
  }
  const bool is_tabled = table.node == nullptr && table.kind != Table::kTop;
  for (size_t i = table.goals.size(); i-- > 0;) {
    state.goals = search_.new_frame(
        {table.goals[i], state.key.arguments(i), state.goals, nullptr, 0, is_tabled});
  }
  if (context_.options.traces) trace_start(table);
  return table.node != nullptr ? start_alternative(table, 0) : begin_search(table);
}

void Tabling::trace_start(const Table& table) {
  if (table.kind == Table::kSplit || table.kind == Table::kTop) return;
  const Heap::Scope scope(heap_);
  const Key key = search_.state().key;
  if (table.node != nullptr) context_.nodes.make_holes(table.first_node(), key.parameters(), 0);
  context_.trace(table.node != nullptr ? "table on node" : "table", &table.predicate(),
                 key.arguments());
}

Table::Speculation Tabling::speculation_for(const Table& table) const {
  const State& state = search_.state();
  if (table.kind == Table::kTop)
    return context_.options.defers_faults ? Table::kUnavoidable : Table::kCertain;
  // Inside a guard, Prolog would stop at the first solution that suits.
  if (!state.is_in_guard() || table.node != nullptr || table.kind == Table::kGuardOnce)
    return state.table->speculation;
  const bool is_unavoidable =
      table.kind == Table::kGuard && table.predicate().hints.guard == Hints::kIsLeftRecursive;
  return std::max(state.table->speculation,
                  is_unavoidable ? Table::kUnavoidable : Table::kForSpeed);
}

void Tabling::check_progress(Table& table) {
  // Calls at one position, beyond one for each token, after which their arguments count as endless.
  constexpr uint32_t kMostNesting = 1000;
  constexpr size_t kTablesBeforeJudging = 2000;
  const Table& caller = *search_.state().table;
  table.nesting = caller.distance <= table.distance ? caller.nesting + 1 : 0;
  if (table.nesting > kMostNesting + context_.tokens.most_tokens())
    throw CannotFollow(CannotFollow::kEndlessGrowth, table.predicate().label);
  // Each complete table answers the call that made it. If few answer another, and few results have
  // more than one reading, then Prolog does the same work without them, unless left recursion stops
  // it.
  const size_t count = tables_.completed();
  if (context_.options.is_impatient && count > kTablesBeforeJudging &&
      !tables_.has_met_left_recursion() && calls_answered_ < count + count / 8 &&
      tables_.ambiguous_results() < count / 256)
    throw CannotFollow(CannotFollow::kNothingPacks, table.predicate().label);
}

Step Tabling::start_alternative(Table& table, uint32_t number) {
  State& state = search_.state();
  if (number + 1 < table.node->alternatives.size()) {
    Branch& branch = search_.push_branch(Branch::kAlternatives);
    branch.table = &table;
    branch.next = number + 1;
  }
  const Node& node = table.first_node();
  if ((node.special & Node::kPostponed) != 0) throw CannotFollow(CannotFollow::kPostponedGoal);
  if ((node.special & Node::kEndless) != 0) throw LimitTooLow(LimitTooLow::kVersionsOfAPhrase);
  if ((node.special & Node::kHiding) != 0 && node.nonterminal != nullptr)
    node.nonterminal->hints.is_inspected = true;
  const Node::Alternative& alternative =
      source_of(table.node, &table.node->alternatives[number], &node);
  const Cell* cells = instantiate(heap_, context_.nodes.terms_of(alternative));
  const auto count = size32(alternative.children);
  const Child** children = heap_.arena().allocate<const Child*>(count);
  for (uint32_t i = 0; i < count; ++i) {
    children[i] = heap_.arena().make(Child{alternative.children[i], Term::at(cells + 1 + i)});
    context_.nodes.make_holes(*children[i]->node, children[i]->arguments, i);
  }
  pass_arguments(heap_, node, Term::at(cells), state.key.parameters());
  state.children = {children, count};
  state.score = alternative.score;
  state.origin = number;
  begin_search(table);
  return table.resumed.from == nullptr ? Step::go_on() : resume_from_suspension(table, number);
}

// The goals of a table that stops at a first solution are inside a guard from the start.
Step Tabling::begin_search(const Table& table) {
  if (!table.stops_at_first_solution()) return Step::go_on();
  State failed = search_.state();
  failed.goals = search_.own_frame(Operation::kNoSolution, heap_.tuple({}));
  search_.state().choice_point = search_.new_choice_point({failed, failed.goals->goal});
  return Step::go_on();
}

// Puts back the choice points that the alternative had left, and fails into the latest.
Step Tabling::resume_from_suspension(const Table& table, uint32_t number) {
  const Table::Resumed& resumed = table.resumed;
  const Node::Alternative& alternative = table.node->alternatives[number];
  const Node& suspended = *resumed.from->answer.node;
  const size_t origin =
      &source_of(table.node, &alternative, &suspended) - suspended.alternatives.data();
  const Suspension& suspension = resumed.from->suspensions[origin];
  const Vector<const ChoicePoint*> points = saved_.restore_choice_points(suspension);
  if (resumed.has_committed) {
    const FailurePoint failed =
        resumed.failure != nullptr ? resumed.failure->failure_points[number] : FailurePoint();
    assert(!suspension.barriers.empty());
    const size_t last = std::min<size_t>(failed.commits_passed, suspension.barriers.size() - 1);
    search_.state().choice_point = search_.after_commit(*points[suspension.barriers[last]]);
    search_.pending_failure = failed.cause;
  }
  for (uint32_t i = 0; i < alternative.children.size(); ++i)
    search_.set_child(i, {alternative.children[i], Term()});
  return Step::fail();
}

// The state is the caller's, and makes its call again when the component has no more work.
Step Tabling::after_evaluation(Table& table) {
  const std::optional<TableSpace::Task> task = tables_.next_task(table);
  if (!task) return Step::go_on();
  search_.push_branch(Branch::kReturn).table = &table;
  const Caller caller = saved_.restore_consumer(*task->consumer);
  // A fault would go round a left recursion for ever.
  if (task->result->ending == Result::kFault && tables_.has_fault(*search_.state().table))
    return Step::fail();
  return answers_.accept(*task->table, *task->result, caller);
}

Step Tabling::give_up(Table::Status why, uint32_t needed) {
  Table& table = *search_.state().table;
  context_.trace("give up", table.goals.empty() ? nullptr : &table.predicate(), Term());
  // A table that has returned without completing has no branch, but its leader has.
  for (uint32_t number = table.number;; search_.drop_branch()) {
    const Branch& branch = search_.latest_branch();
    if (branch.kind != Branch::kReturn || branch.table->number > number) continue;
    number = tables_.leader_of(branch.table->number);
    if (number == branch.table->number) break;
  }
  tables_.discard_from(*search_.take_branch().table);
  table.status = why;
  table.needed = needed;
  return Step::go_on();
}

}  // namespace packsem::goals
