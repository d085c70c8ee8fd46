#include "forest/named_nodes.h"

#include <gtest/gtest.h>

#include "cpp/support/text.h"

namespace packsem::test {
namespace {

// Each text is the name of an OR-node and then those of its children. The root is called r.
Forest forest_of(const Texts& texts) {
  Heap heap;
  std::vector<NamedNode> nodes;
  for (const std::string& text : texts) {
    const std::vector<Term> names = read_terms(heap, text);
    nodes.push_back({names[0], nullptr, heap.arena().copy(names.data() + 1, names.size() - 1)});
  }
  Forest forest;
  add_named_nodes(atom("r"), nodes, forest);
  return forest;
}

std::string fault_of(const Texts& texts) try {
  forest_of(texts);
  return "none";
} catch (const MalformedForest& error) {
  return (error.fault == MalformedForest::kMissingNode    ? "missing "
          : error.fault == MalformedForest::kRepeatedNode ? "repeated "
                                                          : "cyclic ") +
         show(error.name);
}

std::vector<NodeId> children_of(const Forest& forest, NodeId node) {
  return {forest.children(node).begin(), forest.children(node).end()};
}

TEST(NamedNodes, AnyOrderGivesTheSameForestBottomUp) {
  Texts texts = {"a c", "b c a", "c", "r a b a"};
  do {
    const Forest forest = forest_of(texts);
    ASSERT_EQ(forest.size(), 4U);
    EXPECT_EQ(children_of(forest, 2), (std::vector<NodeId>{0, 1}));
    EXPECT_EQ(children_of(forest, forest.root()), (std::vector<NodeId>{1, 2, 1}));
  } while (std::next_permutation(texts.begin(), texts.end()));
}

TEST(NamedNodes, LeavesOutWhatTheRootDoesNotReach) {
  EXPECT_EQ(forest_of({"above r", "r a", "a", "apart"}).size(), 2U);
}

TEST(NamedNodes, NamesTheFaultyNode) {
  EXPECT_EQ(fault_of({}), "missing r");
  EXPECT_EQ(fault_of({"r a b", "a"}), "missing b");
  EXPECT_EQ(fault_of({"r a", "a", "a"}), "repeated a");
  EXPECT_EQ(fault_of({"r r"}), "cyclic r");
  EXPECT_EQ(fault_of({"r a", "a b", "b a"}), "cyclic a");
}

TEST(NamedNodes, ChecksUnreachableNodesToo) {
  EXPECT_EQ(fault_of({"r", "a b"}), "missing b");
  EXPECT_EQ(fault_of({"r", "a a"}), "cyclic a");
}

TEST(NamedNodes, DepthNeedsNoStack) {
  std::vector<Term> names(200000);
  std::vector<NamedNode> nodes;
  for (size_t i = 0; i < names.size(); ++i) {
    names[i] = Term::constant(i + 1);
    nodes.push_back({names[i], nullptr, {names.data() + i + 1, i + 1 < names.size() ? 1U : 0U}});
  }
  Forest forest;
  add_named_nodes(names[0], nodes, forest);
  EXPECT_EQ(forest.size(), names.size());
}

}  // namespace
}  // namespace packsem::test
