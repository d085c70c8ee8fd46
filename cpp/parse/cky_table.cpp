#include "parse/cky_table.h"

namespace packsem {

bool CkyTable::takes(const Tables& tables, const Automaton& input) {
  constexpr uint32_t kMostStates = 1 << 16;
  const auto has_plain_weight = [](const Automaton::Arc& arc) {
    return std::abs(arc.score.weight) <= Tables::kLargestPlainWeight;
  };
  return input.size() <= kMostStates &&
         (input.is_list() ||
          (tables.has_lone_terminals && !input.has_patterns() &&
           std::all_of(input.arcs().begin(), input.arcs().end(), has_plain_weight)));
}

CkyTable::CkyTable(const Tables& tables, const Automaton& input)
    : tables_(tables),
      input_(input),
      length_(input.final_state()),
      first_steps_(tables.rules.nonterminals.size(), kNone),
      phrases_(first_steps_.size() * (length_ + 1)),
      last_ends_(phrases_.size()),
      columns_(phrases_.size()),
      longest_(first_steps_.size()),
      origins_(length_),
      row_of_node_(tables.nodes.size()) {
  for (const Tables::Edge& edge : tables.nodes[tables.common_start].calls)
    first_steps_[edge.symbol] = edge.target;
  for (uint32_t origin = length_; origin-- > 0;) fill(origin);
}

// ---- The best weights, bottom-up ----

// All later origins are filled.
void CkyTable::fill(uint32_t origin) {
  empty_paths_.for_each_next_arc(origin, [&](const Automaton::Arc& arc, Weight before) {
    for (const Tables::Edge& edge : tables_.nodes[tables_.common_start].edges_for(arc.token)) {
      Weight& best = row_after(nullptr, edge, origin + 1).weights[arc.to - (origin + 1)];
      best = std::max(best, before + arc.score.weight);
    }
  });
  for (uint32_t end = origin + 1; end <= length_; ++end) {
    Budget::tick(1 + rows_.size() / 4);
    present_.clear();
    present_.make_room(rows_.size());
    for (Row* row : rows_) {
      *present_.end() = row;
      present_.extend(row->weights[end - row->first] != kImpossible ? 1 : 0);
    }
    origins_[origin].steps.push_back(arena_.copy(present_.data(), present_.size()));
    for (Row* row : present_) {
      const Weight weight = row->weight(end);
      finish(row->node, weight, origin, end);
      extend(row, row->node, weight, end);
    }
    apply_unit_rules(origin, end);
    for (Row* row : origins_[origin].phrases) {
      if (row->weight(end) == kImpossible) continue;
      last_ends_[index_of(row->symbol, origin)] = end;
      Column& column = columns_[index_of(row->symbol, end)];
      if (column.weights == nullptr)
        column = {new_array(end, kImpossible), new_array(end, -1.0), new_array(end, kNone)};
      column.weights[origin] = row->weight(end);
      longest_[row->symbol] = std::max(longest_[row->symbol], end - origin);
      if (const uint32_t node = first_steps_[row->symbol]; node != kNone)
        extend(row, node, row->weight(end), end);
    }
  }
  for (const Row* row : rows_) row_of_node_[row->node] = nullptr;
  rows_.clear();
}

inline void CkyTable::finish(uint32_t node, Weight weight, uint32_t origin, uint32_t end) {
  for (const Tables::Ending& rule : tables_.nodes[node].endings) {
    Row*& mother = phrases_[index_of(rule.nonterminal, origin)];
    if (mother == nullptr) {
      mother = new_row({nullptr, rule.nonterminal, kNone, 1, end, nullptr, nullptr, nullptr});
      origins_[origin].phrases.push_back(mother);
    }
    Weight& best = mother->weights[end - mother->first];
    if (weight + weight_of(rule) <= best || (has_gaining_cycle_ && best != kImpossible)) continue;
    best = weight + weight_of(rule);
    changed_.push_back(mother);
  }
}

// Applies unit rules until no weight improves (Bellman-Ford). A cycle that gains weight would go on
// for ever, so the table then stops improving weights, and is not pruned by them.
void CkyTable::apply_unit_rules(uint32_t origin, uint32_t end) {
  for (size_t rounds = 0; !changed_.empty(); ++rounds) {
    has_gaining_cycle_ |= rounds > origins_[origin].phrases.size();
    std::sort(changed_.begin(), changed_.end(),
              [](const Row* a, const Row* b) { return a->symbol < b->symbol; });
    round_.assign(changed_.begin(), std::unique(changed_.begin(), changed_.end()));
    changed_.clear();
    Budget::tick(round_.size());
    for (const Row* row : round_) {
      if (const uint32_t node = first_steps_[row->symbol]; node != kNone)
        finish(node, row->weight(end), origin, end);
    }
  }
}

inline void CkyTable::extend(Row* row, uint32_t node, Weight weight, uint32_t end) {
  if (end == length_) return;
  for (const Tables::Edge& edge : tables_.nodes[node].edges_for(input_.arcs()[end].token)) {
    assert(input_.is_list());
    Row& longer = row_after(row, edge, end + 1);
    longer.weights[end + 1 - longer.first] = weight;
  }
  for (const Tables::Edge& edge : tables_.nodes[node].calls) {
    const size_t index = index_of(edge.symbol, end);
    const Row* next = phrases_[index];
    if (next == nullptr) continue;
    const Row& longer = row_after(row, edge, end + 1);
    Weight* best = longer.weights + (next->first - longer.first);
    const Weight* more = next->weights;
    for (size_t i = 0, count = last_ends_[index] + 1 - next->first; i < count; ++i)
      best[i] = std::max(best[i], weight + more[i]);
  }
}

inline CkyTable::Row& CkyTable::row_after(Row* previous, const Tables::Edge& edge, uint32_t first) {
  Row*& row = row_of_node_[edge.target];
  if (row == nullptr) {
    const bool is_call = edge.step->kind == Step::kNonterminal;
    const uint32_t calls = (previous == nullptr ? 0 : previous->calls) + (is_call ? 1 : 0);
    row = new_row({previous, is_call ? edge.symbol : kNone, edge.target, calls, first, nullptr,
                   nullptr, nullptr});
    rows_.push_back(row);
  }
  return *row;
}

CkyTable::Row* CkyTable::new_row(const Row& row) {
  Row* made = arena_.make(row);
  made->weights = new_array(length_ + 1 - row.first, kImpossible);
  return made;
}

template <class T>
T* CkyTable::new_array(size_t count, T value) {
  T* values = arena_.allocate<T>(count);
  std::fill_n(values, count, value);
  return values;
}

// ---- What is kept, top-down ----

bool CkyTable::keep_within(Weight margin) {
  Row* top = phrase(0, 0);
  if (top == nullptr) return false;
  Vector<Weight> totals(length_ + 1, kImpossible);  // of the trees that end at each state
  for (State end = 1; end <= length_; ++end) {
    if (empty_paths_.leads_to_end(end))
      totals[end] = top->weight(end) + empty_paths_.from(end).back().best;
  }
  const Weight best = *std::max_element(totals.begin(), totals.end());
  if (best == kImpossible) return false;
  const bool prunes = std::isfinite(margin) && !has_gaining_cycle_ && best > kLeast / 2;
  // Finite, so that an infinite loss leaves none.
  constexpr Weight kMost = std::numeric_limits<Weight>::max();
  const Weight slack = prunes ? std::min(slack_of(best, margin, false), kMost) : kMost;
  for (State end = 1; end <= length_; ++end) {
    if (totals[end] != kImpossible) keep(*top, end, slack - (best - totals[end]));
  }
  for (uint32_t origin = 0; origin < length_; ++origin) {
    for (uint32_t end = length_; end > origin; --end) keep_below(origin, end);
  }
  return prunes;
}

void CkyTable::keep_below(uint32_t origin, uint32_t end) {
  const Vector<Row*>& phrases = origins_[origin].phrases;
  bool has_phrase = false;
  for (Row* row : phrases) {
    const Weight* as_last = column(row->symbol, end).slacks;
    if (as_last != nullptr && as_last[origin] >= 0) keep(*row, end, as_last[origin]);
    if (row->slack(end) < 0) continue;
    has_phrase = true;
    row->nodes[end - row->first] = kWanted;
  }
  for (bool has_changed = has_phrase; std::exchange(has_changed, false);) {
    Budget::tick(phrases.size());
    for (Row* row : phrases) {
      for_each_unit_rule(*row, origin, end, [&](auto& /*rule*/, Weight slack) {
        has_changed |= keep(*row, end, slack);
      });
    }
  }
  Span<Row*>& steps = origins_[origin].steps[end - origin - 1];
  Budget::tick(1 + steps.size() / 4);
  size_t used = 0;
  for (Row* row : steps) {
    // The way with the most slack covers the others.
    Weight most = row->slack(end);
    size_t uses = most >= 0 ? 1 : 0;
    if (has_phrase) {
      for_each_rule(*row, origin, end, [&](auto& /*rule*/, Weight slack) {
        most = std::max(most, slack);
        ++uses;
      });
    }
    if (uses == 0) continue;
    keep_splits(*row, end, most);
    if (uses > 1 && row->has_splits()) keep(*row, end, most);  // to be built only once
    ways_kept_ += uses;
    steps[used++] = row;
  }
  steps = {steps.data(), used};
}

void CkyTable::keep_splits(const Row& steps, uint32_t end, Weight slack) {
  if (steps.previous == nullptr) return;
  if (steps.symbol == kNone) {
    keep(*steps.previous, end - 1, slack);
    return;
  }
  const size_t first = steps.previous->first;
  Weight* earlier = slacks_of(*steps.previous);
  Weight* lasts = column(steps.symbol, end).slacks;
  size_t ways = 0;
  for_each_split(steps, end, slack, [&](size_t middle, Weight left) {
    ways += left >= 0 ? 1 : 0;
    earlier[middle - first] = std::max(earlier[middle - first], left);
    lasts[middle] = std::max(lasts[middle], left);
  });
  ways_kept_ += ways;
}

inline Weight* CkyTable::slacks_of(Row& row) {
  if (row.slacks == nullptr) {
    row.slacks = new_array(length_ + 1 - row.first, -1.0);
    row.nodes = new_array(length_ + 1 - row.first, kNone);
  }
  return row.slacks;
}

// Returns whether that is more slack than it had.
inline bool CkyTable::keep(Row& row, uint32_t end, Weight slack) {
  Weight& known = slacks_of(row)[end - row.first];
  return std::exchange(known, std::max(known, slack)) < slack;
}

}  // namespace packsem
