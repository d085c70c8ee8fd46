// Enumeration in stages.
//
// Prolog undoes all that a foreign predicate has bound before it asks for the next solution, yet
// neighbouring readings differ in little. So a reading is bound by several nested calls, each with
// a choice point of its own, and most readings redo only the innermost.

#include <memory>

#include "swi/enumeration.h"
#include "swi/guard.h"

namespace packsem::swi {
namespace {

// A stage narrows the readings down by this factor, or takes them all if there are no more.
constexpr float kReadingsPerStage = 16;
// Fewer are not worth setting stages up for.
constexpr float kFewestReadings = 64;
constexpr size_t kSpareVariables = 128;

class Stages {
 public:
  Stages(term_t query, size_t limit)
      : state_(query, limit, kSpareVariables), progress_(state_.mirror.start()) {}

  const Enumeration& state() const { return state_; }

  size_t begin_stage() {
    const float left = state_.enumerator.readings_left();
    stages_.push_back({progress_, state_.enumerator.choice_points(),
                       left > kReadingsPerStage ? left / kReadingsPerStage : 0});
    return stages_.size() - 1;
  }

  // The later stages are over by then.
  void retry_stage(size_t stage) {
    stages_.shrink_to(stage + 1);
    state_.enumerator.backtrack();
  }

  // Returns whether the stage has more solutions.
  bool run_stage(term_t compound) {
    const Stage& stage = stages_.back();
    Enumerator& enumerator = state_.enumerator;
    progress_ = stage.progress;
    enumerator.choose_until(stage.readings_to_leave);
    while (!state_.mirror.update(progress_, compound, enumerator.is_complete()))
      enumerator.choose_until(0);
    return enumerator.choice_points() > stage.choice_points;
  }

 private:
  struct Stage {
    Mirror::Progress progress;
    size_t choice_points;
    float readings_to_leave;
  };

  Enumeration state_;
  Mirror::Progress progress_;
  Buffer<Stage> stages_;
};

Stages* stages_of(term_t handle) {
  void* pointer = nullptr;
  check(PL_get_pointer(handle, &pointer));
  return static_cast<Stages*>(pointer);
}

// stage(+Stages, +Mirror, -More)
foreign_t stage(term_t arguments, int /*arity*/, control_t control) {
  static const atom_t more = PL_new_atom("true");
  const int call = PL_foreign_control(control);
  if (call == PL_PRUNED) return 1;
  try {
    Stages& stages = *stages_of(arguments);
    return guarded(stages.state().limit, [&]() -> foreign_t {
      const size_t number =
          call == PL_FIRST_CALL ? stages.begin_stage() : PL_foreign_context(control);
      if (call != PL_FIRST_CALL) stages.retry_stage(number);
      const bool has_more_solutions = stages.run_stage(arguments + 1);
      if (!stages.state().enumerator.is_complete()) check(PL_unify_atom(arguments + 2, more));
      return has_more_solutions ? _PL_retry(static_cast<intptr_t>(number)) : 1;
    });
  } catch (const PlFail&) {
    return 0;
  }
}

const NondeterministicPredicate kStage("stage", 3, stage);

}  // namespace

// open_stages(+Query, -Stages, -Size)
PREDICATE(open_stages, 3) {
  const Environment& environment = *environment_of(arg_of(raw(A1), 1));
  const Definition& definition = environment.definitions[name_in(environment, arg_of(raw(A1), 0))];
  if (definition.may_fail || definition.readings < kFewestReadings) return 0;
  const size_t limit = Readings::limit_of(raw(A1));
  return guarded(limit, [&] {
    auto stages = std::make_unique<Stages>(raw(A1), limit);
    if (!stages->state().enumerator.cannot_fail()) return false;
    check(PL_unify_uint64(raw(A3), stages->state().mirror.size()));
    check(PL_unify_pointer(raw(A2), stages.get()));
    return stages.release() != nullptr;
  });
}

// close_stages(+Stages)
PREDICATE(close_stages, 1) {
  const std::unique_ptr<Stages> stages(stages_of(raw(A1)));
  return 1;
}

}  // namespace packsem::swi
