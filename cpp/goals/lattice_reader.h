// Reads a lattice as far as the program demands it.
//
// The input from some state on is one variable. Demanding it binds it to the token of an arc and a
// new such variable, with a branch for each arc. That is a split of the readings, and so a failure
// in a guard does not undo it: each path is tested by itself, and no cut prunes another. A table is
// called with the tokens that have been read ahead and the state after them, so all paths that
// agree on those share it. A guard that reads k tokens ahead multiplies the work by the number of
// ways to do so. Not thread-safe.
#pragma once

#include "goals/search.h"

namespace packsem::goals {

class LatticeReader {
 public:
  // What a grammar asks of the input, for the explanation of a failure.
  struct Report {
    struct Request {
      Block list;           // what the input was to be unified with
      const Predicate* by;  // the nonterminal, if it began there
    };

    uint32_t furthest = 0;        // the last state at which the input was demanded
    Vector<Request> requests;     // at Options::blocked_state, outside negations
    bool has_other_uses = false;  // a goal that is no unification has demanded the input
  };

  LatticeReader(Context& context, Search& search) : context_(context), search_(search) {}

  // The next goal demands the unread input. `counterpart` is what it unifies that with, if
  // anything.
  Step read(Term counterpart);
  // For a branch of kind kArcs.
  Step take_way(uint32_t number);
  // Binds the unread input to the hole of a node for all the paths that are left.
  void read_to_end();

  const Report& report() const { return report_; }

 private:
  // From a state over any empty arcs to the next token, or to the end.
  struct Way {
    const Automaton::Arc* arc;  // null for the end
    Score score;
    const Node* empty_runs;  // for the choice among several runs of empty arcs, or null
  };

  void note_use(uint32_t state, Term counterpart);
  Step note_request(Term counterpart);
  const Predicate* nonterminal_beginning_here() const;
  Span<const Way> ways_from(uint32_t state);
  Way joined(Span<const Way> runs);
  Term token_of(const Automaton::Arc& arc);
  const Node* paths_from(uint32_t state);

  Context& context_;
  Search& search_;
  WordMap<Span<const Way>> ways_;
  Report report_;
  Vector<const Node*> paths_;  // for the last states, the final one first
  Arena parts_;
};

}  // namespace packsem::goals
