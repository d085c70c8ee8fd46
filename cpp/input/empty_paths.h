// Where the empty arcs of an automaton lead. Each state's closure is found when it is first asked
// for. Not thread-safe.
#pragma once

#include "base/hash_table.h"
#include "input/automaton.h"

namespace packsem {

class EmptyPaths {
 public:
  struct Reach {
    State state;
    Weight best;  // of the empty paths to it
  };

  explicit EmptyPaths(const Automaton& input);

  bool leads_to_end(State state) const {
    return input_.has_empty_arcs() ? leads_to_end_[state] : state == input_.final_state();
  }

  // Calls visit(arc, weight) for each arc with a token that can be read next, with the best weight
  // of the empty paths up to it.
  template <class Visit>
  void for_each_next_arc(State state, const Visit& visit) {
    const Reach itself{state, 0};
    for (const Reach reach : input_.has_empty_arcs() ? from(state) : Span(&itself, 1)) {
      for (const Automaton::Arc& arc : input_.arcs_from(reach.state)) {
        Budget::tick();
        if (!arc.is_empty()) visit(arc, reach.best);
      }
    }
  }

  // In the order of the states, and so beginning with this one.
  Span<const Reach> from(State state);

 private:
  const Automaton& input_;
  Vector<bool> leads_to_end_;
  WordMap<Span<const Reach>> closures_;
  Arena arena_;
};

}  // namespace packsem
