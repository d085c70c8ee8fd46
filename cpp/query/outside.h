// The outside algorithm: for each node, the value of all ways to complete one of its readings to a
// reading of a root. Linear in the nodes that it covers.
#pragma once

#include "query/inside.h"

namespace packsem {

template <class Semiring>
class Outside {
 public:
  using Value = typename Semiring::Value;

  // Covers the nodes from `first` on, among which are the roots.
  Outside(const ReadingGraph& graph, const Inside<Semiring>& inside, NodeId first = 0)
      : first_(first), values_(graph.nodes.size() - first, Semiring::zero()) {
    for (const NodeId root : graph.roots) values_[root - first] = Semiring::one();
    for (NodeId node = graph.nodes.size(); node-- > first;) {
      const ReadingGraph::Edges edges = graph.nodes[node].edges;
      Budget::tick(edges.size());
      for (const ReadingGraph::Edge& edge : edges) {
        for (size_t call = 0; call < 2; ++call) {
          const NodeId child = edge.children[call];
          if (child == kNone || child < first) continue;
          Semiring::add(values_[child - first], edge.alternative->weight, (*this)[node],
                        inside[edge.children[1 - call]]);
        }
      }
    }
  }

  const Value& operator[](NodeId node) const { return values_[node - first_]; }

 private:
  NodeId first_;
  Vector<Value> values_;
};

}  // namespace packsem
