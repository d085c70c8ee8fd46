// Packs the readings of a graph afresh. What has become common to them since they were first
// packed, because rules failed or variables were bound, moves into the conjunctive part.
#pragma once

#include "pack/pack.h"
#include "query/reading_graph.h"

namespace packsem {

// `graph` solves the query and observes nothing. The result's SEM is an instance of `semantics`, a
// term on the query's heap. `store` is the query's.
std::optional<Packed> repack(const Query& query, const ReadingGraph& graph, Term semantics,
                             const std::shared_ptr<GroundStore>& store);

// Packs a forest whose rules may fail. Nothing if it has no reading.
std::optional<Packed> pack_exactly(const Forest& forest, const std::shared_ptr<GroundStore>& store);

// For each node of the forest: is it part of a reading?
Vector<bool> nodes_in_readings(const Forest& forest, const std::shared_ptr<GroundStore>& store);

}  // namespace packsem
