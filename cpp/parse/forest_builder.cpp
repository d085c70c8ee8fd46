#include "parse/forest_builder.h"

#include <algorithm>
#include <cassert>

namespace packsem {

using chart::Answer;
using chart::Item;
using chart::Link;

namespace {

// The steps before the last call, if there are several calls among them, or else 0.
uint32_t binary_cut(Span<Step> steps, uint32_t to) {
  uint32_t cut = 0;
  for (uint32_t step = to, calls = 0; step-- > 0;) {
    if (steps[step].kind != Step::kNonterminal) continue;
    if (++calls == 1) cut = step;
    if (calls == 3) return cut;
  }
  return 0;
}

}  // namespace

ForestBuilder::ForestBuilder(Parser& parser, PathNodes& paths, Heap& heap, Freezer& freezer,
                             Forest& forest)
    : parser_(parser),
      tables_(parser.tables()),
      rules_(tables_.rules),
      positions_(parser.positions()),
      cycles_(parser.job().cycles),
      is_lattice_(!parser.job().input.is_list()),
      is_binary_(!parser.job().is_shown && parser.links() > parser.job().many_links),
      paths_(paths),
      forest_(forest),
      pieces_(rules_, is_lattice_, heap, freezer, forest),
      phrases_(tables_, heap, freezer) {}

NodeId ForestBuilder::build(Answer& top) {
  const Child whole{&top.node, &top, nullptr, 0, 0};
  if (top.node == kNone) open(whole);
  while (!tasks_.empty()) {
    Budget::tick();
    Task& task = tasks_.back();
    while (task.next_child < children_.size() && *children_[task.next_child].node < kOpen)
      ++task.next_child;
    if (task.next_child == children_.size()) {
      close(tasks_.pop());
      continue;
    }
    const Child child = children_[task.next_child++];
    *child.node == kOpen ? meet_cycle(child) : open(child);
  }
  assert(splits_.empty() && children_.empty() && undefined_cyclic_ == 0);
  const NodeId node = top.node < CycleUnfolder::kFirst ? top.node : unfold(whole);
  return node == kSkipped ? kNone : node;
}

inline const chart::Call& ForestBuilder::call_of(const Child& child) {
  return *(child.answer != nullptr ? child.answer->call : child.item->call);
}

inline ForestBuilder::Ends ForestBuilder::ends_of(const Child& child) {
  return {call_of(child).origin,
          child.answer != nullptr ? child.answer->end : child.item->position};
}

InputSpan ForestBuilder::span_of(const Child& child) const {
  const auto [from, to] = ends_of(child);
  return positions_.span(from, to);
}

Origin ForestBuilder::origin_of(const Child& child, uint32_t rule) const {
  if (child.answer == nullptr) return {Origin::kBeginning, kNone, kNone, span_of(child)};
  return {Origin::kRule, rule, rules_.rules[rule].choice, span_of(child)};
}

void ForestBuilder::open(const Child& child) {
  *child.node = kOpen;
  tasks_.push_back({child, size32(splits_), size32(children_), size32(children_)});
  if (child.answer == nullptr) return add_splits(child.item, child.rule, child.steps);
  if (child.answer->shortcuts != nullptr) parser_.fill_in_shortcuts(*child.answer);
  completions_.clear();
  for (const chart::Completion* one = child.answer->completions; one != nullptr; one = one->next)
    completions_.push_back(one);
  if (completions_.size() > 1) {
    std::stable_sort(completions_.begin(), completions_.end(),
                     [](auto* a, auto* b) { return a->rule < b->rule; });
  }
  for (const chart::Completion* one : completions_) {
    const Span<Step> steps = rules_.rules[one->rule].steps;
    if (tables_.nodes[one->item->node].endings.empty()) {
      const Step* last_call = tables_.keyed_rules[one->rule].computes_after;
      add_splits(one->item, one->rule, static_cast<uint32_t>(last_call + 1 - steps.begin()),
                 one->item->state);
    } else {
      add_splits(one->item, one->rule, size32(steps));
    }
  }
}

// Goes back from an item over tokens and goals, and makes a split of each way into the next item.
// `computed` is the last state of a rule whose goals the parser has skipped (computations.cpp).
void ForestBuilder::add_splits(const Item* item, uint32_t rule, uint32_t to, const Key* computed) {
  const Span<Step> steps = rules_.rules[rule].steps;
  const Item* fork = item;
  uint32_t fork_step = to;
  while (fork_step > 0 && fork->links->next == nullptr && !is_daughter(steps[fork_step - 1])) {
    fork = fork->links->previous;
    --fork_step;
  }
  const uint32_t cut = is_binary_ && item->state == nullptr ? binary_cut(steps, fork_step) : 0;
  const RulePieces::Piece* piece = nullptr;
  const Link* way = fork->links;
  do {
    Budget::tick();
    uint32_t step = to;
    const Item* at = item;
    for (; step > cut && (step == fork_step || at->links->next == nullptr); --step) {
      const Link& link = step == fork_step ? *way : *at->links;
      if (computed == nullptr || steps[step - 1].kind == Step::kNonterminal)
        add_child(link, steps[step - 1]);
      at = link.previous;
    }
    if (piece == nullptr || piece->from != step) {
      piece = pieces_.of(rule, step, to);
      if (computed != nullptr)
        piece = pieces_.computed(*piece, rules_.rules[rule], computed->block.root(kHead));
    }
    if (step > 0) children_.push_back({node_of(*at, piece->beginning), nullptr, at, rule, step});
    splits_.push_back({piece, size32(children_), rule});
  } while (way != nullptr && (way = way->next) != nullptr);
}

inline bool ForestBuilder::is_daughter(const Step& step) const {
  return step.kind == Step::kNonterminal && !rules_.nonterminals[step.symbol].is_silent;
}

// Rules that share an item may need different variables of its steps, and so different nodes.
inline NodeId* ForestBuilder::node_of(const Item& item, uint32_t beginning) {
  if (item.beginning == kNone) item.beginning = beginning;
  if (item.beginning == beginning) return &item.beginning_node;
  return other_beginnings_.find_or_insert({reinterpret_cast<uintptr_t>(&item), beginning},
                                          [&] { return arena_.make(kNone); });
}

inline void ForestBuilder::add_child(const Link& link, const Step& step) {
  if (step.kind == Step::kNonterminal) {
    children_.push_back({&link.answer->node, link.answer, nullptr, 0, 0});
  } else if (step.root != 0 || is_lattice_) {
    children_.push_back({leaf_of(link, step), nullptr, nullptr, 0, 0});
  }
}

NodeId* ForestBuilder::leaf_of(const Link& link, const Step& step) {
  const Position from = link.previous->position;
  const bool is_token = step.kind == Step::kTerminal;
  if (is_token && is_lattice_ && !positions_.is_pushed(from))
    return arena_.make(paths_.token(from, *link.arc));
  if (!is_token && link.solution != nullptr) {
    chart::Solution& solution = *link.solution;
    if (solution.node == kNone) {
      forest_.add_fact(forest_.keep(*solution.terms), {}, solution.score);
      solution.node = forest_.describe(
          {Origin::kSolution, step.symbol, solution.number, positions_.span(from, solution.end)});
    }
    return &solution.node;
  }
  // A token, wherever it stands, or for a postponed goal a variable.
  const Cell cell = is_token ? link.arc->token.bits() : 0;
  return plain_leaves_.find_or_insert(cell, [&] {
    forest_.add_fact(forest_.keep({&cell, 1, 1}), {}, 0);
    return arena_.make(forest_.describe(Origin::other(positions_.span(from, from))));
  });
}

void ForestBuilder::close(const Task& task) {
  alternatives_.clear();
  uint32_t first_child = task.first_child;
  const bool is_silent = rules_.nonterminals[call_of(task.made).nonterminal].is_silent;
  // Above the first level, a phrase can contain itself under another key, without a cycle.
  bool is_cyclic =
      *task.made.node != kOpen || (cycles_ != Cycles::kError && tables_.level != Level::kFeatures);
  for (size_t index = task.first_split; index < splits_.size(); ++index) {
    const Split& split = splits_[index];
    nodes_.clear();
    nodes_.make_room(split.end_of_children - first_child);
    NodeId highest = 0;
    for (uint32_t child = split.end_of_children; child-- > first_child;) {
      NodeId node = *children_[child].node;
      if (node >= CycleUnfolder::kFirst && !may_lead_back_to(task.made, node))
        node = unfold(children_[child]);
      highest = std::max(highest, node);
      nodes_.add(node);
    }
    first_child = split.end_of_children;
    const RulePieces::Piece& piece = *split.piece;
    if (highest < CycleUnfolder::kFirst) {
      alternatives_.push_back(forest_.add_and(piece.constraint, nodes_, piece.score, is_silent));
      if (forest_.has_origins()) forest_.describe(origin_of(task.made, split.rule));
    } else if (highest != kSkipped) {
      cyclic_.add_edge(piece.constraint, nodes_, piece.score, is_silent,
                       origin_of(task.made, split.rule));
      is_cyclic = true;
    }
  }
  const NodeId node = alternatives_.empty() ? kNone : forest_.add_alternatives(alternatives_);
  if (forest_.has_origins()) forest_.describe(Origin::other(span_of(task.made)));
  if (is_cyclic) {
    define_cyclic(task.made, node);
  } else {
    *task.made.node = node == kNone ? kSkipped : node;
  }
  splits_.shrink_to(task.first_split);
  children_.shrink_to(task.first_child);
}

// ---- Cycles ----

void ForestBuilder::meet_cycle(const Child& child) {
  if (cycles_ == Cycles::kError) throw EndlessAmbiguity(call_of(child).nonterminal, span_of(child));
  has_met_cycle_ = true;
  make_cyclic(child);
}

void ForestBuilder::make_cyclic(const Child& child) {
  *child.node = cyclic_.add();
  ends_of_cyclic_.push_back(ends_of(child));
  ++undefined_cyclic_;
}

void ForestBuilder::define_cyclic(const Child& child, NodeId others) {
  if (*child.node == kOpen) make_cyclic(child);
  --undefined_cyclic_;
  // A list of gaps, say, may tell apart what this chart takes for one phrase.
  const bool may_differ =
      cycles_ == Cycles::kSkip &&
      tables_.classification.keys[call_of(child).nonterminal].has_growing_filter;
  if (may_differ && has_met_cycle_)
    throw EndlessAmbiguity(call_of(child).nonterminal, span_of(child));
  const bool is_phrase = child.answer != nullptr && !may_differ;
  cyclic_.define(*child.node, is_phrase ? phrases_.number_of(*child.answer) : kNone, others);
}

// A cycle stays on one span, unless tokens are pushed back.
bool ForestBuilder::may_lead_back_to(const Child& mother, NodeId cyclic) const {
  return cyclic != kSkipped &&
         (ends_of_cyclic_[cyclic - CycleUnfolder::kFirst] == ends_of(mother) ||
          (tables_.may_push_back && undefined_cyclic_ > 0));
}

NodeId ForestBuilder::unfold(const Child& child) {
  if (*child.node == kSkipped) return kSkipped;
  const NodeId node = cyclic_.unfold(*child.node);
  return node == kNone ? kSkipped : node;
}

}  // namespace packsem
