#include "query/reading_graph.h"

#include <algorithm>

#include "query/call_plan.h"
#include "query/hider.h"
#include "query/searched_graph.h"

namespace packsem {
namespace {

// Tabled evaluation of the environment, with an explicit stack of unfinished tables.
class Solver {
 public:
  Solver(const Query& query, Term observed, bool all_patterns, Hider* hider = nullptr)
      : query_(query), heap_(query.heap), all_patterns_(all_patterns), hider_(hider) {
    const Heap::Scope scope(heap_);
    table_for(query_.name, intern(query.pattern_with(observed)));
  }

  // Returns whether it has finished. It stops soon after effort() has reached `limit`.
  bool work_until(uint64_t limit) {
    while (!unfinished_.empty() && effort_ < limit) work_on_last_table();
    return unfinished_.empty();
  }
  // A unit is about a microsecond. Unlike the budget's steps, it is the same each time.
  uint64_t effort() const { return effort_; }

  ReadingGraph take_graph() {
    assert(unfinished_.empty());
    for (uint32_t i = 0; i < tables_[0].node_count; ++i) {
      graph_.roots.push_back(tables_[0].first_node + i);
      if (hider_ != nullptr) hider_->inspect(graph_.nodes.answer_of(graph_.roots[i]).root(0));
    }
    return std::move(graph_);
  }

  bool unify(Term younger, Term older) {
    return hider_ == nullptr ? heap_.unify(younger, older) : hider_->unify(younger, older);
  }

 private:
  using Edge = ReadingGraph::Edge;

  // The nodes of one name and pattern.
  struct Table {
    Name name;
    const Block* pattern;
    NodeId first_node = kNone;  // until it is finished
    uint32_t node_count = 0;
  };
  struct Unfinished {
    uint32_t table;
    uint32_t next_choice = 0;
    size_t first_found = 0;
  };
  struct Found {
    const Block* answer;
    Edge edge;
    uint32_t group = 0;
  };
  // The edges with one answer.
  struct Group {
    const Block* answer;
    uint32_t size = 0;
    Edge* next = nullptr;
  };

  Span<const Term> visible(Span<const Term> terms) {
    return hider_ == nullptr ? terms : hider_->hide(terms);
  }

  const Block* intern(Span<const Term> roots) {
    const Block block = freezer_.freeze(visible(roots));
    effort_ += block.size / 32;
    return graph_.blocks.intern(block);
  }

  // Schedules the table if it is not finished.
  uint32_t table_for(Name name, const Block* pattern) {
    const uint32_t table =
        table_of_.find_or_insert({name, reinterpret_cast<uintptr_t>(pattern)}, [&] {
          tables_.push_back({name, pattern});
          return size32(tables_) - 1;
        });
    if (tables_[table].first_node == kNone) unfinished_.push_back({table});
    return table;
  }

  // An alternative that needs unfinished tables is tried again after them.
  void work_on_last_table() {
    const size_t index = unfinished_.size() - 1;
    const Table table = tables_[unfinished_[index].table];
    if (table.first_node != kNone) return unfinished_.pop_back();
    if (unfinished_[index].next_choice == 0) unfinished_[index].first_found = found_.size();
    const Definition& definition = query_.environment.definitions[table.name];
    while (unfinished_[index].next_choice < definition.alternatives.size()) {
      Budget::tick(8);
      ++effort_;
      const size_t found_before = found_.size();
      const uint32_t choice = unfinished_[index].next_choice;
      try_pattern(*table.pattern, definition.arity(),
                  {&definition.alternatives[choice], choice, {kNone, kNone}});
      if (unfinished_.size() > index + 1) return found_.resize(found_before);
      ++unfinished_[index].next_choice;
    }
    finish(pop(unfinished_));
  }

  void try_pattern(const Block& pattern, uint32_t arity, Edge edge) {
    const Heap::Scope scope(heap_);
    const Span<const Term> terms = heap_.instantiate_roots(pattern);
    CallArguments arguments;
    if (!edge.alternative->apply(heap_, terms.data(), arguments, *this)) return;
    const Span<const Term> watched = visible({terms.data() + arity, terms.size() - arity});

    const CallPlan first = planner_.plan_first(*edge.alternative, arguments, watched);
    for_each_answer(first, edge, [&] {
      const CallPlan second =
          planner_.plan_last(*edge.alternative, arguments, watched, 1 - first.call);
      for_each_answer(second, edge, [&] { found_.push_back({intern(watched), edge}); });
    });
  }

  template <class Then>
  void for_each_answer(const CallPlan& plan, Edge& edge, const Then& then) {
    const Name name = edge.alternative->calls[plan.call];
    if (plan.pattern.empty()) {
      edge.children[plan.call] = name;
      return then();
    }
    const Table table = tables_[table_for(name, intern(plan.pattern))];
    for (NodeId node = table.first_node; node - table.first_node < table.node_count; ++node) {
      Budget::tick(2);
      ++effort_;
      const Heap::Scope scope(heap_);
      if (!accept(graph_.nodes.answer_of(node), plan.reported)) continue;
      edge.children[plan.call] = node;
      then();
    }
  }

  bool accept(const Block& answer, Span<const Term> reported) {
    assert(answer.roots >= reported.size());
    const Cell* values = heap_.instantiate(answer);
    for (size_t i = 0; i < reported.size(); ++i) {
      if (!unify(Term::at(values + i), reported[i])) return false;
    }
    return true;
  }

  // Makes a node of each answer, in the order of their first appearance.
  void finish(const Unfinished& unfinished) {
    Table& table = tables_[unfinished.table];
    const Span<Found> found(found_.data() + unfinished.first_found,
                            found_.size() - unfinished.first_found);
    group_of_answer_.clear();
    groups_.clear();
    for (Found& one : found) {
      Budget::tick();
      one.group = group_of_answer_.find_or_insert(reinterpret_cast<uintptr_t>(one.answer), [&] {
        groups_.push_back({one.answer});
        return size32(groups_) - 1;
      });
      ++groups_[one.group].size;
    }
    table.first_node = graph_.nodes.size();
    table.node_count = size32(groups_);
    for (Group& group : groups_) {
      group.next = graph_.edges.allocate<Edge>(group.size);
      graph_.nodes.add({table.name, ReadingGraph::Edges(Span<const Edge>(group.next, group.size)),
                        table.pattern, group.answer});
    }
    for (const Found& one : found) *groups_[one.group].next++ = one.edge;
    found_.resize(unfinished.first_found);
  }

  const Query& query_;
  Heap& heap_;
  bool all_patterns_;
  Hider* hider_;
  Freezer freezer_{heap_, query_.store};
  CallPlanner planner_{query_.environment, heap_, all_patterns_};

  ReadingGraph graph_{query_};
  Vector<Table> tables_;
  PairMap<uint32_t> table_of_;
  Vector<Unfinished> unfinished_;
  Vector<Found> found_;
  uint64_t effort_ = 0;

  WordMap<uint32_t> group_of_answer_;
  Vector<Group> groups_;
};

// Where equations can fail, tables may be far larger than the work of enumeration, or the reverse.
// So a search gets about a tenth of the time. And tables that turn out to be large are made again
// with a Hider, if rules may fail: that takes a few runs, and so is not worth it from the start.
ReadingGraph solve_or_search(const Query& query, Term observed, bool all_patterns,
                             bool hides_at_once) {
  constexpr uint64_t kEffortPerTurn = 2000;
  constexpr uint64_t kEffortPerAlternative = 4;
  uint64_t hides_from = UINT64_MAX;
  if (query.environment.definitions[query.name].may_fail)
    hides_from = kEffortPerTurn + kEffortPerAlternative * query.environment.alternatives();
  std::optional<Hider> hider;
  std::optional<SearchedGraph> searched;
  std::optional<Solver> solver(std::in_place, query, observed, all_patterns,
                               hides_at_once ? &hider.emplace(query.heap) : nullptr);
  for (;;) {
    const uint64_t before = solver->effort();
    if (solver->work_until(before + kEffortPerTurn)) {
      ReadingGraph graph = solver->take_graph();
      if (!hider || hider->run_was_exact()) return graph;
      solver.emplace(query, observed, all_patterns, &*hider);
      continue;
    }
    if (!searched) searched.emplace(query, observed);
    if (searched->search((solver->effort() - before) / 2)) {
      solver.reset();
      return searched->build();
    }
    if (!hider && solver->effort() > hides_from)
      solver.emplace(query, observed, all_patterns, &hider.emplace(query.heap));
  }
}

}  // namespace

ReadingGraph solve(const Query& query, Term observed, bool all_patterns) {
  assert(query.arguments.size() == query.environment.definitions[query.name].arity());
  if (!query.cannot_fail()) return solve_or_search(query, observed, all_patterns, false);
  if (all_patterns || !observed.is_interned()) {
    Solver solver(query, observed, all_patterns);
    solver.work_until(UINT64_MAX);
    return solver.take_graph();
  }
  ReadingGraph graph(query);
  ReadingGraph::Node root = graph.nodes[query.name];
  const Cell value = observed.bits();
  root.answer = graph.blocks.intern({&value, 1, 1});
  graph.roots.push_back(graph.nodes.add(root));
  return graph;
}

ReadingGraph solve_with_hiding(const Query& query, Term observed) {
  return solve_or_search(query, observed, false, true);
}

Vector<bool> live_nodes(const ReadingGraph& graph, NodeId first) {
  Vector<bool> live(graph.nodes.size());
  for (const NodeId root : graph.roots) live[root] = true;
  for (NodeId node = graph.nodes.size(); node-- > first;) {
    if (!live[node]) continue;
    Budget::tick(graph.nodes[node].edges.size());
    for (const ReadingGraph::Edge& edge : graph.nodes[node].edges) {
      for (const NodeId child : edge.children) {
        assert(child == kNone || child < node);
        if (child != kNone) live[child] = true;
      }
    }
  }
  return live;
}

}  // namespace packsem
