#include "input/automaton.h"

#include <algorithm>
#include <cassert>

namespace packsem {

Automaton::Automaton(Span<const Term> tokens) : states_(tokens.size() + 2) {
  arcs_.reserve(tokens.size());
  for (State state = 0; state < tokens.size(); ++state)
    arcs_.push_back({state, state + 1, tokens[state]});
  index_arcs();
}

Automaton::Automaton(uint32_t size, Vector<Arc> arcs, Arena patterns)
    : arcs_(std::move(arcs)), states_(size_t{size} + 1), patterns_(std::move(patterns)) {
  assert(size > 0);
  index_arcs();
}

void Automaton::index_arcs() {
  uint32_t first = size32(arcs_);
  states_.back().first_arc = first;
  for (State state = size(); state-- > 0;) {
    Budget::tick();
    StateInfo& info = states_[state];
    for (; first > 0 && arcs_[first - 1].from == state; --first) {
      const Arc& arc = arcs_[first - 1];
      assert(state < arc.to && arc.to < size() && arc.token.is_interned());
      info.most_tokens_after =
          std::max(info.most_tokens_after, most_tokens_after(arc.to) + (arc.is_empty() ? 0 : 1));
      has_empty_arcs_ |= arc.is_empty();
      has_patterns_ |= arc.pattern != nullptr;
      has_scores_ |= !(arc.score == Score());
    }
    info.first_arc = first;
    assert(state == final_state() || !arcs_from(state).empty());
  }
  assert(first == 0);
  is_list_ = arcs_.size() == final_state() && !has_empty_arcs_ && !has_patterns_ && !has_scores_;
}

}  // namespace packsem
