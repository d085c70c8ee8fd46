#include "goals/divider.h"

#include <algorithm>

namespace packsem::goals {

Divider::Parts Divider::divide(const Node& node) {
  assert(node.segments == 1);
  const Question top{&node, 0, 0};
  for (open_.assign(1, top); !open_.empty();) {
    if (answers_.find(open_.back().key()) != nullptr) {
      open_.pop_back();
    } else {
      try_to_answer(Question(open_.back()));
    }
  }
  return *answers_.find(top.key());
}

// Gives up if it has had to open questions about children.
void Divider::try_to_answer(const Question& question) {
  const Node& node = *question.node;
  const size_t open = open_.size();
  const Arena::Position start = scratch_.position();
  beside_.clear();
  equal_.clear();
  for (uint32_t origin = 0; origin < node.alternatives.size(); ++origin) compare(question, origin);
  if (open_.size() == open)
    answers_[question.key()] = {subset_of(node, beside_), subset_of(node, equal_), end_};
  scratch_.rewind(start);
}

// Follows one alternative for as long as it agrees with the choices.
void Divider::compare(const Question& question, uint32_t origin) {
  const Node& node = *question.node;
  const Node::Alternative& alternative = node.alternatives[origin];
  children_.assign(alternative.children.begin(), alternative.children.end());
  uint32_t next = question.start;
  for (const uint32_t* item = start_of_segment(alternative.trace, question.segment);
       item != alternative.trace.end() && *item != kNextSegment; ++item) {
    Budget::tick();
    if (*item < kChildItem) {
      const bool is_past_end = next == choices_.size();
      if (!is_past_end && *item == choices_[next]) {
        ++next;
        continue;
      }
      if ((is_past_end || *item > choices_[next]) == (side_ == kAfter))
        beside_.push_back(narrowed(node, origin));
      return;
    }
    const Node*& child = children_[*item - kChildItem];
    const Question inner{child, *++item, next};
    const Parts* parts = answers_.find(inner.key());
    if (parts == nullptr) return open_.push_back(inner);
    if (parts->beside != nullptr) {
      child = parts->beside;
      beside_.push_back(narrowed(node, origin));
    }
    if (parts->equal == nullptr) return;
    child = parts->equal;
    next = parts->end;
  }
  equal_.push_back(narrowed(node, origin));
  end_ = next;
}

Node::Alternative Divider::narrowed(const Node& node, uint32_t origin) {
  Node::Alternative alternative = node.alternatives[origin];
  alternative.origin = origin;
  alternative.children = scratch_.copy(children_);
  return alternative;
}

const Node* Divider::subset_of(const Node& node, Vector<Node::Alternative>& alternatives) {
  if (alternatives.empty()) return nullptr;
  const auto is_unchanged = [&](const Node::Alternative& alternative) {
    const Span<const Node* const> children = node.alternatives[alternative.origin].children;
    return std::equal(children.begin(), children.end(), alternative.children.begin());
  };
  const bool is_whole = alternatives.size() == node.alternatives.size() &&
                        std::all_of(alternatives.begin(), alternatives.end(), is_unchanged);
  return is_whole ? &node : nodes_.add_subset(node, alternatives);
}

}  // namespace packsem::goals
