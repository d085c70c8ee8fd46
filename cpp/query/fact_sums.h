// For each fact, the sum over the readings that have it, in a semiring.
//
// One inside and one outside pass sum over the occurrences of all facts. A fact that a reading may
// have twice then gets a pass of its own, over the part of the graph in which it can turn up.
#pragma once

#include "query/outside.h"
#include "query/repeated_facts.h"

namespace packsem {

template <class Semiring>
class FactSums {
 public:
  using Value = typename Semiring::Value;

  explicit FactSums(const FactGraph& facts)
      : facts_(facts),
        inside_(facts.graph),
        sums_(facts.closed.size(), Semiring::zero()),
        occurs_(facts.closed.size()) {
    const Vector<bool> live = live_nodes(facts.graph, facts.graph.nodes.first_special());
    sum_occurrences(live);
    RepeatedFacts repeated(facts, live);
    for (uint32_t fact = 0; fact < sums_.size(); ++fact) {
      if (repeated.may_repeat(fact)) sums_[fact] = sum_readings(repeated.search(fact));
    }
  }

  // Does any reading have it?
  bool occurs(uint32_t fact) const { return occurs_[fact]; }
  const Value& operator[](uint32_t fact) const { return sums_[fact]; }
  const Value& of_all_readings() const { return inside_[facts_.graph.roots[0]]; }

 private:
  void sum_occurrences(const Vector<bool>& live) {
    const ReadingGraph& graph = facts_.graph;
    const NodeId first = graph.nodes.first_special();
    const Outside<Semiring> outside(graph, inside_, first);
    // For each open fact of a node, the inside value of the readings that have it.
    Vector<Vector<Value>> open(facts_.of_special.size());
    for (NodeId node = first; node < graph.nodes.size(); ++node) {
      if (!live[node]) continue;
      open[node - first].assign(facts_[node].open, Semiring::zero());
      const ReadingGraph::Edges edges = graph.nodes[node].edges;
      for (uint32_t index = 0; index < edges.size(); ++index) {
        const ReadingGraph::Edge edge = edges[index];
        // What the rest of the edge, and the rest of a whole reading, add to a fact of `source`.
        size_t source = kNone;
        Value in_edge = Semiring::zero();
        Value in_reading = Semiring::zero();
        facts_.for_each_fate(node, index, [&](FactGraph::Fate fate, size_t call, uint32_t fact) {
          const bool is_own = call == FactGraph::kOwn;
          if (std::exchange(source, call) != call) {
            in_edge = is_own ? inside_.of(edge)
                             : product(edge.alternative->weight, inside_[edge.children[1 - call]],
                                       inside_[kNone]);
            in_reading = product(0, in_edge, outside[node]);
          }
          const Value& below = is_own ? inside_[kNone] : open[edge.children[call] - first][fact];
          if (fate < FactGraph::kClosed) {
            Semiring::add(open[node - first][fate], 0, in_edge, below);
          } else {
            Semiring::add(sums_[fate - FactGraph::kClosed], 0, in_reading, below);
            occurs_[fate - FactGraph::kClosed] = true;
          }
        });
      }
    }
  }

  // Nothing is subtracted, which would cost a small probability its precision.
  Value sum_readings(const FactSearch& search) const {
    const Value zero = Semiring::zero();
    Vector<Value> with(search.states, zero);
    Vector<Value> without(search.states, zero);
    for (size_t i = search.steps.size(); i-- > 0;) {
      Budget::tick();
      const FactSearch::Step& step = search.steps[i];
      const Weight weight = step.edge.alternative->weight;
      const auto all = [&](size_t call) -> auto& { return inside_[step.edge.children[call]]; };
      const auto lacking = [&](size_t call) -> auto& {
        return step.below[call] == kNone ? all(call) : std::as_const(without[step.below[call]]);
      };
      if (step.has_fact) {
        Semiring::add(with[step.state], weight, all(0), all(1));
        continue;
      }
      if (step.below[0] != kNone)
        Semiring::add(with[step.state], weight, with[step.below[0]], all(1));
      if (step.below[1] != kNone)
        Semiring::add(with[step.state], weight, lacking(0), with[step.below[1]]);
      Semiring::add(without[step.state], weight, lacking(0), lacking(1));
    }
    return with[0];
  }

  static Value product(Weight weight, const Value& a, const Value& b) {
    Value value = Semiring::zero();
    Semiring::add(value, weight, a, b);
    return value;
  }

  const FactGraph& facts_;
  Inside<Semiring> inside_;
  Vector<Value> sums_;
  Vector<bool> occurs_;
};

}  // namespace packsem
