#include "forest/order.h"

#include <algorithm>
#include <cassert>

namespace packsem {

TreeOrder::TreeOrder(const Forest& forest) : forest_(forest), latest_call_(forest.size(), kNone) {
  assert(forest.size() > 0 && forest.has_origins());
}

bool TreeOrder::next() {
  tree_ = kNone;
  if (calls_.empty()) {
    call(forest_.root());
    close();
  }
  while (tree_ == kNone && !choice_points_.empty()) {
    choose();
    close();
  }
  return tree_ != kNone;
}

// Goes back to the last choice point, and starts the options with the lowest choice left there.
void TreeOrder::choose() {
  ChoicePoint& point = choice_points_.back();
  calls_.shrink_to(first_call_ = point.calls);
  items_.shrink_to(next_item_ = point.items);
  Option* const first = options_.begin() + point.first_option;
  const auto is_later = [](const Option& a, const Option& b) { return a.choice > b.choice; };
  if (!point.is_sorted) {
    // Most points are left after one choice, which is not worth sorting for.
    Budget::tick(static_cast<size_t>(options_.end() - first) / 4);
    if (std::exchange(point.was_visited, true)) {
      std::sort(first, options_.end(), is_later);
      point.is_sorted = true;
    } else {
      const Option lowest = *std::max_element(first, options_.end(), is_later);
      std::partition(first, options_.end(), [&](auto& option) { return is_later(option, lowest); });
    }
  }
  const uint32_t choice = options_.back().choice;
  while (options_.end() != first && options_.back().choice == choice) {
    const Option option = options_.pop();
    items_.push_back({option.node, 0, option.call});
  }
  if (options_.end() == first) choice_points_.pop_back();
  first_option_ = options_.size();
}

// Follows all trees up to their next choice.
void TreeOrder::close() {
  while (next_item_ < items_.size()) process(static_cast<uint32_t>(next_item_++));
  if (options_.size() > first_option_)
    choice_points_.push_back({calls_.size(), items_.size(), first_option_});
}

void TreeOrder::process(uint32_t index) {
  Budget::tick();
  const Item item = items_[index];
  const Span<const NodeId> children = forest_.children(item.node);
  if (item.children_done < children.size()) {
    const uint32_t number = call(children[item.children_done]);
    Call& callee = calls_[number];
    items_[index].earlier_waiter = std::exchange(callee.last_waiter, index);
    if (callee.finished != kNone) advance(index, callee.finished);
    return;
  }
  Call& finished = calls_[item.call];
  if (item.call == 0) tree_ = index;
  if (item.call >= first_call_) finished.finished = index;
  for (uint32_t waiter = finished.last_waiter; waiter != kNone;
       waiter = items_[waiter].earlier_waiter) {
    advance(waiter, index);
  }
}

uint32_t TreeOrder::call(NodeId node) {
  uint32_t& number = latest_call_[node];
  if (number >= first_call_ && number < calls_.size() && calls_[number].node == node) return number;
  number = size32(calls_);
  calls_.push_back({node});
  for (pending_nodes_.assign(1, node); !pending_nodes_.empty();) {
    const NodeId next = pop(pending_nodes_);
    const Span<const NodeId> alternatives = forest_.alternatives(next);
    Budget::tick(1 + alternatives.size() / 4);
    for (const NodeId alternative : alternatives) {
      if (forest_[alternative].is_or()) {
        pending_nodes_.push_back(alternative);
      } else if (const uint32_t choice = forest_.origin(alternative).choice; choice != kNone) {
        options_.push_back({choice, alternative, number});
      } else {
        items_.push_back({alternative, 0, number});
      }
    }
  }
  return number;
}

void TreeOrder::advance(uint32_t waiter, uint32_t child) {
  const Item item = items_[waiter];
  items_.push_back({item.node, item.children_done + 1, item.call, waiter, child});
}

std::optional<Term> TreeOrder::spell_out(Heap& heap, GroundStore& store, Score& score) {
  assert(tree_ != kNone);
  const Term semantics = heap.variable();
  for (pending_items_.assign(1, {tree_, semantics}); !pending_items_.empty();) {
    Budget::tick();
    const auto [index, wanted] = pop(pending_items_);
    const Forest::Node node = forest_[items_[index].node];
    const Cell* cells = heap.instantiate(*node.constraint);
    if (!heap.unify(Term::at(cells), wanted)) return std::nullopt;
    score.add(node.score, store);
    for (const Item* item = &items_[index]; item->children_done > 0; item = &items_[item->previous])
      pending_items_.emplace_back(item->last_child, Term::at(cells + item->children_done));
  }
  return semantics.resolved();
}

}  // namespace packsem
