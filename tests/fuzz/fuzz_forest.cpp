// Forests as another parser might give them: in any order, with rules that fail, and at times
// malformed. A forest is refused, or its readings are those of its trees.

#include "cpp/support/forests.h"
#include "cpp/support/readings.h"
#include "forest/named_nodes.h"
#include "fuzz/require.h"
#include "query/repack.h"

namespace packsem::test {
namespace {

std::string describe(const ForestText& nodes) {
  std::string text;
  for (size_t id = 0; id < nodes.size(); ++id) {
    text += std::to_string(id) + ": " + nodes[id].constraint + " <-";
    for (const NodeId child : nodes[id].children) text += " " + std::to_string(child);
    text += '\n';
  }
  return text;
}

Term name_of(size_t id) { return Term::constant(id + 1); }

// Points a name anywhere, which may leave a node missing, repeated or on a cycle.
void damage(Dice& dice, Term& name, size_t node_count, bool& is_damaged) {
  if (!dice.one_in(64)) return;
  name = name_of(dice.roll(node_count + 1));
  is_damaged = true;
}

void fuzz(Dice dice) {
  const ForestText nodes = random_forest(dice, true);
  const std::string input = describe(nodes);
  TestForest given(nodes);

  Arena arena;
  std::vector<NamedNode> named;
  bool is_damaged = false;
  for (NodeId id = 0; id < nodes.size(); ++id) {
    Vector<Term> children;
    for (const NodeId child : nodes[id].children) {
      damage(dice, children.emplace_back(name_of(child)), nodes.size(), is_damaged);
    }
    named.push_back({name_of(id), given.forest[id].constraint, arena.copy(children)});
    damage(dice, named.back().name, nodes.size(), is_damaged);
    std::swap(named.back(), named[dice.roll(named.size())]);
  }

  // It owns the constraints.
  const Forest unsorted = std::exchange(given.forest, Forest());
  try {
    add_named_nodes(name_of(nodes.size() - 1), named, given.forest);
  } catch (const MalformedForest&) {
    return require(is_damaged, "a sound forest is accepted", input);
  }

  const std::optional<Trees> trees = given.trees();
  std::optional<Packed> packed;
  try {
    const Budget budget(size_t{1} << 20U, nullptr);
    packed = trees ? pack_exactly(given.forest, given.store) : pack(given.forest, given.store);
  } catch (const BudgetExhausted&) {
    return;
  }
  if (!trees) return;
  require(packed.has_value() != trees->empty(), "there is a result just if there is a tree", input);
  if (!packed) return;
  Readings readings(*packed);
  require(sorted(readings.all()) == sorted_texts(*trees), "the readings are the trees", input);
  require(readings.count() == Natural(trees->size()), "the count is that of the trees", input);

  const std::string bound = dice.term(4, 3);
  if (!readings.heap.unify(readings.semantics, read_term(readings.heap, bound))) return;
  require(readings.count() == Natural(readings.all().size()),
          "the count under bindings is that of the readings", input + bound);
}

}  // namespace
}  // namespace packsem::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  packsem::test::fuzz({bytes, size});
  return 0;
}
