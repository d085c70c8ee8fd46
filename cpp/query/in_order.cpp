#include "query/in_order.h"

#include "query/repack.h"

namespace packsem {
namespace {

// Packing merges AND-nodes, but can keep every OR-node. So each choice gets a first child of its
// own: an OR-node over one leaf, which has the origin.
Forest with_choices_as_or_nodes(const Forest& forest, GroundStore& store) {
  static constexpr Cell kVariableCell = 0;
  static constexpr Block kAnything = {&kVariableCell, 1, 1};
  Heap heap;
  Freezer freezer(heap, store);
  Forest marked;
  marked.keep_origins();
  marked.has_integer_weights = forest.has_integer_weights;
  WordMap<NodeId> choices;
  WordMap<const Block*> constraints;
  const auto node_for_choice = [&](const Origin& origin) {
    const NodeId leaf = marked.add_fact(&kAnything, {}, 0);
    marked.describe(origin);
    return marked.add_or({&leaf, 1});
  };
  const auto with_first_child = [&](const Block& constraint) {
    const Heap::Scope scope(heap);
    const Cell* cells = heap.instantiate(constraint);
    Vector<Term> roots = {Term::at(cells), heap.variable()};
    for (uint32_t root = 1; root < constraint.roots; ++root)
      roots.push_back(Term::at(cells + root));
    return marked.keep(freezer.freeze(roots));
  };
  Vector<NodeId> new_id(forest.size());
  Vector<NodeId> children;
  for (NodeId id = 0; id < forest.size(); ++id) {
    Budget::tick();
    const Forest::Node node = forest[id];
    const Origin& origin = forest.origin(id);
    const Block* constraint = node.constraint;
    children.clear();
    if (!node.is_or() && origin.choice != kNone) {
      children.push_back(
          choices.find_or_insert(origin.choice, [&] { return node_for_choice(origin); }));
      constraint = constraints.find_or_insert(reinterpret_cast<uintptr_t>(node.constraint),
                                              [&] { return with_first_child(*node.constraint); });
    }
    for (const NodeId child : forest.children(id)) children.push_back(new_id[child]);
    new_id[id] = marked.add_and(constraint, children, node.score, node.is_fact);
    marked.describe({});
  }
  return marked;
}

}  // namespace

std::optional<ReadingsInOrder::Reading> ReadingsInOrder::next(Heap& heap) {
  constexpr uint64_t kStepsToPackANode = 8;
  while (trees_) {
    const uint64_t steps_before = Budget::steps_taken();
    if (!trees_->next()) break;
    const Heap::Checkpoint before = heap.checkpoint();
    Score score;
    const std::optional<Term> semantics = trees_->spell_out(heap, *store_, score);
    if (semantics && to_skip_ == 0) {
      ++given_;
      return Reading{*semantics, score};
    }
    heap.rewind(before);
    if (semantics) {
      --to_skip_;
    } else if ((wasted_ += Budget::steps_taken() - steps_before) >
               kStepsToPackANode * forest_.size()) {
      leave_out_clashes();
    }
  }
  return std::nullopt;
}

void ReadingsInOrder::leave_out_clashes() {
  trees_.reset();
  forest_ = without_clashes(with_choices_as_or_nodes(forest_, *store_), store_);
  if (forest_.size() > 0) trees_.emplace(forest_);
  to_skip_ = given_;
  wasted_ = 0;
}

}  // namespace packsem
