#include "query/within.h"

#include "forest/pruning.h"
#include "query/marks.h"
#include "query/repack.h"

namespace packsem {
namespace {

bool has_undefined_weight(const Forest& forest) {
  for (NodeId node = 0; node < forest.size(); ++node) {
    if (std::isnan(forest[node].score.weight)) return true;
  }
  return false;
}

}  // namespace

std::optional<Packed> pack_best_trees(const Forest& forest, Weight margin,
                                      const std::shared_ptr<GroundStore>& store) {
  if (has_undefined_weight(forest)) return std::nullopt;
  std::optional<Packed> packed = pack(pruned(forest, margin), store);
  return packed && packed->has_every_tree ? packed : std::nullopt;
}

std::optional<Packed> pack_within(const Forest& forest, Weight margin,
                                  const std::shared_ptr<GroundStore>& store) {
  if (std::optional<Packed> packed = pack_best_trees(forest, margin, store)) return packed;
  const std::optional<Packed> all = pack(forest, store);
  return all ? repack_within(*all, margin, store) : std::nullopt;
}

std::optional<Packed> repack_within(const Packed& all, Weight margin,
                                    const std::shared_ptr<GroundStore>& store) {
  RootQuery root(all, *store);
  const ReadingGraph graph = solve(root.query);
  check_weights(graph);
  return repack(root.query, graph, Term::at(root.cells), store, margin);
}

}  // namespace packsem
