// The foreign predicates of the interpreter. Their terms are described in
// prolog/packsem/goals/interpreter.pl.

#include "goals/environments.h"
#include "goals/forests.h"
#include "goals/listing.h"
#include "swi/blobs.h"
#include "swi/forest_terms.h"
#include "swi/guard.h"
#include "swi/interpretation.h"
#include "swi/reader.h"
#include "swi/readings.h"
#include "swi/scores.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_interpreter"

namespace packsem::swi {
namespace {

// Each of these returns false if there is no reading.

bool give_forest(Interpretation& run, term_t outcome) {
  const goals::Answer answer = run.interpreter().solve(run.query());
  if (answer.node == nullptr) return false;
  Vector<InputSpan> spans;
  const Forest forest = goals::forest_of(run.interpreter().context(), answer, &spans);
  run.write(outcome, term_of(forest, Vector<bool>(forest.size(), true), spans, false, run.heap()));
  return true;
}

std::optional<Packed> packed_answer(Interpretation& run, const goals::Query& query,
                                    const Settings& settings) {
  const goals::Answer answer = run.interpreter().solve(query);
  if (answer.node == nullptr) return std::nullopt;
  const Forest forest = goals::forest_of(run.interpreter().context(), answer);
  run.end();
  return pack_with(settings, forest, run.store());
}

bool give_packed_sentence(Interpretation& run, const Settings& settings, term_t outcome) {
  const std::optional<Packed> packed = packed_answer(run, run.query(), settings);
  if (!packed) return false;
  const Term postponed_goals = packed->semantics.root(0).arg(0).arg(1);
  unify_packed(outcome, *packed, settings, postponed_goals != empty_list());
  return true;
}

// The goal is run after a predicate that has the readings of `name`.
bool give_packed_call(Interpretation& run, const Environment& source, Name name, Settings settings,
                      term_t outcome) {
  Heap& heap = run.heap();
  goals::Program& program = run.interpreter().context().program;
  const goals::Query goal = run.query();
  goals::Predicate& both = program.add(goals::Operation::kClauses);
  const std::array terms = {heap.tuple({goal.wanted}), heap.tuple(elements_of(run.given())),
                            goal.arguments};
  program.prepend(both, terms,
                  std::array{&goals::predicate_of(source, name, run.interpreter()), goal.predicate},
                  0);
  std::optional<Packed> packed = packed_answer(run, {&both, terms[0], goal.wanted}, settings);
  if (!packed) return false;
  settings.memory_limit = source.memory_limit;
  leave_open(*packed, 0, *run.store());
  unify_packed(outcome, *packed, settings, false);
  return true;
}

// What lasts from one solution of interpret_in_order/3 to the next.
struct SolutionsInOrder {
  static goals::Options options_for(JobTerm job) {
    goals::Options options = job.options();
    options.defers_faults = options.is_compact = true;
    return options;
  }
  explicit SolutionsInOrder(JobTerm job)
      : run(job, std::make_shared<Store>(), options_for(job)),
        listing(run.interpreter(), run.query(), size_of(arg_of(job.task(), 0))) {}

  Interpretation run;
  goals::Listing listing;
  size_t bytes = 0;  // that it holds
};

// interpret_in_order(+Job, -Outcome, -Causes)
foreign_t interpret_in_order(term_t arguments, int /*arity*/, control_t control) {
  const int call = PL_foreign_control(control);
  std::unique_ptr<SolutionsInOrder> state(
      call == PL_FIRST_CALL ? nullptr
                            : static_cast<SolutionsInOrder*>(PL_foreign_context_address(control)));
  if (call == PL_PRUNED) return 1;
  return without_exceptions([&]() -> foreign_t {
    const JobTerm job{arguments};
    const term_t outcome = arguments + 1;
    const Settings settings = job.settings();
    const size_t limit = memory_limit(settings.memory_limit);
    bool has_solution = false;
    // Only the way to the first solution is raced.
    const foreign_t answers = guarded(limit, state ? 0 : settings.steps, [&] {
      if (state) Budget::charge(state->bytes);
      if (!state) state = std::make_unique<SolutionsInOrder>(job);
      Interpretation& run = state->run;
      run.host().set_session(job.session());
      const bool goes_on = run.giving_up(outcome, limit, [&] {
        const Heap::Scope scope(run.heap());
        const std::optional<goals::Listing::Solution> solution = state->listing.next();
        has_solution = solution.has_value();
        if (!has_solution) return;
        const Term score = term_of(solution->score, run.heap(), *run.store());
        run.write(outcome, make(run.heap(), "solution", {solution->wanted, score}));
      });
      has_solution &= goes_on;
      goes_on ? static_cast<void>(check(PL_unify_nil(arguments + 2)))
              : run.write_causes(arguments + 2);
      state->bytes = Budget::bytes_in_use();
      return has_solution || !goes_on;
    });
    return answers != 0 && has_solution ? _PL_retry_address(state.release()) : answers;
  });
}

const PlRegister kInterpretInOrder(PROLOG_MODULE, "interpret_in_order", 3, interpret_in_order,
                                   PL_FA_NONDETERMINISTIC);

}  // namespace

// interpret(+Job, -Outcome, -Causes)
PREDICATE(interpret, 3) {
  static const functor_t call = handle_of(functor_of("call", 2));
  static const atom_t spanned_forest = PL_new_atom("spanned_forest");
  const JobTerm job{raw(A1)};
  const term_t task = job.task();
  const term_t outcome = raw(A2);
  const Settings settings = job.settings();
  std::shared_ptr<const Environment> source;
  if (PL_is_functor(task, call)) source = environment_of(arg_of(task, 1));
  const size_t limit = memory_limit(source ? source->memory_limit : settings.memory_limit);
  return guarded(limit, settings.steps, [&] {
    atom_t name = 0;
    const bool wants_forest = PL_get_atom(task, &name) && name == spanned_forest;
    goals::Options options = job.options();
    options.is_compact = !wants_forest;
    Interpretation run(
        job, source ? std::make_shared<Store>(source->store) : std::make_shared<Store>(), options);
    run.giving_up(outcome, limit, [&] {
      const bool has_reading =
          source
              ? give_packed_call(run, *source, name_in(*source, arg_of(task, 0)), settings, outcome)
          : wants_forest ? give_forest(run, outcome)
                         : give_packed_sentence(run, settings, outcome);
      if (!has_reading) check(PL_unify_atom_chars(outcome, "none"));
    });
    run.write_causes(raw(A3));
    return true;
  });
}

}  // namespace packsem::swi
