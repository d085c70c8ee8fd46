#include "goals/program.h"

#include <algorithm>
#include <array>

namespace packsem::goals {
namespace {

// In the order of enum Operation. A callee of the first kind is known by its label alone.
constexpr std::array<std::string_view, 27> kOperations = {
    "named",   "clauses",     "guard",       "unify",    "identical", "difference",  "var",
    "nonvar",  "free",        "linear",      "atomic",   "compound",  "may_be_list", "parts",
    "build",   "argument",    "copy",        "apply",    "run",       "pure",        "fresh",
    "lasting", "get_globals", "set_globals", "postpone", "give_up",   "fail"};

Operation operation_of(Term callee, Host& host) {
  const auto* found =
      std::find(kOperations.begin(), kOperations.end(), host.text_of(callee.arg(0)));
  return static_cast<Operation>(found - kOperations.begin());
}

}  // namespace

Predicate& Program::add(Operation operation) {
  Predicate& predicate = predicates_.emplace_back();
  predicate.operation = operation;
  return predicate;
}

Predicate& Program::named(Term ground_id) {
  return *by_id_.find_or_insert(ground_id.bits(), [&] {
    Predicate& predicate = add(Operation::kUnread);
    predicate.label = ground_id;
    return &predicate;
  });
}

void Program::read(Predicate& predicate, bool reads_tokens) {
  const Heap::Scope scope(heap_);
  const Term definition = host_.definition(predicate.label, Term(), reads_tokens, heap_);
  predicate.name = definition.arg(0);
  for (Term traits = definition.arg(1); traits.is_compound(); traits = traits.arg(1)) {
    if (traits.arg(0).is_compound()) {
      predicate.tokens = static_cast<uint32_t>(host_.index_of(traits.arg(0).arg(0))) - 1;
      continue;
    }
    const std::string_view trait = host_.text_of(traits.arg(0));
    predicate.is_large |= trait == "large";
    predicate.is_dynamic |= trait == "dynamic";
    predicate.is_helper |= trait == "helper";
    predicate.is_model |= trait == "model";
  }
  define(predicate, definition.arg(2));
  for (const Clause* clause = predicate.clauses; clause != nullptr; clause = clause->next) {
    predicate.is_recursive |=
        std::find(clause->goals.begin(), clause->goals.end(), &predicate) != clause->goals.end();
  }
}

// A definition holds those of its branches.
void Program::define(Predicate& predicate, Term definition) {
  for (undefined_.assign(1, {&predicate, definition}); !undefined_.empty();) {
    const auto [next, term] = pop(undefined_);
    define_one(*next, term);
  }
}

void Program::define_one(Predicate& predicate, Term definition) {
  predicate.operation = operation_of(definition, host_);
  predicate.is_guard = predicate.operation == Operation::kGuard;
  if (predicate.is_guard) predicate.operation = Operation::kClauses;
  if (predicate.label.is_nothing()) predicate.label = definition.arg(1);
  const Clause** link = &predicate.clauses;
  uint32_t number = 0;
  Vector<Term> terms;
  Vector<Predicate*> goals;
  for (Term clauses = definition.arg(2); clauses.is_compound(); clauses = clauses.arg(1)) {
    const Term head = clauses.arg(0).arg(0);
    terms.assign(1, as_tuple(heap_, head));
    goals.clear();
    for (Term body = clauses.arg(0).arg(2); body.is_compound(); body = body.arg(1)) {
      const Term callee = body.arg(0).arg(0);
      terms.push_back(as_tuple(heap_, body.arg(0).arg(1)));
      if (operation_of(callee, host_) == Operation::kUnread) {
        goals.push_back(&named(callee.arg(1)));
      } else {
        goals.push_back(&add(Operation::kUnread));
        undefined_.emplace_back(goals.back(), callee);
      }
    }
    for (uint32_t i = 0; i < head.arity() && i < 32; ++i)
      predicate.tested |= head.arg(i).is_variable() ? 0 : 1U << i;
    Clause* clause = new_clause(terms, goals);
    clause->has_guard = host_.text_of(clauses.arg(0).arg(1)) == "guarded";
    clause->number = number++;
    *std::exchange(link, &clause->next) = clause;
  }
}

Clause* Program::new_clause(Span<const Term> terms, Span<Predicate* const> goals) {
  return parts_.make(
      Clause{copy_block(freezer_.freeze(terms), parts_), parts_.copy(goals.data(), goals.size())});
}

void Program::prepend(Predicate& predicate, Span<const Term> terms, Span<Predicate* const> goals,
                      const Score& score) {
  Clause* clause = new_clause(terms, goals);
  clause->score = score;
  clause->next = std::exchange(predicate.clauses, clause);
}

template <class Make>
const Clause* Program::remembered(Known& known, const Predicate& predicate, Term term,
                                  const Make& make) {
  const std::pair key(reinterpret_cast<uintptr_t>(&predicate),
                      reinterpret_cast<uintptr_t>(calls_.intern(freezer_.freeze({term}))));
  if (const auto* found = known.find(key)) return found->first;
  const Clause* clauses = make();
  known[key] = {clauses, true};
  return clauses;
}

const Clause* Program::clauses_for(Predicate& predicate, Term pattern) {
  return remembered(predicate.is_dynamic ? until_next_effect_ : constant_, predicate, pattern, [&] {
    const Heap::Scope scope(heap_);
    define(predicate, host_.definition(predicate.label, pattern, false, heap_).arg(2));
    return std::exchange(predicate.clauses, nullptr);
  });
}

const Clause* Program::solutions(const Predicate& predicate, Term arguments, Term goal) {
  const auto run = [&] {
    const Heap::Scope scope(heap_);
    const Clause* first = nullptr;
    const Clause** link = &first;
    uint32_t number = 0;
    for (const Host::Solution& solution :
         host_.solutions(arguments, goal, predicate.label, heap_)) {
      Clause* fact = new_clause(std::array{as_tuple(heap_, solution.term)}, {});
      fact->number = number++;
      fact->score = solution.score;
      *std::exchange(link, &fact->next) = fact;
    }
    return first;
  };
  if (predicate.operation == Operation::kPure)
    return remembered(until_next_effect_, predicate, arguments, run);
  if (predicate.operation == Operation::kLasting) until_next_effect_.clear();
  return run();
}

}  // namespace packsem::goals
