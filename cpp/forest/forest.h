// A parse forest with its semantic constraints: the input of Doerre's algorithm (1997, section 2).
//
// Children come before their mothers, so the order of the nodes is bottom-up and the root is last.
// A leaf is an AND-node without children. A forest can also keep the origin of each node, for the
// passes that need rules and spans. One that does not pays nothing for them.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>

#include "base/arena.h"
#include "base/buffer.h"
#include "forest/origin.h"
#include "term/score.h"

namespace packsem {

using NodeId = uint32_t;

struct ForestSize {
  size_t leaves = 0;
  size_t and_nodes = 0;
  size_t or_nodes = 0;
};

class Forest {
 public:
  struct Node {
    // Its roots are the mother's semantics and one term for each child. None on an OR-node.
    const Block* constraint;
    uint32_t child_count;
    // A token, the solution of a goal or the call of the start: no node in the user's eyes.
    bool is_fact;
    Score score;

    bool is_or() const { return constraint == nullptr; }
  };

  // The constraint must outlive the forest; keep() sees to that.
  NodeId add_and(const Block* constraint, Span<const NodeId> children, const Score& score = {},
                 bool is_fact = false) {
    const uint32_t label = label_for(constraint, score);
    children_.make_room(children.size());
    for (const NodeId child : children) children_.add(child);
    nodes_.push_back({label & kLabelMask, is_fact ? 1U : 0U, size32(children_)});
    has_facts_ |= is_fact;
    if (!is_fact) count(constraint, children);
    return root();
  }
  // One AND-node for each pair of children, none of which is a fact. Returns the first.
  NodeId add_ands(const Block* constraint, Span<const std::array<NodeId, 2>> pairs,
                  const Score& score) {
    const uint32_t label = label_for(constraint, score);
    nodes_.make_room(pairs.size());
    children_.make_room(2 * pairs.size());
    for (const auto& [left, right] : pairs) {
      children_.add(left);
      children_.add(right);
      nodes_.add({label & kLabelMask, 0, size32(children_)});
    }
    visible_size_.and_nodes += pairs.size();
    return size() - size32(pairs);
  }
  NodeId add_fact(const Block* constraint, Span<const NodeId> children, const Score& score) {
    return add_and(constraint, children, score, true);
  }
  NodeId add_or(Span<const NodeId> children) { return add_and(nullptr, children); }
  // No OR-node is needed for one alternative.
  NodeId add_alternatives(Span<const NodeId> children) {
    return children.size() == 1 ? children[0] : add_or(children);
  }
  void reserve(size_t nodes) {
    nodes_.make_room(nodes);
    children_.make_room(3 * nodes);
    labels_.make_room(nodes / 4);
  }
  const Block* keep(const Block& block);

  // Before the first node.
  void keep_origins() { has_origins_ = true; }
  bool has_origins() const { return has_origins_; }
  // Gives the origin to all nodes that were added since the last call. Returns the last node.
  NodeId describe(const Origin& origin) {
    if (has_origins_ && origin_of_.size() < size()) add_origin(origin);
    return root();
  }
  const Origin& origin(NodeId node) const {
    assert(node < origin_of_.size());
    return origins_[origin_of_[node]];
  }

  uint32_t size() const { return size32(nodes_); }
  // Facts do not count.
  ForestSize visible_size() const { return visible_size_; }
  NodeId root() const { return size() - 1; }
  Node operator[](NodeId node) const {
    const Label& label = labels_[nodes_[node].label];
    return {label.constraint, size32(children(node)), nodes_[node].is_fact != 0, label.score};
  }
  Span<const NodeId> children(NodeId node) const {
    const uint32_t first = node == 0 ? 0 : nodes_[node - 1].end_of_children;
    return {children_.data() + first, nodes_[node].end_of_children - first};
  }

  // An AND-node is its own only alternative. The result may point to the argument.
  Span<const NodeId> alternatives(const NodeId& node) const {
    return (*this)[node].is_or() ? children(node) : Span<const NodeId>(&node, 1);
  }
  // Likewise, an OR-node that is an alternative of another only calls itself.
  Span<const NodeId> callees(const NodeId& alternative) const {
    return (*this)[alternative].is_or() ? Span<const NodeId>(&alternative, 1)
                                        : children(alternative);
  }

  // Alternatives that differ only in their callees, of which each has equally many.
  struct Row {
    NodeId first;
    uint32_t size;
    Span<const NodeId> callees;  // of one after the other
  };
  // Calls visit(row) for the alternatives of a node, in order. A rule has an alternative for each
  // way to split its tokens, so a pass over a large forest does far less for each row than for
  // each.
  template <class Visit>
  void for_each_row(NodeId node, const Visit& visit) const {
    const Span<const NodeId> all = alternatives(node);
    for (const NodeId* next = all.begin(); next != all.end();) {
      const NodeId& first = *next++;
      const Span<const NodeId> own = callees(first);
      uint32_t size = 1;
      if (own.data() != &first) {
        const uint32_t label = nodes_[first].label;
        for (; next != all.end() && *next == first + size && nodes_[*next].label == label; ++next)
          ++size;
      }
      assert(size == 1 || children(first + size - 1).end() == own.begin() + size * own.size());
      visit(Row{first, size, {own.data(), size * own.size()}});
    }
  }

  bool has_integer_weights = true;
  // Trees are missing that are not within a margin of the best one.
  bool is_pruned = false;

 private:
  // Nodes in a row mostly come from one rule, and share this.
  struct Label {
    const Block* constraint;
    Score score;
  };
  struct StoredNode {
    uint32_t label : 31;
    uint32_t is_fact : 1;
    uint32_t end_of_children;
  };

  static constexpr uint32_t kLabelMask = 0x7fffffffU;

  uint32_t label_for(const Block* constraint, const Score& score) {
    if (labels_.empty() || labels_.back().constraint != constraint ||
        !(labels_.back().score == score)) {
      labels_.push_back({constraint, score});
      has_integer_weights &= !score.is_float();
    }
    return size32(labels_) - 1;
  }
  void add_origin(const Origin& origin);
  void count(const Block* constraint, Span<const NodeId> children) {
    const auto is_fact = [&](NodeId node) { return has_facts_ && nodes_[node].is_fact != 0; };
    if (constraint == nullptr) {
      ++visible_size_.or_nodes;
    } else if (std::all_of(children.begin(), children.end(), is_fact)) {
      ++visible_size_.leaves;
    } else {
      ++visible_size_.and_nodes;
    }
  }

  Buffer<StoredNode> nodes_;
  Buffer<Label> labels_;
  Buffer<NodeId> children_;
  Arena constraints_;
  Buffer<Origin> origins_;
  Buffer<uint32_t> origin_of_;
  bool has_origins_ = false;
  bool has_facts_ = false;
  ForestSize visible_size_;
};

// Are all arguments of the first `count` daughters distinct variables?
bool takes_any_daughters(const Block& constraint, uint32_t count);

}  // namespace packsem
