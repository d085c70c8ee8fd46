#include "forest/knots.h"

#include <algorithm>

namespace packsem {

NodeId Knots::add() {
  knots_.emplace_back();
  return kFirst + size32(knots_) - 1;
}

void Knots::clear() {
  arena_.rewind({0, nullptr});
  knots_.clear();
  copies_.clear();
  copy_index_.clear();
}

void Knots::add_strand(const Block* constraint, Span<const NodeId> children, const Score& score,
                       bool is_fact) {
  new_strands_.push_back(
      {constraint, arena_.copy(children.data(), children.size()), score, is_fact});
}

void Knots::define(NodeId knot, uint32_t phrase, NodeId others) {
  pending_.clear();
  for (const Strand& strand : new_strands_) {
    for (const NodeId child : strand.children) {
      if (child >= kFirst) pending_.push_back(child - kFirst);
    }
  }
  knots_[knot - kFirst] = {arena_.copy(new_strands_), arena_.copy(pending_), phrase, others};
  new_strands_.clear();
}

NodeId Knots::unfold(uint32_t top) {
  const uint32_t outermost = copy_of(top, {});
  knots_[top].outermost = outermost;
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

void Knots::open(uint32_t copy) {
  const Knot& knot = knots_[copies_[copy].knot];
  forbidden_.assign(copies_[copy].forbidden.begin(), copies_[copy].forbidden.end());
  if (knot.phrase != kNone) {
    forbidden_.insert(std::lower_bound(forbidden_.begin(), forbidden_.end(), knot.phrase),
                      knot.phrase);
  }
  tasks_.push_back({copy, size32(below_), size32(below_)});
  for (const uint32_t child : knot.below) below_.push_back(copy_of(child, forbidden_));
}

void Knots::close(const Task& task) {
  const Knot& knot = knots_[copies_[task.copy].knot];
  alternatives_.clear();
  if (knot.others != kNone) alternatives_.push_back(knot.others);
  const uint32_t* copy = below_.data() + task.first_below;
  for (const Strand& strand : knot.strands) {
    children_.assign(strand.children.begin(), strand.children.end());
    for (NodeId& child : children_) {
      if (child < kFirst) continue;
      child = *copy == kNone ? kNone : copies_[*copy].node;
      ++copy;
    }
    if (std::find(children_.begin(), children_.end(), kNone) != children_.end()) continue;
    alternatives_.push_back(
        forest_.add_and(strand.constraint, children_, strand.score, strand.is_fact));
  }
  if (!alternatives_.empty()) copies_[task.copy].node = forest_.add_alternatives(alternatives_);
  copies_[task.copy].is_done = true;
  below_.resize(task.first_below);
}

// Only the forbidden phrases that the knot can run into tell its copies apart. kNone if it is one.
uint32_t Knots::copy_of(uint32_t knot, Span<const uint32_t> forbidden) {
  const auto is_forbidden = [&](const Knot& one) {
    return std::binary_search(forbidden.begin(), forbidden.end(), one.phrase);
  };
  if (is_forbidden(knots_[knot])) return kNone;
  met_.clear();
  ++searches_;
  for (pending_.assign(forbidden.empty() ? 0 : 1, knot); !pending_.empty();) {
    Budget::tick();
    for (const uint32_t child : knots_[pop(pending_)].below) {
      Knot& reached = knots_[child];
      if (std::exchange(reached.last_search, searches_) == searches_) continue;
      is_forbidden(reached) ? met_.push_back(reached.phrase) : pending_.push_back(child);
    }
  }
  std::sort(met_.begin(), met_.end());
  met_.erase(std::unique(met_.begin(), met_.end()), met_.end());
  const auto same = [&](uint32_t known) {
    const Copy& copy = copies_[known];
    return copy.knot == knot &&
           std::equal(met_.begin(), met_.end(), copy.forbidden.begin(), copy.forbidden.end());
  };
  const uint64_t hash = mix(hash_words(met_.data(), met_.size()), uint64_t{knot});
  return copy_index_.find_or_insert(hash, same, [&] {
    copies_.push_back({knot, arena_.copy(met_)});
    return size32(copies_) - 1;
  });
}

}  // namespace packsem
