// The chart as a subroutine of another engine, which calls one nonterminal at many states.
//
// All calls share one chart and one forest, so together they cost what one parse does.
// Not thread-safe, and of no further use once it has thrown.
#pragma once

#include "parse/forest_builder.h"

namespace packsem {

class PhraseParser {
 public:
  struct Phrase {
    State end;
    NodeId node;  // its semantics is the call; its rules may fail on packed arguments
  };

  // The nonterminal is number 0 of the tables, whose rules must push no tokens back.
  PhraseParser(const Tables& tables, const Automaton& input, Heap& heap, GroundStore& store,
               GoalRunner& runner, Cycles cycles, bool keeps_origins = false);

  // `call` is on the heap, and is not bound. Goals take its variables to be unbound under Prolog
  // too. Several phrases may have one end. Throws what job.h lists.
  Vector<Phrase> parse(Term call, State from);
  const Forest& forest() const { return forest_; }

 private:
  ParseJob job_;
  Freezer freezer_;
  Forest forest_;
  PathNodes paths_;
  Parser parser_;
  ForestBuilder builder_;
};

}  // namespace packsem
