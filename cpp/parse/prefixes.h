// What can come after the beginning of a sentence.
//
// The chart parses the prefix and then one more arc, whose token is a variable. An item after that
// arc is live if it wants a further token or ends the sentence. Walking back from the live items
// finds what the variable was matched with: a terminal, or a word that a look-up gave it. Features
// are passed down to each call, so after [a] the rule np(N) --> det(N), [W], {noun(W,N)} offers
// only singular nouns.
//
// No token that leads to a sentence is missed. A goal that the chart cannot run, such as number(W)
// on the unknown token, is taken to succeed, and the token is then offered as a variable.
#pragma once

#include "parse/parser.h"

namespace packsem {

struct NextTokens {
  struct Token {
    Term term;  // on the heap; it may have variables
    // The nonterminal whose rule begins by reading it into a variable, or kNone.
    uint32_t reader;
  };

  Vector<Token> tokens;  // they may repeat
  bool may_end = false;
  bool is_exact = true;  // no goal was taken to succeed, and none has read tokens unseen
  // No longer prefix than this one can go on.
  uint32_t furthest = 0;
};

// The input of a job with Coverage::kPrefix.
Automaton with_any_token_after(Span<const Term> prefix);

NextTokens next_tokens(const Tables& tables, const ParseJob& job, Heap& heap, GroundStore& store,
                       GoalRunner& runner);

}  // namespace packsem
