#include "query/distinct_ranking.h"

#include <algorithm>

#include "query/marks.h"

namespace packsem {
namespace {

constexpr uint64_t kFirstPatience = 100000;
constexpr size_t kBytesPerStepWaited = 16;

template <class T>
void push_to_heap(Vector<T>& heap, const T& element) {
  heap.push_back(element);
  std::push_heap(heap.begin(), heap.end());
}

template <class T>
T pop_from_heap(Vector<T>& heap) {
  std::pop_heap(heap.begin(), heap.end());
  return pop(heap);
}

}  // namespace

DistinctRanking::DistinctRanking(const Query& query, Term observed)
    : environment_(query.environment),
      copy_(query, observed, heap_),
      graph_(solve(query)),
      best_(graph_),
      patience_(kFirstPatience) {
  check_weights(graph_);
  if (!graph_.roots.empty()) list_for(graph_.roots[0], copy_.terms);
}

std::optional<Ranking::Reading> DistinctRanking::next() {
  if (lists_.empty()) return std::nullopt;
  requests_.assign(1, {0, given_});
  for (uint64_t start = Budget::steps_taken(); !all_values_ && !requests_.empty();) {
    work_on_last_request();
    if (Budget::steps_taken() - start < patience_ || given_ < lists_[0].values.size()) continue;
    try_to_solve_for_values();
    patience_ *= 4;
    start = Budget::steps_taken();
  }
  if (all_values_) return next_of_all_values();
  if (given_ == lists_[0].values.size()) return std::nullopt;
  return reading_at({0, given_++});
}

uint32_t DistinctRanking::list_for(NodeId node, Span<const Term> pattern) {
  const Block* block = blocks_.intern(freezer_.freeze(pattern));
  return list_of_.find_or_insert({node, reinterpret_cast<uintptr_t>(block)}, [&] {
    const ReadingGraph::Edges edges = graph_.nodes[node].edges;
    Budget::tick(edges.size());
    Vector<Candidate> queue;
    queue.reserve(edges.size());
    for (uint32_t edge = 0; edge < edges.size(); ++edge)
      queue.push_back({{best_.of(edges[edge]), edge, {}}, -++clock_});
    std::make_heap(queue.begin(), queue.end());
    lists_.push_back({node, block, {}, std::move(queue)});
    return size32(lists_) - 1;
  });
}

DistinctRanking::Applied DistinctRanking::apply(const List& list, const Derivation& derivation) {
  const Span<const Term> terms = heap_.instantiate_roots(*list.pattern);
  const uint32_t arity = environment_.definitions[graph_.nodes[list.node].name].arity();
  const Alternative& alternative = *edge_of(list, derivation).alternative;
  CallArguments arguments;
  [[maybe_unused]] const bool applies = alternative.apply(heap_, terms.data(), arguments);
  assert(applies && "a pattern is more general than a context in which its node cannot fail");
  const Span<const Term> wanted(terms.data() + arity, terms.size() - arity);
  return {wanted, projector_.project(alternative, arguments, wanted)};
}

// The best candidate of a list waits until its children have the values that it needs.
void DistinctRanking::work_on_last_request() {
  Budget::tick();
  const Entry request = requests_.back();
  if (request.rank < lists_[request.list].values.size() || lists_[request.list].queue.empty())
    return requests_.pop_back();
  if (lists_[request.list].queue.front().children[0].list == kNone)
    find_lists_of_children(request.list);

  Vector<Candidate>& queue = lists_[request.list].queue;
  Weight weight = edge_of(lists_[request.list], queue.front()).alternative->weight;
  for (const Entry child : queue.front().children) {
    if (child.list == kNone) continue;
    const List& below = lists_[child.list];
    if (child.rank < below.values.size()) {
      weight += below.values[child.rank].weight;
    } else if (below.queue.empty()) {
      pop_from_heap(queue);
      return;
    } else {
      return requests_.push_back(child);
    }
  }
  Candidate candidate = pop_from_heap(queue);
  const bool was_overrated = weight < candidate.weight;
  candidate.weight = weight;
  was_overrated ? push_to_heap(queue, candidate) : take(request.list, candidate);
}

void DistinctRanking::find_lists_of_children(uint32_t list) {
  const ReadingGraph::Edge edge = edge_of(lists_[list], lists_[list].queue.front());
  if (edge.children[0] == kNone) return;
  const Heap::Scope scope(heap_);
  const Applied applied = apply(lists_[list], lists_[list].queue.front());
  for (size_t call = 0; call < edge.alternative->call_count(); ++call) {
    const uint32_t child = list_for(edge.children[call], applied.calls[call].pattern);
    lists_[list].queue.front().children[call].list = child;
  }
}

// Lists the candidate's value if it is new, and queues the candidates that come next on its edge.
void DistinctRanking::take(uint32_t list, Candidate candidate) {
  const Heap::Scope scope(heap_);
  List& own = lists_[list];
  const Applied applied = apply(own, candidate);
  for (size_t call = 0; call < 2 && candidate.children[call].list != kNone; ++call) {
    const auto [below, rank] = candidate.children[call];
    const Span<const Term> values = heap_.instantiate_roots(lists_[below].values[rank].reported);
    assert(values.size() == applied.calls[call].targets.size());
    for (size_t i = 0; i < values.size(); ++i) {
      [[maybe_unused]] const bool fits = heap_.unify(values[i], applied.calls[call].targets[i]);
      assert(fits && "nothing fails in a reading graph");
    }
  }
  const bool has_new_value = is_new(list, applied.wanted);
  if (has_new_value)
    own.values.push_back({candidate, copy_block(freezer_.freeze(applied.wanted), reported_)});
  if (applied.wanted.empty()) {
    own.queue = {};
    return;
  }
  // An edge that has given a new value is likely to give the next.
  candidate.urgency = has_new_value ? ++clock_ : -++clock_;
  for (size_t call = 0; call < 2 && candidate.children[call].list != kNone; ++call) {
    if (call == 0 && candidate.children[1].rank > 0) continue;  // so each pair is queued once
    Candidate successor = candidate;
    ++successor.children[call].rank;
    push_to_heap(own.queue, successor);
  }
}

// Variants can freeze to different blocks, since those keep the sharing of subterms. With numbers
// for their variables, they are one ground term.
bool DistinctRanking::is_new(uint32_t list, Span<const Term> values) {
  const Heap::Scope scope(heap_);
  Vector<Term> variables;
  heap_.collect_variables(values, variables);
  for (size_t i = 0; i < variables.size(); ++i)
    heap_.bind(variables[i], heap_.tuple({Term(), Term::constant(i)}));
  const Block* key = blocks_.intern(freezer_.freeze(values));
  return !std::exchange(seen_[{list, reinterpret_cast<uintptr_t>(key)}], true);
}

Ranking::Reading DistinctRanking::reading_at(Entry top) const {
  Ranking::Reading reading{{}, lists_[top.list].values[top.rank].weight};
  for (Vector<Entry> pending = {top}; !pending.empty();) {
    Budget::tick();
    const Entry entry = pop(pending);
    const Value& value = lists_[entry.list].values[entry.rank];
    reading.path.push_back(edge_of(lists_[entry.list], value).choice);
    for (const Entry child : {value.children[1], value.children[0]}) {
      if (child.list != kNone) pending.push_back(child);
    }
  }
  return reading;
}

void DistinctRanking::try_to_solve_for_values() {
  try {
    const Budget share(patience_ * kBytesPerStepWaited);
    all_values_.emplace(solve(copy_.query, copy_.observed()));
  } catch (const BudgetExhausted&) {
    return;
  }
  Vector<NodeId>& roots = all_values_->graph.roots;
  const Inside<Viterbi>& best = all_values_->best;
  std::stable_sort(roots.begin(), roots.end(),
                   [&](NodeId a, NodeId b) { return best[a] < best[b]; });
}

std::optional<Ranking::Reading> DistinctRanking::next_of_all_values() {
  auto& [graph, best] = *all_values_;
  while (!graph.roots.empty()) {
    const NodeId root = pop(graph.roots);
    const Heap::Scope scope(heap_);
    if (is_new(0, heap_.instantiate_roots(graph.nodes.answer_of(root))))
      return Ranking::Reading{best_path(graph, best, root), best[root]};
  }
  return std::nullopt;
}

}  // namespace packsem
