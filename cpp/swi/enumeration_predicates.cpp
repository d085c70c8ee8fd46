// Foreign predicates that bind readings. Their terms are described in
// prolog/packsem/core/native.pl.

#include "query/distinct_ranking.h"
#include "swi/guard.h"
#include "swi/reader.h"
#include "swi/readings.h"
#include "swi/scores.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {
namespace {

struct Enumeration {
  Enumeration(term_t query, size_t memory)
      : limit(memory), readings(query), enumerator(readings.query()) {}

  void bind(term_t free) {
    Writer writer(readings.heap());
    readings.bind(free, writer);
  }

  size_t limit;
  size_t bytes = 0;  // that it holds between solutions
  Readings readings;
  Enumerator enumerator;
};

struct PartialEnumeration : Enumeration {
  static constexpr float kMostRows = 150;

  PartialEnumeration(term_t query, size_t memory) : Enumeration(query, memory) {
    enumerator.leave_out_calls(kMostRows);
  }
};

struct BestFirst : Enumeration {
  BestFirst(term_t query, size_t memory) : Enumeration(query, memory), ranking(weighted_graph()) {}

  ReadingGraph weighted_graph() const {
    ReadingGraph graph = solve(readings.query());
    Readings::check_weights(graph);
    return graph;
  }

  Ranking ranking;
};

struct DistinctFirst : Enumeration {
  DistinctFirst(term_t query, size_t memory) : Enumeration(query, memory) {
    raising_faults([&] { ranking.emplace(readings.query(), readings.extra(0)); });
  }

  std::optional<DistinctRanking> ranking;
};

// Runs `next` for each solution, and it says whether there may be more. The state is made of the
// first argument, and is freed after the last solution, on a cut and on an exception.
template <class State, bool (*next)(State&, term_t, bool&)>
foreign_t nondeterministic(term_t arguments, int /*arity*/, control_t control) {
  const int call = PL_foreign_control(control);
  std::unique_ptr<State> state(
      call == PL_FIRST_CALL ? nullptr : static_cast<State*>(PL_foreign_context_address(control)));
  if (call == PL_PRUNED) return 1;
  return without_exceptions([&]() -> foreign_t {
    const size_t limit = state ? state->limit : Readings::limit_of(arguments);
    bool more = false;
    const foreign_t found = guarded(limit, [&] {
      if (state) Budget::charge(state->bytes);
      if (!state) state = std::make_unique<State>(arguments, limit);
      const bool has_solution = next(*state, arguments, more);
      state->bytes = Budget::bytes_in_use();
      return has_solution;
    });
    return found != 0 && more ? _PL_retry_address(state.release()) : found;
  });
}

bool unify_weight(term_t target, Weight weight, const Environment& environment) {
  const term_t number = new_ref();
  return put_weight(number, weight, !environment.has_integer_weights) && PL_unify(target, number);
}

// enumerate(+Query, +Free)
bool next_reading(Enumeration& state, term_t arguments, bool& more) {
  if (!state.enumerator.next()) return false;
  state.bind(arguments + 1);
  more = !state.enumerator.exhausted();
  return true;
}

// enumerate_scored(+Query, +Free, -Weight, -Marks)
bool next_scored(Enumeration& state, term_t arguments, bool& more) {
  if (!state.enumerator.next()) return false;
  Heap& heap = state.readings.heap();
  Writer writer(heap);
  Weight weight = 0;
  Vector<Term> marks;
  const Environment& environment = state.readings.query().environment;
  state.enumerator.for_each_choice([&](Name name, uint32_t choice) {
    const Alternative& taken = environment.definitions[name].alternatives[choice];
    if (!std::isnan(taken.weight)) weight += taken.weight;  // else a mark says why
    append_marks(taken.remainder().marks, heap, marks);
  });
  state.readings.bind(arguments + 1, writer);
  writer.unify(arguments + 3, make_list(heap, marks));
  more = !state.enumerator.exhausted();
  return unify_weight(arguments + 2, weight, environment);
}

// enumerate_partly(+Query, +Free, -Calls)
bool next_part(PartialEnumeration& state, term_t arguments, bool& more) {
  static const Functor pair = functor_of("-", 2);
  if (!state.enumerator.next()) return false;
  Heap& heap = state.readings.heap();
  Writer writer(heap);
  Vector<Term> calls;
  state.enumerator.for_each_call_left([&](Name name, Span<const Term> terms) {
    calls.push_back(heap.compound(pair, std::array{integer(name), heap.tuple(terms)}.data()));
  });
  state.readings.bind(arguments + 1, writer);
  writer.unify(arguments + 2, make_list(heap, calls));
  more = !state.enumerator.exhausted();
  return true;
}

bool bind_ranked(Enumeration& state, const Ranking::Reading& reading, term_t arguments) {
  state.enumerator.go_to(reading.path);
  state.bind(arguments + 1);
  return unify_weight(arguments + 2, reading.weight, state.readings.query().environment);
}

// enumerate_best(+Query, +Free, -Weight)
bool next_best(BestFirst& state, term_t arguments, bool& more) {
  if (state.ranking.done()) return false;
  const Ranking::Reading reading = state.ranking.next();
  more = !state.ranking.done();
  return bind_ranked(state, reading, arguments);
}

// enumerate_distinct(+Query, +Free, -Weight), where the extra of Query is Observed
bool next_distinct(DistinctFirst& state, term_t arguments, bool& more) {
  const std::optional<Ranking::Reading> reading = state.ranking->next();
  more = true;
  return reading && bind_ranked(state, *reading, arguments);
}

// The PREDICATE_NONDET of 9.0.4 throws on a cut, before the predicate can free its state.
const PlRegister kEnumerate(PROLOG_MODULE, "enumerate", 2,
                            nondeterministic<Enumeration, next_reading>, PL_FA_NONDETERMINISTIC);
const PlRegister kEnumeratePartly(PROLOG_MODULE, "enumerate_partly", 3,
                                  nondeterministic<PartialEnumeration, next_part>,
                                  PL_FA_NONDETERMINISTIC);
const PlRegister kEnumerateBest(PROLOG_MODULE, "enumerate_best", 3,
                                nondeterministic<BestFirst, next_best>, PL_FA_NONDETERMINISTIC);
const PlRegister kEnumerateDistinct(PROLOG_MODULE, "enumerate_distinct", 3,
                                    nondeterministic<DistinctFirst, next_distinct>,
                                    PL_FA_NONDETERMINISTIC);
const PlRegister kEnumerateScored(PROLOG_MODULE, "enumerate_scored", 4,
                                  nondeterministic<Enumeration, next_scored>,
                                  PL_FA_NONDETERMINISTIC);

}  // namespace

// bind_nth(+Query, +Free, -Repeat), where the extras of Query are Observed, Repeats and Index
PREDICATE(bind_nth, 3) {
  return guarded(Readings::limit_of(raw(A1)), [&] {
    Readings readings(raw(A1));
    const ReadingGraph graph = solve(readings.query(), readings.extra(0));
    Vector<Natural> repeats(graph.roots.size(), Natural(1));
    const Vector<Term> given = elements_of(readings.extra(1));
    for (size_t i = 0; i < given.size() && i < repeats.size(); ++i)
      repeats[i] = natural_of(given[i]);
    Natural index = natural_of(readings.extra(2));
    const std::optional<Path> path = find_reading(graph, Counts(graph), repeats, index);
    if (!path) return false;
    Search(readings.query()).go_to(*path);
    Writer writer(readings.heap());
    readings.bind(raw(A2), writer);
    const Term repeat = make_natural(readings.heap(), index);
    writer.unify(raw(A3), repeat);
    return true;
  });
}

}  // namespace packsem::swi
