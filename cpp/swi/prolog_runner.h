// Runs a grammar's goals, by way of run_goal/4 in prolog/packsem/goals/chart_goals.pl.
#pragma once

#include "parse/goal_runner.h"
#include "swi/symbols.h"

namespace packsem::swi {

class PrologRunner : public GoalRunner {
 public:
  PrologRunner(term_t tokens, size_t length, Store& store)
      : tokens_(tokens), length_(length), store_(store) {}

  Vector<Solution> run(const Request& request, Heap& heap) override;
  bool run_steady(Term code, Term variables, Heap& heap) override;

 private:
  term_t suffix(uint32_t index);
  Solution read_solution(term_t solution, Heap& heap);

  term_t tokens_;
  size_t length_;
  Store& store_;
  term_t suffixes_ = 0;
};

}  // namespace packsem::swi
