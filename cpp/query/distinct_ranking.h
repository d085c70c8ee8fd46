// For each value of a term its best reading, by falling weight, lazily.
//
// This is the k-best algorithm of Huang and Chiang (2005), with repeats dropped where they arise.
// Each node lists the distinct values of its projection (projection.h), best first, and finds the
// next one only when a caller asks for it. So a phrase with one meaning and a billion derivations
// offers its callers one value. Unless different values of a phrase give the same value above it,
// k values take time k times the graph at worst.
//
// Where that does happen, the term may still have few values. So whenever the next value is long in
// coming, solve() is tried on the term, for about as long. Not thread-safe.
#pragma once

#include "query/projection.h"
#include "query/ranking.h"

namespace packsem {

class DistinctRanking {
 public:
  // `observed` is on the query's heap. Throws FaultyScore unless all weights are numbers.
  DistinctRanking(const Query& query, Term observed);

  std::optional<Ranking::Reading> next();

 private:
  // The value with this rank, from 0, in a list.
  struct Entry {
    uint32_t list = kNone;
    uint32_t rank = 0;
  };
  // An edge, with a value for each of its children.
  struct Derivation {
    Weight weight;  // in a queue, an upper bound
    uint32_t edge;
    std::array<Entry, 2> children;
  };
  struct Candidate : Derivation {
    int64_t urgency;  // among equal weights
    bool operator<(const Candidate& other) const {
      return std::pair(weight, urgency) < std::pair(other.weight, other.urgency);
    }
  };
  struct Value : Derivation {
    Block reported;
  };
  // Of one node and projection. It is complete when its queue is empty.
  struct List {
    NodeId node;
    const Block* pattern;
    Vector<Value> values;
    Vector<Candidate> queue;  // a heap
  };
  // A candidate's alternative, applied to the pattern of its list.
  struct Applied {
    Span<const Term> wanted;
    const std::array<Projector::Projection, 2>& calls;
  };

  uint32_t list_for(NodeId node, Span<const Term> pattern);
  ReadingGraph::Edge edge_of(const List& list, const Derivation& derivation) const {
    return graph_.nodes[list.node].edges[derivation.edge];
  }
  Applied apply(const List& list, const Derivation& derivation);
  void work_on_last_request();
  void find_lists_of_children(uint32_t list);
  void take(uint32_t list, Candidate candidate);
  bool is_new(uint32_t list, Span<const Term> values);
  Ranking::Reading reading_at(Entry top) const;
  void try_to_solve_for_values();
  std::optional<Ranking::Reading> next_of_all_values();

  const Environment& environment_;
  Heap heap_;  // the query's own holds the last reading
  QueryCopy copy_;
  Freezer freezer_{heap_, copy_.query.store};
  Projector projector_{environment_, copy_.query.name, heap_};
  ReadingGraph graph_;
  Inside<Viterbi> best_;

  Vector<List> lists_;  // the root's is the first
  PairMap<uint32_t> list_of_;
  BlockSet blocks_;
  Arena reported_;
  PairMap<bool> seen_;  // by list and value
  Vector<Entry> requests_;
  int64_t clock_ = 0;
  uint32_t given_ = 0;
  uint64_t patience_;  // in steps

  // Once solve() has got through: its roots are the values that may be left, the best last.
  struct AllValues {
    explicit AllValues(ReadingGraph solved) : graph(std::move(solved)), best(graph) {}
    ReadingGraph graph;
    Inside<Viterbi> best;
  };
  std::optional<AllValues> all_values_;
};

}  // namespace packsem
