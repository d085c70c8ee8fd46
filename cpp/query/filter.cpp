#include "query/filter.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "pack/checker.h"

namespace packsem {
namespace {

// Each new definition is the union of a set of nodes.
class Filter {
 public:
  explicit Filter(const ReadingGraph& graph) : graph_(graph) {}

  Filtered run(const Environment& original, Span<const NodeId> roots) {
    assert(!roots.empty());
    const std::shared_ptr<Environment> environment = original.without_definitions();
    Vector<Definition> definitions;
    set_of({roots.begin(), roots.end()});
    while (definitions.size() < sets_.size()) {
      const Span<NodeId> set = sets_[definitions.size()];
      definitions.push_back(original.definitions[name_of(set)]);
      definitions.back().alternatives = environment->own_alternatives.copy(alternatives_of(set));
    }

    // Ordered like their originals, the definitions again call only earlier ones.
    Vector<uint32_t> order(sets_.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
      return std::pair(name_of(sets_[a]), a) < std::pair(name_of(sets_[b]), b);
    });
    Vector<Name> new_name(order.size());
    for (Name name = 0; name < order.size(); ++name) new_name[order[name]] = name;
    for (const uint32_t set : order) {
      for (Alternative& alternative : definitions[set].alternatives) {
        for (Name& call : alternative.calls) call = call == kTrue ? kTrue : new_name[call];
      }
      environment->definitions.push_back(definitions[set]);
    }
    assert(Checker(environment->definitions).all_are_sound());
    return {environment, keeps_order_};
  }

 private:
  using Edge = ReadingGraph::Edge;

  Name name_of(Span<NodeId> set) const { return graph_.nodes[set[0]].name; }

  uint32_t set_of(const Vector<NodeId>& sorted) {
    if (sorted[0] == kNone) return kTrue;
    const auto same = [&](uint32_t known) {
      return std::equal(sorted.begin(), sorted.end(), sets_[known].begin(), sets_[known].end());
    };
    return index_.find_or_insert(hash_words(sorted.data(), sorted.size()), same, [&] {
      sets_.push_back(members_.copy(sorted));
      return size32(sets_) - 1;
    });
  }

  // The calls of the result are indices into sets_.
  Vector<Alternative> alternatives_of(Span<NodeId> set) {
    Vector<Edge> edges;
    for (const NodeId node : set) {
      for (const Edge& edge : graph_.nodes[node].edges) edges.push_back(edge);
    }
    Budget::tick(8 * edges.size());
    sort(edges, 0, 1);
    edges = merge(edges, 0, 1);
    sort(edges, 1, 0);
    Vector<Alternative> alternatives;
    uint32_t previous_choice = kNone;
    for (const Edge& edge : merge(edges, 1, 0)) {
      keeps_order_ = keeps_order_ && edge.choice != previous_choice;
      previous_choice = edge.choice;
      alternatives.push_back(*edge.alternative);
      alternatives.back().calls = edge.children;
    }
    return alternatives;
  }

  static void sort(Vector<Edge>& edges, size_t kept, size_t merged) {
    std::sort(edges.begin(), edges.end(), [&](const Edge& a, const Edge& b) {
      return std::tie(a.choice, a.children[kept], a.children[merged]) <
             std::tie(b.choice, b.children[kept], b.children[merged]);
    });
  }

  // Edges that differ only in their child `merged` become one, with a set in that child's place.
  Vector<Edge> merge(const Vector<Edge>& edges, size_t kept, size_t merged) {
    Vector<Edge> result;
    Vector<NodeId> nodes;
    for (size_t i = 0; i < edges.size(); ++i) {
      nodes.push_back(edges[i].children[merged]);
      if (i + 1 < edges.size() && edges[i + 1].choice == edges[i].choice &&
          edges[i + 1].children[kept] == edges[i].children[kept]) {
        continue;
      }
      result.push_back(edges[i]);
      result.back().children[merged] = set_of(nodes);
      nodes.clear();
    }
    return result;
  }

  const ReadingGraph& graph_;
  Vector<Span<NodeId>> sets_;
  Arena members_;
  HashTable<uint32_t> index_;
  bool keeps_order_ = true;
};

}  // namespace

Filtered filter(const Environment& original, const ReadingGraph& graph, Span<const NodeId> roots) {
  return Filter(graph).run(original, roots);
}

}  // namespace packsem
