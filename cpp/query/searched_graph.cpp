#include "query/searched_graph.h"

namespace packsem {
namespace {

class GraphOfReadings {
 public:
  explicit GraphOfReadings(const Query& query) : query_(query), graph_(query) {}

  void add(const Search& search, Term observed) {
    const Block* answer = graph_.blocks.intern(freezer_.freeze({observed}));
    const uint32_t root = root_of_.find_or_insert(reinterpret_cast<uintptr_t>(answer), [&] {
      roots_.push_back({answer, {}});
      return size32(roots_) - 1;
    });
    roots_[root].edges.push_back(top_edge(search));
  }

  ReadingGraph finish() {
    for (const Root& root : roots_) {
      const ReadingGraph::Edges edges(graph_.edges.copy(root.edges));
      graph_.roots.push_back(graph_.nodes.add({query_.name, edges, nullptr, root.answer}));
    }
    return std::move(graph_);
  }

 private:
  using Edge = ReadingGraph::Edge;
  struct Root {
    const Block* answer;
    Vector<Edge> edges;
  };

  // Read backwards, a path has the calls of each choice before it.
  Edge top_edge(const Search& search) {
    choices_.clear();
    search.for_each_choice(
        [&](Name name, uint32_t choice) { choices_.emplace_back(name, choice); });
    for (;;) {
      Budget::tick();
      const auto [name, choice] = pop(choices_);
      Edge edge{&query_.environment.definitions[name].alternatives[choice], choice, {kNone, kNone}};
      for (size_t call = 0; call < edge.alternative->call_count(); ++call)
        edge.children[call] = pop(finished_);
      if (choices_.empty()) return edge;
      finished_.push_back(node_for(name, edge));
    }
  }

  NodeId node_for(Name name, const Edge& edge) {
    const auto pair = [](uint64_t high, uint64_t low) { return high << 32U | low; };
    return node_of_.find_or_insert(
        {pair(name, edge.choice), pair(edge.children[0], edge.children[1])}, [&] {
          return graph_.nodes.add({name, ReadingGraph::Edges(graph_.edges.copy(&edge, 1))});
        });
  }

  const Query& query_;
  Freezer freezer_{query_.heap, query_.store};
  ReadingGraph graph_;
  Vector<Root> roots_;
  WordMap<uint32_t> root_of_;
  PairMap<NodeId> node_of_;
  Vector<std::pair<Name, uint32_t>> choices_;
  Vector<NodeId> finished_;
};

}  // namespace

bool SearchedGraph::search(uint64_t retries) {
  const uint64_t limit = search_.retries() + retries;
  for (;;) {
    const Search::Outcome outcome = search_.next(limit);
    if (outcome != Search::kReading || search_.retries() >= limit)
      return outcome == Search::kNoMore;
  }
}

ReadingGraph SearchedGraph::build() {
  GraphOfReadings graph(copy_.query);
  for (search_.restart(); search_.next(UINT64_MAX) == Search::kReading;)
    graph.add(search_, copy_.observed());
  return graph.finish();
}

}  // namespace packsem
