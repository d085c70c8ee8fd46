#include "forest/cycle_unfolder.h"

#include <algorithm>

namespace packsem {

NodeId CycleUnfolder::add() {
  nodes_.emplace_back();
  return kFirst + size32(nodes_) - 1;
}

void CycleUnfolder::clear() {
  arena_.rewind({0, nullptr});
  nodes_.clear();
  copies_.clear();
  copy_index_.clear();
}

void CycleUnfolder::add_edge(const Block* constraint, Span<const NodeId> children,
                             const Score& score, bool is_fact, const Origin& origin) {
  new_edges_.push_back(
      {constraint, arena_.copy(children.data(), children.size()), score, is_fact, origin});
}

void CycleUnfolder::define(NodeId cyclic, uint32_t phrase, NodeId others) {
  pending_.clear();
  for (const Edge& edge : new_edges_) {
    for (const NodeId child : edge.children) {
      if (child >= kFirst) pending_.push_back(child - kFirst);
    }
  }
  nodes_[cyclic - kFirst] = {arena_.copy(new_edges_), arena_.copy(pending_), phrase, others};
  new_edges_.clear();
}

NodeId CycleUnfolder::add_copies(uint32_t top) {
  const uint32_t outermost = copy_of(top, {});
  nodes_[top].outermost = outermost;
  if (!copies_[outermost].is_done) open(outermost);
  while (!tasks_.empty()) {
    Budget::tick();
    if (tasks_.back().next_below == below_.size()) {
      close(pop(tasks_));
      continue;
    }
    const uint32_t copy = below_[tasks_.back().next_below++];
    if (copy != kNone && !copies_[copy].is_done) open(copy);
  }
  return copies_[outermost].node;
}

void CycleUnfolder::open(uint32_t copy) {
  const CyclicNode& cyclic = nodes_[copies_[copy].original];
  forbidden_.assign(copies_[copy].forbidden.begin(), copies_[copy].forbidden.end());
  if (cyclic.phrase != kNone) {
    forbidden_.insert(std::lower_bound(forbidden_.begin(), forbidden_.end(), cyclic.phrase),
                      cyclic.phrase);
  }
  tasks_.push_back({copy, size32(below_), size32(below_)});
  for (const uint32_t child : cyclic.below) below_.push_back(copy_of(child, forbidden_));
}

void CycleUnfolder::close(const Task& task) {
  const CyclicNode& cyclic = nodes_[copies_[task.copy].original];
  alternatives_.clear();
  if (cyclic.others != kNone) alternatives_.push_back(cyclic.others);
  const uint32_t* copy = below_.data() + task.first_below;
  for (const Edge& edge : cyclic.edges) {
    children_.assign(edge.children.begin(), edge.children.end());
    for (NodeId& child : children_) {
      if (child < kFirst) continue;
      child = *copy == kNone ? kNone : copies_[*copy].node;
      ++copy;
    }
    if (std::find(children_.begin(), children_.end(), kNone) != children_.end()) continue;
    alternatives_.push_back(forest_.add_and(edge.constraint, children_, edge.score, edge.is_fact));
    forest_.describe(edge.origin);
  }
  if (!alternatives_.empty()) copies_[task.copy].node = forest_.add_alternatives(alternatives_);
  if (!cyclic.edges.empty()) forest_.describe(Origin::other(cyclic.edges[0].origin.span));
  copies_[task.copy].is_done = true;
  below_.resize(task.first_below);
}

// Only the forbidden phrases that the node can run into tell its copies apart. kNone if it is one.
uint32_t CycleUnfolder::copy_of(uint32_t cyclic, Span<const uint32_t> forbidden) {
  const auto is_forbidden = [&](const CyclicNode& one) {
    return std::binary_search(forbidden.begin(), forbidden.end(), one.phrase);
  };
  if (is_forbidden(nodes_[cyclic])) return kNone;
  met_.clear();
  ++searches_;
  for (pending_.assign(forbidden.empty() ? 0 : 1, cyclic); !pending_.empty();) {
    Budget::tick();
    for (const uint32_t child : nodes_[pop(pending_)].below) {
      CyclicNode& reached = nodes_[child];
      if (std::exchange(reached.last_search, searches_) == searches_) continue;
      is_forbidden(reached) ? met_.push_back(reached.phrase) : pending_.push_back(child);
    }
  }
  std::sort(met_.begin(), met_.end());
  met_.erase(std::unique(met_.begin(), met_.end()), met_.end());
  const auto same = [&](uint32_t known) {
    const Copy& copy = copies_[known];
    return copy.original == cyclic &&
           std::equal(met_.begin(), met_.end(), copy.forbidden.begin(), copy.forbidden.end());
  };
  const uint64_t hash = mix(hash_words(met_.data(), met_.size()), uint64_t{cyclic});
  return copy_index_.find_or_insert(hash, same, [&] {
    copies_.push_back({cyclic, arena_.copy(met_)});
    return size32(copies_) - 1;
  });
}

}  // namespace packsem
