// The step counter of prolog/packsem/program/trial.pl.
//
// A counting copy of a grammar calls step/0 before each of its calls, so that must cost next to
// nothing. Only every so many steps does Prolog hear of them.

#include <algorithm>
#include <cstdint>

#include "swi/calls.h"
#include "swi/guard.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_trial"

namespace packsem::swi {
namespace {

constexpr int64_t kStepsPerReport = 512;
PACKSEM_FAST_TLS thread_local int64_t steps_since_report = 0;
PACKSEM_FAST_TLS thread_local int64_t next_report = kStepsPerReport;

foreign_t report_steps() {
  try {
    static const Callee spend("packsem_trial", "spend", 1);
    const Nesting nesting;
    const term_t steps = new_ref();
    next_report = kStepsPerReport;
    check(PL_put_int64(steps, std::exchange(steps_since_report, 0)));
    spend.call(steps);
    return 1;
  } catch (...) {
    return fail_with_current_exception();
  }
}

foreign_t step(term_t /*arguments*/, int /*arity*/, control_t /*control*/) {
  return ++steps_since_report < next_report ? 1 : report_steps();
}

// restart_steps(+Allowed, -Unreported) clears the counter, and has it report as soon as the allowed
// steps are taken, if that is earlier than usual.
foreign_t restart_steps(term_t arguments, int /*arity*/, control_t /*control*/) {
  int64_t allowed = 0;
  if (!PL_get_int64_ex(arguments, &allowed)) return 0;
  next_report = std::min(allowed + 1, kStepsPerReport);
  return PL_unify_int64(arguments + 1, std::exchange(steps_since_report, 0));
}

const PlRegister kStep(PROLOG_MODULE, "step", 0, step);
const PlRegister kRestartSteps(PROLOG_MODULE, "restart_steps", 2, restart_steps);

}  // namespace
}  // namespace packsem::swi
