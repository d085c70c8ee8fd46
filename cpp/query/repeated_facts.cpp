#include "query/repeated_facts.h"

#include <queue>

#include "query/numbering.h"

namespace packsem {

RepeatedFacts::RepeatedFacts(const FactGraph& facts, const Vector<bool>& live)
    : facts_(facts),
      live_(live),
      first_special_(facts.graph.nodes.first_special()),
      repeats_(facts.closed.size()) {
  find_meetings();
}

// Two occurrences that have the same fate at an edge.
void RepeatedFacts::find_meetings() {
  Vector<Vector<bool>> open_repeats(facts_.of_special.size());
  Vector<size_t> closed_met_at(facts_.closed.size());
  Vector<size_t> open_met_at;
  size_t now = 0;
  for (NodeId node = first_special_; node < facts_.graph.nodes.size(); ++node) {
    if (!live_[node]) continue;
    Vector<bool>& here = open_repeats[node - first_special_];
    here.resize(facts_[node].open);
    open_met_at.resize(here.size());
    const ReadingGraph::Edges edges = facts_.graph.nodes[node].edges;
    for (uint32_t edge = 0; edge < edges.size(); ++edge) {
      ++now;
      const std::array<NodeId, 2> children = edges[edge].children;
      facts_.for_each_fate(node, edge, [&](FactGraph::Fate fate, size_t call, uint32_t index) {
        const bool is_closed = fate >= FactGraph::kClosed;
        const uint32_t fact = fate % FactGraph::kClosed;
        if (std::exchange((is_closed ? closed_met_at : open_met_at)[fact], now) == now ||
            (call != FactGraph::kOwn && open_repeats[children[call] - first_special_][index])) {
          (is_closed ? repeats_ : here)[fact] = true;
        }
      });
    }
  }
}

RepeatedFacts::Batch RepeatedFacts::closed_below(NodeId node) const {
  return node == kNone || node < first_special_ ? Batch() : closed_below_[node - first_special_];
}

// Two occurrences that are closed at different edges of a reading.
void RepeatedFacts::load_batch(uint32_t first) {
  batch_start_ = first;
  closed_below_.assign(facts_.of_special.size(), Batch());
  Batch twice;
  for (NodeId node = first_special_; node < facts_.graph.nodes.size(); ++node) {
    if (!live_[node]) continue;
    const ReadingGraph::Edges edges = facts_.graph.nodes[node].edges;
    for (uint32_t edge = 0; edge < edges.size(); ++edge) {
      Batch closed = closed_below(edges[edge].children[0]);
      const Batch second = closed_below(edges[edge].children[1]);
      twice |= closed & second;
      closed |= second;
      const Span<FactGraph::Fate> fates = facts_[node].fates[edge];
      Budget::tick(4 + fates.size());
      for (const FactGraph::Fate fate : fates) {
        const uint32_t place = fate - FactGraph::kClosed - first;
        if (fate < FactGraph::kClosed || place >= kBatch) continue;
        if (closed[place]) twice[place] = true;
        closed[place] = true;
      }
      closed_below_[node - first_special_] |= closed;
    }
  }
  for (uint32_t place = 0; place < kBatch; ++place) {
    if (twice[place]) repeats_[first + place] = true;
  }
}

bool RepeatedFacts::may_repeat(uint32_t fact) {
  if (fact - fact % kBatch != batch_start_) load_batch(fact - fact % kBatch);
  return repeats_[fact];
}

FactSearch RepeatedFacts::search(uint32_t fact) const {
  FactSearch result;
  Numbering<uint32_t> states;  // a node, and then the open facts
  using Waiting = std::pair<NodeId, uint32_t>;
  std::priority_queue<Waiting, Vector<Waiting>> waiting;
  const auto state_of = [&](const Vector<uint32_t>& words) {
    const NodeId node = words[0];
    if (node == kNone || node < first_special_) return kNone;
    if (words.size() == 1 && !closed_below_[node - first_special_][fact % kBatch]) return kNone;
    const uint32_t state = states.number_of(words);
    if (state == result.states) waiting.emplace(node, result.states++);
    return state;
  };

  std::array<Vector<uint32_t>, 2> below;
  Vector<uint8_t> becomes_it;
  for (state_of({facts_.graph.roots[0]}); !waiting.empty();) {
    const NodeId node = waiting.top().first;
    const uint32_t state = waiting.top().second;
    waiting.pop();
    becomes_it.assign(facts_[node].open, 0);
    for (size_t i = 1; i < states[state].size(); ++i) becomes_it[states[state][i]] = 1;
    const ReadingGraph::Edges edges = facts_.graph.nodes[node].edges;
    for (uint32_t edge = 0; edge < edges.size(); ++edge) {
      FactSearch::Step step{state, edges[edge], {kNone, kNone}, false};
      for (size_t call = 0; call < 2; ++call) below[call].assign(1, step.edge.children[call]);
      facts_.for_each_fate(node, edge, [&](FactGraph::Fate fate, size_t call, uint32_t index) {
        if (fate < FactGraph::kClosed ? becomes_it[fate] == 0 : fate != FactGraph::kClosed + fact)
          return;
        if (call == FactGraph::kOwn) {
          step.has_fact = true;
        } else {
          below[call].push_back(index);
        }
      });
      if (!step.has_fact) step.below = {state_of(below[0]), state_of(below[1])};
      result.steps.push_back(step);
    }
  }
  return result;
}

}  // namespace packsem
