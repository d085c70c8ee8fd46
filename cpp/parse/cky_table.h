// A second chart: a CKY table (Younger 1967) over the common tree of the rules' steps.
//
// It holds one best weight for each item and no links, and so stays in the cache where the Earley
// chart would take hundreds of megabytes. The ways to an item are found again when they are needed,
// and only for items in a tree that is kept, so within/1 prunes before there is a forest.
//
// It applies to a plain grammar (Tables::is_plain), such as np(np(D,N)) --> det(D), n(N), and not
// to one with goals, features or empty rules. It is always cubic, and so pays only where nearly
// everything combines, as in a grammar read off a treebank. Not thread-safe.
#pragma once

#include "forest/pruning.h"
#include "parse/path_nodes.h"
#include "parse/tables.h"

namespace packsem {

class CkyTable {
 public:
  // A nonterminal, or the first steps of some rules, from one origin to each end.
  struct Row {
    Row* previous;    // one step less; the nonterminal's own row if that is the only one
    uint32_t symbol;  // the nonterminal, or that of the last step; kNone for a token
    uint32_t node;    // in the tables; kNone for a nonterminal
    uint32_t calls;   // among the steps
    uint32_t first;   // no end is before this one
    Weight* weights;  // the best, from `first` on; kImpossible where there is no item
    Weight*
        slacks;  // how far below its best the item may be in a tree that is kept; else null or < 0
    NodeId* nodes;  // for the forest; at first kNone or kWanted

    // May an item have several ways?
    bool has_splits() const { return symbol != kNone && calls > 1; }
    Weight weight(uint32_t end) const { return end < first ? kImpossible : weights[end - first]; }
    Weight slack(uint32_t end) const {
      return slacks == nullptr || end < first ? -1 : slacks[end - first];
    }
  };

  // Marks a phrase that is used from outside its own span, or as the start, and so needs a node.
  static constexpr NodeId kWanted = 0;
  // A nonterminal again, from each origin to one end, so that the splits of an item lie in a row.
  struct Column {
    Weight* weights = nullptr;
    Weight* slacks = nullptr;  // as a last step
    NodeId* nodes = nullptr;
  };

  // Of plain tables. A lattice must have ground tokens, which only rules of one step may read.
  static bool takes(const Tables& tables, const Automaton& input);
  CkyTable(const Tables& tables, const Automaton& input);

  // Marks what is in a tree within the margin of the best, or more. Returns whether it left any
  // out.
  bool keep_within(Weight margin);
  // About how many AND-nodes that takes.
  size_t ways_kept() const { return ways_kept_; }

  const Automaton& input() const { return input_; }
  EmptyPaths& empty_paths() { return empty_paths_; }
  uint32_t length() const { return length_; }
  Row* phrase(uint32_t nonterminal, uint32_t origin) const {
    return phrases_[index_of(nonterminal, origin)];
  }
  const Column& column(uint32_t nonterminal, uint32_t end) const {
    return columns_[index_of(nonterminal, end)];
  }
  Span<Row* const> phrases_from(uint32_t origin) const { return origins_[origin].phrases; }
  // The rows of steps that have an item here. After keep_within(), those whose item is used.
  Span<Row*> steps_over(uint32_t origin, uint32_t end) const {
    return origins_[origin].steps[end - origin - 1];
  }

  // These call visit(..., slack) for what is kept, with what may still be lost there.
  // visit(rule, slack) for the rules that end with these steps.
  template <class Visit>
  void for_each_rule(const Row& steps, uint32_t origin, uint32_t end, const Visit& visit) const {
    finish_rules(steps.node, steps.weight(end), origin, end, visit);
  }
  // visit(rule, slack) for the rules that only call this phrase.
  template <class Visit>
  void for_each_unit_rule(const Row& only, uint32_t origin, uint32_t end,
                          const Visit& visit) const {
    if (const uint32_t node = first_steps_[only.symbol]; node != kNone)
      finish_rules(node, only.weight(end), origin, end, visit);
  }
  // visit(middle, slack) for the states where the last step may begin, which is a call. Here the
  // slack is negative for those that are not kept, which saves a branch.
  template <class Visit>
  void for_each_split(const Row& steps, uint32_t end, Weight slack, const Visit& visit) const {
    const size_t first = steps.previous->first;
    const Weight* earlier = steps.previous->weights;
    const Weight* lasts = column(steps.symbol, end).weights;
    const Weight best = steps.weight(end);
    const size_t earliest = std::max<size_t>(end - std::min(end, longest_[steps.symbol]), first);
    for (size_t middle = earliest; middle < end; ++middle)
      visit(middle, slack - (best - (earlier[middle - first] + lasts[middle])));
    Budget::tick(1 + (end - earliest) / 8);
  }

 private:
  struct Origin {
    Vector<Row*> phrases;
    Vector<Span<Row*>> steps;  // for each end
  };

  // A probability of zero must differ from no item at all.
  static constexpr Weight kLeast = -Tables::kLargestPlainWeight * Tables::kLargestPlainWeight;
  static Weight weight_of(const Tables::Ending& rule) { return std::max(rule.weight, kLeast); }

  size_t index_of(uint32_t nonterminal, State state) const {
    return size_t{nonterminal} * (length_ + 1) + state;
  }

  template <class Visit>
  void finish_rules(uint32_t node, Weight weight, uint32_t origin, uint32_t end,
                    const Visit& visit) const {
    if (weight == kImpossible) return;
    for (const Tables::Ending& rule : tables_.nodes[node].endings) {
      const Row& mother = *phrase(rule.nonterminal, origin);
      const Weight slack = mother.slack(end);
      const Weight left = slack - std::max(0.0, mother.weight(end) - (weight + weight_of(rule)));
      if (left >= 0) visit(rule, left);
    }
  }

  void fill(uint32_t origin);
  void finish(uint32_t node, Weight weight, uint32_t origin, uint32_t end);
  void apply_unit_rules(uint32_t origin, uint32_t end);
  void extend(Row* row, uint32_t node, Weight weight, uint32_t end);
  Row& row_after(Row* previous, const Tables::Edge& edge, uint32_t first);
  Row* new_row(const Row& row);
  template <class T>
  T* new_array(size_t count, T value);
  void keep_below(uint32_t origin, uint32_t end);
  void keep_splits(const Row& steps, uint32_t end, Weight slack);
  Weight* slacks_of(Row& row);
  bool keep(Row& row, uint32_t end, Weight slack);

  const Tables& tables_;
  const Automaton& input_;
  EmptyPaths empty_paths_{input_};
  uint32_t length_;
  Vector<uint32_t> first_steps_;  // for each nonterminal, the node where it is the only step
  Vector<Row*> phrases_;
  Vector<uint32_t> last_ends_;  // like phrases_
  Vector<Column> columns_;
  Vector<uint32_t> longest_;  // phrase of each nonterminal
  Vector<Origin> origins_;
  Arena arena_;
  bool has_gaining_cycle_ = false;
  size_t ways_kept_ = 0;

  Vector<Row*> row_of_node_;  // at the origin that is being filled
  Vector<Row*> rows_;         // likewise
  Buffer<Row*> present_;
  Vector<Row*> changed_;
  Vector<Row*> round_;
};

// Adds the forest of what the table keeps, with cycles skipped. Returns the node of the start
// nonterminal for each state at which it may end.
Vector<std::pair<State, NodeId>> build_forest(const Tables& tables, CkyTable& table,
                                              PathNodes& paths, Heap& heap, Freezer& freezer,
                                              Forest& forest);

}  // namespace packsem
