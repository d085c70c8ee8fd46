// From an input to its forest, by the Earley chart (parser.h) or the CKY table (cky_table.h).
//
// The chart begins. If it gets crowded, and the grammar is plain, the table takes over.
#pragma once

#include "parse/forest_builder.h"

namespace packsem {

// The forest is empty if there is no parse. Its root has the semantics tuple(result, constraints),
// where `result` shares variables with the job's terms, and `constraints` are those that a reading
// leaves open. It points into the grammar.
Forest parse(const Tables& tables, const ParseJob& job, Term result, Heap& heap, GroundStore& store,
             GoalRunner& runner);

}  // namespace packsem
