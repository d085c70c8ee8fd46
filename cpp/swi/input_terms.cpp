#include "swi/input_terms.h"

#include "swi/reader.h"
#include "swi/scores.h"
#include "term/freezer.h"

namespace packsem::swi {

Automaton read_input(term_t input, Heap& heap, Store& store) {
  if (PL_is_list(input)) return Automaton(read_tokens(input, heap, store));
  Vector<Automaton::Arc> arcs;
  Arena patterns;
  Freezer freezer(heap, store);
  const term_t source = new_ref();
  const term_t part = new_ref();
  const auto part_of_arc = [&](size_t index) {
    check(PL_get_arg(index + 1, source, part));
    return part;
  };
  const auto state = [&](size_t index) { return static_cast<State>(size_of(part_of_arc(index))); };
  for (const term_t rest = arg_of(input, 1); PL_get_list(rest, source, rest);) {
    Budget::tick();
    Automaton::Arc arc{state(0), state(1)};
    arc.score = score_of(part_of_arc(3), store);
    if (atom_t atom = 0; PL_get_head(part_of_arc(2), part)) {
      const Heap::Scope scope(heap);
      const Term token = PL_get_atom(part, &atom) ? store.atom(atom) : read(part, heap, store);
      if (token.is_interned()) {
        arc.token = token;
      } else {
        arc.pattern = patterns.make(copy_block(freezer.freeze({token}), patterns));
      }
    }
    arcs.push_back(arc);
  }
  return {static_cast<uint32_t>(size_of(arg_of(input, 0))), std::move(arcs), std::move(patterns)};
}

}  // namespace packsem::swi
