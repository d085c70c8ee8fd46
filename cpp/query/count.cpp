#include "query/count.h"

#include <algorithm>

namespace packsem {
namespace {

// The graph groups readings by their answers, but enumeration does not. So the search stands at
// several nodes of one name at once, each with the number of ways to complete a reading of it.
class Finder {
 public:
  Finder(const ReadingGraph& graph, const Counts& counts, Natural& index)
      : graph_(graph), counts_(counts), index_(index) {}

  std::optional<Path> run(Span<const Natural> repeats) {
    Vector<Standpoint> roots;
    for (size_t i = 0; i < repeats.size(); ++i) roots.push_back({graph_.roots[i], repeats[i]});
    if (!choose(std::move(roots))) return std::nullopt;
    while (!frames_.empty()) {
      Frame& frame = frames_.back();
      if (frame.next_call > 0) keep_edges_to_reached(frame);
      if (frame.next_call < 2 && frame.edges[0].edge.children[frame.next_call] != kNone) {
        Vector<Standpoint> at = standpoints_of_next_call(frame);
        if (at.size() == 1 && at[0].node < graph_.nodes.first_special()) {
          choose_all_below(std::move(at[0]));
        } else {
          choose(std::move(at));
        }
        continue;
      }
      reached_.clear();
      for (const Candidate& candidate : frame.edges)
        reached_.push_back(frame.at[candidate.from].node);
      std::sort(reached_.begin(), reached_.end());
      frames_.pop_back();
    }
    return std::move(path_);
  }

 private:
  struct Standpoint {
    NodeId node;
    Natural completions;
  };
  struct Candidate {
    ReadingGraph::Edge edge;
    uint32_t from;  // a standpoint
  };
  struct Frame {
    Vector<Standpoint> at;
    Vector<Candidate> edges;  // that agree with the path so far
    size_t next_call = 0;
  };

  // Skips whole alternatives until the index falls into one.
  bool choose(Vector<Standpoint> at) {
    Vector<Candidate> all;
    for (uint32_t from = 0; from < at.size(); ++from) {
      for (const ReadingGraph::Edge& edge : graph_.nodes[at[from].node].edges)
        all.push_back({edge, from});
    }
    const auto by_choice = [](const Candidate& a, const Candidate& b) {
      return a.edge.choice < b.edge.choice;
    };
    std::sort(all.begin(), all.end(), by_choice);
    for (auto first = all.begin(); first != all.end();) {
      const auto last = std::upper_bound(first, all.end(), *first, by_choice);
      Natural readings;
      std::for_each(first, last, [&](const Candidate& candidate) {
        readings.add_product(at[candidate.from].completions, counts_.of(candidate.edge));
      });
      if (index_ < readings) {
        path_.push_back(first->edge.choice);
        frames_.push_back({std::move(at), {first, last}});
        return true;
      }
      index_ -= readings;
      first = last;
    }
    return false;
  }

  // A definition has one edge for each choice, and calls only definitions.
  void choose_all_below(Standpoint top) {
    reached_.assign(1, top.node);
    for (below_.push_back(std::move(top)); !below_.empty();) {
      Standpoint at = pop(below_);
      for (const ReadingGraph::Edge& edge : graph_.nodes[at.node].edges) {
        const auto [left, right] = edge.children;
        after_left_.assign_product(at.completions, counts_[right]);
        readings_.assign_product(after_left_, counts_[left]);
        if (!(index_ < readings_)) {
          index_ -= readings_;
          continue;
        }
        path_.push_back(edge.choice);
        if (right != kNone) below_.push_back({right, std::move(at.completions)});
        if (left != kNone) below_.push_back({left, after_left_});
        break;
      }
    }
  }

  Vector<Standpoint> standpoints_of_next_call(Frame& frame) {
    const size_t call = frame.next_call++;
    Vector<Standpoint> at;
    place_of_.clear();
    for (const Candidate& candidate : frame.edges) {
      const NodeId child = candidate.edge.children[call];
      const uint32_t place = place_of_.find_or_insert(child, [&] {
        at.push_back({child, Natural()});
        return size32(at) - 1;
      });
      const NodeId still_to_come = call == 0 ? candidate.edge.children[1] : kNone;
      at[place].completions.add_product(frame.at[candidate.from].completions,
                                        counts_[still_to_come]);
    }
    return at;
  }

  void keep_edges_to_reached(Frame& frame) const {
    const auto misses = [&](const Candidate& candidate) {
      const NodeId child = candidate.edge.children[frame.next_call - 1];
      return !std::binary_search(reached_.begin(), reached_.end(), child);
    };
    frame.edges.erase(std::remove_if(frame.edges.begin(), frame.edges.end(), misses),
                      frame.edges.end());
  }

  const ReadingGraph& graph_;
  const Counts& counts_;
  Natural& index_;
  Path path_;
  Vector<Frame> frames_;
  Vector<Standpoint> below_;
  Natural after_left_;
  Natural readings_;
  Vector<NodeId> reached_;  // the nodes that hold the reading just found for a call
  WordMap<uint32_t> place_of_;
};

}  // namespace

std::optional<Path> find_reading(const ReadingGraph& graph, const Counts& counts,
                                 Span<const Natural> repeats, Natural& index) {
  return Finder(graph, counts, index).run(repeats);
}

}  // namespace packsem
