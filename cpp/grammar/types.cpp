#include "grammar/types.h"

#include <algorithm>

namespace packsem {

Type Types::add(uint32_t count) {
  const Type first = size();
  for (Type type = first; type < first + count; ++type) nodes_.push_back({type, {}, 0, {}});
  return first;
}

Type Types::find(Type type) {
  while (nodes_[type].parent != type)
    type = nodes_[type].parent = nodes_[nodes_[type].parent].parent;
  return type;
}

void Types::add_symbol(Node& node, Cell symbol) {
  if (node.symbol == 0) node.symbol = symbol;
  if (symbol != 0 && symbol != node.symbol) node.facts.is_varied = true;
}

void Types::add_constant(Type type, Term constant) {
  add_symbol(nodes_[find(type)], constant.bits());
}

Type Types::add_compound(Type type, Functor functor) {
  type = find(type);
  add_symbol(nodes_[type], functor.cell());
  return first_argument_of_.find_or_insert({type, functor.cell()}, [&] {
    const Type first = add(functor.arity());
    nodes_[type].constructors.push_back({functor, first});
    return first;
  });
}

void Types::merge(Type a, Type b) {
  for (to_merge_.assign(1, {a, b}); !to_merge_.empty();) {
    Budget::tick();
    Type kept = find(to_merge_.back().first);
    Type gone = find(pop(to_merge_).second);
    if (kept == gone) continue;
    if (nodes_[kept].constructors.size() < nodes_[gone].constructors.size()) std::swap(kept, gone);
    Node& into = nodes_[kept];
    Node& from = nodes_[gone];
    from.parent = kept;
    add_symbol(into, from.symbol);
    for (bool Facts::*fact : {&Facts::is_open, &Facts::is_varied, &Facts::is_tested,
                              &Facts::is_joined, &Facts::grows}) {
      into.facts.*fact |= from.facts.*fact;
    }
    for (const Constructor& moved : std::exchange(from.constructors, {})) {
      const Type first = first_argument_of_.find_or_insert({kept, moved.functor.cell()}, [&] {
        into.constructors.push_back(moved);
        return moved.first_argument;
      });
      for (uint32_t i = 0; i < moved.functor.arity(); ++i) {
        to_merge_.emplace_back(first + i, moved.first_argument + i);
      }
    }
  }
}

bool Types::branches(Type type) {
  for (const Constructor& constructor : constructors(type)) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < constructor.functor.arity(); ++i)
      count += find(constructor.first_argument + i) == find(type) ? 1 : 0;
    if (count > 1) return true;
  }
  return false;
}

// Tarjan's strongly connected components.
Vector<Type> Types::close() {
  struct Visit {
    Type type;
    uint32_t number;
    uint32_t constructor = 0;
    uint32_t argument = 0;
  };
  Vector<Type> order;
  Vector<uint32_t> lowest(size(), 0);  // 0 before the visit, kNone once in `order`
  Vector<Type> open;
  Vector<Visit> path;
  uint32_t visits = 0;
  const auto enter = [&](Type type) {
    lowest[type] = ++visits;
    open.push_back(type);
    path.push_back({type, visits});
  };
  for (Type start = 0; start < size(); ++start) {
    if (find(start) == start && lowest[start] == 0) enter(start);
    while (!path.empty()) {
      Budget::tick();
      Visit& visit = path.back();
      Node& node = nodes_[visit.type];
      if (visit.constructor == node.constructors.size()) {
        const Visit done = pop(path);
        while (lowest[done.type] == done.number) {
          order.push_back(pop(open));
          lowest[order.back()] = kNone;
        }
        continue;
      }
      const Constructor& constructor = node.constructors[visit.constructor];
      if (visit.argument == constructor.functor.arity()) {
        visit = {visit.type, visit.number, visit.constructor + 1, 0};
        continue;
      }
      const Type argument = find(constructor.first_argument + visit.argument);
      if (lowest[argument] == 0) {
        enter(argument);
        continue;
      }
      // An argument that is still open lies on a cycle with this type.
      if (lowest[argument] != kNone) node.facts.grows = true;
      lowest[visit.type] = std::min(lowest[visit.type], lowest[argument]);
      ++visit.argument;
    }
  }
  return order;
}

}  // namespace packsem
