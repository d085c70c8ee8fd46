// Packs the readings of a graph afresh. What has become common to them since they were first
// packed, because rules failed or variables were bound, moves into the conjunctive part.
#pragma once

#include "pack/pack.h"
#include "query/reading_graph.h"

namespace packsem {

// The root of a packed result, as a query.
struct RootQuery {
  RootQuery(const Packed& packed, GroundStore& store)
      : cells(heap.instantiate(packed.semantics)),
        arguments(roots_after_first(packed.semantics.roots)),
        query{*packed.environment, packed.environment->root(), arguments, heap, store} {}

  Vector<Term> roots_after_first(uint32_t roots) const {
    Vector<Term> terms;
    for (uint32_t i = 1; i < roots; ++i) terms.push_back(Term::at(cells + i));
    return terms;
  }

  Heap heap;
  const Cell* cells;
  Vector<Term> arguments;
  Query query;
};

// `graph` solves the query and observes nothing. The result's SEM is an instance of `semantics`, a
// term on the query's heap. `store` is the query's. With a margin, it keeps what pruned() keeps,
// and all weights must be numbers.
std::optional<Packed> repack(const Query& query, const ReadingGraph& graph, Term semantics,
                             const std::shared_ptr<GroundStore>& store,
                             std::optional<Weight> margin = std::nullopt);

// Packs a forest whose rules may fail. Nothing if it has no reading.
std::optional<Packed> pack_exactly(const Forest& forest, const std::shared_ptr<GroundStore>& store,
                                   Thresholds thresholds = {});

// A forest with the same readings, in which no rule fails; empty if there are none. Each
// alternative of an OR-node of `forest` passes its origin on, and these keep their order from left
// to right.
Forest without_clashes(const Forest& forest, const std::shared_ptr<GroundStore>& store);

// For each node of the forest: is it part of a reading?
Vector<bool> nodes_in_readings(const Forest& forest, const std::shared_ptr<GroundStore>& store);

}  // namespace packsem
