// The input of every parser: an acyclic automaton whose paths are the token lists to parse.
//
// A position in the input is a state. The list [a,b] is the simplest case, 0 -a-> 1 -b-> 2, in
// which state i lies before token i. A lattice has several arcs out of a state, and its arcs may
// have weights, be empty, or have a token with variables. A reading is a path with a derivation of
// its tokens, so two paths with the same tokens count twice. Immutable, and so thread-safe.
#pragma once

#include "base/arena.h"
#include "term/score.h"

namespace packsem {

using State = uint32_t;

class Automaton {
 public:
  struct Arc {
    State from;
    State to;
    Term token = Term();             // if it is ground; otherwise nothing
    const Block* pattern = nullptr;  // a token with variables, which are the arc's own
    Score score = {};

    bool is_empty() const { return token.is_nothing() && pattern == nullptr; }
    bool is_ground() const { return !token.is_nothing(); }
  };

  // The tokens are ground.
  explicit Automaton(Span<const Term> tokens);
  // States are numbered in topological order, and each lies on a path from the first to the last.
  // The arcs are sorted by `from`, and their patterns lie in `patterns`.
  Automaton(uint32_t size, Vector<Arc> arcs, Arena patterns = {});

  uint32_t size() const { return size32(states_) - 1; }
  static constexpr State kStart = 0;
  // The only one. No arc leaves it.
  State final_state() const { return size() - 1; }
  Span<const Arc> arcs() const { return arcs_; }
  Span<const Arc> arcs_from(State state) const {
    const uint32_t first = states_[state].first_arc;
    return {arcs_.data() + first, states_[state + 1].first_arc - first};
  }
  // On any path from the state to the end.
  uint32_t most_tokens_after(State state) const { return states_[state].most_tokens_after; }

  // It has one path, whose arcs have ground tokens and no score.
  bool is_list() const { return is_list_; }
  bool has_empty_arcs() const { return has_empty_arcs_; }
  bool has_patterns() const { return has_patterns_; }
  bool has_scores() const { return has_scores_; }

 private:
  struct StateInfo {
    uint32_t first_arc = 0;
    uint32_t most_tokens_after = 0;
  };

  void index_arcs();

  Vector<Arc> arcs_;
  Vector<StateInfo> states_;  // and one more, where the arcs end
  Arena patterns_;
  bool is_list_ = false;
  bool has_empty_arcs_ = false;
  bool has_patterns_ = false;
  bool has_scores_ = false;
};

}  // namespace packsem
