#include "swi/prolog_runner.h"

#include <limits>

#include "swi/reader.h"
#include "swi/writer.h"

namespace packsem::swi {
namespace {

class OpenQuery {
 public:
  OpenQuery(predicate_t predicate, term_t arguments)
      : query_(check(
            PL_open_query(nullptr, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, predicate, arguments))) {}
  ~OpenQuery() { PL_cut_query(query_); }
  OpenQuery(const OpenQuery&) = delete;
  OpenQuery& operator=(const OpenQuery&) = delete;

  bool next() {
    if (PL_next_solution(query_)) return true;
    check(PL_exception(query_) == 0);
    return false;
  }

 private:
  qid_t query_;
};

}  // namespace

// Goals get the sentence's own cells, so that a remainder is recognised without comparing tokens.
term_t PrologRunner::suffix(uint32_t index) {
  if (suffixes_ == 0) {
    suffixes_ = check(PL_new_term_refs(static_cast<int>(length_ + 1)));
    check(PL_put_term(suffixes_, tokens_));
    for (size_t i = 0; i < length_; ++i) check(PL_get_tail(suffixes_ + i, suffixes_ + i + 1));
  }
  return suffixes_ + index;
}

Vector<GoalRunner::Solution> PrologRunner::run(const Request& request, Heap& heap) {
  static const predicate_t run_goal = PL_predicate("run_goal", 4, "packsem_chart_goals");
  const term_t rest = request.reads_tokens ? suffix(request.index) : 0;
  const Frame frame;
  const term_t arguments = check(PL_new_term_refs(4));
  {
    Writer writer(heap);
    writer.unify(arguments,
                 heap.tuple({request.code, request.variables, request.constraints,
                             make_list(heap, request.hidden), make_list(heap, request.pushed_back),
                             integer(request.must_end ? 1 : 0)}));
  }
  if (rest != 0) check(PL_put_term(arguments + 1, rest));
  Vector<Solution> solutions;
  try {
    for (OpenQuery query(run_goal, arguments); query.next();) {
      solutions.push_back(read_solution(arguments + 2, arguments + 3, heap));
    }
  } catch (const BudgetExhausted&) {
    constexpr size_t kManySolutions = 100;
    if (solutions.size() > kManySolutions) throw TooManySolutions();
    throw;
  }
  return solutions;
}

GoalRunner::Solution PrologRunner::read_solution(term_t solution, term_t weight, Heap& heap) {
  // Interning would let ever deeper solutions take ever more time, and no memory to stop them.
  const Term parts = read_without_interning(solution, 0, heap, store_).term;
  const auto constraints = [](Term list) { return list == empty_list() ? Term() : list; };
  Solution result{parts.arg(0),
                  constraints(parts.arg(1)),
                  constraints(parts.arg(2)),
                  parts.arg(3) == integer(1),
                  static_cast<uint32_t>(integer_value(parts.arg(4))),
                  {}};
  if (parts.arg(5) != empty_list())
    result.pushed_back = heap.arena().copy(read_tokens(arg_of(solution, 5), heap, store_));
  if (!PL_get_float(weight, &result.weight))
    result.weight = std::numeric_limits<Weight>::quiet_NaN();
  if (!PL_is_integer(weight)) all_weights_were_integers_ = false;
  return result;
}

}  // namespace packsem::swi
