// From an environment to the interpreter's nodes, and back. Linear in the environment, unless it
// may fail.
#pragma once

#include "goals/machine.h"
#include "pack/pack.h"

namespace packsem::goals {

// A predicate with the readings of a name.
Predicate& predicate_of(const Environment& environment, Name top, Machine& machine, Heap& heap,
                        Freezer& freezer);

// The semantics of `packed` is a compound. Moves what its arguments are into the environment,
// so that they are distinct variables.
void leave_all_open(Packed& packed, Heap& heap, Freezer& freezer);

}  // namespace packsem::goals
