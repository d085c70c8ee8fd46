// The parser's one way back into Prolog.
#pragma once

#include "parse/job.h"
#include "term/heap.h"

namespace packsem {

class GoalRunner {
 public:
  struct Request {
    Term code;  // nothing just to post the constraints
    Term variables;
    Term constraints;
    // If the goal reads tokens: these, and then the input's own from `state` on.
    bool reads_tokens = false;
    Span<const Term> pushed_back;
    State state = 0;
    bool must_end = false;
    Term rule = Term();     // that the goal is in, for the host's messages
    uint32_t goal = kNone;  // its number, for the exceptions
    size_t most_solutions = SIZE_MAX;
  };

  // Terms on the heap, with variables of their own.
  struct Solution {
    Term variables;
    Term old_constraints;
    Term new_constraints;
    bool only_disequalities = true;
    // It read this many tokens, and then put those back.
    uint32_t tokens_read = 0;
    Span<const Term> pushed_back;
    Score score = {};
    // If it has read past the end of a prefix: the first token there. Nothing else then counts.
    Term token_after_prefix = Term();
  };

  GoalRunner() = default;
  virtual ~GoalRunner() = default;
  GoalRunner(const GoalRunner&) = delete;
  GoalRunner& operator=(const GoalRunner&) = delete;

  // Throws Imprecise if the goal cannot be run apart from the rest of its rule.
  virtual Vector<Solution> run(const Request& request, Heap& heap) = 0;
  // Binds the variables of a pure and semidet goal in place.
  virtual bool run_semidet(Term code, Term variables, Heap& heap) {
    Request request;
    request.code = code;
    request.variables = variables;
    const Vector<Solution> solutions = run(request, heap);
    return !solutions.empty() && heap.unify(solutions[0].variables, variables);
  }
};

}  // namespace packsem
