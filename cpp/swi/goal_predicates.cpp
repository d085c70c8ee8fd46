// The foreign predicate of the interpreter. Its terms are described in
// prolog/packsem/goals/interpreter.pl.

#include "goals/environments.h"
#include "swi/blobs.h"
#include "swi/forest_terms.h"
#include "swi/guard.h"
#include "swi/packing.h"
#include "swi/prolog_host.h"
#include "swi/reader.h"
#include "swi/readings.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_interpreter"

namespace packsem::swi {
namespace {

// job(Task, Settings, Context, terms(Id, Arguments, Wanted, Given))
class Interpretation {
 public:
  Interpretation(term_t job, const std::shared_ptr<Store>& store, const Environment* source)
      : task_(arg_of(job, 0)),
        settings_(settings_of(arg_of(job, 1))),
        source_(source),
        store_(store),
        host_(arg_of(job, 2), *store_),
        terms_(read(arg_of(job, 3), heap_, *store_)),
        machine_(std::make_unique<goals::Machine>(host_, heap_, *store_,
                                                  source == nullptr ? terms_.arg(3) : Term(),
                                                  settings_.cycles != Cycles::kError)) {}

  // `causes` are told even if it fails.
  void run(size_t limit, term_t outcome, term_t causes) {
    try {
      const goals::Answer answer = solve();
      tell_causes(causes);
      if (answer.node == nullptr || !deliver(answer, outcome))
        check(PL_unify_atom_chars(outcome, "none"));
    } catch (const BudgetExhausted&) {
      const Budget apart(Budget::kUnlimited, nullptr);
      if (PL_is_variable(causes)) tell_causes(causes);
      write(outcome, make(heap_, "out_of_memory",
                          {integer(static_cast<int64_t>(limit)),
                           machine_ ? machine_->current_phrase() : Term()}));
    } catch (const goals::CannotFollow& fault) {
      tell_causes(causes);
      static constexpr std::array kNames = {"unfollowed", "growth", "cut_in_left_recursion",
                                            "postponed_too_early", "nothing_packs"};
      write(outcome, make(heap_, kNames[fault.reason], {fault.culprit}));
    } catch (const goals::EndlessPhrase& cycle) {
      write(outcome, make(heap_, "endless",
                          {cycle.label, integer(cycle.stretch.from), integer(cycle.stretch.to)}));
    }
  }

 private:
  goals::Answer solve() {
    if (settings_.always_splits) machine_->always_split();
    if (task() == "pack_or_give_up") machine_->be_impatient();
    if (task() == "pack" || task() == "pack_or_give_up") machine_->fold_large_terms();
    goals::Program& program = machine_->program();
    goals::Predicate& goal = program.named(terms_.arg(0));
    const Term arguments = goals::as_tuple(heap_, terms_.arg(1));
    if (source_ == nullptr) return machine_->solve(goal, arguments, terms_.arg(2));
    const Name name = name_in(*source_, arg_of(task_, 0));
    goals::Predicate& both = program.add(goals::Operation::kClauses);
    const std::array terms = {heap_.tuple({terms_.arg(2)}), heap_.tuple(elements_of(terms_.arg(3))),
                              arguments};
    program.prepend(both, terms,
                    std::array{&predicate_of(*source_, name, *machine_, heap_, freezer_), &goal},
                    0);
    return machine_->solve(both, terms[0], terms_.arg(2));
  }

  std::string_view task() const {
    atom_t name = 0;
    size_t arity = 0;
    check(PL_get_name_arity(task_, &name, &arity));
    return PL_atom_chars(name);
  }

  bool deliver(const goals::Answer& answer, term_t outcome) {
    if (task() == "in_order") return list(answer, outcome);
    Vector<Stretch> stretches;
    Forest forest = machine_->nodes().forest_of(answer, host_, machine_->sentence().length(),
                                                task() == "spanned_forest" ? &stretches : nullptr);
    if (task() == "spanned_forest") {
      write(outcome, term_of(forest, Vector<bool>(forest.size(), true), stretches, false, heap_));
      return true;
    }
    machine_.reset();
    std::optional<Packed> packed = pack_with(settings_, forest, store_);
    if (!packed) return false;
    if (source_ != nullptr) {
      settings_.memory_limit = source_->memory_limit;
      goals::leave_all_open(*packed, heap_, freezer_);
    }
    const bool has_goals_left =
        source_ == nullptr && packed->semantics.root(0).arg(0).arg(1) != empty_list();
    unify_packed(outcome, *packed, settings_, has_goals_left);
    return true;
  }

  // in_order(From, To)
  bool list(const goals::Answer& answer, term_t outcome) {
    Vector<Term> solutions;
    for (size_t rank = size_of(arg_of(task_, 0)); rank < size_of(arg_of(task_, 1)); ++rank) {
      const goals::Derivation* reading = machine_->order().nth(*answer.node, rank);
      if (reading == nullptr) break;
      const Cell* cells = goals::instantiate(heap_, answer.terms);
      goals::spell_out(heap_, *store_, *reading, Term::at(cells + 1));
      solutions.push_back(Term::at(cells));
    }
    write(outcome, make(heap_, "solutions", {make_list(heap_, solutions)}));
    return true;
  }

  void tell_causes(term_t causes) {
    Vector<Term> pairs;
    for (const goals::Predicate& predicate : machine_->program().predicates()) {
      if (predicate.splits == 0) continue;
      pairs.push_back(
          make(heap_, "-", {predicate.label, integer(static_cast<int64_t>(predicate.splits))}));
    }
    write(causes, make_list(heap_, pairs));
  }

  void write(term_t target, Term term) { Writer(heap_).unify(target, term); }

  term_t task_;
  Settings settings_;
  const Environment* source_;
  std::shared_ptr<Store> store_;
  Heap heap_;
  Freezer freezer_{heap_, *store_};
  PrologHost host_;
  Term terms_;
  std::unique_ptr<goals::Machine> machine_;
};

}  // namespace

// interpret(+Job, -Outcome, -Causes)
PREDICATE(interpret, 3) {
  const term_t task = arg_of(raw(A1), 0);
  std::shared_ptr<const Environment> source;
  if (PL_is_functor(task, handle_of(functor_of("call", 2))))
    source = environment_of(arg_of(task, 1));
  const size_t limit = source ? source->memory_limit : settings_of(arg_of(raw(A1), 1)).memory_limit;
  return guarded(memory_limit(limit), [&] {
    const auto store = source ? std::make_shared<Store>(source->store) : std::make_shared<Store>();
    Interpretation(raw(A1), store, source.get()).run(memory_limit(limit), raw(A2), raw(A3));
    return true;
  });
}

}  // namespace packsem::swi
