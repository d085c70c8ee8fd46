// The forest of a CkyTable. No AND-node has more than two children: the first steps of a longer
// rule are a node of their own, whose semantics is a tuple of their arguments. So are steps that
// several rules have in common.

#include <numeric>

#include "forest/cycle_unfolder.h"
#include "parse/cky_table.h"

namespace packsem {
namespace {

using Row = CkyTable::Row;

class CkyForestBuilder {
 public:
  CkyForestBuilder(const Tables& tables, CkyTable& chart, PathNodes& paths, Heap& heap,
                   Freezer& freezer, Forest& forest)
      : rules_(tables.rules),
        chart_(chart),
        paths_(paths),
        heap_(heap),
        freezer_(freezer),
        forest_(forest),
        of_rule_(rules_.rules.size()),
        of_beginning_(tables.nodes.size()),
        mothers_(rules_.nonterminals.size()),
        pairs_(chart.length() + 1) {}

  Vector<std::pair<State, NodeId>> run() {
    const Row* top = chart_.phrase(0, 0);
    if (top == nullptr || top->slacks == nullptr) return {};
    forest_.reserve(chart_.ways_kept() + chart_.ways_kept() / 3);
    for (uint32_t origin = chart_.length(); origin-- > 0;) {
      for (uint32_t end = origin + 1; end <= chart_.length(); ++end) {
        Budget::tick();
        span_ = {origin, end};
        add_steps(origin, end);
        add_phrases(origin, end);
      }
    }
    Vector<std::pair<State, NodeId>> phrases;
    for (State end = 1; end <= chart_.length(); ++end) {
      if (chart_.empty_paths().leads_to_end(end) && top->slack(end) >= 0 &&
          node_of(*top, end) != kNone)
        phrases.emplace_back(end, node_of(*top, end));
    }
    return phrases;
  }

 private:
  // A rule that ends in the current span, after these steps or with this phrase as its only one.
  struct Ending {
    uint32_t rule;
    const Row* row;
    Weight slack;
  };
  struct Mother {
    Vector<Ending> endings;
    Vector<Ending> unit_rules;
  };

  void add_steps(uint32_t origin, uint32_t end) {
    for (Row* row : chart_.steps_over(origin, end)) {
      if (row->calls > 0 && row->slack(end) >= 0)
        row->nodes[end - row->first] = add_beginning(*row, end);
      chart_.for_each_rule(*row, origin, end, [&](const Tables::Ending& rule, Weight slack) {
        mothers_[rule.nonterminal].endings.push_back({rule.rule, row, slack});
      });
    }
  }

  NodeId add_beginning(const Row& row, uint32_t end) {
    if (!row.has_splits()) return only_daughter(row, end);
    add_splits(row, end, row.slack(end), beginning_of(row), 0);
    forest_.describe({Origin::kBeginning, kNone, kNone, span_});
    return take_alternatives();
  }

  // Of steps that have a call but no splits. After tokens alone, there is one state to begin at.
  NodeId only_daughter(const Row& row, uint32_t end) const {
    return row.symbol == kNone ? node_of(*row.previous, end - 1)
                               : chart_.column(row.symbol, end).nodes[row.previous->first];
  }

  void add_splits(const Row& row, uint32_t end, Weight slack, const Block* constraint,
                  const Score& score) {
    const size_t first = row.previous->first;
    const NodeId* earlier = row.previous->nodes;
    const NodeId* lasts = chart_.column(row.symbol, end).nodes;
    // Every pair is written, and only those that are kept advance the pointer: that needs no
    // branch.
    std::array<NodeId, 2>* next = pairs_.data();
    chart_.for_each_split(row, end, slack, [&](size_t middle, Weight left) {
      *next = {earlier[middle - first], lasts[middle]};
      next += left >= 0 && std::max((*next)[0], (*next)[1]) != kNone ? 1 : 0;
    });
    const auto count = static_cast<size_t>(next - pairs_.data());
    alternatives_.make_room(count);
    std::iota(alternatives_.end(), alternatives_.end() + count,
              forest_.add_ands(constraint, {pairs_.data(), count}, score));
    alternatives_.extend(count);
  }

  void add_ending(const Ending& ending, uint32_t end) {
    const Row& row = *ending.row;
    const Rule& rule = rules_.rules[ending.rule];
    if (row.calls == 0 && !chart_.input().is_list()) return add_arcs(ending.rule);
    if (row.calls == 0)
      return alternatives_.push_back(forest_.add_and(&rule.terms, {}, rule.score));
    // Steps that are used more than once have a node.
    if (row.has_splits() && row.slack(end) < 0) {
      return add_splits(row, end, ending.slack, constraint_of(ending.rule, row.calls - 1),
                        rule.score);
    }
    const NodeId only = row.has_splits() ? node_of(row, end) : only_daughter(row, end);
    if (only == kNone) return;
    alternatives_.push_back(
        forest_.add_and(constraint_of(ending.rule, row.calls), {&only, 1}, rule.score));
  }

  // A rule of one token has an alternative for each arc that leads over the span with that token.
  void add_arcs(uint32_t index) {
    const Rule& rule = rules_.rules[index];
    const Term token = rule.steps[0].token;
    const Block*& constraint = of_rule_[index][0];
    if (constraint == nullptr) {
      const Heap::Scope scope(heap_);
      constraint = forest_.keep(freezer_.freeze({Term::at(heap_.instantiate(rule.terms)), token}));
    }
    chart_.empty_paths().for_each_next_arc(span_.from, [&](auto& arc, Weight /*before*/) {
      if (arc.to != span_.to || arc.token != token) return;
      const NodeId child = paths_.token(span_.from, arc);
      alternatives_.push_back(forest_.add_and(constraint, {&child, 1}, rule.score));
      forest_.describe(origin_of(index));
    });
  }

  Origin origin_of(uint32_t rule) const {
    return {Origin::kRule, rule, rules_.rules[rule].choice, span_};
  }

  // Unit rules may form cycles, so all phrases of a span are taken as cyclic nodes.
  void add_phrases(uint32_t origin, uint32_t end) {
    kept_.clear();
    wanted_.clear();
    cyclic_.clear();
    for (Row* row : chart_.phrases_from(origin)) {
      if (row->slack(end) < 0) continue;
      NodeId& node = row->nodes[end - row->first];
      if (node == CkyTable::kWanted) wanted_.push_back(row);
      kept_.push_back(row);
      node = cyclic_.add();
      chart_.for_each_unit_rule(*row, origin, end, [&](const Tables::Ending& rule, Weight slack) {
        mothers_[rule.nonterminal].unit_rules.push_back({rule.rule, row, slack});
      });
    }
    for (const Row* row : kept_) {
      Mother& mother = mothers_[row->symbol];
      for (const Ending& ending : mother.endings) {
        add_ending(ending, end);
        if (forest_.has_origins()) forest_.describe(origin_of(ending.rule));
      }
      for (const Ending& unit : mother.unit_rules) {
        const Rule& rule = rules_.rules[unit.rule];
        const NodeId only = node_of(*unit.row, end);
        cyclic_.add_edge(&rule.terms, {&only, 1}, rule.score, false, origin_of(unit.rule));
      }
      cyclic_.define(node_of(*row, end),
                     rules_.nonterminals[row->symbol].is_part ? kNone : row->symbol,
                     take_alternatives());
      mother.endings.clear();
      mother.unit_rules.clear();
    }
    for (const Row* row : wanted_) {
      NodeId& node = row->nodes[end - row->first];
      chart_.column(row->symbol, end).nodes[origin] = node = cyclic_.unfold(node);
    }
  }

  NodeId take_alternatives() {
    const NodeId node = alternatives_.empty() ? kNone : forest_.add_alternatives(alternatives_);
    forest_.describe(Origin::other(span_));
    alternatives_.clear();
    return node;
  }

  static NodeId node_of(const Row& row, uint32_t end) { return row.nodes[end - row.first]; }

  // ---- Constraints ----

  // The first child stands for `earlier_calls`, which are all of the rule's or all but one.
  const Block* constraint_of(uint32_t index, uint32_t earlier_calls) {
    const Rule& rule = rules_.rules[index];
    if (earlier_calls < 2) return &rule.terms;
    const Block*& known = of_rule_[index][rule.terms.roots - 1 - earlier_calls];
    if (known == nullptr) {
      const Heap::Scope scope(heap_);
      const Cell* cells = heap_.instantiate(rule.terms);
      daughters_.clear();
      for (uint32_t i = 1; i < rule.terms.roots; ++i) daughters_.push_back(Term::at(cells + i));
      known = binary_constraint(Term::at(cells), earlier_calls);
    }
    return known;
  }

  const Block* beginning_of(const Row& row) {
    if (of_beginning_[row.node] == nullptr) {
      const Heap::Scope scope(heap_);
      daughters_.clear();
      for (const Row* step = &row; step != nullptr; step = step->previous) {
        if (step->symbol == kNone) continue;
        const Term head = rules_.rules[rules_.nonterminals[step->symbol].rules[0]].head();
        daughters_.push_back(head.is_compound() ? heap_.compound(head.functor()) : head);
      }
      std::reverse(daughters_.begin(), daughters_.end());
      of_beginning_[row.node] = binary_constraint(beginning_term(row.calls), row.calls - 1);
    }
    return of_beginning_[row.node];
  }

  const Block* binary_constraint(Term mother, uint32_t earlier_calls) {
    const std::array roots = {mother, beginning_term(earlier_calls), daughters_.back()};
    const size_t count = earlier_calls < daughters_.size() ? 3 : 2;
    return forest_.keep(freezer_.freeze({roots.data(), count}));
  }

  Term beginning_term(uint32_t calls) {
    if (calls == 1) return daughters_[0];
    arguments_.clear();
    for (uint32_t call = 0; call < calls; ++call) {
      for (uint32_t i = 0; i < daughters_[call].arity(); ++i)
        arguments_.push_back(daughters_[call].arg(i));
    }
    return heap_.tuple(arguments_);
  }

  const Rules& rules_;
  CkyTable& chart_;
  PathNodes& paths_;
  Heap& heap_;
  Freezer& freezer_;
  Forest& forest_;
  CycleUnfolder cyclic_{forest_};
  Vector<std::array<const Block*, 2>> of_rule_;
  Vector<const Block*> of_beginning_;  // by node of the tables
  Vector<Mother> mothers_;

  InputSpan span_;  // that is being built
  Vector<Row*> kept_;
  Vector<Row*> wanted_;
  Vector<std::array<NodeId, 2>> pairs_;
  Buffer<NodeId> alternatives_;
  Vector<Term> daughters_;
  Vector<Term> arguments_;
};

}  // namespace

Vector<std::pair<State, NodeId>> build_forest(const Tables& tables, CkyTable& table,
                                              PathNodes& paths, Heap& heap, Freezer& freezer,
                                              Forest& forest) {
  return CkyForestBuilder(tables, table, paths, heap, freezer, forest).run();
}

}  // namespace packsem
