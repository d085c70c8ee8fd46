#include "input/empty_paths.h"

#include <algorithm>
#include <functional>

namespace packsem {

EmptyPaths::EmptyPaths(const Automaton& input) : input_(input) {
  if (!input.has_empty_arcs()) return;
  leads_to_end_.resize(input.size());
  leads_to_end_.back() = true;
  for (size_t index = input.arcs().size(); index-- > 0;) {
    const Automaton::Arc& arc = input.arcs()[index];
    if (arc.is_empty() && leads_to_end_[arc.to]) leads_to_end_[arc.from] = true;
  }
}

Span<const EmptyPaths::Reach> EmptyPaths::from(State state) {
  return closures_.find_or_insert(state, [&] {
    // The lowest state comes first, and among the paths to it the best.
    const auto is_later = [](Reach a, Reach b) {
      return a.state != b.state ? a.state > b.state : a.best < b.best;
    };
    Vector<Reach> closure;
    for (Vector<Reach> pending = {{state, 0}}; !pending.empty();) {
      Budget::tick();
      std::pop_heap(pending.begin(), pending.end(), is_later);
      const Reach reach = pop(pending);
      if (!closure.empty() && closure.back().state == reach.state) continue;
      closure.push_back(reach);
      for (const Automaton::Arc& arc : input_.arcs_from(reach.state)) {
        if (!arc.is_empty()) continue;
        pending.push_back({arc.to, reach.best + arc.score.weight});
        std::push_heap(pending.begin(), pending.end(), is_later);
      }
    }
    return Span<const Reach>(arena_.copy(closure));
  });
}

}  // namespace packsem
