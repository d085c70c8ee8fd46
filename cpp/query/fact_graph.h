// Where the elements of a packed list, its facts, get their final form.
//
// The list is followed down through the definitions. A fact that has a variable which a call
// decides goes down with that call. One that has a variable which the call only reads is open, and
// is handed back up. A fact with neither is closed. So a definition has a node for each set of
// facts that comes down to it, which is mostly one, whatever its callers put in the open places.
//
// The time is that of the environment times the facts of a node. It is exponential only in the
// number of variables that one call decides for facts of the other. A finished graph is
// thread-safe.
#pragma once

#include "query/reading_graph.h"

namespace packsem {

struct FactGraph {
  // What becomes of a fact at an edge: an open fact of the edge's node or, with kClosed, a closed
  // one. An edge has a fate for each open fact of its first child, then for each of its second, and
  // then for each fact that it has made itself.
  using Fate = uint32_t;
  static constexpr Fate kClosed = 0x80000000U;

  struct Facts {
    Span<const Span<Fate>> fates;  // for each edge
    uint32_t open = 0;
  };

  explicit FactGraph(const Query& query) : graph(query) {}

  Facts operator[](NodeId node) const {
    if (node == kNone || node < graph.nodes.first_special()) return {};
    return of_special[node - graph.nodes.first_special()];
  }

  // Calls visit(fate, call, index) for each fate of an edge. It comes from that open fact of that
  // call's child, or `call` is kOwn.
  static constexpr size_t kOwn = 2;
  template <class Visit>
  void for_each_fate(NodeId node, uint32_t edge, const Visit& visit) const {
    const Span<Fate> fates = (*this)[node].fates[edge];
    const std::array<NodeId, 2> children = graph.nodes[node].edges[edge].children;
    Budget::tick(1 + fates.size());
    const Fate* next = fates.begin();
    for (size_t call = 0; call < 2; ++call) {
      const uint32_t open = (*this)[children[call]].open;
      for (uint32_t index = 0; index < open; ++index) visit(*next++, call, index);
    }
    while (next != fates.end()) visit(*next++, kOwn, 0);
  }

  // It has one root, with no open facts. Its nodes have no patterns or answers.
  ReadingGraph graph;
  Vector<Facts> of_special;
  // The closed facts, no two of them variants, and perhaps not all in a reading.
  Vector<Block> closed;
};

struct ListSymbols {
  Functor cell;
  Term empty;
};

struct NotAList : std::exception {
  const char* what() const noexcept override { return "not a list"; }
};

// The query cannot fail, and `list` is on its heap. Throws NotAList unless the list ends in `empty`
// or a variable in every reading, and CyclicTerm for a cyclic fact.
FactGraph trace_facts(const Query& query, Term list, ListSymbols symbols);

}  // namespace packsem
