// Foreign predicates on plain terms.

#include "swi/guard.h"
#include "swi/reader.h"
#include "swi/writer.h"
#include "term/anti_unifier.h"

namespace packsem::swi {

// generalise(+Variables-Terms, -General-Remainders)
PREDICATE(generalise, 2) {
  return guarded(memory_limit(0), [&] {
    Heap heap;
    Store store;
    const Uninterned copy = read_without_interning(raw(A1), arg_of(raw(A1), 0), heap, store);
    const Term input = copy.term;
    if (copy.is_cyclic) check(PL_type_error("acyclic_term", arg_of(raw(A1), 1)));
    const Vector<Term> terms = elements_of(input.arg(1));
    AntiUnifier anti_unifier(heap, store);
    const Generalisation& general = anti_unifier.generalise(terms);
    const Cell* cells = heap.instantiate(general.block());

    const Functor equals = functor_of("=", 2);
    const Functor cell = list_cell();
    Vector<Term> remainders(terms.size(), empty_list());
    for (size_t index = general.variables.size(); index-- > 0;) {
      Budget::tick(terms.size());
      const Term variable = Term::at(cells + general.variables[index].cell);
      const Span<const Term> values = anti_unifier.values(index);
      if (values[0].is_variable() && std::equal(values.begin() + 1, values.end(), values.begin())) {
        heap.bind(variable, values[0]);
        continue;
      }
      for (size_t i = 0; i < terms.size(); ++i) {
        const Term equation = heap.compound(equals, std::array{variable, values[i]}.data());
        remainders[i] = heap.compound(cell, std::array{equation, remainders[i]}.data());
      }
    }
    const Term output = make(heap, "-", {Term::at(cells), make_list(heap, remainders)});
    Writer writer(heap);
    writer.expect_variables(general.variables.size());
    writer.unify(arg_of(raw(A1), 0), input.arg(0));
    writer.unify(raw(A2), output);
    return true;
  });
}

}  // namespace packsem::swi
