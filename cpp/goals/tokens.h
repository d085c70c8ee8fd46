// Tells lists of tokens from other terms, in whichever argument a clause keeps them.
//
// A list is located by its distance from the end of the input, which orders phrases by length.
// Ground lists are stored once, so a rest of a ground input is known by its address. Where the
// input has variables, a rest is only known by its length. A rest of a lattice is the tokens that
// have been read ahead, and then the unread input. Not thread-safe.
#pragma once

#include "goals/host.h"
#include "input/automaton.h"

namespace packsem::goals {

// A list of tokens, a lattice, or neither if a goal is run without an input.
struct Input {
  Term list = Term();
  const Automaton* lattice = nullptr;
};

class Tokens {
 public:
  struct Position {
    uint32_t distance = kNone;
    bool is_foreign = false;  // it has nothing of the input but its end

    bool is_known() const { return distance != kNone; }
  };

  Tokens(const Input& input, const Host& host);

  const Automaton* lattice() const { return lattice_; }
  // Equal rests of the input need not have the same address.
  bool is_open() const { return is_open_; }
  // On any path.
  uint32_t most_tokens() const {
    return lattice_ != nullptr ? lattice_->most_tokens_after(Automaton::kStart) : length_;
  }
  uint32_t distance_of_start() const {
    return lattice_ != nullptr ? distance_of(Automaton::kStart) : length_;
  }
  uint32_t distance_of(uint32_t state) const {
    return (lattice_->final_state() - state) * kTokensPerState;
  }
  // No tokens have been read ahead there.
  static bool is_at_state(uint32_t distance) { return distance % kTokensPerState == 0; }
  // The number of tokens before it, or the state of a lattice.
  uint32_t index_at(uint32_t distance) const;

  // kNone unless it is a rest of a ground input, or the empty list. Takes constant time.
  uint32_t length_of_rest(Term term) const {
    const uint32_t* length = term.is_interned() ? rests_.find(term.bits()) : nullptr;
    return length == nullptr ? kNone : *length;
  }
  // The same, but also for a rest of a lattice.
  uint32_t distance_of_rest(Term term) const;
  // For any list that ends, such as a rest with tokens pushed back in front of it.
  Position locate(Term list);

  struct Spine {
    uint32_t cells = 0;
    Term end;
  };
  // The cells of a list up to its stored part, or up to whatever else it ends in.
  Spine spine_of(Term list) const;

 private:
  // Room for the tokens that are read ahead, so that reading on brings a list closer to the end.
  static constexpr uint32_t kTokensPerState = 256;

  Position locate_stored(Term list);

  const Host& host_;
  const Automaton* lattice_;
  bool is_open_;
  uint32_t length_ = 0;
  WordMap<uint32_t> rests_;
  WordMap<Position> other_lists_;
};

}  // namespace packsem::goals
