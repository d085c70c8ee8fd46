#include "query/fact_graph.h"

#include <algorithm>

#include "query/fact_router.h"

namespace packsem {
namespace {

// Makes a table of nodes for each request, with an explicit stack of unfinished tables.
class Tracer {
 public:
  Tracer(const Query& query, Term list, ListSymbols symbols)
      : query_(query), router_(query, list, symbols), result_(query) {}

  FactGraph run() {
    Alternative top = query_.environment.definitions[query_.name].alternatives[0];
    top.calls = {query_.name, kTrue};
    top.weight = 0;
    top_ = {result_.graph.edges.make(top), 1};
    const uint32_t table = table_for(FactRouter::top_request());
    while (!unfinished_.empty()) work_on_last_table();
    result_.graph.roots.push_back(tables_[table].first_node);
    result_.closed = router_.closed_facts(result_.graph.edges);
    return std::move(result_);
  }

 private:
  using Edge = ReadingGraph::Edge;
  using Fate = FactGraph::Fate;
  using Inquiries = FactRouter::Inquiries;

  struct Table {
    NodeId first_node = kNone;  // until it is finished
    uint32_t node_count = 0;
  };
  struct Unfinished {
    uint32_t table;
    uint32_t next_choice = 0;
    size_t first_found = 0;
  };
  struct Found {
    uint32_t answer;
    Edge edge;
    Span<Fate> fates;
  };
  // As the router numbers them.
  struct Outcome {
    uint32_t answer;
    Span<const uint32_t> open_facts;
  };

  const Outcome& outcome_of(NodeId node) const {
    return outcomes_[node - result_.graph.nodes.first_special()];
  }

  // Schedules the table if it is not finished.
  uint32_t table_for(Span<const uint32_t> request) {
    const uint32_t table = requests_.number_of(request);
    tables_.resize(requests_.size());
    if (tables_[table].first_node == kNone) unfinished_.push_back({table});
    return table;
  }

  // An alternative that needs unfinished tables is tried again after them.
  void work_on_last_table() {
    const size_t index = unfinished_.size() - 1;
    if (tables_[unfinished_[index].table].first_node != kNone) return unfinished_.pop_back();
    if (unfinished_[index].next_choice == 0) unfinished_[index].first_found = found_.size();
    const Request request(requests_[unfinished_[index].table]);
    const Span<const Alternative> alternatives =
        request.name() == kTrue ? top_
                                : query_.environment.definitions[request.name()].alternatives;
    while (unfinished_[index].next_choice < alternatives.size()) {
      const size_t found_before = found_.size();
      const uint32_t choice = unfinished_[index].next_choice;
      for (branches_.assign(1, Inquiries()); !branches_.empty();)
        try_branch(request, {&alternatives[choice], choice, {kNone, kNone}}, pop(branches_));
      if (unfinished_.size() > index + 1) return found_.resize(found_before);
      ++unfinished_[index].next_choice;
    }
    finish(pop(unfinished_), request.name());
  }

  void try_branch(Request request, Edge edge, Inquiries inquiries) {
    const Heap::Scope scope(query_.heap);
    router_.route(request, *edge.alternative, inquiries);
    if (!inquiries[0].is_answered() || !inquiries[1].is_answered()) return split(inquiries);
    bool is_ready = true;
    for (size_t call = 0; call < 2; ++call) {
      edge.children[call] = edge.alternative->calls[call];
      if (Request(router_.request_for(call)).is_empty()) continue;
      edge.children[call] = node_for(call, inquiries[call].answer);
      is_ready = is_ready && edge.children[call] != kNone;
    }
    if (!is_ready) return;

    fates_.clear();
    for (size_t call = 0; call < 2; ++call) {
      if (result_[edge.children[call]].open > 0)
        router_.hand_up(call, outcome_of(edge.children[call]).open_facts, fates_);
    }
    if (!inquiries[0].is_answered() || !inquiries[1].is_answered()) {
      // The requests have to be made again, with the new watches.
      return branches_.push_back(std::move(inquiries));
    }
    router_.add_own_fates(fates_);
    found_.push_back(
        {router_.answer(), edge, result_.graph.edges.copy(fates_.data(), fates_.size())});
  }

  // Makes a branch for each answer of a call that has new watches.
  void split(const Inquiries& inquiries) {
    const size_t call = inquiries[0].is_answered() ? 1 : 0;
    const Table table = tables_[table_for(router_.request_for(call))];
    for (NodeId node = table.first_node; node - table.first_node < table.node_count; ++node) {
      Budget::tick();
      if (!router_.agrees(outcome_of(node).answer, inquiries[call])) continue;
      branches_.push_back(inquiries);
      branches_.back()[call].answered = size32(inquiries[call].watches);
      branches_.back()[call].answer = outcome_of(node).answer;
    }
  }

  // kNone if its table is not finished. The nodes of a table are in the order of their answers.
  NodeId node_for(size_t call, uint32_t answer) {
    const Table table = tables_[table_for(router_.request_for(call))];
    if (table.first_node == kNone) return kNone;
    const Outcome* first = &outcome_of(table.first_node);
    const Outcome* found = std::partition_point(
        first, first + table.node_count, [&](const Outcome& one) { return one.answer < answer; });
    return table.first_node + static_cast<NodeId>(found - first);
  }

  void finish(const Unfinished& unfinished, Name name) {
    const Span<Found> found(found_.data() + unfinished.first_found,
                            found_.size() - unfinished.first_found);
    const auto by_answer = [](const Found& a, const Found& b) { return a.answer < b.answer; };
    if (!std::is_sorted(found.begin(), found.end(), by_answer))
      std::stable_sort(found.begin(), found.end(), by_answer);
    Table& table = tables_[unfinished.table];
    table.first_node = result_.graph.nodes.size();
    for (Found* first = found.begin(); first != found.end(); ++table.node_count) {
      Found* last = std::upper_bound(first, found.end(), *first, by_answer);
      add_node(name, {first, static_cast<size_t>(last - first)});
      first = last;
    }
    found_.resize(unfinished.first_found);
  }

  // Numbers the open facts within the node.
  void add_node(Name name, Span<Found> found) {
    Arena& arena = result_.graph.edges;
    const Span<Edge> edges(arena.allocate<Edge>(found.size()), found.size());
    const Span<Span<Fate>> fates(arena.allocate<Span<Fate>>(found.size()), found.size());
    open_facts_.clear();
    for (size_t i = 0; i < found.size(); ++i) {
      edges[i] = found[i].edge;
      fates[i] = found[i].fates;
      Budget::tick(1 + fates[i].size());
      for (Fate& fate : fates[i]) {
        if (fate >= FactGraph::kClosed) continue;
        if (fate >= place_of_.size()) place_of_.resize(fate + 1);
        uint32_t& place = place_of_[fate];
        if (place >= open_facts_.size() || open_facts_[place] != fate) {
          place = size32(open_facts_);
          open_facts_.push_back(fate);
        }
        fate = place;
      }
    }
    result_.graph.nodes.add({name, ReadingGraph::Edges(edges)});
    result_.of_special.push_back({fates, size32(open_facts_)});
    outcomes_.push_back({found[0].answer, arena.copy(open_facts_)});
  }

  const Query& query_;
  FactRouter router_;
  FactGraph result_;
  Span<Alternative> top_;

  Numbering<uint32_t> requests_;
  Vector<Table> tables_;
  Vector<Outcome> outcomes_;
  Vector<Unfinished> unfinished_;
  Vector<Found> found_;

  Vector<Inquiries> branches_;
  Buffer<Fate> fates_;
  Vector<uint32_t> open_facts_;
  Vector<uint32_t> place_of_;
};

}  // namespace

FactGraph trace_facts(const Query& query, Term list, ListSymbols symbols) {
  return Tracer(query, list, symbols).run();
}

}  // namespace packsem
