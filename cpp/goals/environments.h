// From a packed result to the interpreter's nodes. Linear in its environment, unless that may fail.
#pragma once

#include "goals/interpreter.h"
#include "pack/environment.h"

namespace packsem::goals {

// A predicate whose solutions are the readings of a name.
Predicate& predicate_of(const Environment& environment, Name top, Interpreter& interpreter);

}  // namespace packsem::goals
