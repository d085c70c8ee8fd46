// The nodes of a forest that stand for pieces of a lattice's paths.
//
// On a list, a rule's tokens are known from its span. On a lattice each token is a child of its
// rule, and brings the weight of its arc and the choice among the empty paths before that arc.
// Not thread-safe.
#pragma once

#include "forest/forest.h"
#include "input/empty_paths.h"
#include "term/freezer.h"

namespace packsem {

class PathNodes {
 public:
  PathNodes(const Automaton& input, Heap& heap, Freezer& freezer, Forest& forest)
      : input_(input), heap_(heap), freezer_(freezer), forest_(forest) {}

  // For the empty paths from `from` to the arc, and the arc itself. Its semantics is the token.
  NodeId token(State from, const Automaton::Arc& arc);
  // For the paths without tokens, of which there must be one. Its semantics is a variable.
  NodeId empty_paths(State from, State to);
  // For all paths to the end. Its semantics is the list of their tokens.
  NodeId rest(State from, Functor list_cell, Term empty_list);

 private:
  NodeId leaf(const Automaton::Arc& arc);
  NodeId add(std::initializer_list<Term> roots, Span<const NodeId> children, const Score& score,
             const Origin& origin);

  const Automaton& input_;
  Heap& heap_;
  Freezer& freezer_;
  Forest& forest_;
  WordMap<NodeId> leaves_;
  PairMap<NodeId> tokens_;
  PairMap<NodeId> empty_paths_;  // kNone if there is none
  Vector<NodeId> rests_;         // from the last state backwards
  HashTable<const Block*> constraints_;
};

}  // namespace packsem
