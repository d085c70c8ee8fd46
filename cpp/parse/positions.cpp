#include "parse/positions.h"

#include <cassert>

namespace packsem {

Positions::Positions(const Automaton& input, const Lookahead& lookahead,
                     Span<const Lookahead::Answers> assumed, State first_open)
    : input_(input),
      lookahead_(lookahead),
      assumed_(assumed.begin(), assumed.end()),
      allows_(input.size()) {
  Vector<Lookahead::Answers> options;
  const State first = input.is_list() ? input.final_state() : Automaton::kStart;
  for (State state = input.size(); state-- > first;) {
    Budget::tick();
    const Span<const Arc> arcs = input.arcs_from(state);
    if (state >= first_open) {
      allows_[state] = lookahead.before_anything();
    } else if (arcs.size() <= 1) {
      allows_[state] = arcs.empty() ? with_assumed(lookahead.at_end()) : before(arcs[0]);
    } else {
      options.clear();
      for (const Arc& arc : arcs) options.push_back(before(arc));
      allows_[state] = lookahead.any_of(options, arena_);
    }
  }
}

Lookahead::Answers Positions::before(const Arc& arc) {
  if (arc.is_empty()) return allows_[arc.to];
  return arc.is_ground() ? with_assumed(lookahead_.before(arc.token))
                         : lookahead_.before_anything();
}

Lookahead::Answers Positions::with_assumed(Lookahead::Answers answers) {
  if (assumed_.empty()) return answers;
  return widened_.find_or_insert(answers.identity(), [&] {
    assumed_.push_back(answers);
    const Lookahead::Answers widened = lookahead_.any_of(assumed_, arena_);
    assumed_.pop_back();
    return widened;
  });
}

Position Positions::push_back(Term token, Position next) {
  assert(token.is_interned());
  // In a lattice, to go back over an arc would pay for it twice, or switch to another path.
  if (input_.is_list() && next > 0 && !is_pushed(next) && input_.arcs()[next - 1].token == token)
    return next - 1;
  return pushed_index_.find_or_insert({token.bits(), next}, [&] {
    Budget::tick();
    const Position position = size32(allows_);
    pushed_.push_back({arena_.make(Arc{position, next, token}), state_of(next)});
    allows_.push_back(before(*pushed_.back().arc));
    return position;
  });
}

}  // namespace packsem
