#include "parse/path_nodes.h"

#include <cassert>

namespace packsem {

using Arc = Automaton::Arc;

NodeId PathNodes::add(std::initializer_list<Term> roots, Span<const NodeId> children,
                      const Score& score, const Origin& origin) {
  Budget::tick();
  const Block block = freezer_.freeze(roots);
  const Block* constraint = constraints_.find_or_insert(
      hash_block(block), [&](const Block* known) { return *known == block; },
      [&] { return forest_.keep(block); });
  forest_.add_fact(constraint, children, score);
  return forest_.describe(origin);
}

NodeId PathNodes::leaf(const Arc& arc) {
  return leaves_.find_or_insert(reinterpret_cast<uintptr_t>(&arc), [&] {
    const Heap::Scope scope(heap_);
    const Term token = arc.is_ground() ? arc.token : Term::at(heap_.instantiate(*arc.pattern));
    return add({token}, {}, arc.score, {Origin::kToken, kNone, kNone, {arc.from, arc.to}});
  });
}

NodeId PathNodes::token(State from, const Arc& arc) {
  if (from == arc.from) return leaf(arc);
  return tokens_.find_or_insert({from, reinterpret_cast<uintptr_t>(&arc)}, [&] {
    const std::array children = {empty_paths(from, arc.from), leaf(arc)};
    const Heap::Scope scope(heap_);
    const Term token = heap_.variable();
    return add({token, heap_.variable(), token}, children, 0, Origin::other({from, arc.to}));
  });
}

NodeId PathNodes::empty_paths(State from, State to) {
  assert(from < to);
  const auto is_on_the_way = [&](const Arc& arc) { return arc.is_empty() && arc.to <= to; };
  Vector<NodeId> alternatives;
  for (Vector<State> pending = {from}; !pending.empty();) {
    const State state = pending.back();
    if (empty_paths_.find({state, to}) != nullptr) {
      pending.pop_back();
      continue;
    }
    for (const Arc& arc : input_.arcs_from(state)) {
      Budget::tick();
      if (is_on_the_way(arc) && arc.to != to && empty_paths_.find({arc.to, to}) == nullptr)
        pending.push_back(arc.to);
    }
    if (pending.back() != state) continue;
    alternatives.clear();
    const Origin origin = Origin::other({state, to});
    for (const Arc& arc : input_.arcs_from(state)) {
      if (!is_on_the_way(arc)) continue;
      const Heap::Scope scope(heap_);
      if (arc.to == to) {
        alternatives.push_back(add({heap_.variable()}, {}, arc.score, origin));
      } else if (const NodeId more = empty_paths_[{arc.to, to}]; more != kNone) {
        alternatives.push_back(
            add({heap_.variable(), heap_.variable()}, {&more, 1}, arc.score, origin));
      }
    }
    empty_paths_[{state, to}] =
        alternatives.empty() ? kNone : forest_.add_alternatives(alternatives);
    forest_.describe(origin);
  }
  assert((empty_paths_[{from, to}] != kNone));
  return empty_paths_[{from, to}];
}

NodeId PathNodes::rest(State from, Functor list_cell, Term empty_list) {
  const State last = input_.final_state();
  Vector<NodeId> alternatives;
  while (rests_.size() <= last - from) {
    const State state = last - size32(rests_);
    const Origin origin = Origin::other({state, last});
    alternatives.clear();
    if (state == last) alternatives.push_back(add({empty_list}, {}, 0, origin));
    for (const Arc& arc : input_.arcs_from(state)) {
      const Heap::Scope scope(heap_);
      const NodeId more = rests_[last - arc.to];
      const Term list = heap_.compound(list_cell);
      alternatives.push_back(
          arc.is_empty()
              ? add({list.arg(1), list.arg(1)}, {&more, 1}, arc.score, origin)
              : add({list, list.arg(0), list.arg(1)}, std::array{leaf(arc), more}, 0, origin));
    }
    rests_.push_back(forest_.add_alternatives(alternatives));
    forest_.describe(origin);
  }
  return rests_[last - from];
}

}  // namespace packsem
