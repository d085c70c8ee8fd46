// Foreign predicates that pack what no parser of ours has made. Their terms are described in
// prolog/packsem/core/native.pl.

#include "forest/named_nodes.h"
#include "swi/calls.h"
#include "swi/forest_terms.h"
#include "swi/guard.h"
#include "swi/packing.h"
#include "swi/reader.h"
#include "swi/scores.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {

// pack_solutions(+Goal, @Solution, +Settings, -Outcome)
PREDICATE(pack_solutions, 4) {
  static const Callee call("system", "call", 1);
  const Settings settings = settings_of(raw(A3));
  return guarded(memory_limit(settings.memory_limit), [&] {
    const auto store = std::make_shared<Store>();
    Heap heap;
    Freezer freezer(heap, *store);
    Forest forest;
    Vector<NodeId> leaves;
    const term_t score = new_ref();
    for (Solutions query(call, raw(A1)); query.next();) {
      const Heap::Scope scope(heap);
      const Uninterned solution = read_without_interning(raw(A2), 0, heap, *store);
      if (solution.has_constraints) return false;
      // With a variable in place of its score, the solution itself stays out of the store.
      heap.variable().store_in(solution.term.cell() + 1);
      check(PL_get_arg(1, raw(A2), score));
      leaves.push_back(forest.add_and(forest.keep(freezer.freeze({solution.term})), {},
                                      score_of(score, *store)));
    }
    if (leaves.empty()) return false;
    forest.add_alternatives(leaves);
    const std::optional<Packed> packed = pack_with(settings, forest, store);
    if (packed)
      unify_packed(raw(A4), *packed, settings, packed->semantics.root(0).arg(1) != empty_list());
    return packed.has_value();
  });
}

// work_done(-Work)
PREDICATE(work_done, 1) {
  const NodesPacked& nodes = NodesPacked::by_this_thread();
  const std::array<uint64_t, 5> counts = {Budget::steps_taken(), Budget::take_peak_bytes(),
                                          nodes.general, nodes.direct, nodes.flat};
  return without_exceptions([&] {
    check(PL_unify_functor(raw(A1), handle_of(functor_of("work", counts.size()))));
    for (size_t i = 0; i < counts.size(); ++i)
      check(PL_unify_uint64(arg_of(raw(A1), i), counts[i]));
    return true;
  });
}

// pack_forest(+Forest, -Outcome)
PREDICATE(pack_forest, 2) {
  return guarded(memory_limit(0), [&] {
    const auto store = std::make_shared<Store>();
    Heap heap;
    try {
      const Heap::Checkpoint empty = heap.checkpoint();
      const Forest forest = forest_of(read(raw(A1), heap, *store), heap, *store);
      heap.rewind(empty);
      const std::optional<Packed> packed = pack_with({}, forest, store);
      if (packed) unify_packed(raw(A2), *packed, {}, false);
      return packed.has_value();
    } catch (const MalformedForest& fault) {
      static constexpr std::array kNames = {"missing", "repeated", "cyclic"};
      const Term outcome = make(heap, kNames[fault.fault], {fault.name});
      Writer(heap).unify(raw(A2), outcome);
      return true;
    }
  });
}

}  // namespace packsem::swi
