#include "swi/prolog_runner.h"

#include "swi/calls.h"
#include "swi/reader.h"
#include "swi/scores.h"
#include "swi/small_arithmetic.h"
#include "swi/writer.h"

namespace packsem::swi {

// All suffixes share their cells, so that what a goal leaves is known without comparing tokens.
term_t PrologRunner::suffix(State state) {
  if (suffixes_ == 0) {
    suffixes_ = check(PL_new_term_refs(static_cast<int>(input_.size())));
    if (PL_is_list(input_term_) || PL_is_variable(input_term_)) {
      check(PL_put_term(suffixes_, input_term_));
    } else {
      Vector<Term> tokens;
      for (const Automaton::Arc& arc : input_.arcs()) tokens.push_back(arc.token);
      Heap heap;
      const Term list = make_list(heap, tokens);
      Writer(heap).unify(suffixes_, list);
    }
    for (size_t i = 0; i < input_.final_state() && PL_is_pair(suffixes_ + i); ++i)
      check(PL_get_tail(suffixes_ + i, suffixes_ + i + 1));
  }
  return suffixes_ + state;
}

Vector<GoalRunner::Solution> PrologRunner::run(const Request& request, Heap& heap) {
  static const Callee run_goal("packsem_chart_goals", "run_goal", 4);
  const term_t rest = request.reads_tokens ? suffix(request.state) : 0;
  const Frame frame;
  const term_t arguments = check(PL_new_term_refs(4));
  {
    Writer writer(heap);
    writer.unify(arguments, heap.tuple({request.code, request.variables, request.constraints,
                                        make_list(heap, request.pushed_back),
                                        integer(request.must_end ? 1 : 0)}));
  }
  if (rest != 0) check(PL_put_term(arguments + 1, rest));
  constexpr size_t kStepsPerSolution = 30;
  Budget::tick(kStepsPerSolution);
  Vector<Solution> solutions;
  try {
    for (Solutions query(run_goal, arguments); query.next();) {
      Budget::tick(kStepsPerSolution);
      if (PL_is_atom(arguments + 2) || solutions.size() == request.most_solutions)
        throw Imprecise(request.goal);
      solutions.push_back(read_solution(arguments + 2, heap));
      solutions.back().score = score_of(arguments + 3, store_, request.rule);
    }
  } catch (const BudgetExhausted&) {
    constexpr size_t kManySolutions = 100;
    if (solutions.size() > kManySolutions) throw TooManySolutions(request.goal);
    throw;
  }
  return solutions;
}

// Its code is goal(Module:Goal).
bool PrologRunner::run_semidet(Term code, Term variables, Heap& heap) {
  const std::optional<bool> outcome = run_arithmetic(code.arg(0).arg(1), heap);
  return outcome ? *outcome : GoalRunner::run_semidet(code, variables, heap);
}

GoalRunner::Solution PrologRunner::read_solution(term_t solution, Heap& heap) {
  // Interning would let ever deeper solutions take ever more time, and no memory to stop them.
  const Term parts = read_without_interning(solution, 0, heap, store_).term;
  if (parts.arity() == 1) {
    Solution beyond;
    beyond.token_after_prefix = parts.arg(0);
    return beyond;
  }
  const auto constraints = [](Term list) { return list == empty_list() ? Term() : list; };
  Solution result{parts.arg(0),
                  constraints(parts.arg(1)),
                  constraints(parts.arg(2)),
                  parts.arg(3) == integer(1),
                  static_cast<uint32_t>(integer_value(parts.arg(4))),
                  {}};
  if (parts.arg(5) != empty_list())
    result.pushed_back = heap.arena().copy(read_tokens(arg_of(solution, 5), heap, store_));
  return result;
}

}  // namespace packsem::swi
