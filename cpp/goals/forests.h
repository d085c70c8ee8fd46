// From the interpreter's nodes to the forest that the packer takes.
#pragma once

#include "forest/forest.h"
#include "goals/context.h"

namespace packsem::goals {

// Its root has the semantics `top.terms.root(0)`. If `spans` are wanted, so that someone is going
// to read the forest, the parameters of a phrase bear its name.
Forest forest_of(Context& context, const Answer& top, Vector<InputSpan>* spans = nullptr);

}  // namespace packsem::goals
