// Foreign predicates that sum over readings, by count or by weight. Their terms are described in
// prolog/packsem/core/native.pl.

#include "query/fact_sums.h"
#include "query/repack.h"
#include "query/shapes.h"
#include "swi/reader.h"
#include "swi/readings.h"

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

}  // namespace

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
    if (graph.roots.empty()) return false;
    Readings::check_weights(graph);
    const Masses masses(graph);
    Vector<Term> repeats = elements_of(readings.extra(1));
    repeats.resize(graph.roots.size(), integer(1));
    const auto mass_of = [&](uint32_t root) {
      Mass mass;
      const auto times = static_cast<double>(integer_value(repeats[root]));
      if (times > 0) Summing::add(mass, 0, masses[graph.roots[root]], {0, times});
      return mass;
    };
    Mass whole;
    for (uint32_t root = 0; root < repeats.size(); ++root)
      Summing::add(whole, 0, mass_of(root), Summing::one());
    if (whole.is_zero()) return PL_unify_integer(raw(A3), 0) != 0;

    std::mt19937_64 random(static_cast<uint64_t>(integer_value(readings.extra(2))));
    const uint32_t root = draw(size32(repeats), mass_of, whole, random);
    Enumerator(readings.query()).go_to(draw_reading(graph, masses, graph.roots[root], random));
    Writer writer(readings.heap());
    readings.bind(raw(A2), writer);
    writer.unify(raw(A3), repeats[root]);
    return true;
  });
}

}  // namespace packsem::swi
