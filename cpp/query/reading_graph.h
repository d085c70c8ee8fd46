// The readings of a name under the current bindings, as a graph in which nothing can fail.
//
// Where a variable that a choice decides is bound, shared or observed, the definition is
// specialised: it gets one node for each pattern of arguments and each answer that matters to its
// caller. Everywhere else the definition itself is the node, and takes no time or memory. The size
// is polynomial in the environment as long as there are polynomially many such answers. A finished
// graph is thread-safe.
#pragma once

#include <array>

#include "query/query.h"

namespace packsem {

struct ReadingGraph {
  struct Edge {
    const Alternative* alternative;
    uint32_t choice;                 // the alternative's place in its definition
    std::array<NodeId, 2> children;  // for its calls, or kNone
  };

  // Stored edges, or the alternatives of a definition seen as edges.
  class Edges {
   public:
    struct Iterator {
      const Edges& edges;
      uint32_t index;

      Edge operator*() const { return edges[index]; }
      void operator++() { ++index; }
      bool operator!=(const Iterator& other) const { return index != other.index; }
    };

    Edges() = default;
    explicit Edges(Span<const Edge> stored) : stored_(stored.data()), size_(size32(stored)) {}
    explicit Edges(const Definition& definition)
        : alternatives_(definition.alternatives.data()), size_(size32(definition.alternatives)) {}

    uint32_t size() const { return size_; }
    Edge operator[](uint32_t index) const {
      if (alternatives_ == nullptr) return stored_[index];
      return {alternatives_ + index, index, alternatives_[index].calls};
    }
    Iterator begin() const { return {*this, 0}; }
    Iterator end() const { return {*this, size_}; }

   private:
    const Edge* stored_ = nullptr;
    const Alternative* alternatives_ = nullptr;
    uint32_t size_ = 0;
  };

  struct Node {
    Name name;
    Edges edges;  // by choice
    // The arguments, then the watched terms. None if the arguments make no difference.
    const Block* pattern = nullptr;
    // What the watched terms are in the node's readings. Except in the answer of a root, both may
    // have hidden compounds (hider.h).
    const Block* answer = nullptr;
  };

  // Children come first: the definitions, under their names, and then the special nodes.
  class Nodes {
   public:
    Nodes(const Environment& environment, NodeId first_special)
        : environment_(&environment), first_special_(first_special) {}

    const Environment& environment() const { return *environment_; }
    NodeId first_special() const { return first_special_; }
    NodeId size() const { return first_special_ + size32(special_); }
    Node operator[](NodeId node) const {
      if (node >= first_special_) return special_[node - first_special_];
      return {node, Edges(environment_->definitions[node])};
    }
    // Of a root, or a node that has a pattern.
    const Block& answer_of(NodeId node) const { return *special_[node - first_special_].answer; }
    NodeId add(const Node& node) {
      special_.push_back(node);
      return size() - 1;
    }

   private:
    const Environment* environment_;
    NodeId first_special_;
    Vector<Node> special_;
  };

  explicit ReadingGraph(const Query& query) : nodes(query.environment, query.name + 1) {}

  Nodes nodes;
  // One for each value of the observed term, which is the root of its answer. No reading is in two.
  Vector<NodeId> roots;
  Arena edges;
  BlockSet blocks;
};

// The same call gives the same graph, so the host can refer to its roots by their order.
// With `all_patterns`, even nodes that need none have a pattern.
ReadingGraph solve(const Query& query, Term observed = Term(), bool all_patterns = false);
// As solve() does with large tables, but from the start, so that tests can reach it.
ReadingGraph solve_with_hiding(const Query& query, Term observed);

// For each node from `first` on: is it part of a reading?
Vector<bool> live_nodes(const ReadingGraph& graph, NodeId first = 0);

}  // namespace packsem
