#include "parse/parse.h"

#include <algorithm>
#include <cassert>
#include <optional>

#include "forest/token_lists.h"
#include "parse/cky_table.h"

namespace packsem {
namespace {

bool suits_cky(const Tables& tables, const ParseJob& job) {
  if (!tables.is_plain || job.is_shown || job.coverage != Coverage::kAll) return false;
  // The table always skips cycles.
  const Vector<Classification::Key>& keys = tables.classification.keys;
  const bool reports_cycles =
      job.cycles == Cycles::kError ||
      (job.cycles == Cycles::kSkip &&
       std::any_of(keys.begin(), keys.end(), [](auto& key) { return key.has_growing_filter; }));
  return !(tables.has_unit_cycle && reports_cycles) && CkyTable::takes(tables, job.input);
}

// How many links the Earley chart may have before the table, which is always cubic, is better.
size_t most_links(const ParseJob& job) {
  const size_t length = job.input.final_state();
  return std::max(job.many_links, length * length * length / 32);
}

// The phrases of the start nonterminal, and above each a root that ties it to the job's terms.
class Roots {
 public:
  Roots(const Tables& tables, const ParseJob& job, Heap& heap, GroundStore& store)
      : tables_(tables), job_(job), heap_(heap), freezer_(heap, store) {
    if (job.keeps_origins || threads_tokens()) forest_.keep_origins();
  }

  // Returns false, with nothing added, if the chart gets more links than that.
  bool parse_by_earley(GoalRunner& runner, size_t most_links) {
    Parser& parser = parser_.emplace(tables_, job_, heap_, freezer_.store(), runner);
    const chart::Call* start = parser.parse(most_links);
    if (start == nullptr) {
      parser_.reset();
      return false;
    }
    const Positions& positions = parser.positions();
    ForestBuilder builder(parser, paths_, heap_, freezer_, forest_);
    for (chart::Answer* answer = start->answers; answer != nullptr; answer = answer->next) {
      if (!can_end_at(positions, answer->end)) continue;
      // Growing a large forest step by step would copy it, and most links become a node.
      if (forest_.size() == 0)
        forest_.reserve(parser.links() + parser.links() / 8 + 2 * size_t{job_.input.size()});
      const NodeId node = builder.build(*answer);
      if (node != kNone)
        add_phrase(node, answer->end, positions.state_of(answer->end), answer->key);
    }
    return true;
  }

  void parse_by_cky() {
    CkyTable table(tables_, job_.input);
    forest_.is_pruned = table.keep_within(job_.margin);
    for (const auto& [end, node] : build_forest(tables_, table, paths_, heap_, freezer_, forest_))
      add_phrase(node, end, end, nullptr);
  }

  Forest finish(Term result) {
    if (phrases_.empty()) return {};
    if (threads_tokens()) forest_ = with_token_lists(forest_, job_.list_cell, heap_, freezer_);
    const Origin whole = {
        Origin::kStart, kNone, kNone, {Automaton::kStart, job_.input.final_state()}};
    Vector<NodeId> roots;
    for (const Phrase& phrase : phrases_) {
      const Heap::Scope scope(heap_);
      if (!add_root(phrase, result)) continue;
      roots.push_back(forest_.describe(whole));
    }
    if (roots.empty()) return {};
    forest_.add_alternatives(roots);
    forest_.describe(whole);
    return std::move(forest_);
  }

 private:
  struct Phrase {
    NodeId node;
    NodeId after;  // the paths from its end on, in a lattice; otherwise kNone
    Position end;
    const Key* key;
  };

  bool is_list() const { return job_.input.is_list(); }
  bool has_rest() const { return job_.coverage == Coverage::kBeginning; }
  bool threads_tokens() const { return !job_.tokens.is_nothing() && !is_list(); }

  // A phrase that ends elsewhere must not be built, since a cycle in it would be no error.
  bool can_end_at(const Positions& positions, Position end) {
    if (!has_rest()) return positions.is_at_end(end);
    if (!is_list()) return true;
    const Term own = suffix(positions.state_of(end));
    const Heap::Scope scope(heap_);
    return heap_.unify(job_.rest, with_pushed_tokens(end, own));
  }

  void add_phrase(NodeId node, Position end, State state, const Key* key) {
    NodeId after = kNone;
    if (!is_list() && has_rest()) {
      after = paths_.rest(state, job_.list_cell, job_.empty_list);
    } else if (!is_list() && state != job_.input.final_state()) {
      after = paths_.empty_paths(state, job_.input.final_state());
    }
    phrases_.push_back({node, after, end, key});
  }

  // Of a list.
  Term suffix(State state) {
    const Span<const Automaton::Arc> arcs = job_.input.arcs();
    if (suffixes_.empty()) suffixes_.push_back(job_.empty_list);
    while (suffixes_.size() <= arcs.size() - state) {
      Budget::tick();
      const std::array cells = {job_.list_cell.cell(),
                                arcs[arcs.size() - suffixes_.size()].token.bits(),
                                suffixes_.back().bits()};
      suffixes_.push_back(freezer_.store().intern(cells.data()));
    }
    return suffixes_[arcs.size() - state];
  }

  Term with_pushed_tokens(Position end, Term own) {
    const Positions& positions = parser_->positions();
    const Term list = heap_.variable();
    Term tail = list;
    for (; positions.is_pushed(end); end = positions.after(end)) {
      const Term cell = heap_.compound(job_.list_cell);
      heap_.bind(cell.arg(0), positions.pushed_arc(end).token);
      heap_.bind(std::exchange(tail, cell.arg(1)), cell);
    }
    heap_.bind(tail, own);
    return list;
  }

  // Returns false if the job's terms do not fit the phrase.
  bool add_root(const Phrase& phrase, Term result) {
    Vector<Term> roots = {heap_.tuple({result, open_constraints(phrase.key)}), job_.start};
    Vector<NodeId> children = {phrase.node};
    if (phrase.after != kNone) {
      roots.push_back(heap_.variable());
      children.push_back(phrase.after);
    }
    if (has_rest()) {
      const Term own = is_list() ? suffix(parser_->positions().state_of(phrase.end)) : roots[2];
      if (!heap_.unify(job_.rest, with_pushed_tokens(phrase.end, own))) return false;
    }
    if (threads_tokens()) {
      const Term middle = phrase.after != kNone ? heap_.variable() : job_.empty_list;
      roots[1] = heap_.tuple({roots[1], job_.tokens, middle});
      if (phrase.after != kNone) roots[2] = heap_.tuple({roots[2], middle, job_.empty_list});
    } else if (!job_.tokens.is_nothing() && !heap_.unify(job_.tokens, suffix(Automaton::kStart))) {
      return false;
    }
    forest_.add_fact(forest_.keep(freezer_.freeze(roots)), children, job_.score);
    return true;
  }

  Term open_constraints(const Key* key) {
    if (key == nullptr) return job_.empty_list;
    const bool has_some = !key->block.root(kConstraints).is_nothing();
    if (tables_.level != Level::kWholeCalls)
      return has_some ? throw NeedsWholeTerms() : job_.empty_list;
    // The key is the whole reading, with all that constraints have bound.
    const Cell* cells = heap_.instantiate(key->block);
    heap_.unify(Term::at(cells + kHead), tables_.key_term(heap_, 0, job_.start));
    return has_some ? Term::at(cells + kConstraints) : job_.empty_list;
  }

  const Tables& tables_;
  const ParseJob& job_;
  Heap& heap_;
  Freezer freezer_;
  Forest forest_;
  PathNodes paths_{job_.input, heap_, freezer_, forest_};
  std::optional<Parser> parser_;
  Vector<Phrase> phrases_;
  Vector<Term> suffixes_;  // the shortest first
};

}  // namespace

Forest parse(const Tables& tables, const ParseJob& job, Term result, Heap& heap, GroundStore& store,
             GoalRunner& runner) {
  assert(job.coverage != Coverage::kPrefix);
  const bool has_cky = job.algorithm != Algorithm::kEarley && suits_cky(tables, job);
  const bool wants_cky = job.algorithm == Algorithm::kCky;
  if (wants_cky && !has_cky) throw UnfitForCky();
  Roots roots(tables, job, heap, store);
  if (wants_cky || !roots.parse_by_earley(runner, has_cky ? most_links(job) : SIZE_MAX))
    roots.parse_by_cky();
  return roots.finish(result);
}

}  // namespace packsem
