// The graph of a query's readings, made by enumerating them.
//
// This is what solve() falls back on where equations leave few readings, but its tables would hold
// the many values that they reject. Each root has an edge for each of its readings. Every other
// node has one edge, and is shared by the readings that have that part in common. Not thread-safe.
#pragma once

#include "query/reading_graph.h"
#include "query/search.h"

namespace packsem {

class SearchedGraph {
 public:
  SearchedGraph(const Query& query, Term observed) : copy_(query, observed, heap_) {}

  // Goes on for so many retries, and keeps nothing. Returns whether it has seen all readings.
  bool search(uint64_t retries);
  ReadingGraph build();

 private:
  Heap heap_;  // the query's own is the solver's
  QueryCopy copy_;
  Search search_{copy_.query};
};

}  // namespace packsem
