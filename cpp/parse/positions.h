// The positions at which the chart has items. Not thread-safe.
//
// The states of the input come first. A rule that pushes a token back leads to a further position,
// which has one arc, with that token, to where the rule had got.
//
// A phrase begins and ends right after a token. Empty arcs are crossed on the way to the next
// token, or after the last one, so that each path of a lattice is read in just one way.
#pragma once

#include "input/empty_paths.h"
#include "parse/lookahead.h"

namespace packsem {

using Position = uint32_t;

class Positions {
 public:
  using Arc = Automaton::Arc;

  // The tests in `assumed` pass everywhere, and all tests pass from `first_open` on.
  Positions(const Automaton& input, const Lookahead& lookahead,
            Span<const Lookahead::Answers> assumed, State first_open);

  const Automaton& input() const { return input_; }
  EmptyPaths& empty_paths() { return empty_paths_; }
  // A token that is new to a large grammar takes a while, and the parser may not get that far.
  void look_ahead_at(State state) {
    if (allows_[state].identity() == 0) allows_[state] = before(input_.arcs()[state]);
  }
  // What the tokens that can come next allow. Of a state, only after look_ahead_at().
  Lookahead::Answers allows(Position position) const {
    assert(allows_[position].identity() != 0);
    return allows_[position];
  }
  bool is_pushed(Position position) const { return position >= input_.size(); }
  // The only arc of a pushed position.
  const Arc& pushed_arc(Position position) const { return *pushed(position).arc; }
  // Where the input's own tokens go on.
  State state_of(Position position) const {
    return is_pushed(position) ? pushed(position).state : position;
  }
  InputSpan span(Position from, Position to) const { return {state_of(from), state_of(to)}; }
  bool is_at_end(Position position) const {
    return !is_pushed(position) && empty_paths_.leads_to_end(position);
  }

  // Calls visit(arc) for each arc with a token that can be read next. Arcs have stable addresses.
  template <class Visit>
  void for_each_arc(Position position, const Visit& visit) {
    if (is_pushed(position)) return visit(pushed_arc(position));
    empty_paths_.for_each_next_arc(position, [&](const Arc& arc, Weight /*best*/) { visit(arc); });
  }
  // Only where the input does not branch.
  Position after(Position position) const {
    return is_pushed(position) ? pushed_arc(position).to : position + 1;
  }

  // The position from which the ground token leads to `next`.
  Position push_back(Term token, Position next);

 private:
  struct Pushed {
    const Arc* arc;
    State state;
  };

  const Pushed& pushed(Position position) const { return pushed_[position - input_.size()]; }
  Lookahead::Answers before(const Arc& arc);
  Lookahead::Answers with_assumed(Lookahead::Answers answers);

  const Automaton& input_;
  const Lookahead& lookahead_;
  EmptyPaths empty_paths_{input_};
  Vector<Lookahead::Answers> assumed_;
  Vector<Lookahead::Answers> allows_;
  Vector<Pushed> pushed_;
  PairMap<Position> pushed_index_;
  WordMap<Lookahead::Answers> widened_;
  Arena arena_;
};

}  // namespace packsem
