// The inside algorithm over a semiring (Goodman 1999): the one traversal behind counting and
// ranking. Linear in the graph.
#pragma once

#include "query/reading_graph.h"

namespace packsem {

// A Semiring has a Value, zero(), one(), and add(sum, alternative, left, right), which adds to a
// sum the product of an alternative with the values of its two calls.
template <class Semiring>
class Inside {
 public:
  using Value = typename Semiring::Value;

  explicit Inside(const ReadingGraph& graph) : values_(graph.nodes.size(), Semiring::zero()) {
    for (NodeId node = 0; node < graph.nodes.size(); ++node) {
      Budget::tick(graph.nodes[node].edges.size());
      for (const ReadingGraph::Edge& edge : graph.nodes[node].edges) add(values_[node], edge);
    }
  }

  const Value& operator[](NodeId node) const { return node == kNone ? one_ : values_[node]; }

  Value of(const ReadingGraph::Edge& edge) const {
    Value value = Semiring::zero();
    add(value, edge);
    return value;
  }

 private:
  void add(Value& sum, const ReadingGraph::Edge& edge) const {
    Semiring::add(sum, *edge.alternative, (*this)[edge.children[0]], (*this)[edge.children[1]]);
  }

  Value one_ = Semiring::one();
  Vector<Value> values_;
};

}  // namespace packsem
