#include "goals/order.h"

#include <algorithm>

namespace packsem::goals {

Order::Sequence& Order::sequence_of(const Node& node) {
  return *by_node_.find_or_insert(node.id, [&] {
    Sequence& sequence = sequences_.emplace_back();
    for (const Node::Alternative& alternative : node.alternatives) {
      const Vector<uint32_t> first(alternative.children.size());
      sequence.wanted.push_back({&alternative, parts_.copy(first)});
    }
    return &sequence;
  });
}

const Derivation* Order::nth(const Node& node, uint32_t rank) {
  const auto is_later = [&](const Derivation* a, const Derivation* b) { return precedes(*b, *a); };
  Vector<const Derivation*> children;
  for (Vector<std::pair<const Node*, uint32_t>> asked = {{&node, rank}}; !asked.empty();) {
    Budget::tick();
    Sequence& sequence = sequence_of(*asked.back().first);
    if (sequence.is_known(asked.back().second)) {
      asked.pop_back();
    } else if (sequence.wanted.empty()) {
      std::pop_heap(sequence.candidates.begin(), sequence.candidates.end(), is_later);
      take_next(sequence);
    } else {
      const auto [alternative, ranks] = sequence.wanted.back();
      const size_t waiting = asked.size();
      children.clear();
      for (size_t i = 0; i < ranks.size(); ++i) {
        const Sequence& child = sequence_of(*alternative->children[i]);
        if (!child.is_known(ranks[i])) asked.emplace_back(alternative->children[i], ranks[i]);
        if (ranks[i] < child.found.size()) children.push_back(child.found[ranks[i]]);
      }
      if (asked.size() > waiting) continue;
      sequence.wanted.pop_back();
      if (children.size() < ranks.size()) continue;
      sequence.candidates.push_back(
          parts_.make(Derivation{asked.back().first, alternative, parts_.copy(children), 0}));
      std::push_heap(sequence.candidates.begin(), sequence.candidates.end(), is_later);
    }
  }
  const Sequence& sequence = sequence_of(node);
  return rank < sequence.found.size() ? sequence.found[rank] : nullptr;
}

// A child moves on only if those after it have not, so that each combination is wanted once.
void Order::take_next(Sequence& sequence) {
  Derivation* next = pop(sequence.candidates);
  next->rank = size32(sequence.found);
  sequence.found.push_back(next);
  Vector<uint32_t> ranks;
  for (const Derivation* child : next->children) ranks.push_back(child->rank);
  for (size_t i = ranks.size(); i-- > 0;) {
    const Wanted successor{next->alternative, parts_.copy(ranks)};
    ++successor.ranks[i];
    sequence.wanted.push_back(successor);
    if (ranks[i] > 0) break;
  }
}

bool Order::precedes(const Derivation& a, const Derivation& b) {
  // The next item, or null at the end.
  const auto peek = [](Vector<Place>& places) -> const uint32_t* {
    for (; !places.empty(); places.pop_back()) {
      Place& place = places.back();
      const uint32_t* end = place.derivation->alternative->trace.end();
      while (place.is_top && place.next != end && *place.next == kEndOfSegment) ++place.next;
      if (place.next != end && *place.next != kEndOfSegment) return place.next;
    }
    return nullptr;
  };
  const auto child_at = [](const Vector<Place>& places) {
    return places.back().derivation->children[*places.back().next - kChildItem];
  };
  const auto descend = [&](Vector<Place>& places) {
    const Derivation* child = child_at(places);
    const uint32_t* next = child->alternative->trace.begin();
    for (uint32_t skipped = places.back().next[1]; skipped > 0; ++next)
      skipped -= *next == kEndOfSegment ? 1 : 0;
    places.back().next += 2;
    places.push_back({child, next, false});
  };
  auto& [left, right] = places_;
  left.assign(1, {&a, a.alternative->trace.begin(), true});
  right.assign(1, {&b, b.alternative->trace.begin(), true});
  for (;;) {
    Budget::tick();
    const uint32_t* x = peek(left);
    const uint32_t* y = peek(right);
    if (x == nullptr || y == nullptr) return y != nullptr;
    if (*x >= kChildItem && *y >= kChildItem && child_at(left) == child_at(right) && x[1] == y[1]) {
      left.back().next += 2;
      right.back().next += 2;
    } else if (*x >= kChildItem || *y >= kChildItem) {
      if (*x >= kChildItem) descend(left);
      if (*y >= kChildItem) descend(right);
    } else if (*left.back().next++ != *right.back().next++) {
      return *x < *y;
    }
  }
}

Score spell_out(Heap& heap, GroundStore& store, const Derivation& reading, Term arguments) {
  Score score;
  for (Vector<std::pair<const Derivation*, Term>> pending = {{&reading, arguments}};
       !pending.empty();) {
    Budget::tick();
    const auto [derivation, given] = pop(pending);
    const Cell* cells = instantiate(heap, derivation->alternative->terms);
    pass_arguments(heap, *derivation->node, Term::at(cells), given);
    score.add(derivation->alternative->score, store);
    for (size_t i = 0; i < derivation->children.size(); ++i)
      pending.emplace_back(derivation->children[i], Term::at(cells + 1 + i));
  }
  return score;
}

}  // namespace packsem::goals
