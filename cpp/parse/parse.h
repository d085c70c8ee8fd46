// From a sentence to its forest, or to the reason why it has none.
#pragma once

#include "parse/forest_builder.h"

namespace packsem {

// The forest is empty if there is no parse. Its root has the semantics tuple(result, constraints),
// where `result` shares variables with the start, and `constraints` are those that a reading
// leaves open. It points into the grammar.
Forest parse(const Tables& tables, const Sentence& sentence, Term result, Heap& heap,
             GroundStore& store, GoalRunner& runner, Vector<Stretch>* stretches = nullptr);

struct DeadEnd {
  uint32_t tokens_read = 0;
  // What could have come next.
  Vector<Term> words;
  Vector<uint32_t> nonterminals;
  bool could_end = false;
};

// The furthest place that any rule reaches.
DeadEnd find_dead_end(const Tables& tables, const Sentence& sentence, Heap& heap,
                      GroundStore& store, GoalRunner& runner);

}  // namespace packsem
