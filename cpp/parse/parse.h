// From a sentence to its forest.
#pragma once

#include "parse/forest_builder.h"

namespace packsem {

// The forest is empty if there is no parse. Its root has the semantics tuple(result, constraints),
// where `result` shares variables with the start, and `constraints` are those that a reading
// leaves open. It points into the grammar.
Forest parse(const Tables& tables, const Sentence& sentence, Term result, Heap& heap,
             GroundStore& store, GoalRunner& runner, Vector<Stretch>* stretches = nullptr);

}  // namespace packsem
