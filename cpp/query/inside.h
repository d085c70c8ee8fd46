// The inside algorithm over a semiring (Goodman 1999): the one traversal behind counting, ranking
// and probabilities. Linear in the special nodes of the graph, since the values of the definitions
// are kept with their environment.
#pragma once

#include "query/kept_values.h"
#include "query/reading_graph.h"

namespace packsem {

// A Semiring has a Value, zero(), one(), and add(sum, weight, left, right), which adds to a sum the
// product of a weight and two values.
template <class Semiring>
class Inside {
 public:
  using Value = typename Semiring::Value;

  explicit Inside(const ReadingGraph& graph)
      : first_special_(graph.nodes.first_special()),
        special_(graph.nodes.size() - first_special_, Semiring::zero()) {
    if (first_special_ > 0) {
      const Environment& environment = graph.nodes.environment();
      definitions_ = kept_value(environment, [&] { return of_definitions(environment); });
    }
    for (NodeId node = first_special_; node < graph.nodes.size(); ++node) {
      const ReadingGraph::Edges edges = graph.nodes[node].edges;
      Budget::tick(edges.size());
      for (const ReadingGraph::Edge& edge : edges) add(special_[node - first_special_], edge);
    }
  }

  const Value& operator[](NodeId node) const {
    if (node < first_special_) return (*definitions_)[node];
    return node == kNone ? one_ : special_[node - first_special_];
  }

  Value of(const ReadingGraph::Edge& edge) const {
    Value value = Semiring::zero();
    add(value, edge);
    return value;
  }

 private:
  static Vector<Value> of_definitions(const Environment& environment) {
    const Value one = Semiring::one();
    Vector<Value> values;
    values.reserve(environment.definitions.size());
    const auto of_call = [&](Name name) -> const Value& {
      return name == kTrue ? one : values[name];
    };
    for (const Definition& definition : environment.definitions) {
      Budget::tick(definition.alternatives.size());
      Value sum = Semiring::zero();
      for (const Alternative& one_way : definition.alternatives)
        Semiring::add(sum, one_way.weight, of_call(one_way.calls[0]), of_call(one_way.calls[1]));
      values.push_back(std::move(sum));
    }
    return values;
  }

  void add(Value& sum, const ReadingGraph::Edge& edge) const {
    Semiring::add(sum, edge.alternative->weight, (*this)[edge.children[0]],
                  (*this)[edge.children[1]]);
  }

  Value one_ = Semiring::one();
  NodeId first_special_;
  std::shared_ptr<const Vector<Value>> definitions_;
  Vector<Value> special_;
};

}  // namespace packsem
