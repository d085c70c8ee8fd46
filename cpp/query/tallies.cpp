#include "query/tallies.h"

#include "query/marks.h"

namespace packsem {
namespace {

// The key of a single mark, or nothing if it is about a weight.
Term key_in(Term bag) {
  const Mark mark = Mark::in(bag);
  if (mark.kind == Mark::kKeyIsNotGround) throw FaultyScore(mark);
  return mark.kind == Mark::kTally ? mark.subject : Term();
}

// `uses` has the expected uses of each bag by edges. A union passes its own on to its parts.
Vector<ExpectedCount> counts_of_keys(const MarkTable& bags, Vector<double> uses) {
  Vector<ExpectedCount> counts;
  for (size_t number = uses.size(); number-- > 0;) {
    Budget::tick();
    const MarkTable::Entry& entry = bags.entries()[number];
    if (entry.is_union()) {
      for (const uint32_t part : entry.parts) uses[part] += uses[number];
    } else if (const Term key = key_in(entry.bag); !key.is_nothing()) {
      counts.push_back({key, uses[number]});
    }
  }
  return counts;
}

// What the marks of an alternative add to its weight.
class AddedWeights {
 public:
  explicit AddedWeights(const WordMap<Score>& weights) : weights_(weights) {}

  Weight of(Term bag) {
    if (bag.is_nothing()) return 0;
    const uint32_t number = bags_.number_of(bag);
    while (added_.size() <= number) added_.push_back(of(bags_.entries()[added_.size()]));
    return added_[number];
  }
  bool has_float() const { return has_float_; }

 private:
  Weight of(const MarkTable::Entry& entry) {
    if (entry.is_union()) return added_[entry.parts[0]] + added_[entry.parts[1]];
    const Score* given = weights_.find(key_in(entry.bag).bits());
    if (given == nullptr) return 0;
    has_float_ |= given->is_float();
    return given->weight;
  }

  const WordMap<Score>& weights_;
  MarkTable bags_;
  Vector<Weight> added_;  // for each bag
  bool has_float_ = false;
};

}  // namespace

// The outside pass keeps outside * inside / total for each node, which is how often a reading is
// expected to use it. That is a plain number, so an edge costs one exp() in each pass.
std::optional<Vector<ExpectedCount>> expected_counts(const ReadingGraph& graph,
                                                     Span<const RepeatedRoot> roots) {
  const Masses inside(graph);
  const Mass total = total_mass(inside, roots);
  if (std::isnan(total.logarithm())) check_weights(graph);
  if (total.is_zero()) return std::nullopt;

  constexpr double kInNoReading = -1;
  Vector<double> node_uses(graph.nodes.size(), kInNoReading);
  for (const RepeatedRoot root : roots) node_uses[root.node] = root.mass(inside).share_of(total);
  MarkTable bags;
  Vector<double> bag_uses;
  for (NodeId node = graph.nodes.size(); node-- > 0;) {
    const double uses = node_uses[node];
    if (uses == kInNoReading) continue;
    const Mass whole = inside[node];
    const ReadingGraph::Edges edges = graph.nodes[node].edges;
    Budget::tick(edges.size());
    for (const ReadingGraph::Edge& edge : edges) {
      const auto [left, right] = edge.children;
      const Mass mass = Summing::product(edge.alternative->weight, inside[left], inside[right]);
      const double edge_uses = uses > 0 ? uses * mass.share_of(whole) : 0;
      for (const NodeId child : edge.children) {
        assert(child == kNone || child < node);
        if (child != kNone) node_uses[child] = std::max(node_uses[child], 0.0) + edge_uses;
      }
      const Term bag = edge.alternative->remainder().marks;
      if (bag.is_nothing()) continue;
      const uint32_t number = bags.number_of(bag);
      if (number >= bag_uses.size()) bag_uses.resize(number + 1);
      bag_uses[number] += edge_uses;
    }
  }
  return counts_of_keys(bags, std::move(bag_uses));
}

std::shared_ptr<Environment> reweighted(const Environment& original, Name top,
                                        const WordMap<Score>& weights) {
  std::shared_ptr<Environment> environment = original.without_definitions();
  environment->definitions.assign(original.definitions.begin(),
                                  original.definitions.begin() + top + 1);
  auto* next = environment->own_alternatives.allocate<Alternative>(environment->alternatives());
  AddedWeights added(weights);
  for (Definition& definition : environment->definitions) {
    Budget::tick(definition.alternatives.size() / 4);
    const Span<Alternative> copies(next, definition.alternatives.size());
    for (const Alternative& old : std::exchange(definition.alternatives, copies)) {
      const Weight weight = old.weight + added.of(old.remainder().marks);
      // A sum that has overflowed is no number, as in a rule.
      *next++ = {old.shared, old.calls, weight == -kImpossible ? std::nan("") : weight};
    }
  }
  environment->has_integer_weights &= !added.has_float();
  return environment;
}

}  // namespace packsem
