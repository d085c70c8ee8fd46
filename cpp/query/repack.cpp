#include "query/repack.h"

#include "forest/pruning.h"
#include "query/enumerator.h"
#include "query/hider.h"

namespace packsem {
namespace {

// An edge is an AND-node whose mother and daughters are tuples of arguments.
class ForestOfGraph {
 public:
  // With the `source` that was packed, each edge keeps the origin that it has there.
  ForestOfGraph(const Query& query, const ReadingGraph& graph, Term semantics,
                const Forest* source = nullptr)
      : query_(query), heap_(query.heap), node_of_(graph.nodes.size()) {
    if (source != nullptr) forest_.keep_origins();
    const Vector<bool> live = live_nodes(graph);
    Vector<NodeId> alternatives;
    for (NodeId node = 0; node < graph.nodes.size(); ++node) {
      if (!live[node]) continue;
      alternatives.clear();
      for (const ReadingGraph::Edge& edge : graph.nodes[node].edges) {
        alternatives.push_back(add_edge(graph.nodes[node], edge));
        const NodeId origin = edge.alternative->remainder().origin;
        if (source != nullptr)
          forest_.describe(origin == kNone ? Origin() : source->origin(origin));
      }
      node_of_[node] = forest_.add_alternatives(alternatives);
      forest_.describe({});
    }
    forest_.add_and(forest_.keep(freezer_.freeze({semantics, heap_.tuple(query.arguments)})),
                    {&node_of_[graph.roots[0]], 1});
    forest_.describe({});
  }

  Forest take_forest() { return std::move(forest_); }

 private:
  NodeId add_edge(const ReadingGraph::Node& node, const ReadingGraph::Edge& edge) {
    const Heap::Scope scope(heap_);
    const Term mother = arguments_of(node);
    parameters_.clear();
    for (uint32_t i = 0; i < mother.arity(); ++i) parameters_.push_back(mother.arg(i));
    CallArguments arguments;
    [[maybe_unused]] const bool applies =
        edge.alternative->apply(heap_, parameters_.data(), arguments);
    assert(applies);

    Vector<Term> roots = {mother};
    Vector<NodeId> children;
    for (size_t call = 0; call < 2 && edge.children[call] != kNone; ++call) {
      roots.push_back(heap_.tuple(arguments[call]));
      children.push_back(node_of_[edge.children[call]]);
    }
    return forest_.add_and(forest_.keep(freezer_.freeze(roots)), children,
                           query_.environment.score_of(*edge.alternative));
  }

  // All that is known of a node's arguments: its pattern and its answer.
  Term arguments_of(const ReadingGraph::Node& node) {
    const uint32_t arity = query_.environment.definitions[node.name].arity();
    const Term tuple = heap_.compound(Functor::tuple(arity));
    if (node.pattern == nullptr) return tuple;
    const Cell* pattern = known_part_of(*node.pattern);
    const Cell* answer = known_part_of(*node.answer);
    for (uint32_t i = 0; i < node.pattern->roots; ++i) {
      heap_.unify(i < arity ? tuple.arg(i) : Term::at(answer + i - arity), Term::at(pattern + i));
    }
    return tuple;
  }

  const Cell* known_part_of(const Block& block) {
    Cell* cells = heap_.instantiate(block);
    Hider::forget_hidden({cells, block.size});
    return cells;
  }

  const Query& query_;
  Heap& heap_;
  Freezer freezer_{heap_, query_.store};
  Forest forest_;
  Vector<NodeId> node_of_;
  Vector<Term> parameters_;
};

}  // namespace

std::optional<Packed> repack(const Query& query, const ReadingGraph& graph, Term semantics,
                             const std::shared_ptr<GroundStore>& store,
                             std::optional<Weight> margin) {
  if (graph.roots.empty()) return std::nullopt;
  const Forest whole = ForestOfGraph(query, graph, semantics).take_forest();
  std::optional<Packed> packed = margin ? pack(pruned(whole, *margin), store) : pack(whole, store);
  if (packed) packed->environment->forest_size = query.environment.forest_size;
  return packed;
}

std::optional<Packed> pack_exactly(const Forest& forest, const std::shared_ptr<GroundStore>& store,
                                   Thresholds thresholds) {
  std::optional<Packed> packed = pack(forest, store, false, thresholds);
  if (!packed || !packed->environment->definitions.back().may_fail) return packed;
  RootQuery root(*packed, *store);
  Enumerator enumerator(root.query);
  enumerator.try_to_solve();
  // If the rules join very many values, a search for one reading may be the better bet.
  if (enumerator.graph() == nullptr && !enumerator.next()) return std::nullopt;
  if (enumerator.graph() == nullptr) return packed;
  enumerator.restart();
  try {
    const Budget share(affordable_bytes(*packed->environment) + 4 * Budget::bytes_in_use());
    return repack(root.query, *enumerator.graph(), Term::at(root.cells), store);
  } catch (const BudgetExhausted&) {
    return packed;
  }
}

Forest without_clashes(const Forest& forest, const std::shared_ptr<GroundStore>& store) {
  const std::optional<Packed> packed = pack(forest, store, true);
  if (!packed) return {};
  RootQuery root(*packed, *store);
  const ReadingGraph graph = solve(root.query);
  if (graph.roots.empty()) return {};
  return ForestOfGraph(root.query, graph, Term::at(root.cells), &forest).take_forest();
}

Vector<bool> nodes_in_readings(const Forest& forest, const std::shared_ptr<GroundStore>& store) {
  Vector<bool> used(forest.size());
  const std::optional<Packed> packed = pack(forest, store, true);
  if (!packed) return used;
  const ReadingGraph graph = solve(RootQuery(*packed, *store).query);
  const Vector<bool> live = live_nodes(graph);
  for (NodeId node = 0; node < graph.nodes.size(); ++node) {
    for (const ReadingGraph::Edge& edge : graph.nodes[node].edges) {
      if (live[node] && edge.alternative->remainder().origin != kNone)
        used[edge.alternative->remainder().origin] = true;
    }
  }
  used[forest.root()] = !graph.roots.empty();
  for (NodeId node = forest.size(); node-- > 0;) {
    if (!used[node] || forest[node].is_or()) continue;
    for (const NodeId child : forest.children(node)) used[child] = true;
  }
  return used;
}

}  // namespace packsem
