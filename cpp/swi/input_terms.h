// The input of a job, from its Prolog term.
#pragma once

#include "input/automaton.h"
#include "swi/symbols.h"
#include "term/heap.h"

namespace packsem::swi {

// `input` is a proper list of ground tokens, or automaton(Size, Arcs) with a list of
// arc(From, To, Tokens, Score), where Tokens is [] or [Token]. It has been checked.
Automaton read_input(term_t input, Heap& heap, Store& store);

}  // namespace packsem::swi
