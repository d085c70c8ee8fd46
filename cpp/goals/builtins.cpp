// The interpreter's built-in predicates. Each looks at all that it needs, since what an earlier
// goal has seen may have been packed again since.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {

Machine::Next Machine::builtin(const Frame& frame) {
  const Predicate& predicate = *frame.goal.predicate;
  const Term arguments = frame.arguments;
  const auto test = [&](bool (*holds)(Term)) {
    if (is_unknown(arguments.arg(0))) return wait_for(arguments.arg(0));
    return holds(arguments.arg(0)) ? proceed(frame) : Next::kFail;
  };
  switch (predicate.operation) {
    case Operation::kUnify:
      return unify_and_proceed(frame, arguments.arg(0), arguments.arg(1));
    case Operation::kIdentical:
    case Operation::kDifference: {
      std::pair<Term, Term> found;
      const Next next = find_difference(arguments.arg(0), arguments.arg(1), found);
      const bool is_test = predicate.operation == Operation::kIdentical;
      if (next == Next::kLook)
        return is_test && surely_differ(found.first, found.second) ? Next::kFail : next;
      if (is_test) return next == Next::kFail ? proceed(frame) : Next::kFail;
      if (next == Next::kFail) return next;
      return unify_and_proceed(frame, arguments.arg(2), heap_.tuple({found.first, found.second}));
    }
    case Operation::kVar:
      return test([](Term term) { return term.is_variable(); });
    case Operation::kNonvar:
      return test([](Term term) { return !term.is_variable(); });
    case Operation::kFree:
      return is_free(arguments.arg(0)) ? proceed(frame) : Next::kFail;
    case Operation::kLinear:
      return test_linear(frame);
    case Operation::kAtomic:
      return test([](Term term) { return term.tag() == kConstant; });
    case Operation::kCompound:
      return test([](Term term) { return term.is_compound(); });
    case Operation::kMayBeList: {
      Term end = arguments.arg(0);
      terms_.clear();
      if (const Next next = elements_of(end, terms_); next != Next::kGoOn) return next;
      return end.is_variable() || end == host_.empty_list ? proceed(frame) : Next::kFail;
    }
    case Operation::kParts:
      return take_apart(frame);
    case Operation::kBuild:
      return build(frame);
    case Operation::kArgument: {
      for (const Term given : {arguments.arg(0), arguments.arg(1)}) {
        if (is_unknown(given)) return wait_for(given);
      }
      const size_t index = host_.index_of(arguments.arg(0));
      if (index == 0 || index > arguments.arg(1).arity()) return Next::kFail;
      return unify_and_proceed(frame, arguments.arg(2), arguments.arg(1).arg(index - 1));
    }
    case Operation::kCopy:
      return copy(frame);
    case Operation::kApply:
    case Operation::kRun:
      return apply(frame);
    case Operation::kPure:
    case Operation::kFresh:
    case Operation::kLasting:
      return call_host(frame);
    case Operation::kGetGlobals:
      return unify_and_proceed(frame, arguments.arg(0), state_.globals);
    case Operation::kSetGlobals:
      state_.globals = arguments.arg(0);
      return proceed(frame);
    case Operation::kPostpone:
      return postpone(frame);
    case Operation::kCommit:
      state_.retry = committed(*frame.barrier);
      return proceed(frame);
    case Operation::kNoSolution:
      return no_solution(*frame.barrier);
    case Operation::kRemainder:
      return unpack_remainder(frame);
    case Operation::kResume:
      return resume_table(*frame.barrier);
    case Operation::kChoose: {
      if (predicate.answer.node == nullptr) return Next::kFail;
      const Cell* cells = instantiate(heap_, predicate.answer.terms);
      const uint32_t slot = add_slot({predicate.answer.node, Term::at(cells + 1)}, kNone);
      nodes_.make_holes(*predicate.answer.node, Term::at(cells + 1), slot);
      state_.goals = unification(Term::at(cells), arguments, frame.next, nullptr);
      return Next::kGoOn;
    }
    case Operation::kFail:
      return Next::kFail;
    default:
      throw CannotFollow(CannotFollow::kGoal, predicate.label);
  }
}

Machine::Next Machine::unify_and_proceed(const Frame& frame, Term a, Term b) {
  const Next next = unify(a, b);
  if (next == Next::kLook && frame.goal.predicate->operation != Operation::kUnify)
    state_.goals = unification(a, b, frame.next, frame.parent);
  return next == Next::kGoOn ? proceed(frame) : next;
}

// The first place, from the left, where the terms differ. Fails if there is none.
Machine::Next Machine::find_difference(Term a, Term b, std::pair<Term, Term>& found) {
  Fuel fuel(a, b);
  for (pairs_.assign(1, {a, b}); !pairs_.empty(); fuel.burn()) {
    found = pop(pairs_);
    const auto [x, y] = found;
    if (x == y) continue;
    if (is_unknown(x) || is_unknown(y)) return wait_for(is_unknown(x) ? x : y);
    if (!x.is_compound() || symbol_of(x) != symbol_of(y)) return Next::kGoOn;
    for (uint32_t i = x.arity(); i-- > 0;) pairs_.emplace_back(x.arg(i), y.arg(i));
  }
  return Next::kFail;
}

// Leaves in `list` what follows its cells.
Machine::Next Machine::elements_of(Term& list, Vector<Term>& elements) {
  for (Fuel fuel(list); list.is_compound() && list.functor() == host_.list_cell; fuel.burn()) {
    elements.push_back(list.arg(0));
    list = list.arg(1);
  }
  return is_unknown(list) ? wait_for(list) : Next::kGoOn;
}

// linear(+Pattern, +Term): each variable of Pattern is there once, and cannot be in Term.
Machine::Next Machine::test_linear(const Frame& frame) {
  seen_.clear();
  Fuel fuel(frame.arguments.arg(0));
  for (terms_.assign(1, frame.arguments.arg(0)); !terms_.empty(); fuel.burn()) {
    const Term part = pop(terms_);
    if (is_unknown(part)) return wait_for(part);
    if (part.is_variable() && std::exchange(seen_[part.bits()], true)) return Next::kFail;
    for (uint32_t i = 0; part.tag() == kCompound && i < part.arity(); ++i)
      terms_.push_back(part.arg(i));
  }
  // A hole may hold the inputs of its node, and a secret the variables of the key.
  terms_.assign(1, frame.arguments.arg(1));
  for (const Slot* slot : state_.slots) terms_.push_back(slot->arguments);
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  if (std::any_of(variables_.begin(), variables_.end(), is_secret))
    heap_.collect_variables(Term::at(state_.key + Table::kVariables), variables_);
  const auto is_shared = [&](Term variable) { return seen_.find(variable.bits()) != nullptr; };
  if (std::none_of(variables_.begin(), variables_.end(), is_shared)) return proceed(frame);
  // The caller can tell.
  const auto secret = std::find_if(variables_.begin(), variables_.end(), is_secret);
  return secret != variables_.end() ? wait_for(*secret) : Next::kFail;
}

// parts(+Compound, -Name, -Arguments)
Machine::Next Machine::take_apart(const Frame& frame) {
  const Term term = frame.arguments.arg(0);
  if (is_unknown(term)) return wait_for(term);
  const Term name = term.arity() > 0 ? host_.name_of(term.functor()) : Term();
  if (name.is_nothing()) return Next::kFail;
  Term list = host_.empty_list;
  for (uint32_t i = term.arity(); i-- > 0;)
    list = heap_.compound(host_.list_cell, std::array{term.arg(i), list}.data());
  return unify_and_proceed(frame, heap_.tuple({term, name, list}), frame.arguments);
}

// build(+Name, +Arguments, -Compound)
Machine::Next Machine::build(const Frame& frame) {
  const Term name = frame.arguments.arg(0);
  Term list = frame.arguments.arg(1);
  if (is_unknown(name)) return wait_for(name);
  terms_.clear();
  if (const Next next = elements_of(list, terms_); next != Next::kGoOn) return next;
  if (list != host_.empty_list || terms_.empty()) return Next::kFail;
  const Functor functor = host_.functor_of(name, terms_.size());
  if (functor == Functor()) return Next::kFail;
  return unify_and_proceed(frame, frame.arguments.arg(2), heap_.compound(functor, terms_.data()));
}

// copy(+Term, -Copy): a part that is ground in all readings is its own copy.
Machine::Next Machine::copy(const Frame& frame) {
  keys_.tell_groundness();
  terms_.assign(1, frame.arguments.arg(0));
  variables_.clear();
  heap_.collect_variables(terms_, variables_);
  for (const Term variable : variables_) {
    if (is_free(variable)) continue;
    if (!is_ground_anyway(variable, state_.slots, state_.table->secrets)) return wait_for(variable);
    terms_.push_back(variable);
  }
  const Cell* cells = instantiate(heap_, freezer_.freeze(terms_));
  for (size_t i = 1; i < terms_.size(); ++i) heap_.bind(Term::at(cells + i), terms_[i]);
  return unify_and_proceed(frame, frame.arguments.arg(1), Term::at(cells));
}

// apply(+Module, +Closure, +Extra) and run(+Id, +List) call the predicate with that id. For a
// closure it is a tuple of the module, the number of arguments, and the closure without them.
Machine::Next Machine::apply(const Frame& frame) {
  Term id = frame.arguments.arg(0);
  Term closure = frame.arguments.arg(1);
  terms_.clear();
  if (frame.goal.predicate->operation == Operation::kRun) {
    if (const Next next = elements_of(closure, terms_); next != Next::kGoOn) return next;
  } else {
    Fuel fuel(closure);
    for (; closure.is_compound() && closure.functor() == host_.qualified; fuel.burn()) {
      id = closure.arg(0);
      closure = closure.arg(1);
    }
    const Term extra = frame.arguments.arg(2);
    for (const Term given : {closure, extra}) {
      if (is_unknown(given)) return wait_for(given);
    }
    for (const Term part : {closure, extra}) {
      for (uint32_t i = 0; i < part.arity(); ++i) terms_.push_back(part.arg(i));
    }
    variables_.assign(std::max(closure.arity(), extra.arity()), host_.empty_list);
    if (closure.is_compound()) closure = heap_.compound(closure.functor(), variables_.data());
    id = heap_.tuple({id, closure, heap_.compound(extra.functor(), variables_.data())});
  }
  variables_.clear();
  heap_.collect_variables(id, variables_);
  if (!variables_.empty()) {
    if (is_unknown(variables_[0])) return wait_for(variables_[0], Next::kSplit);
    throw CannotFollow(CannotFollow::kGoal, frame.goal.predicate->label);
  }
  Predicate& callee = program_.named(freezer_.freeze({id}).root(0));
  state_.goals = new_frame({{&callee}, heap_.tuple(terms_), frame.next, frame.parent, frame.depth});
  return Next::kGoOn;
}

// The one clause of the predicate has its arguments, the terms that the goal needs whole, those
// whose top it needs, the lists whose length it needs, and the goal. That is a pure relation in all
// other parts.
Machine::Next Machine::call_host(const Frame& frame) {
  const Predicate& predicate = *frame.goal.predicate;
  const Term code = Term::at(instantiate(heap_, predicate.clauses->terms));
  for (uint32_t i = 0; i < frame.arguments.arity(); ++i)
    heap_.bind(code.arg(0).arg(i), frame.arguments.arg(i));
  for (uint32_t part = 0; part < 3; ++part) {
    Term list = code.arg(1 + part);
    variables_.clear();
    if (const Next next = elements_of(list, variables_); next != Next::kGoOn) return next;
    terms_.clear();
    if (part == 0) heap_.collect_variables(variables_, terms_);
    for (Term term : part == 0 ? terms_ : variables_) {
      if (part == 2) elements_of(term, terms_);
      if (is_unknown(term)) return wait_for(term);
    }
  }
  // A new start would repeat the effect.
  if (predicate.operation != Operation::kPure) stop_folding();
  if (predicate.operation == Operation::kLasting) {
    // Between two effects, those of other readings would come.
    if (state_.has_parted_effects || state_.table->runs_goals_on_node())
      throw CannotFollow(CannotFollow::kGoal, predicate.label);
    state_.is_amid_effects = true;
  }
  if (is_impatient_ && state_.table->kind == Table::kPhrase && state_.retry == nullptr)
    count_lone_reading();
  state_.has_effects |= predicate.operation != Operation::kPure;
  const Clause* solutions = program_.solutions(predicate, frame.arguments, code.arg(4));
  if (solutions == nullptr) return Next::kFail;
  Frame facts = frame;
  facts.goal.from = solutions;
  state_.goals = new_frame(facts);
  return Next::kGoOn;
}

void Machine::count_lone_reading() {
  constexpr uint32_t kMostLoneReadings = 100;
  const auto is_lone = [](const Slot* slot) { return slot->node->has_one_reading; };
  const auto was_split = [](const Slot* slot) { return slot->splits > 0; };
  if (std::all_of(state_.slots.begin(), state_.slots.end(), is_lone) &&
      std::any_of(state_.slots.begin(), state_.slots.end(), was_split) &&
      ++state_.table->lone_readings > kMostLoneReadings)
    throw CannotFollow(CannotFollow::kNothingPacks, state_.table->goals[0].predicate->label);
}

// postpone(+Goal, -Outputs): the free variables of Goal become the holes of a node that nobody may
// look at. Outputs is their tuple.
Machine::Next Machine::postpone(const Frame& frame) {
  if (state_.retry != nullptr || state_.table->node != nullptr)
    throw CannotFollow(CannotFollow::kPostponedGoal, frame.goal.predicate->label);
  variables_.clear();
  heap_.collect_variables(frame.arguments.arg(0), variables_);
  variables_.erase(std::remove_if(variables_.begin(), variables_.end(), is_unknown),
                   variables_.end());
  const Term outputs = heap_.tuple(variables_);
  Node node;
  node.is_postponed = true;
  add_leaf(node, freezer_.freeze({outputs}), outputs);
  return unify_and_proceed(frame, frame.arguments.arg(1), outputs);
}

// The top of a call, by which the host finds its clauses among many.
Machine::Next Machine::pattern_of(Term arguments, Term& pattern) {
  constexpr size_t kMostCompounds = 12;
  for (uint32_t i = 0; i < arguments.arity(); ++i) {
    if (is_secret(arguments.arg(i))) return wait_for(arguments.arg(i));
  }
  pattern = heap_.compound(arguments.functor());
  pairs_.assign(1, {arguments, pattern});
  for (size_t next = 0; next < pairs_.size(); ++next) {
    const auto [term, copy] = pairs_[next];
    const bool is_tokens = sentence_.length_of_rest(term) != kNone;
    for (uint32_t i = 0; i < (is_tokens ? 1 : term.arity()); ++i) {
      Term part = term.arg(i);
      if (part.is_variable() || (part.is_compound() && pairs_.size() > kMostCompounds)) continue;
      if (part.is_compound() && host_.name_of(part.functor()).is_nothing()) continue;
      if (part.is_compound())
        part = pairs_.emplace_back(part, heap_.compound(part.functor())).second;
      part.store_in(copy.cell() + 1 + i);
    }
  }
  return Next::kGoOn;
}

}  // namespace packsem::goals
