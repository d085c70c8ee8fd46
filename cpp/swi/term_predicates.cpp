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
    const Term input = read(raw(A1), heap, store);
    const Vector<Term> terms = elements_of(input.arg(1));
    AntiUnifier anti_unifier(heap, store);
    const Term general = anti_unifier.generalise(terms);

    const Functor equals = functor_of("=", 2);
    Vector<Term> remainders;
    Vector<Term> equations;
    for (size_t i = 0; i < terms.size(); ++i) {
      equations.clear();
      for (const AntiUnifier::Difference& difference : anti_unifier.differences()) {
        Budget::tick();
        equations.push_back(
            heap.compound(equals, std::array{difference.variable, difference.values[i]}.data()));
      }
      remainders.push_back(make_list(heap, equations));
    }
    const Term output = make(heap, "-", {general, make_list(heap, remainders)});
    Writer writer(heap);
    writer.unify(arg_of(raw(A1), 0), input.arg(0));
    writer.unify(raw(A2), output);
    return true;
  });
}

}  // namespace packsem::swi
