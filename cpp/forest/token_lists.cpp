#include "forest/token_lists.h"

namespace packsem {
namespace {

Block threaded(const Forest::Node& node, bool is_token, Functor list_cell, Heap& heap,
               Freezer& freezer) {
  const Heap::Scope scope(heap);
  const Cell* cells = heap.instantiate(*node.constraint);
  const Term mother = Term::at(cells);
  const Term last_tail = heap.variable();
  Vector<Term> roots(1 + node.child_count);
  Term tail = last_tail;
  for (uint32_t root = size32(roots); root-- > 1;) {
    const Term tokens = heap.variable();
    roots[root] = heap.tuple({Term::at(cells + root), tokens, tail});
    tail = tokens;
  }
  if (is_token) tail = heap.compound(list_cell, std::array{mother, tail}.data());
  roots[0] = heap.tuple({mother, tail, last_tail});
  return freezer.freeze(roots);
}

}  // namespace

Forest with_token_lists(const Forest& forest, Functor list_cell, Heap& heap, Freezer& freezer) {
  Forest result;
  result.reserve(forest.size());
  result.is_pruned = forest.is_pruned;
  result.has_integer_weights = forest.has_integer_weights;
  PairMap<const Block*> constraints;
  for (NodeId id = 0; id < forest.size(); ++id) {
    Budget::tick();
    const Forest::Node node = forest[id];
    if (node.is_or()) {
      result.add_or(forest.children(id));
      continue;
    }
    const bool is_token = forest.origin(id).kind == Origin::kToken;
    const Block* constraint = constraints.find_or_insert(
        {reinterpret_cast<uintptr_t>(node.constraint), is_token ? 1 : 0},
        [&] { return result.keep(threaded(node, is_token, list_cell, heap, freezer)); });
    result.add_and(constraint, forest.children(id), node.score, node.is_fact);
  }
  return result;
}

}  // namespace packsem
