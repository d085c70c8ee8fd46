// Forests from text and from dice, and their evaluation tree by tree.
#pragma once

#include "cpp/support/dice.h"
#include "cpp/support/trees.h"

namespace packsem::test {

struct NodeText {
  std::string constraint;  // the mother and the daughters; empty for an OR-node
  std::vector<NodeId> children = {};
  Weight weight = 0;
};
using ForestText = std::vector<NodeText>;

struct TestForest {
  explicit TestForest(const ForestText& nodes) {
    std::map<std::string, const Block*> rules;  // shared, as the parser's are
    for (const NodeText& node : nodes) {
      if (node.constraint.empty()) {
        forest.add_or(node.children);
      } else {
        const Block*& rule = rules[node.constraint];
        if (rule == nullptr) rule = forest.keep(builder.block_of(node.constraint));
        forest.add_and(rule, node.children, node.weight);
      }
    }
  }

  // The trees of the root, or nothing if there are too many.
  std::optional<Trees> trees() try {
    std::vector<Trees> of(forest.size());
    for (NodeId id = 0; id < forest.size(); ++id) {
      const Forest::Node& node = forest[id];
      if (!node.is_or()) of[id] = {{*node.constraint, node.score.weight}};
      for (const NodeId child : forest.children(id)) {
        if (node.is_or()) {
          append(of[id], of[child]);
        } else {
          of[id] = builder.attach(of[id], of[child]);
        }
      }
      if (of[id].size() > 1000) return std::nullopt;
    }
    return of.back();
  } catch (const TooManyTrees&) {
    return std::nullopt;
  }

  std::shared_ptr<GroundStore> store = std::make_shared<GroundStore>();
  TreeBuilder builder{*store};
  Forest forest;
};

// Without `may_fail` the daughters are distinct variables, which is the paper's assumption.
inline ForestText random_forest(Dice& dice, bool may_fail) {
  ForestText nodes(3 + dice.roll(10));
  for (NodeId id = 0; id < nodes.size(); ++id) {
    NodeText& node = nodes[id];
    const bool is_leaf = id < 2 || dice.one_in(8);
    const bool is_or = !is_leaf && dice.one_in(2);
    for (uint32_t left = is_leaf ? 0 : 1 + dice.roll(3); left > 0; --left) {
      node.children.push_back(id - 1 - dice.roll(std::min(id, 4U)));
    }
    if (is_or) continue;
    node.weight = dice.roll(7) - 3.0;
    node.constraint = dice.term(3, 3);
    for (size_t i = 0; i < node.children.size(); ++i) {
      node.constraint += ' ';
      node.constraint += may_fail && dice.one_in(2) ? dice.term(1, 3) : std::string(1, 'A' + i);
    }
  }
  return nodes;
}

// `count` independent choices between a and b, as c(Choice, Rest). The root is the last node.
inline ForestText independent_choices(uint32_t count) {
  ForestText nodes = {{"a"}, {"b", {}, 1}, {"", {0, 1}}, {"nil"}};
  for (NodeId rest = 3; rest < 3 + count; ++rest) nodes.push_back({"c(A,B) A B", {2, rest}});
  return nodes;
}

}  // namespace packsem::test
