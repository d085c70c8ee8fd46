#include "goals/program.h"

#include <algorithm>
#include <array>

namespace packsem::goals {
namespace {

// In the order of enum Operation.
constexpr std::array<std::string_view, 31> kOperationNames = {
    "named",       "clauses", "guard",       "unify",       "identical", "difference", "var",
    "nonvar",      "free",    "is_input",    "linear",      "atomic",    "compound",   "callable",
    "may_be_list", "parts",   "build",       "top",         "argument",  "copy",       "reverse",
    "apply",       "run",     "get_globals", "set_globals", "postpone",  "fail",       "pure",
    "fresh",       "lasting", "give_up"};
static_assert(kOperationNames.size() == static_cast<size_t>(Operation::kCommit));

// callee(Operation, Label, Clauses)
struct CalleeTerm {
  Term term;

  Operation operation(Host& host) const {
    const auto* found =
        std::find(kOperationNames.begin(), kOperationNames.end(), host.text_of(term.arg(0)));
    assert(found != kOperationNames.end());
    return static_cast<Operation>(found - kOperationNames.begin());
  }
  Term label() const { return term.arg(1); }
  Term clauses() const { return term.arg(2); }
};

// definition(Name, Traits, Callee)
struct DefinitionTerm {
  Term term;

  Term name() const { return term.arg(0); }
  Term traits() const { return term.arg(1); }
  Term callee() const { return term.arg(2); }
};

// clause(Arguments, Kind, Goals, Source), where a goal is Callee-Arguments
struct ClauseTerm {
  Term term;

  Term head() const { return term.arg(0); }
  Clause::Kind kind(Host& host) const {
    const std::string_view name = host.text_of(term.arg(1));
    return name == "plain"     ? Clause::kPlain
           : name == "guarded" ? Clause::kGuarded
                               : Clause::kMayCut;
  }
  Term goals() const { return term.arg(2); }
  Term source() const { return term.arity() > 3 ? term.arg(3) : Term(); }
};

}  // namespace

Predicate& Program::add(Operation operation) {
  Predicate& predicate = predicates_.emplace_back();
  predicate.operation = operation;
  return predicate;
}

Predicate* Program::own(Operation operation) {
  Predicate*& predicate = own_[static_cast<size_t>(operation)];
  if (predicate == nullptr) predicate = &add(operation);
  return predicate;
}

Predicate& Program::named(Term ground_id) {
  assert(ground_id.is_interned());
  return *by_id_.find_or_insert(ground_id.bits(), [&] {
    Predicate& predicate = add(Operation::kUndefined);
    predicate.label = ground_id;
    return &predicate;
  });
}

void Program::read(Predicate& predicate, bool reads_tokens) {
  const Heap::Scope scope(heap_);
  const DefinitionTerm definition{host_.definition(predicate.label, Term(), reads_tokens, heap_)};
  predicate.name = definition.name();
  for (Term traits = definition.traits(); traits.is_compound(); traits = traits.arg(1)) {
    if (const Term trait = traits.arg(0); trait.is_compound()) {  // tokens(Position)
      predicate.hints.tokens = static_cast<uint32_t>(host_.index_of(trait.arg(0))) - 1;
    } else {
      const std::string_view name = host_.text_of(trait);
      predicate.is_large |= name == "large";
      predicate.is_dynamic |= name == "dynamic";
      predicate.is_helper |= name == "helper";
      predicate.is_model |= name == "model";
    }
  }
  define(predicate, definition.callee());
  for (const Clause* clause = predicate.clauses; clause != nullptr; clause = clause->next) {
    predicate.hints.is_recursive |=
        std::find(clause->goals.begin(), clause->goals.end(), &predicate) != clause->goals.end();
  }
}

// With the predicates for the branches of its clauses, whose definitions are inside its own.
void Program::define(Predicate& predicate, Term callee) {
  for (undefined_.assign(1, {&predicate, callee}); !undefined_.empty();) {
    const Undefined next = pop(undefined_);
    define_one(*next.predicate, next.callee);
  }
}

void Program::define_one(Predicate& predicate, Term callee) {
  const CalleeTerm definition{callee};
  predicate.operation = definition.operation(host_);
  predicate.is_guard = predicate.operation == Operation::kGuard;
  if (predicate.is_guard) predicate.operation = Operation::kClauses;
  if (predicate.label.is_nothing()) predicate.label = definition.label();
  const Clause** link = &predicate.clauses;
  uint32_t number = 0;
  for (Term clauses = definition.clauses(); clauses.is_compound(); clauses = clauses.arg(1)) {
    Clause& clause = read_clause(predicate, clauses.arg(0));
    clause.number = number++;
    *std::exchange(link, &clause.next) = &clause;
  }
}

Clause& Program::read_clause(Predicate& predicate, Term clause) {
  const ClauseTerm given{clause};
  terms_.assign(1, as_tuple(heap_, given.head()));
  goals_.clear();
  for (Term body = given.goals(); body.is_compound(); body = body.arg(1)) {
    const CalleeTerm callee{body.arg(0).arg(0)};
    terms_.push_back(as_tuple(heap_, body.arg(0).arg(1)));
    if (callee.operation(host_) == Operation::kUndefined) {
      goals_.push_back(&named(callee.label()));
    } else {
      goals_.push_back(&add(Operation::kUndefined));
      undefined_.push_back({goals_.back(), callee.term});
    }
  }
  for (uint32_t i = 0; i < std::min(given.head().arity(), Predicate::kArgumentBits); ++i)
    predicate.tested |= given.head().arg(i).is_variable() ? 0 : 1U << i;
  Clause& read = new_clause(predicate);
  read.terms = keep(terms_);
  read.goals = parts_.copy(goals_);
  read.kind = given.kind(host_);
  read.source = given.source();
  if (read.kind == Clause::kMayCut) goals_[0]->may_cut = true;
  return read;
}

Clause& Program::new_clause(const Predicate& owner) {
  Clause* clause = parts_.make(Clause());
  clause->id = size32(clauses_);
  clause->owner = &owner;
  clauses_.push_back(clause);
  return *clause;
}

Clause& Program::prepend(Predicate& predicate, Span<const Term> terms, Span<Predicate* const> goals,
                         const Score& score) {
  Clause& clause = new_clause(predicate);
  clause.terms = keep(terms);
  clause.goals = parts_.copy(goals.data(), goals.size());
  clause.score = score;
  clause.next = std::exchange(predicate.clauses, &clause);
  return clause;
}

Predicate& Program::as_guard(Predicate& predicate, uint32_t arity) {
  return *as_guards_.find_or_insert(word_of(&predicate), [&] {
    const Heap::Scope scope(heap_);
    const Term arguments = heap_.compound(Functor::tuple(arity));
    terms_.assign(1, host_.empty_list);
    for (uint32_t i = 0; i < arity; ++i) terms_.push_back(arguments.arg(i));
    const Term with_flag = heap_.tuple(terms_);
    Predicate& guard = add(Operation::kClauses);
    Predicate& outer = add(Operation::kClauses);
    guard.is_guard = guard.may_cut = true;
    guard.label = outer.label = predicate.label;
    set_argument(with_flag, 0, new_variable(heap_));
    prepend(guard, std::array{with_flag, arguments}, std::array{&predicate}, {});
    set_argument(with_flag, 0, host_.empty_list);
    prepend(outer, std::array{arguments, with_flag}, std::array{&guard}, {}).kind = Clause::kMayCut;
    return &outer;
  });
}

const Clause* Program::clauses_for(Predicate& predicate, Term pattern) {
  PairMap<const Clause*>& known = predicate.is_dynamic ? dynamic_clauses_ : static_clauses_;
  const std::pair key(word_of(&predicate), word_of(patterns_.intern(freezer_.freeze({pattern}))));
  if (const Clause* const* found = known.find(key)) return *found;
  const Heap::Scope scope(heap_);
  define(predicate,
         DefinitionTerm{host_.definition(predicate.label, pattern, false, heap_)}.callee());
  return known[key] = std::exchange(predicate.clauses, nullptr);
}

}  // namespace packsem::goals
