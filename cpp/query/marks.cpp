#include "query/marks.h"

#include "query/ranking.h"

namespace packsem {

uint32_t MarkTable::add(Term bag) {
  assert(!bag.is_nothing());
  for (pending_.assign(1, bag);;) {
    Budget::tick();
    const Term top = pending_.back();
    const uint32_t* known = numbers_.find(top.bits());
    if (known != nullptr) {
      pending_.pop_back();
      if (pending_.empty()) return *known;
      continue;
    }
    Entry entry{top, {kNone, kNone}};
    for (size_t part = 0; part < 2 && Mark::is_union(top); ++part) {
      const uint32_t* number = numbers_.find(top.arg(part).bits());
      if (number == nullptr) pending_.push_back(top.arg(part));
      entry.parts[part] = number == nullptr ? kNone : *number;
    }
    if (pending_.back() != top) continue;
    numbers_[top.bits()] = size32(entries_);
    entries_.push_back(entry);
  }
}

bool has_scores(const Environment& environment) {
  const auto has_score = [&](const Alternative& one) { return !(environment.score_of(one) == 0); };
  return *kept_value(environment, [&] {
    return std::any_of(
        environment.definitions.begin(), environment.definitions.end(), [&](const Definition& one) {
          Budget::tick(one.alternatives.size() / 8);
          return std::any_of(one.alternatives.begin(), one.alternatives.end(), has_score);
        });
  });
}

void check_weights(const ReadingGraph& graph) {
  const Inside<Viterbi> best(graph);
  const auto is_undefined = [&](NodeId root) { return std::isnan(best[root]); };
  if (std::none_of(graph.roots.begin(), graph.roots.end(), is_undefined)) return;

  const Vector<bool> live = live_nodes(graph);
  MarkTable marks;
  for (NodeId node = 0; node < graph.nodes.size(); ++node) {
    if (!live[node]) continue;
    for (const ReadingGraph::Edge& edge : graph.nodes[node].edges) {
      const Term bag = edge.alternative->remainder().marks;
      if (!bag.is_nothing()) marks.number_of(bag);
    }
  }
  for (const MarkTable::Entry& entry : marks.entries()) {
    if (!entry.is_union() && Mark::in(entry.bag).kind == Mark::kWeightIsNoNumber)
      throw FaultyScore(Mark::in(entry.bag));
  }
  throw FaultyScore({Mark::kWeightIsNoNumber, Term()});
}

}  // namespace packsem
