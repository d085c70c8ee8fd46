#include "goals/tokens.h"

#include <algorithm>

namespace packsem::goals {

Tokens::Tokens(const Input& input, const Host& host)
    : host_(host),
      lattice_(input.lattice),
      is_open_(lattice_ != nullptr || input.list.tag() == kCompound) {
  if (lattice_ != nullptr && lattice_->size() >= kNone / kTokensPerState)
    throw CannotFollow(CannotFollow::kLattice);
  if (lattice_ == nullptr && input.list.is_nothing()) return;
  for (Term rest = input.list; rest.is_compound(); rest = rest.arg(1)) ++length_;
  uint32_t left = length_;
  for (Term rest = input.list; rest.is_compound(); rest = rest.arg(1), --left) {
    if (rest.is_interned()) rests_[rest.bits()] = left;
  }
  rests_[host.empty_list.bits()] = 0;
}

// On a lattice it takes each token that was read ahead for one state.
uint32_t Tokens::index_at(uint32_t distance) const {
  if (lattice_ == nullptr) return length_ - std::min(length_, distance);
  const uint32_t states = distance / kTokensPerState + distance % kTokensPerState;
  return lattice_->final_state() - std::min(lattice_->final_state(), states);
}

Tokens::Spine Tokens::spine_of(Term list) const {
  Spine spine{0, list};
  for (WalkLimit limit(list); spine.end.tag() == kCompound && host_.is_list_cell(spine.end);
       limit.step())
    spine = {spine.cells + 1, spine.end.arg(1)};
  return spine;
}

uint32_t Tokens::distance_of_rest(Term term) const {
  if (lattice_ == nullptr || term.is_interned()) return length_of_rest(term);
  const Spine spine = spine_of(term);
  return is_unread(spine.end) ? distance_of(number_of(spine.end)) + spine.cells : kNone;
}

Tokens::Position Tokens::locate(Term list) {
  const Spine spine = spine_of(list);
  if (is_unread(spine.end)) return {distance_of(number_of(spine.end)) + spine.cells};
  if (!spine.end.is_interned()) return {};
  const Position stored = locate_stored(spine.end);
  if (!stored.is_known() || spine.cells == 0) return stored;
  return {stored.distance + spine.cells, stored.is_foreign || (stored.distance == 0 && !is_open_)};
}

// Remembers every tail, so that a recursion down the list takes linear time.
Tokens::Position Tokens::locate_stored(Term list) {
  Vector<Term> cells;
  Position position;
  for (;; list = list.arg(1)) {
    if (const uint32_t length = length_of_rest(list); length != kNone) {
      position = {length};
    } else if (const Position* known = other_lists_.find(list.bits())) {
      position = *known;
    } else if (host_.is_list_cell(list)) {
      cells.push_back(list);
      continue;
    } else if (list == host_.empty_list) {
      position = {0};
    }
    break;
  }
  Budget::tick(cells.size());
  while (!cells.empty()) {
    if (position.is_known())
      position = {position.distance + 1,
                  position.is_foreign || (position.distance == 0 && !is_open_)};
    other_lists_[pop(cells).bits()] = position;
  }
  return position;
}

}  // namespace packsem::goals
