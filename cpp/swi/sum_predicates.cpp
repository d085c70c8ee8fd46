// Foreign predicates that sum over readings, by count or by weight. Their terms are described in
// prolog/packsem/core/native.pl.

#include "query/fact_sums.h"
#include "query/repack.h"
#include "query/shapes.h"
#include "query/tallies.h"
#include "swi/reader.h"
#include "swi/readings.h"
#include "swi/scores.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {
namespace {

bool is_by_weight(term_t measure) { return PL_unify_atom_chars(measure, "weight") != 0; }

template <class Amount>
Term pair_of(Readings& readings, const Block& value, const Amount& amount) {
  static const Functor pair = functor_of("-", 2);
  const std::array parts = {Term::at(readings.heap().instantiate(value)), readings.term_of(amount)};
  return readings.heap().compound(pair, parts.data());
}

template <class Semiring>
Term value_sums(Readings& readings, const ReadingGraph& graph) {
  const Inside<Semiring> sums(graph);
  Vector<Term> pairs;
  for (const NodeId root : graph.roots)
    pairs.push_back(pair_of(readings, graph.nodes.answer_of(root), sums[root]));
  return make_list(readings.heap(), pairs);
}

template <class Semiring>
Term fact_sums(Readings& readings, const FactGraph& facts) {
  const FactSums<Semiring> sums(facts);
  Vector<Term> pairs;
  for (uint32_t fact = 0; fact < facts.closed.size(); ++fact) {
    if (sums.occurs(fact)) pairs.push_back(pair_of(readings, facts.closed[fact], sums[fact]));
  }
  Heap& heap = readings.heap();
  return make(heap, "facts", {make_list(heap, pairs), readings.term_of(sums.of_all_readings())});
}

Term atom(const char* name) { return builtin_atom(PL_new_atom(name)); }

Term facts_of(Readings& readings, const Query& query, Term list, bool by_weight) {
  if (!query.cannot_fail()) return atom("tangled");
  try {
    const FactGraph facts = trace_facts(query, list, {list_cell(), empty_list()});
    if (!by_weight) return fact_sums<Counting>(readings, facts);
    Readings::check_weights(facts.graph);
    return fact_sums<Summing>(readings, facts);
  } catch (const CyclicTerm&) {
    return atom("tangled");
  } catch (const NotAList&) {
    return atom("no_list");
  }
}

// `repeats` is a list with a number for each root, or is empty.
Vector<RepeatedRoot> repeated_roots(const ReadingGraph& graph, Term repeats) {
  Vector<Term> numbers = elements_of(repeats);
  numbers.resize(graph.roots.size(), integer(1));
  Vector<RepeatedRoot> roots;
  for (size_t i = 0; i < numbers.size(); ++i) {
    const int64_t times = integer_value(numbers[i]);
    if (times > 0) roots.push_back({graph.roots[i], static_cast<double>(times)});
  }
  return roots;
}

// The floats go straight to Prolog: as constants of ours, each would cost an atom.
void unify_counts(term_t target, Span<const ExpectedCount> counts, Heap& heap) {
  static const functor_t pair = handle_of(functor_of("-", 2));
  Writer writer(heap);
  const term_t list = new_ref();
  const term_t element = new_ref();
  const term_t sides = check(PL_new_term_refs(2));
  check(PL_put_nil(list));
  for (const ExpectedCount count : counts) {
    Budget::tick(4);
    writer.put(sides, count.key);
    check(PL_put_float(sides + 1, count.mean) && PL_cons_functor_v(element, pair, sides) &&
          PL_cons_list(list, element, list));
  }
  check(PL_unify(target, list));
}

// Nothing unless it is a list of Key-Weight, with finite ground keys and numbers below infinity.
std::optional<WordMap<Score>> weights_of_keys(term_t pairs, Readings& readings) {
  static const functor_t pair = handle_of(functor_of("-", 2));
  Reader reader(readings.heap(), *readings.store(), true);
  WordMap<Score> weights;
  const term_t rest = check(PL_copy_term_ref(pairs));
  const term_t element = new_ref();
  const term_t side = new_ref();
  if (size_t length = 0; PL_skip_list(pairs, 0, &length) != PL_LIST) return std::nullopt;
  while (PL_get_list(rest, element, rest)) {
    Budget::tick(4);
    Weight weight = 0;
    if (!PL_is_functor(element, pair) || !PL_get_arg(2, element, side) ||
        !PL_get_float(side, &weight) || !(weight < -kImpossible))
      return std::nullopt;
    const Score score(weight, !PL_is_integer(side), Term());
    check(PL_get_arg(1, element, side));
    const Term key = reader.read(side).term;
    if (!key.is_interned()) return std::nullopt;
    weights[key.bits()].add(score, *readings.store());
  }
  return weights;
}

}  // namespace

// count_readings(+Query, -Count)
PREDICATE(count_readings, 2) {
  return ask(raw(A1), raw(A2), [](Readings& readings, Heap& /*heap*/) {
    const ReadingGraph graph = solve(readings.query());
    return graph.roots.empty() ? integer(0) : readings.term_of(Counts(graph)[graph.roots[0]]);
  });
}

// expected_counts(+Query, -Pairs), where the extras of Query are Observed and Repeats
PREDICATE(expected_counts, 2) {
  return guarded(Readings::limit_of(raw(A1)), [&] {
    Readings readings(raw(A1));
    const ReadingGraph graph = solve(readings.query(), readings.extra(0));
    const Vector<RepeatedRoot> roots = repeated_roots(graph, readings.extra(1));
    if (roots.empty()) return PL_unify_nil(raw(A2)) != 0;
    const auto counts = raising_faults([&] { return expected_counts(graph, roots); });
    if (counts) unify_counts(raw(A2), *counts, readings.heap());
    return counts.has_value();
  });
}

// reweight(+Query, +Pairs, -Env)
PREDICATE(reweight, 3) {
  return guarded(Readings::limit_of(raw(A1)), [&] {
    Readings readings(raw(A1));
    const std::optional<WordMap<Score>> weights = weights_of_keys(raw(A2), readings);
    if (!weights) return false;
    const Query& query = readings.query();
    unify_environment(raw(A3), raising_faults([&] {
                        return reweighted(query.environment, query.name, *weights);
                      }));
    return true;
  });
}

// observe(+Measure, +Query, -Pairs), where the extra of Query is Observed
PREDICATE(observe, 3) {
  const bool by_weight = is_by_weight(raw(A1));
  return ask(raw(A2), raw(A3), [&](Readings& readings, Heap& /*heap*/) {
    const ReadingGraph graph = solve(readings.query(), readings.extra(0));
    if (!by_weight) return value_sums<Counting>(readings, graph);
    Readings::check_weights(graph);
    return value_sums<Summing>(readings, graph);
  });
}

// observe_facts(+Measure, +Query, -Outcome), where the extra of Query is List
PREDICATE(observe_facts, 3) {
  const bool by_weight = is_by_weight(raw(A1));
  return ask(raw(A2), raw(A3), [&](Readings& readings, Heap& /*heap*/) {
    const Query& query = readings.query();
    if (query.cannot_fail()) return facts_of(readings, query, readings.extra(0), by_weight);
    // Packed again, the readings that are left nearly always combine freely.
    const std::optional<Packed> packed =
        repack(query, solve(query), readings.extra(0), readings.store());
    if (!packed) return Term();
    RootQuery root(*packed, *readings.store());
    return facts_of(readings, root.query, Term::at(root.cells), by_weight);
  });
}

// bind_drawn(+Query, +Free, -Repeats), where the extras of Query are Observed, Repeats and Seed
PREDICATE(bind_drawn, 3) {
  return guarded(Readings::limit_of(raw(A1)), [&] {
    Readings readings(raw(A1));
    const ReadingGraph graph = solve(readings.query(), readings.extra(0));
    const Vector<RepeatedRoot> roots = repeated_roots(graph, readings.extra(1));
    if (roots.empty()) return false;
    Readings::check_weights(graph);
    const Masses masses(graph);
    const Mass whole = total_mass(masses, roots);
    if (whole.is_zero()) return PL_unify_integer(raw(A3), 0) != 0;

    std::mt19937_64 random(static_cast<uint64_t>(integer_value(readings.extra(2))));
    const auto mass_of = [&](uint32_t root) { return roots[root].mass(masses); };
    const RepeatedRoot root = roots[draw(size32(roots), mass_of, whole, random)];
    Search(readings.query()).go_to(draw_reading(graph, masses, root.node, random));
    Writer writer(readings.heap());
    readings.bind(raw(A2), writer);
    return PL_unify_int64(raw(A3), static_cast<int64_t>(root.repeats)) != 0;
  });
}

}  // namespace packsem::swi
