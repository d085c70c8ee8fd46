// Turns the part of a chart that leads to an answer into a forest, in time linear in that part.
//
// A rule is one AND-node for each way to split it among its daughters. If a long rule has many, its
// beginning becomes a node of its own (rule_pieces.h), and so the forest stays cubic.
// Not thread-safe.
#pragma once

#include "forest/cycle_unfolder.h"
#include "parse/parser.h"
#include "parse/path_nodes.h"
#include "parse/phrase_numbers.h"
#include "parse/rule_pieces.h"

namespace packsem {

class ForestBuilder {
 public:
  ForestBuilder(Parser& parser, PathNodes& paths, Heap& heap, Freezer& freezer, Forest& forest);

  // Adds the nodes that are new. kNone if all trees of the answer are skipped as cyclic.
  NodeId build(chart::Answer& top);

 private:
  // The node of an answer or a beginning may also be a cyclic one, or one of these.
  static constexpr NodeId kOpen = kNone - 1;
  static constexpr NodeId kSkipped = kNone - 2;

  // An answer, or the beginning of a rule up to an item, or neither if the node is there already.
  struct Child {
    NodeId* node;
    chart::Answer* answer;
    const chart::Item* item;
    uint32_t rule;
    uint32_t steps;
  };
  // One AND-node. Its children are listed last first.
  struct Split {
    const RulePieces::Piece* piece;
    uint32_t end_of_children;
    uint32_t rule;
  };
  // A child whose own children are being built.
  struct Task {
    Child made;
    uint32_t first_split;
    uint32_t first_child;
    uint32_t next_child;
  };
  using Ends = std::pair<Position, Position>;

  static const chart::Call& call_of(const Child& child);
  static Ends ends_of(const Child& child);
  InputSpan span_of(const Child& child) const;
  Origin origin_of(const Child& child, uint32_t rule) const;

  void open(const Child& child);
  void add_splits(const chart::Item* item, uint32_t rule, uint32_t to,
                  const Key* computed = nullptr);
  bool is_daughter(const Step& step) const;
  NodeId* node_of(const chart::Item& item, uint32_t beginning);
  void add_child(const chart::Link& link, const Step& step);
  NodeId* leaf_of(const chart::Link& link, const Step& step);
  void close(const Task& task);

  void meet_cycle(const Child& child);
  void make_cyclic(const Child& child);
  void define_cyclic(const Child& child, NodeId others);
  bool may_lead_back_to(const Child& mother, NodeId cyclic) const;
  NodeId unfold(const Child& child);

  Parser& parser_;
  const Tables& tables_;
  const Rules& rules_;
  const Positions& positions_;
  Cycles cycles_;
  bool is_lattice_;
  bool is_binary_;
  PathNodes& paths_;
  Forest& forest_;
  RulePieces pieces_;

  CycleUnfolder cyclic_{forest_};
  PhraseNumbers phrases_;
  Vector<Ends> ends_of_cyclic_;
  uint32_t undefined_cyclic_ = 0;
  bool has_met_cycle_ = false;

  Buffer<Task> tasks_;
  Buffer<Split> splits_;
  Buffer<Child> children_;
  Arena arena_;
  PairMap<NodeId*> other_beginnings_;
  WordMap<NodeId*> plain_leaves_;
  Vector<const chart::Completion*> completions_;
  Buffer<NodeId> alternatives_;
  Buffer<NodeId> nodes_;
};

}  // namespace packsem
