// Foreign predicates that run the chart parser. Their terms are described in
// prolog/packsem/core/native_chart.pl.

#include "query/in_order.h"
#include "query/repack.h"
#include "query/within.h"
#include "swi/blobs.h"
#include "swi/chart_job.h"
#include "swi/forest_terms.h"
#include "swi/guard.h"
#include "swi/scores.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native_chart"

namespace packsem::swi {
namespace {

using Phrases = ChartJob::Phrases;

struct ChartLimits {
  explicit ChartLimits(term_t job) {
    const Settings settings = settings_of(arg_of(job, 4));
    bytes = memory_limit(settings.memory_limit);
    steps = settings.steps;
  }

  size_t bytes;
  uint64_t steps;
};

// What keeps the chart from answering is an outcome too: Prolog decides what to try next.
template <class Task>
bool or_giving_up(const ChartJob& job, term_t outcome, size_t limit, const Task& task) {
  try {
    return task();
  } catch (const std::exception&) {
    return job.give_up(outcome, limit);
  }
}

template <class Task>
foreign_t run_chart_job(term_t job, Phrases phrases, term_t outcome, const Task& task) {
  return without_exceptions([&] {
    const ChartLimits limits(job);
    return guarded(limits.bytes, limits.steps, [&] {
      ChartJob running(job, phrases);
      return or_giving_up(running, outcome, limits.bytes, [&] { return task(running); });
    });
  });
}

bool unify_outcome(term_t outcome, Term term, Heap& heap) {
  Writer(heap).unify(outcome, term);
  return true;
}

std::optional<Packed> parse_and_pack(ChartJob& job) {
  ParseJob narrow = job.request();
  narrow.margin = job.settings().margin.value_or(narrow.margin);
  Forest forest = job.parse(narrow);
  if (forest.is_pruned) {
    std::optional<Packed> packed = pack_best_trees(forest, narrow.margin, job.store());
    if (packed) return packed;
    forest = job.parse(job.request());
  }
  return forest.size() > 0 ? pack_with(job.settings(), forest, job.store()) : std::nullopt;
}

// Calls write(forest, used), with the nodes that are part of a reading, and unifies its result.
template <class Write>
foreign_t show_forest(term_t job_term, term_t outcome, const Write& write) {
  return run_chart_job(job_term, Phrases::kAsWritten, outcome, [&](ChartJob& job) {
    ParseJob shown = job.request();
    shown.is_shown = shown.keeps_origins = true;
    const Forest forest = job.parse(shown);
    if (forest.size() == 0) return false;
    const Vector<bool> used = nodes_in_readings(forest, job.store());
    return used.back() && unify_outcome(outcome, write(job, forest, used), job.heap());
  });
}

// The state of chart_solution/3 between two solutions.
class Listing {
 public:
  explicit Listing(term_t job) : job_(job, Phrases::kAny) {}

  // Unifies the outcome with the next solution, and says whether there may be another.
  bool next(term_t skip, term_t outcome, size_t limit, bool& has_more) {
    return or_giving_up(job_, outcome, limit, [&] {
      if (!readings_ && !start(size_of(skip))) return false;
      Heap& heap = job_.heap();
      const Heap::Scope scope(heap);
      const std::optional<ReadingsInOrder::Reading> reading = readings_->next(heap);
      if (!reading) return false;
      const Term score = term_of(reading->score, heap, *job_.store());
      unify_outcome(outcome, heap.compound(solution_, std::array{reading->semantics, score}.data()),
                    heap);
      has_more = !readings_->is_at_last();
      return true;
    });
  }

 private:
  // The caller may want only the first solutions of a goal that has endlessly many.
  static constexpr size_t kMostSolutions = 50000;

  bool start(size_t skip) {
    ParseJob request = job_.request();
    request.keeps_origins = request.reaches_every_goal = true;
    request.most_solutions = kMostSolutions;
    Forest forest = job_.parse(request);
    if (forest.size() == 0) return false;
    readings_.emplace(std::move(forest), job_.store(), skip);
    return true;
  }

  ChartJob job_;
  std::optional<ReadingsInOrder> readings_;
  const Functor solution_ = functor_of("solution", 2);
};

// chart_solution(+Job, +Skip, -Outcome)
foreign_t chart_solution(term_t arguments, int /*arity*/, control_t control) {
  struct Suspended {
    explicit Suspended(term_t job) : limits(job) {}
    ChartLimits limits;
    size_t bytes = 0;  // that the listing holds between solutions
    std::optional<Listing> listing;
  };
  const int call = PL_foreign_control(control);
  std::unique_ptr<Suspended> state(
      call == PL_FIRST_CALL ? nullptr
                            : static_cast<Suspended*>(PL_foreign_context_address(control)));
  if (call == PL_PRUNED) return 1;
  return without_exceptions([&]() -> foreign_t {
    if (!state) state = std::make_unique<Suspended>(arguments);
    bool has_more = false;
    const foreign_t found = guarded(state->limits.bytes, state->limits.steps, [&] {
      Budget::charge(state->bytes);
      if (!state->listing) state->listing.emplace(arguments);
      const bool is_found =
          state->listing->next(arguments + 1, arguments + 2, state->limits.bytes, has_more);
      if (!has_more) state->listing.reset();
      state->bytes = Budget::bytes_in_use();
      return is_found;
    });
    return found != 0 && has_more ? _PL_retry_address(state.release()) : found;
  });
}

const PlRegister kChartSolution(PROLOG_MODULE, "chart_solution", 3, chart_solution,
                                PL_FA_NONDETERMINISTIC);

}  // namespace

// pack_sentence(+Job, -Outcome)
PREDICATE(pack_sentence, 2) {
  collect_old_results();
  return run_chart_job(raw(A1), Phrases::kAny, raw(A2), [&](ChartJob& job) {
    const std::optional<Packed> packed = parse_and_pack(job);
    if (!packed) return false;
    const Term semantics = packed->semantics.root(0);
    const bool has_goals_left =
        semantics.arg(1) != empty_list() || semantics.arg(0).arg(1) != empty_list();
    unify_packed(raw(A2), *packed, job.settings(), has_goals_left);
    return true;
  });
}

// sentence_forest(+Job, +StartIsPlain, -Outcome)
PREDICATE(sentence_forest, 3) {
  int is_plain = 0;
  check(PL_get_bool_ex(raw(A2), &is_plain));
  return show_forest(raw(A1), raw(A3), [&](ChartJob& job, const Forest& forest, auto& used) {
    Vector<InputSpan> spans;
    for (NodeId node = 0; node < forest.size(); ++node) spans.push_back(forest.origin(node).span);
    // At the highest level the root carries more than the start.
    const bool skips_root = is_plain != 0 && job.tables().level != Level::kWholeCalls;
    return term_of(forest, used, spans, skips_root, job.heap());
  });
}

// sentence_derivations(+Job, -Outcome)
PREDICATE(sentence_derivations, 2) {
  return show_forest(raw(A1), raw(A2), [](ChartJob& job, const Forest& forest, auto& used) {
    return derivations_of(forest, used, job.tables().rules, job.heap());
  });
}

// tokens_after_prefix(+Job, +HasSideEffects, -Outcome)
PREDICATE(tokens_after_prefix, 3) {
  int has_side_effects = 0;
  check(PL_get_bool_ex(raw(A2), &has_side_effects));
  return run_chart_job(raw(A1), Phrases::kAsWritten, raw(A3), [&](ChartJob& job) {
    static const Functor token = functor_of("token", 2);
    const NextTokens next = job.next_tokens(has_side_effects != 0);
    Heap& heap = job.heap();
    Vector<Term> elements;
    PairMap<bool> is_listed;
    for (const auto [term, reader] : next.tokens) {
      if (std::exchange(is_listed[{term.bits(), reader}], true)) continue;
      const Term name =
          reader == kNone ? empty_list() : job.tables().rules.nonterminals[reader].name;
      elements.push_back(heap.compound(token, std::array{term, name}.data()));
    }
    if (next.may_end) elements.push_back(builtin_atom(PL_new_atom("end_of_input")));
    const Term is_exact = builtin_atom(PL_new_atom(next.is_exact ? "true" : "false"));
    const Term outcome =
        make(heap, "next", {make_list(heap, elements), is_exact, integer(next.furthest)});
    return unify_outcome(raw(A3), outcome, heap);
  });
}

}  // namespace packsem::swi
