// A packed result, instantiated on a heap of its own and ready to be asked.
#pragma once

#include "cpp/support/text.h"
#include "pack/pack.h"
#include "query/enumerator.h"

namespace packsem::test {

inline Natural count_of(const ReadingGraph& graph) {
  const Counts counts(graph);
  Natural sum;
  for (const NodeId root : graph.roots) sum.add_product(counts[root], Natural(1));
  return sum;
}

struct Readings {
  explicit Readings(const Packed& packed)
      : environment(packed.environment), store(std::make_shared<GroundStore>(environment->store)) {
    const Cell* cells = heap.instantiate(packed.semantics);
    semantics = Term::at(cells);
    for (uint32_t i = 1; i < packed.semantics.roots; ++i) arguments.push_back(Term::at(cells + i));
  }

  Query query() { return {*environment, environment->root(), arguments, heap, *store}; }
  Natural count() { return count_of(solve(query())); }

  // Calls `visit` with each reading bound.
  template <class Visit>
  void for_each(const Visit& visit) {
    const Heap::Scope scope(heap);
    for (Enumerator enumerator(query()); enumerator.next();) visit();
  }

  Texts all() {
    Texts texts;
    for_each([&] { texts.push_back(show(semantics)); });
    return texts;
  }

  std::string at(const Path& path) {
    const Heap::Scope scope(heap);
    Enumerator(query()).go_to(path);
    return show(semantics);
  }

  std::shared_ptr<const Environment> environment;
  std::shared_ptr<GroundStore> store;
  Heap heap;
  Term semantics;
  Vector<Term> arguments;
};

}  // namespace packsem::test
