#include "parse/tables.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "forest/forest.h"
#include "grammar/recursion.h"
#include "grammar/rule_queue.h"
#include "parse/abstractor.h"

namespace packsem {

class Tables::Builder {
 public:
  explicit Builder(Tables& tables)
      : tables_(tables), rules_(tables.rules), keys_(tables.classification.keys) {}

  void run() {
    find_nullable_and_tails();
    for (uint32_t rule = 0; rule < rules_.rules.size(); ++rule)
      tables_.keyed_rules.push_back(key_rule(rule));
    tables_.nodes.resize(rules_.nonterminals.size());
    for (uint32_t rule = 0; rule < rules_.rules.size(); ++rule)
      add_path(rule, rules_.rules[rule].nonterminal);
    tables_.is_plain = rules_.goals.empty() && keys_[0].at_call == Masks::kNothing;
    for (uint32_t rule = 0; rule < rules_.rules.size() && tables_.is_plain; ++rule)
      tables_.is_plain = is_plain(rule);
    if (tables_.is_plain) {
      tables_.has_unit_cycle = has_unit_cycle();
      tables_.has_lone_terminals =
          std::all_of(rules_.rules.begin(), rules_.rules.end(), [](auto& rule) {
            return rule.steps.size() == 1 || rule.terms.roots == 1 + rule.steps.size();
          });
      tables_.common_start = size32(tables_.nodes);
      tables_.nodes.emplace_back();
      for (uint32_t rule = 0; rule < rules_.rules.size(); ++rule)
        add_path(rule, tables_.common_start);
    }
    distribute_edges();
    build_lookahead();
  }

 private:
  struct PlacedEdge {
    uint32_t source;
    int list;
    Edge edge;
  };

  bool may_be_empty(const Step& step) const {
    return step.kind == Step::kGoal ||
           (step.kind == Step::kNonterminal && tables_.is_nullable[step.symbol]);
  }

  bool minds_tail(const Step& step) const {
    return step.is_tail && (step.kind == Step::kGoal || tables_.minds_its_tail[step.symbol]);
  }

  void find_nullable_and_tails() {
    tables_.is_nullable.resize(rules_.nonterminals.size());
    tables_.minds_its_tail.resize(rules_.nonterminals.size());
    RuleQueue queue(rules_);
    queue.drain([&](uint32_t index) {
      const Rule& rule = rules_.rules[index];
      const auto note = [&](Vector<bool>& flags, bool holds) {
        if (!holds || flags[rule.nonterminal]) return;
        flags[rule.nonterminal] = true;
        queue.revisit_callers_of(rule.nonterminal);
      };
      const Span<Step> steps = rule.steps;
      note(tables_.is_nullable,
           std::all_of(steps.begin(), steps.end(), [&](auto& step) { return may_be_empty(step); }));
      note(tables_.minds_its_tail,
           std::any_of(steps.begin(), steps.end(), [&](auto& step) { return minds_tail(step); }));
    });
  }

  bool is_plain(uint32_t index) const {
    const Rule& rule = rules_.rules[index];
    if (tables_.keyed_rules[index].first_state != nullptr || rule.steps.empty()) return false;
    if (std::isfinite(rule.score.weight) && std::abs(rule.score.weight) > kLargestPlainWeight)
      return false;
    const uint32_t earlier_calls = rule.terms.roots - (rule.steps.back().root == 0 ? 1 : 2);
    return earlier_calls < 2 || takes_any_daughters(rule.terms, earlier_calls);
  }

  bool has_unit_cycle() const {
    Vector<Vector<uint32_t>> only_calls(rules_.nonterminals.size());
    for (const Rule& rule : rules_.rules) {
      if (rule.steps.size() == 1 && rule.steps[0].kind == Step::kNonterminal)
        only_calls[rule.nonterminal].push_back(rule.steps[0].symbol);
    }
    return has_cycle(only_calls);
  }

  KeyedRule key_rule(uint32_t index) {
    const Rule& rule = rules_.rules[index];
    const Classification::Key& head = keys_[rule.nonterminal];
    KeyedRule keyed;
    keyed.is_tracked = head.is_tracked || tables_.classification.demands.is_demanding[index];
    bool needs_state = head.at_either != Masks::kNothing;
    for (const Step& step : rule.steps) {
      keyed.is_tracked |= step.kind == Step::kNonterminal && keys_[step.symbol].is_tracked;
      needs_state |= tables_.has_slot(step, false) || minds_tail(step);
    }
    if (!needs_state && !keyed.is_tracked) return keyed;

    const Heap::Scope scope(heap_);
    const Cell* cells = heap_.instantiate(rule.terms);
    roots_.assign(kHead, Term());
    roots_.push_back(tables_.key_term(heap_, rule.nonterminal, Term::at(cells)));
    masks_.assign(kHead, Masks::kAll);
    masks_.push_back(head.at_either);
    for (size_t i = rule.steps.size(); i-- > 0;) {
      const Step& step = rule.steps[i];
      if (tables_.has_slot(step, keyed.is_tracked))
        add_slot(step, Term::at(cells + step.root), keyed.is_tracked);
    }
    abstractor_.begin(keyed.is_tracked, Abstractor::Categories::kAll);
    // Callers do not say what they know of an untracked nonterminal's arguments.
    if (!head.is_tracked) abstractor_.hide_variables_of(Term::at(cells));
    for (size_t root = kHead; root < roots_.size(); ++root) {
      if (!keyed.is_tracked) roots_[root] = abstractor_.cut(roots_[root], masks_[root]);
    }
    roots_[kHidden] = abstractor_.hidden_list(roots_);
    masks_[kHead] = head.at_exit;
    keyed.first_state = tables_.first_states_.intern(freezer_.freeze(roots_));
    keyed.masks = tables_.parts_.copy(masks_);
    if (keyed.is_tracked && tables_.level == Level::kFeatures)
      keyed.computes_after = call_before_computation(rule);
    return keyed;
  }

  const Step* call_before_computation(const Rule& rule) {
    const auto is_goal = [](const Step& step) { return step.kind == Step::kGoal; };
    const auto is_pure_semidet = [&](const Step& step) {
      return is_goal(step) && rules_.goals[step.symbol].is_pure_semidet;
    };
    const Step* const begin = rule.steps.begin();
    const Step* const end = rule.steps.end();
    const Step* goals = std::find_if(begin, end, is_goal);
    if (goals == begin || goals == end || goals[-1].kind != Step::kNonterminal ||
        !std::all_of(goals, end, is_pure_semidet))
      return nullptr;
    const Heap::Scope scope(heap_);
    const Cell* cells = heap_.instantiate(rule.terms);
    roots_.clear();
    heap_.collect_variables(Term::at(cells), roots_);
    for (const Step* step = begin; step != goals; ++step) {
      if (step->root == 0) continue;
      const Term term = Term::at(cells + step->root);
      if (step->kind == Step::kTerminal) roots_.push_back(term);
      for (uint32_t i = 0; i < term.arity(); ++i) roots_.push_back(term.arg(i));
    }
    for (const Term variable : roots_) {
      if (!variable.resolved().is_variable()) return nullptr;
      heap_.bind(variable, Term());
    }
    return goals - 1;
  }

  void add_slot(const Step& step, Term term, bool in_tracked_rule) {
    Mask mask = Masks::kAll;
    if (step.kind == Step::kNonterminal) {
      const Term whole = term;
      term = tables_.key_term(heap_, step.symbol, whole);
      mask = keys_[step.symbol].at_either;
      if (in_tracked_rule && !keys_[step.symbol].is_tracked) {
        // The callee's key does not say what else it binds, so all variables of the call must be
        // hidden afterwards. The slot keeps the whole call for that.
        term = heap_.tuple({term, whole});
        mask = tables_.classification.masks.compound(Functor::tuple(2),
                                                     std::array{mask, Masks::kNothing});
      }
    }
    roots_.push_back(term);
    masks_.push_back(mask);
  }

  void add_path(uint32_t index, uint32_t node) {
    const Rule& rule = rules_.rules[index];
    const bool is_keyed = tables_.keyed_rules[index].first_state != nullptr;
    for (const Step& step : rule.steps) {
      Budget::tick();
      const auto add_edge = [&] {
        const int list = step.root == 0 ? 0 : step.kind == Step::kNonterminal ? 1 : 2;
        edges_.push_back({node,
                          list,
                          {&step, step.symbol, size32(tables_.nodes), 0, Lookahead::kNever,
                           is_keyed ? index : kNone}});
        tables_.nodes.emplace_back().last_step = &step;
        return size32(tables_.nodes) - 1;
      };
      const uint64_t label = step.root == 0 ? step.token.bits() : uint64_t{step.symbol} << kTagBits;
      node = is_keyed ? add_edge() : shared_targets_.find_or_insert({node, label}, add_edge);
      path_nodes_.push_back(node);
    }
    endings_.emplace_back(node, index);
    uint32_t needed = 0;
    for (size_t back = 1; is_keyed && back <= rule.steps.size(); ++back) {
      tables_.nodes[path_nodes_[path_nodes_.size() - back]].tokens_needed = needed;
      needed += may_be_empty(rule.steps[rule.steps.size() - back]) ? 0 : 1;
    }
  }

  void distribute_edges() {
    const auto order = [](const PlacedEdge& placed) {
      return std::tuple(placed.source, placed.list, placed.edge.step->token.bits(),
                        placed.edge.target);
    };
    std::sort(edges_.begin(), edges_.end(), [&](auto& a, auto& b) { return order(a) < order(b); });
    all_edges_ = {tables_.parts_.allocate<Edge>(edges_.size()), edges_.size()};
    for (size_t i = 0; i < edges_.size(); ++i) {
      Node& node = tables_.nodes[edges_[i].source];
      all_edges_[i] = edges_[i].edge;
      extend(edges_[i].list == 0   ? node.words
             : edges_[i].list == 1 ? node.calls
                                   : node.others,
             &all_edges_[i]);
    }
    std::sort(endings_.begin(), endings_.end());
    auto* finished = tables_.parts_.allocate<Ending>(endings_.size());
    for (const auto& [node, rule] : endings_) {
      *finished = {rule, rules_.rules[rule].nonterminal, rules_.rules[rule].score.weight};
      extend(tables_.nodes[node].endings, finished++);
    }
  }

  template <class T>
  static void extend(Span<T>& span, T* next) {
    span = {span.empty() ? next : span.data(), span.size() + 1};
  }

  // Only the start of a nonterminal and the points after calls are worth a test.
  void build_lookahead() {
    const uint32_t* path = path_nodes_.data();
    for (const Rule& rule : rules_.rules) {
      Budget::tick(rule.steps.size());
      for (size_t i = 0; i < rule.steps.size(); ++i) {
        if (rule.steps[i].kind != Step::kNonterminal) continue;
        Node& node = tables_.nodes[path[i]];

        if (node.test == Lookahead::kAlways) {
          node.test = node.only_ends() ? Lookahead::follows(rule.nonterminal)
                                       : tables_.lookahead.add_test();
        }
        tables_.lookahead.add_implication(node.test, Lookahead::follows(rule.steps[i].symbol));
      }
      add_first_tokens(rule);
      for (size_t i = 0; i < rule.steps.size(); ++i) {
        if (rule.steps[i].kind == Step::kNonterminal) add_next_tokens(rule, path, i);
      }
      path += rule.steps.size();
    }
    tables_.lookahead.finish();
    for (Edge& edge : all_edges_) {
      edge.target_test = tables_.nodes[edge.target].test;
      if (may_be_empty(*edge.step)) edge.empty_test = edge.target_test;
    }
  }

  void add_first_tokens(const Rule& rule) {
    const uint32_t test = Lookahead::starts(rule.nonterminal);
    for (const Step& step : rule.steps) {
      add_tokens_of(rule, step, test);
      // Prolog would run the goal, and pass on its errors, whatever the next token is.
      if (step.kind == Step::kGoal && rules_.goals[step.symbol].is_impure) {
        tables_.lookahead.add_implication(Lookahead::kAlways, test);
      }
      if (!may_be_empty(step)) break;
    }
  }

  void add_next_tokens(const Rule& rule, const uint32_t* path, size_t call) {
    const uint32_t test = tables_.nodes[path[call]].test;
    for (size_t i = call + 1; i < rule.steps.size(); ++i) {
      const Step& step = rule.steps[i];
      add_tokens_of(rule, step, test);
      if (!may_be_empty(step)) return;
      if (step.kind == Step::kNonterminal)
        return tables_.lookahead.add_implication(tables_.nodes[path[i]].test, test);
    }
    tables_.lookahead.add_implication(Lookahead::follows(rule.nonterminal), test);
  }

  void add_tokens_of(const Rule& rule, const Step& step, uint32_t test) {
    if (step.kind == Step::kTerminal) {
      tables_.lookahead.add_terminal(rule.term_of(step), test);
    } else if (step.kind == Step::kNonterminal) {
      tables_.lookahead.add_implication(Lookahead::starts(step.symbol), test);
    } else if (rules_.goals[step.symbol].consumes_tokens) {
      tables_.lookahead.add_implication(Lookahead::kAlways, test);
    } else if (rules_.goals[step.symbol].is_impure) {
      tables_.lookahead.add_implication(Lookahead::kImpureGoal, test);
    }
  }

  Tables& tables_;
  const Rules& rules_;
  const Vector<Classification::Key>& keys_;
  Heap heap_;
  Freezer freezer_{heap_, *tables_.store};
  Abstractor abstractor_{heap_, tables_.classification.masks};
  Vector<Term> roots_;
  Vector<Mask> masks_;

  Vector<PlacedEdge> edges_;
  Span<Edge> all_edges_;
  PairMap<uint32_t> shared_targets_;
  Vector<uint32_t> path_nodes_;  // the node after each step of each rule
  Vector<std::pair<uint32_t, uint32_t>> endings_;
};

Tables::Tables(const Rules& all_rules, Level chosen_level)
    : rules(all_rules),
      level(chosen_level),
      classification(all_rules, chosen_level),
      store(std::make_shared<GroundStore>(all_rules.store)),
      may_push_back(std::any_of(rules.goals.begin(), rules.goals.end(),
                                [](const Goal& goal) { return goal.may_push_back; })),
      has_left_recursion(is_left_recursive(all_rules)),
      lookahead(size32(all_rules.nonterminals)) {
  Builder(*this).run();
}

Term Tables::key_term(Heap& heap, uint32_t nonterminal, Term term) const {
  const Vector<uint32_t>& kept = classification.keys[nonterminal].arguments;
  const Term tuple = heap.compound(Functor::tuple(kept.size()));
  for (size_t i = 0; i < kept.size(); ++i) term.arg(kept[i]).store_in(tuple.cell() + 1 + i);
  return tuple;
}

}  // namespace packsem
