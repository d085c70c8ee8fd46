#include "goals/lattice_reader.h"

#include <algorithm>
#include <map>

namespace packsem::goals {

Step LatticeReader::read(Term counterpart) {
  const uint32_t state = number_of(search_.state().unread());
  if (context_.options.reports_requests) note_use(state, counterpart);
  if (state < context_.options.blocked_state) return take_way(0);
  return state == context_.options.blocked_state ? note_request(counterpart) : Step::fail();
}

void LatticeReader::note_use(uint32_t state, Term counterpart) {
  const Frame* goals = search_.state().goals;
  // A call demands the input only to pick its clauses, whose unifications are then seen.
  report_.has_other_uses |= counterpart.is_nothing() && goals != nullptr &&
                            goals->goal.operation() != Operation::kClauses;
  report_.furthest = std::max(report_.furthest, state);
}

// The request fails, as if the token there were one that nothing matches.
Step LatticeReader::note_request(Term counterpart) {
  const State& state = search_.state();
  if (counterpart.is_nothing() || state.is_under_negation()) return Step::fail();
  if (context_.host.is_list_cell(counterpart) && is_unknown(counterpart.arg(0)))
    return Step::split(counterpart.arg(0));
  if (is_unknown(counterpart)) return Step::split(counterpart);
  report_.requests.push_back(
      {copy_block(context_.freezer.freeze({counterpart}), parts_), nonterminal_beginning_here()});
  return Step::fail();
}

// The predicate whose clause is running, if it was called with the unread input. Else null.
const Predicate* LatticeReader::nonterminal_beginning_here() const {
  const State& state = search_.state();
  for (const Frame* call = state.goals->parent; call != nullptr; call = call->parent) {
    if (call->predicate().name.is_nothing() || call->predicate().is_model) continue;
    const uint32_t arity = call->arguments.arity();
    if (arity < 2) return nullptr;
    // A table does not hand back the tokens that it has read, so earlier input may look unread too.
    const Term input = call->arguments.arg(arity - 2);
    const bool begins_here = is_unread(input) && number_of(input) == number_of(state.unread());
    return begins_here ? &call->predicate() : nullptr;
  }
  return nullptr;
}

Step LatticeReader::take_way(uint32_t number) {
  Heap& heap = context_.heap;
  State& state = search_.state();
  const Span<const Way> ways = ways_from(number_of(state.unread()));
  if (number + 1 < ways.size()) search_.push_branch(Branch::kArcs).next = number + 1;
  const Way& way = ways[number];
  Path path = *state.path;
  path.score.add(way.score, context_.store());
  if (way.empty_runs != nullptr)
    path.empty_runs = parts_.make(Link<const Node*>{way.empty_runs, path.empty_runs});
  Term list = context_.host.empty_list;
  path.unread = Term();
  if (way.arc != nullptr) {
    // An explanation has to see who asks for a token at the end, which `[]` would not show.
    if (way.arc->to != context_.tokens.lattice()->final_state() ||
        context_.options.reports_requests)
      list = path.unread = new_unknown(heap, Unknown::kUnread, way.arc->to);
    list = context_.host.cons(token_of(*way.arc), list, heap);
  }
  heap.bind(state.unread(), list);
  state.path = heap.arena().make(path);
  state.effects.are_interleaved |= state.effects.has_lasting && ways.size() > 1;
  return Step::go_on();
}

Term LatticeReader::token_of(const Automaton::Arc& arc) {
  return arc.is_ground() ? arc.token : Term::at(instantiate(context_.heap, *arc.pattern));
}

// Runs of empty arcs may be exponentially many, so those that meet again are packed.
Span<const LatticeReader::Way> LatticeReader::ways_from(uint32_t state) {
  if (const Span<const Way>* known = ways_.find(state)) return *known;
  const Automaton& lattice = *context_.tokens.lattice();
  Vector<Way> ways;
  // By the state that they lead to. The first has no more coming, as states are in order.
  std::map<uint32_t, Vector<Way>> runs = {{state, {Way{nullptr, {}, nullptr}}}};
  for (; !runs.empty(); runs.erase(runs.begin())) {
    const Way run = joined(runs.begin()->second);
    if (runs.begin()->first == lattice.final_state()) ways.push_back(run);
    for (const Automaton::Arc& arc : lattice.arcs_from(runs.begin()->first)) {
      Budget::tick();
      Way longer{arc.is_empty() ? nullptr : &arc, run.score, run.empty_runs};
      longer.score.add(arc.score, context_.store());
      (arc.is_empty() ? runs[arc.to] : ways).push_back(longer);
    }
  }
  return ways_[state] = parts_.copy(ways);
}

LatticeReader::Way LatticeReader::joined(Span<const Way> runs) {
  if (runs.size() == 1) return runs[0];
  Heap& heap = context_.heap;
  const Heap::Scope scope(heap);
  const std::array none = {heap.tuple({}), heap.tuple({})};
  Vector<Node::Alternative> alternatives;
  for (const Way& run : runs) {
    const size_t children = run.empty_runs != nullptr ? 1 : 0;
    alternatives.push_back(
        {copy_block(context_.freezer.freeze({none.data(), 1 + children}), heap.arena()),
         {&run.empty_runs, children},
         run.score});
  }
  Node choice;
  choice.alternatives = alternatives;
  return {nullptr, {}, context_.nodes.add(choice)};
}

void LatticeReader::read_to_end() {
  State& state = search_.state();
  Path path = *state.path;
  const Term unread = std::exchange(path.unread, Term());
  search_.open_child(kNone, {paths_from(number_of(unread)), context_.heap.tuple({unread})});
  state.path = context_.heap.arena().make(path);
}

// Its one output is the list of the tokens.
const Node* LatticeReader::paths_from(uint32_t state) {
  Heap& heap = context_.heap;
  const Automaton& lattice = *context_.tokens.lattice();
  const uint32_t last = lattice.final_state();
  if (paths_.empty()) {
    const Block end = context_.freezer.freeze({heap.tuple({context_.host.empty_list})});
    paths_.push_back(context_.nodes.add_leaf(end, 0));
  }
  Vector<Node::Alternative> alternatives;
  while (paths_.size() <= last - state) {
    const Heap::Scope scope(heap);
    alternatives.clear();
    for (const Automaton::Arc& arc : lattice.arcs_from(last - size32(paths_))) {
      const Term rest = heap.variable();
      const Term list = arc.is_empty() ? rest : context_.host.cons(token_of(arc), rest, heap);
      const Block terms = context_.freezer.freeze({heap.tuple({list}), heap.tuple({rest})});
      alternatives.push_back(
          {copy_block(terms, heap.arena()), {&paths_[last - arc.to], 1}, arc.score});
    }
    Mode mode = Mode::kDeep;
    Node paths;
    paths.modes = {&mode, 1};
    paths.alternatives = alternatives;
    paths_.push_back(context_.nodes.add(paths));
  }
  return paths_[last - state];
}

}  // namespace packsem::goals
