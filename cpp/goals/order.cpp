#include "goals/order.h"

#include <algorithm>

namespace packsem::goals {

const uint32_t* start_of_segment(Span<const uint32_t> trace, uint32_t segment) {
  const uint32_t* next = trace.begin();
  for (; segment > 0; ++next) {
    assert(next != trace.end());
    segment -= *next == kNextSegment ? 1 : 0;
  }
  return next;
}

void Order::Cursor::start(const Reading& reading) {
  levels_.assign(1, {&reading, reading.alternative->trace.begin()});
}

const uint32_t* Order::Cursor::peek() {
  for (; !levels_.empty(); levels_.pop_back()) {
    Level& level = levels_.back();
    const uint32_t* end = level.reading->alternative->trace.end();
    // A child has its turn for one segment, but the reading itself for all of them.
    while (levels_.size() == 1 && level.next != end && *level.next == kNextSegment) ++level.next;
    if (level.next != end && *level.next != kNextSegment) return level.next;
  }
  return nullptr;
}

const Reading* Order::Cursor::child() const {
  return levels_.back().reading->children[*levels_.back().next - kChildItem];
}

void Order::Cursor::enter_child() {
  const Reading* entered = child();
  const uint32_t segment = levels_.back().next[1];
  skip(2);
  levels_.push_back({entered, start_of_segment(entered->alternative->trace, segment)});
}

Order::Sequence& Order::sequence_of(const Node& node) {
  return *by_node_.find_or_insert(word_of(&node), [&] {
    Sequence& sequence = sequences_.emplace_back();
    for (const Node::Alternative& alternative : node.alternatives) {
      const size_t count = alternative.children.size();
      sequence.wanted.push_back({&alternative, {parts_.allocate<uint32_t>(count), count}});
      std::fill_n(sequence.wanted.back().ranks.data(), count, 0);
    }
    return &sequence;
  });
}

const Reading* Order::nth(const Node& node, uint32_t rank) {
  for (requests_.assign(1, {&node, rank}); !requests_.empty();) {
    Budget::tick();
    const Request request = requests_.back();
    Sequence& sequence = sequence_of(*request.node);
    if (sequence.is_known(request.rank)) {
      requests_.pop_back();
    } else if (sequence.wanted.empty()) {
      take_next(sequence);
    } else {
      add_candidate(*request.node, sequence);
    }
  }
  const Sequence& sequence = sequence_of(node);
  return rank < sequence.found.size() ? sequence.found[rank] : nullptr;
}

// For the last that is wanted. Or else it requests the readings of the children that this lacks.
void Order::add_candidate(const Node& node, Sequence& sequence) {
  const auto [alternative, ranks] = sequence.wanted.back();
  const size_t requested = requests_.size();
  children_.clear();
  for (size_t i = 0; i < ranks.size(); ++i) {
    const Sequence& child = sequence_of(*alternative->children[i]);
    if (!child.is_known(ranks[i])) requests_.push_back({alternative->children[i], ranks[i]});
    if (ranks[i] < child.found.size()) children_.push_back(child.found[ranks[i]]);
  }
  if (requests_.size() > requested) return;
  sequence.wanted.pop_back();
  if (children_.size() < ranks.size()) return;
  Score score = alternative->score;
  for (const Reading* child : children_) score.add(child->score, store_);
  sequence.candidates.push_back(
      parts_.make(Reading{&node, alternative, parts_.copy(children_), 0, score}));
  std::push_heap(sequence.candidates.begin(), sequence.candidates.end(),
                 [&](const Reading* a, const Reading* b) { return precedes(*b, *a); });
}

// A child moves on only if those after it have not, so that each combination is wanted once.
void Order::take_next(Sequence& sequence) {
  std::pop_heap(sequence.candidates.begin(), sequence.candidates.end(),
                [&](const Reading* a, const Reading* b) { return precedes(*b, *a); });
  Reading* next = pop(sequence.candidates);
  next->rank = size32(sequence.found);
  sequence.found.push_back(next);
  const size_t count = next->children.size();
  for (size_t moved = count; moved-- > 0;) {
    if (next->children[moved]->node->has_one_reading) continue;
    const Span<uint32_t> ranks(parts_.allocate<uint32_t>(count), count);
    for (size_t i = 0; i < count; ++i) ranks[i] = next->children[i]->rank + (i == moved ? 1 : 0);
    sequence.wanted.push_back({next->alternative, ranks});
    if (next->children[moved]->rank > 0) break;
  }
}

// The readings of a left recursion are compared by their first children, and those by theirs. So a
// long comparison is remembered for the first pairs of children that it has passed.
bool Order::precedes(const Reading& a, const Reading& b) {
  constexpr size_t kLongComparison = 32;
  left_.start(a);
  right_.start(b);
  entered_.clear();
  size_t steps = 0;
  const bool is_before = compare_cursors(steps);
  Budget::tick(1 + steps / 4);
  for (const Entered& pair : entered_) {
    if (steps >= kLongComparison && left_.is_inside(pair.left, pair.left_depth) &&
        right_.is_inside(pair.right, pair.right_depth))
      comparisons_[{word_of(pair.left), word_of(pair.right)}] = is_before;
  }
  return is_before;
}

bool Order::compare_cursors(size_t& steps) {
  constexpr size_t kMostPairs = 4;
  for (;; ++steps) {
    const uint32_t* x = left_.peek();
    const uint32_t* y = right_.peek();
    if (x == nullptr || y == nullptr) return y != nullptr;
    if (*x < kChildItem && *y < kChildItem) {
      if (*x != *y) return *x < *y;
      left_.skip(1);
      right_.skip(1);
      continue;
    }
    const bool are_children = *x >= kChildItem && *y >= kChildItem && x[1] == y[1];
    if (are_children && left_.child() == right_.child()) {
      left_.skip(2);
      right_.skip(2);
      continue;
    }
    if (are_children && x[1] == 0) {
      if (const bool* known = comparisons_.find({word_of(left_.child()), word_of(right_.child())}))
        return *known;
      if (entered_.size() < kMostPairs && left_.child()->node->segments == 1 &&
          right_.child()->node->segments == 1)
        entered_.push_back({left_.child(), right_.child(), left_.depth(), right_.depth()});
    }
    if (*x >= kChildItem) left_.enter_child();
    if (*y >= kChildItem) right_.enter_child();
  }
}

Vector<uint32_t> Order::choices_of(const Reading& reading) {
  Vector<uint32_t> choices;
  Cursor cursor;
  cursor.start(reading);
  while (const uint32_t* item = cursor.peek()) {
    Budget::tick();
    if (*item >= kChildItem) {
      cursor.enter_child();
    } else {
      choices.push_back(*item);
      cursor.skip(1);
    }
  }
  return choices;
}

void spell_out(Heap& heap, Nodes& nodes, const Reading& reading, Term arguments) {
  struct Part {
    const Reading* reading;
    Term arguments;
  };
  if (reading.node->outputs() == 0) return;
  for (Vector<Part> pending = {{&reading, arguments}}; !pending.empty();) {
    Budget::tick();
    const Part part = pop(pending);
    const Cell* cells = instantiate(heap, nodes.terms_of(*part.reading->alternative));
    pass_arguments(heap, *part.reading->node, Term::at(cells), part.arguments);
    for (size_t i = 0; i < part.reading->children.size(); ++i) {
      const Reading* child = part.reading->children[i];
      if (child->node->outputs() > 0) pending.push_back({child, Term::at(cells + 1 + i)});
    }
  }
}

}  // namespace packsem::goals
