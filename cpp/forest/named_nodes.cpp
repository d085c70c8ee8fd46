#include "forest/named_nodes.h"

#include "base/hash_table.h"

namespace packsem {
namespace {

class Sorter {
 public:
  explicit Sorter(Span<const NamedNode> nodes) : nodes_(nodes), id_of_(nodes.size(), kNone) {
    for (uint32_t index = 0; index < nodes.size(); ++index) {
      Budget::tick();
      if (index_of_.find_or_insert(nodes[index].name.bits(), [&] { return index; }) != index) {
        throw MalformedForest(MalformedForest::kRepeatedNode, nodes[index].name);
      }
    }
  }

  // Visits the nodes under `top` that are new, and adds them to the forest, if there is one.
  void sort(Term top, Forest* forest) {
    enter(top);
    while (!path_.empty()) {
      Budget::tick();
      const NamedNode& node = nodes_[path_.back().index];
      if (path_.back().next_child < node.children.size()) {
        enter(node.children[path_.back().next_child++]);
        continue;
      }
      children_.clear();
      for (const Term child : node.children) children_.push_back(id_of_[index_of(child)]);
      id_of_[pop(path_).index] =
          forest != nullptr ? forest->add_and(node.constraint, children_) : 0;
    }
  }

 private:
  static constexpr NodeId kOnPath = kNone - 1;
  struct Visit {
    uint32_t index;
    uint32_t next_child;
  };

  uint32_t index_of(Term name) const {
    const uint32_t* index = index_of_.find(name.bits());
    if (index == nullptr) throw MalformedForest(MalformedForest::kMissingNode, name);
    return *index;
  }

  void enter(Term name) {
    const uint32_t index = index_of(name);
    if (id_of_[index] == kOnPath) throw MalformedForest(MalformedForest::kCyclicNode, name);
    if (id_of_[index] != kNone) return;
    id_of_[index] = kOnPath;
    path_.push_back({index, 0});
  }

  Span<const NamedNode> nodes_;
  WordMap<uint32_t> index_of_;
  Vector<NodeId> id_of_;
  Vector<Visit> path_;
  Vector<NodeId> children_;
};

}  // namespace

void add_named_nodes(Term root, Span<const NamedNode> nodes, Forest& forest) {
  Sorter sorter(nodes);
  sorter.sort(root, &forest);
  for (const NamedNode& node : nodes) sorter.sort(node.name, nullptr);
}

}  // namespace packsem
