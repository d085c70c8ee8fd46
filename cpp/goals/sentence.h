// Tells the tokens from other terms, in whichever argument a clause keeps them.
//
// Ground lists are stored once, so a rest of the sentence is known by its address. The rests of a
// sentence with variables are only known by their length.
#pragma once

#include "goals/program.h"

namespace packsem::goals {

class Sentence {
 public:
  // `tokens` is nothing if there is no sentence.
  Sentence(Term tokens, const Host& host) : host_(host), is_open_(tokens.tag() == kCompound) {
    if (tokens.is_nothing()) return;
    for (Term rest = tokens; rest.is_compound(); rest = rest.arg(1)) ++length_;
    uint32_t left = length_;
    for (Term rest = tokens; rest.is_compound(); rest = rest.arg(1), --left) {
      if (rest.is_interned()) rests_[rest.bits()] = left;
    }
    rests_[host.empty_list.bits()] = 0;
  }

  uint32_t length() const { return length_; }
  bool is_open() const { return is_open_; }

  // kNone unless the term is a rest of the sentence.
  uint32_t length_of_rest(Term term) const {
    const uint32_t* left = term.is_interned() ? rests_.find(term.bits()) : nullptr;
    return left == nullptr ? kNone : *left;
  }

  struct Tokens {
    uint32_t length = kNone;
    bool are_foreign = false;  // they have nothing of the sentence but its end
  };
  // For a rest with a few tokens in front of it.
  Tokens measure(Term list) const {
    constexpr uint32_t kMostPushedBack = 64;
    const uint32_t most = kMostPushedBack + (is_open_ ? length_ : 0);
    for (uint32_t pushed = 0; pushed <= most; ++pushed, list = list.arg(1)) {
      if (const uint32_t left = length_of_rest(list); left != kNone)
        return {pushed + left, left == 0 && pushed > 0 && !is_open_};
      if (!list.is_compound() || list.functor() != host_.list_cell) break;
    }
    return {};
  }

 private:
  const Host& host_;
  bool is_open_;
  uint32_t length_ = 0;
  WordMap<uint32_t> rests_;
};

}  // namespace packsem::goals
