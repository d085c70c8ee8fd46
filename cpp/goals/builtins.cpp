#include "goals/builtins.h"

#include <algorithm>

namespace packsem::goals {

namespace {

bool is_callable(Host& host, Term term) {
  if (term.is_compound()) return !host.is_dict(term.functor());
  return !term.is_variable() && host.is_atom(term);
}

}  // namespace

Step elements_of(const Host& host, Term& list, Vector<Term>& elements) {
  for (WalkLimit limit(list); host.is_list_cell(list); limit.step()) {
    elements.push_back(list.arg(0));
    list = list.arg(1);
  }
  return is_unknown(list) ? Step::demand(list) : Step::go_on();
}

Step Builtins::run(const Frame& frame) {
  const Term arguments = frame.arguments;
  switch (frame.goal.operation()) {
    case Operation::kUnify:
      return resolution_.unify_and_proceed(frame, arguments.arg(0), arguments.arg(1));
    case Operation::kIdentical:
      return test_identity(frame);
    case Operation::kDifference:
      return find_difference(frame);
    case Operation::kVar:
      return test_top(frame, [](Term term) { return term.is_variable(); });
    case Operation::kNonvar:
      return test_top(frame, [](Term term) { return !term.is_variable(); });
    case Operation::kAtomic:
      return test_top(frame, [](Term term) { return term.tag() == kConstant; });
    case Operation::kCompound:
      return test_top(frame, [](Term term) { return term.is_compound(); });
    case Operation::kCallable:
      return is_unknown(arguments.arg(0)) ? Step::demand(arguments.arg(0))
                                          : succeed_if(is_callable(host_, arguments.arg(0)), frame);
    // These two never demand, so their failure says nothing.
    case Operation::kFree:
      return succeed_if(is_free(arguments.arg(0)), frame);
    case Operation::kIsInput:
      return succeed_if(is_unread(arguments.arg(0)), frame);
    case Operation::kLinear:
      return test_linear(frame);
    case Operation::kMayBeList:
      return test_list(frame);
    case Operation::kParts:
      return take_apart(frame);
    case Operation::kBuild:
      return build(frame);
    case Operation::kTop:
      return copy_top(frame);
    case Operation::kArgument:
      return select_argument(frame);
    case Operation::kCopy:
      return copy(frame);
    case Operation::kReverse:
      return reverse(frame);
    case Operation::kApply:
      return apply(frame);
    case Operation::kRun:
      return run_by_id(frame);
    case Operation::kGetGlobals:
      return resolution_.unify_and_proceed(frame, arguments.arg(0), search_.state().globals);
    case Operation::kSetGlobals:
      search_.state().globals = arguments.arg(0);
      return search_.proceed(frame);
    case Operation::kPostpone:
      return postpone(frame);
    case Operation::kChoose:
      return choose(frame);
    default:
      assert(frame.goal.operation() == Operation::kFail);
      return Step::fail();
  }
}

Step Builtins::test_top(const Frame& frame, bool (*holds)(Term)) {
  const Term term = frame.arguments.arg(0);
  return is_unknown(term) ? Step::demand(term) : succeed_if(holds(term), frame);
}

// identical(+A, +B)
Step Builtins::test_identity(const Frame& frame) {
  TermPair found;
  const Step step = unifier_.find_difference(frame.arguments.arg(0), frame.arguments.arg(1), found);
  if (step.demands()) return unifier_.surely_differ(found.left, found.right) ? Step::fail() : step;
  return succeed_if(step.fails(), frame);
}

// difference(+A, +B, -Pair): a tuple of the first subterms at which they differ.
Step Builtins::find_difference(const Frame& frame) {
  TermPair found;
  const Step step = unifier_.find_difference(frame.arguments.arg(0), frame.arguments.arg(1), found);
  if (!step.goes_on()) return step;
  return resolution_.unify_and_proceed(frame, frame.arguments.arg(2),
                                       heap_.tuple({found.left, found.right}));
}

// may_be_list(+Term): it is a list or a partial one.
Step Builtins::test_list(const Frame& frame) {
  Term end = frame.arguments.arg(0);
  terms_.clear();
  if (const Step step = elements_of(host_, end, terms_); step.demands()) return step;
  return succeed_if(end.is_variable() || end == host_.empty_list, frame);
}

// linear(+Pattern, +Term): each variable of Pattern is there once, and cannot be in Term.
Step Builtins::test_linear(const Frame& frame) {
  const State& state = search_.state();
  WordMap<bool> in_pattern;
  WalkLimit limit(frame.arguments.arg(0));
  for (terms_.assign(1, frame.arguments.arg(0)); !terms_.empty(); limit.step()) {
    const Term part = pop(terms_);
    if (is_unknown(part)) return Step::demand(part);
    if (part.is_variable() && std::exchange(in_pattern[part.bits()], true)) return Step::fail();
    for (uint32_t i = 0; part.tag() == kCompound && i < part.arity(); ++i)
      terms_.push_back(part.arg(i));
  }
  // A hole may hold the inputs of its node, and an abstracted argument the variables of the key.
  terms_.assign(1, frame.arguments.arg(1));
  for (const Child* child : state.children) terms_.push_back(child->arguments);
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  if (std::any_of(variables_.begin(), variables_.end(), is_abstracted))
    heap_.collect_variables(state.key.variables(), variables_);
  const auto is_shared = [&](Term variable) { return in_pattern.find(variable.bits()) != nullptr; };
  if (std::none_of(variables_.begin(), variables_.end(), is_shared)) return search_.proceed(frame);
  const auto abstracted = std::find_if(variables_.begin(), variables_.end(), is_abstracted);
  return abstracted != variables_.end() ? Step::demand(*abstracted) : Step::fail();
}

// parts(+Compound, -Name, -Arguments). Fails on what only the host can take apart.
Step Builtins::take_apart(const Frame& frame) {
  const Term term = frame.arguments.arg(0);
  if (is_unknown(term)) return Step::demand(term);
  const Term name = term.arity() > 0 ? host_.name_of(term.functor()) : Term();
  if (name.is_nothing()) return Step::fail();
  Term list = host_.empty_list;
  for (uint32_t i = term.arity(); i-- > 0;) list = host_.cons(term.arg(i), list, heap_);
  return resolution_.unify_and_proceed(frame, heap_.tuple({term, name, list}), frame.arguments);
}

// build(+Name, +Arguments, -Compound). Fails on what only the host can build.
Step Builtins::build(const Frame& frame) {
  const Term name = frame.arguments.arg(0);
  Term list = frame.arguments.arg(1);
  if (is_unknown(name)) return Step::demand(name);
  terms_.clear();
  if (const Step step = elements_of(host_, list, terms_); step.demands()) return step;
  if (list != host_.empty_list || terms_.empty()) return Step::fail();
  const Functor functor = host_.functor_of(name, terms_.size());
  if (functor == Functor()) return Step::fail();
  return resolution_.unify_and_proceed(frame, frame.arguments.arg(2),
                                       heap_.compound(functor, terms_.data()));
}

// top(+Term, -Top): Term with new arguments, or Term itself if parts/3 fails on it.
Step Builtins::copy_top(const Frame& frame) {
  const Term term = frame.arguments.arg(0);
  if (is_unknown(term)) return Step::demand(term);
  const bool has_parts = term.arity() > 0 && !host_.is_dict(term.functor());
  return resolution_.unify_and_proceed(frame, frame.arguments.arg(1),
                                       has_parts ? heap_.compound(term.functor()) : term);
}

// argument(+Index, +Term, -Argument)
Step Builtins::select_argument(const Frame& frame) {
  const Term number = frame.arguments.arg(0);
  const Term term = frame.arguments.arg(1);
  for (const Term given : {number, term}) {
    if (is_unknown(given)) return Step::demand(given);
  }
  const size_t index = host_.index_of(number);
  if (index == 0 || index > term.arity()) return Step::fail();
  return resolution_.unify_and_proceed(frame, frame.arguments.arg(2), term.arg(index - 1));
}

// copy(+Term, -Copy): a part that is ground in all readings is its own copy.
Step Builtins::copy(const Frame& frame) {
  keys_.tell_groundness();
  terms_.assign(1, frame.arguments.arg(0));
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  for (const Term variable : variables_) {
    if (is_free(variable)) continue;
    if (!is_ground_in_all_readings(variable, search_.state())) return Step::demand(variable);
    terms_.push_back(variable);
  }
  const Cell* cells = instantiate(heap_, context_.freezer.freeze(terms_));
  for (size_t i = 1; i < terms_.size(); ++i) heap_.bind(Term::at(cells + i), terms_[i]);
  return resolution_.unify_and_proceed(frame, frame.arguments.arg(1), Term::at(cells));
}

// reverse(+Id, ?List, ?Reversed) calls the predicate with that id, unless List is long and ground.
// A left-recursive rule gives a list for every prefix of the input, of which one is wanted in the
// end. Reversing them all would take quadratic time, so Reversed is a hole until then.
Step Builtins::reverse(const Frame& frame) {
  constexpr uint32_t kLongList = 64;
  const State& state = search_.state();
  const Term list = frame.arguments.arg(1);
  const Term reversed = frame.arguments.arg(2);
  const uint32_t length = list.is_interned() ? context_.tokens.locate(list).distance : kNone;
  if (length == kNone || length < kLongList || !is_free(reversed) || state.is_in_guard() ||
      state.table->node != nullptr || !context_.options.is_compact)
    return call_named(frame, frame.arguments.arg(0), heap_.tuple({list, reversed}));
  search_.open_child(kNone, {context_.nodes.add_reversal(list), heap_.tuple({reversed})});
  return search_.proceed(frame);
}

// apply(+Module, +Closure, +Extra). The id of its predicate is a tuple of the module, and of the
// closure and the extra arguments with blanks in them.
Step Builtins::apply(const Frame& frame) {
  Term module = frame.arguments.arg(0);
  Term closure = frame.arguments.arg(1);
  const Term extra = frame.arguments.arg(2);
  for (WalkLimit limit(closure); closure.is_compound() && closure.functor() == host_.qualified;
       limit.step()) {
    module = closure.arg(0);
    closure = closure.arg(1);
  }
  terms_.clear();
  for (const Term part : {closure, extra}) {
    if (is_unknown(part)) return Step::demand(part);
    for (uint32_t i = 0; i < part.arity(); ++i) terms_.push_back(part.arg(i));
  }
  if (closure.is_compound() && host_.is_dict(closure.functor()))
    throw CannotFollow(CannotFollow::kGoal, frame.predicate().label);
  variables_.assign(std::max(closure.arity(), extra.arity()), host_.empty_list);
  if (closure.is_compound()) closure = heap_.compound(closure.functor(), variables_.data());
  const Term id =
      heap_.tuple({module, closure, heap_.compound(extra.functor(), variables_.data())});
  return call_named(frame, id, heap_.tuple(terms_));
}

// run(+Id, +List)
Step Builtins::run_by_id(const Frame& frame) {
  Term list = frame.arguments.arg(1);
  terms_.clear();
  if (const Step step = elements_of(host_, list, terms_); step.demands()) return step;
  return call_named(frame, frame.arguments.arg(0), heap_.tuple(terms_));
}

Step Builtins::call_named(const Frame& frame, Term id, Term arguments) {
  variables_.clear();
  heap_.collect_variables(id, variables_);
  if (!variables_.empty()) {
    if (is_unknown(variables_[0])) return Step::split(variables_[0]);
    throw CannotFollow(CannotFollow::kGoal, frame.predicate().label);
  }
  Predicate& callee = context_.program.named(context_.freezer.freeze({id}).root(0));
  search_.state().goals =
      search_.new_frame({{&callee}, arguments, frame.next, frame.parent, frame.depth});
  return Step::go_on();
}

// postpone(+Goal, -Outputs): the free variables of Goal become the holes of a node that nobody may
// demand. Outputs is their tuple.
Step Builtins::postpone(const Frame& frame) {
  if (search_.state().is_in_guard() || search_.state().table->node != nullptr)
    throw CannotFollow(CannotFollow::kPostponedGoal, frame.predicate().label);
  variables_.clear();
  heap_.collect_variables(frame.arguments.arg(0), variables_);
  variables_.erase(std::remove_if(variables_.begin(), variables_.end(), is_unknown),
                   variables_.end());
  const Term outputs = heap_.tuple(variables_);
  const Node* leaf = context_.nodes.add_leaf(context_.freezer.freeze({outputs}), Node::kPostponed);
  search_.open_child(kNone, {leaf, outputs});
  return resolution_.unify_and_proceed(frame, frame.arguments.arg(1), outputs);
}

// The arguments take any reading of the predicate's answer.
Step Builtins::choose(const Frame& frame) {
  const Answer& answer = frame.predicate().answer;
  if (answer.node == nullptr) return Step::fail();
  const Cell* cells = instantiate(heap_, answer.terms);
  search_.open_child(kNone, {answer.node, Term::at(cells + 1)});
  search_.state().goals =
      resolution_.unification(Term::at(cells), frame.arguments, frame.next, nullptr);
  return Step::go_on();
}

}  // namespace packsem::goals
