// Gives the calls whose results a goal inspects their own copy of the callee.
//
// A goal that inspects a noun phrase then unpacks that noun phrase alone, and not every other one
// in the sentence.
#pragma once

#include "grammar/rules.h"

namespace packsem {

void add_demanded_copies(Rules& rules);

}  // namespace packsem
