// Grammars and environments as Prolog blobs. They are immutable and collected like atoms.
#pragma once

#include <memory>

#include "pack/environment.h"
#include "parse/grammar.h"
#include "swi/swi.h"

namespace packsem::swi {

// The getters raise a type error.
void unify_grammar(term_t target, std::shared_ptr<const Grammar> grammar, size_t bytes);
const std::shared_ptr<const Grammar>& grammar_of(term_t blob);
void unify_environment(term_t target, std::shared_ptr<const Environment> environment);
const std::shared_ptr<const Environment>& environment_of(term_t blob);

// Before a parse, so that it can reuse their memory.
void collect_old_results();

}  // namespace packsem::swi
