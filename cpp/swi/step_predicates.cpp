// The step counter of prolog/packsem/program/trial.pl.
//
// A counting copy of a grammar calls step/0 before each of its calls, so that must cost next to
// nothing. Only every so many steps does Prolog hear of them.

#include "swi/calls.h"
#include "swi/guard.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_trial"

namespace packsem::swi {
namespace {

constexpr int kStepsPerReport = 512;
PACKSEM_FAST_TLS thread_local int steps_since_report = 0;

foreign_t report_steps() {
  try {
    static const Callee spend("packsem_trial", "spend", 1);
    const Nesting nesting;
    const term_t steps = new_ref();
    check(PL_put_integer(steps, std::exchange(steps_since_report, 0)));
    spend.call(steps);
    return 1;
  } catch (...) {
    return fail_with_current_exception();
  }
}

foreign_t step(term_t /*arguments*/, int /*arity*/, control_t /*control*/) {
  return ++steps_since_report < kStepsPerReport ? 1 : report_steps();
}

// unreported_steps(-Steps) takes them off the counter.
foreign_t unreported_steps(term_t arguments, int /*arity*/, control_t /*control*/) {
  return PL_unify_integer(arguments, std::exchange(steps_since_report, 0));
}

const PlRegister kStep(PROLOG_MODULE, "step", 0, step);
const PlRegister kUnreportedSteps(PROLOG_MODULE, "unreported_steps", 1, unreported_steps);

}  // namespace
}  // namespace packsem::swi
