// Foreign predicates that answer questions about readings without binding them. Their terms are
// described in prolog/packsem/core/native.pl.

#include "query/filter.h"
#include "query/marks.h"
#include "query/repack.h"
#include "swi/guard.h"
#include "swi/reader.h"
#include "swi/readings.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {
namespace {

Term size_term(size_t size) { return integer(static_cast<int64_t>(size)); }

// alternative(Name, Parameters, [Callee-Arguments, ...])
Term alternative_term(Heap& heap, Name name, const Definition& definition,
                      const Alternative& alternative) {
  const auto [parameters, arguments] = alternative.unfold(heap, definition.arity());
  Vector<Term> calls;
  for (size_t call = 0; call < alternative.call_count(); ++call) {
    calls.push_back(
        make(heap, "-", {integer(alternative.calls[call]), make_list(heap, arguments[call])}));
  }
  return make(heap, "alternative",
              {integer(name), make_list(heap, parameters), make_list(heap, calls)});
}

}  // namespace

// definition_arity(+Name, +Env, -Arity)
PREDICATE(definition_arity, 3) {
  const Environment& environment = *environment_of(raw(A2));
  return PL_unify_uint64(raw(A3), environment.definitions[name_in(environment, raw(A1))].arity());
}

// environment_limit(+Env, -Limit)
PREDICATE(environment_limit, 2) {
  return PL_unify_uint64(raw(A2), environment_of(raw(A1))->memory_limit);
}

// has_scores(+Env)
PREDICATE(has_scores, 1) {
  return guarded(Budget::kUnlimited, [&] { return has_scores(*environment_of(raw(A1))); });
}

// keep_values(+Query, -Name, -Env, -KeepsOrder), where the extras of Query are Observed and Repeats
PREDICATE(keep_values, 4) {
  return guarded(Readings::limit_of(raw(A1)), [&] {
    Readings readings(raw(A1));
    const ReadingGraph graph = solve(readings.query(), readings.extra(0));
    const Vector<Term> repeats = elements_of(readings.extra(1));
    Vector<NodeId> kept;
    for (size_t i = 0; i < repeats.size() && i < graph.roots.size(); ++i) {
      if (repeats[i] != integer(0)) kept.push_back(graph.roots[i]);
    }
    if (kept.empty()) return false;
    const Filtered filtered = filter(readings.query().environment, graph, kept);
    unify_environment(raw(A3), filtered.environment);
    return PL_unify_uint64(raw(A2), filtered.environment->root()) &&
           PL_unify_bool(raw(A4), filtered.keeps_order);
  });
}

// common_part(+Query, -Free)
PREDICATE(common_part, 2) {
  return ask(raw(A1), raw(A2), [](Readings& readings, Heap& heap) {
    const ReadingGraph graph = solve(readings.query(), Term(), true);
    const std::optional<Packed> packed =
        repack(readings.query(), graph, readings.free(), readings.store());
    return packed ? Term::at(heap.instantiate(packed->semantics)) : Term();
  });
}

// alternatives(+Query, -Alternatives)
PREDICATE(alternatives, 2) {
  return ask(raw(A1), raw(A2), [](Readings& readings, Heap& heap) {
    const Query& query = readings.query();
    const Vector<bool> reachable = query.environment.reachable_from(query.name);
    Vector<Term> alternatives;
    for (Name name = query.name + 1; name-- > 0;) {
      if (!reachable[name]) continue;
      const Definition& definition = query.environment.definitions[name];
      for (const Alternative& alternative : definition.alternatives) {
        Budget::tick(1 + definition.arity());
        alternatives.push_back(alternative_term(heap, name, definition, alternative));
      }
    }
    return make_list(heap, alternatives);
  });
}

// sizes(+Query, -Sizes)
PREDICATE(sizes, 2) {
  return ask(raw(A1), raw(A2), [](Readings& readings, Heap& heap) {
    const Environment& environment = readings.query().environment;
    const Vector<bool> reachable = environment.reachable_from(readings.query().name);
    size_t definitions = 0;
    size_t alternatives = 0;
    for (Name name = 0; name < reachable.size(); ++name) {
      definitions += reachable[name] ? 1 : 0;
      alternatives += reachable[name] ? environment.definitions[name].alternatives.size() : 0;
    }
    const ForestSize& forest = environment.forest_size;
    return make(heap, "sizes",
                {size_term(forest.leaves), size_term(forest.and_nodes), size_term(forest.or_nodes),
                 size_term(definitions), size_term(alternatives), size_term(environment.bytes())});
  });
}

}  // namespace packsem::swi
