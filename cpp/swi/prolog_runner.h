// Runs a grammar's goals, by way of run_goal/4 in prolog/packsem/goals/chart_goals.pl.
#pragma once

#include "parse/goal_runner.h"
#include "swi/symbols.h"

namespace packsem::swi {

class PrologRunner : public GoalRunner {
 public:
  // `input_term` is the term of the input. If it is a list, goals are given its own cells.
  PrologRunner(term_t input_term, const Automaton& input, Store& store)
      : input_term_(input_term), input_(input), store_(store) {}

  Vector<Solution> run(const Request& request, Heap& heap) override;
  bool run_semidet(Term code, Term variables, Heap& heap) override;

 private:
  term_t suffix(State state);
  Solution read_solution(term_t solution, Heap& heap);

  term_t input_term_;
  const Automaton& input_;
  Store& store_;
  term_t suffixes_ = 0;
};

}  // namespace packsem::swi
