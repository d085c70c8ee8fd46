// The places in a sentence. Place i is before token i. A nonterminal that pushes other tokens back
// leads to a further place, from which the way goes on into the sentence. Not thread-safe.
#pragma once

#include "base/span.h"
#include "parse/lookahead.h"

namespace packsem {

using Place = uint32_t;

class Input {
 public:
  struct Entry {
    Term token;   // nothing at the end
    Place next;   // kNone at the end
    Place index;  // of the first token ahead that is the sentence's own
    Lookahead::Answers allows;
  };

  Input(Span<const Term> tokens, const Lookahead& lookahead)
      : lookahead_(lookahead), end_(size32(tokens)) {
    entries_.reserve(tokens.size() + 1);
    for (Place place = 0; place < end_; ++place) add(tokens[place], place + 1, place);
    entries_.push_back({Term(), kNone, end_, lookahead.at_end()});
  }

  const Entry& operator[](Place place) const { return entries_[place]; }
  Place end() const { return end_; }

  // The place from which `token` leads to `next`.
  Place push_back(Term token, Place next) {
    if (next > 0 && next <= end_ && entries_[next - 1].token == token) return next - 1;
    return pushed_.find_or_insert({token.bits(), next}, [&] {
      add(token, next, entries_[next].index);
      return size32(entries_) - 1;
    });
  }

 private:
  void add(Term token, Place next, Place index) {
    Budget::tick();
    entries_.push_back({token, next, index, lookahead_.before(token)});
  }

  const Lookahead& lookahead_;
  Place end_;
  Vector<Entry> entries_;
  PairMap<Place> pushed_;
};

}  // namespace packsem
