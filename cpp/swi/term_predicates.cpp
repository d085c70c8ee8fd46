// Foreign predicates on plain terms.

#include "swi/guard.h"
#include "swi/reader.h"
#include "swi/writer.h"
#include "term/anti_unifier.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {
namespace {

// Built from the end with the interface's constructors, which is much quicker than unifying.
void unify_remainder(term_t target, Span<const Term> variables, Span<const Term> values,
                     Writer& writer) {
  static const functor_t equals = handle_of(functor_of("=", 2));
  const term_t list = new_ref();
  const term_t equation = new_ref();
  const term_t sides = check(PL_new_term_refs(2));
  check(PL_put_nil(list));
  for (size_t i = variables.size(); i-- > 0;) {
    Budget::tick();
    writer.put(sides, variables[i]);
    writer.put(sides + 1, values[i]);
    check(PL_cons_functor_v(equation, equals, sides));
    check(PL_cons_list(list, equation, list));
  }
  check(PL_unify(target, list));
}

}  // namespace

// blob_in(@Term, -Blob)
PREDICATE(blob_in, 2) {
  return guarded(memory_limit(0), [&] {
    Heap heap;
    Store store;
    read_without_interning(raw(A1), 0, heap, store);
    const term_t atom = new_ref();
    for (const atom_t handle : store.atoms()) {
      check(PL_put_atom(atom, handle));
      if (PL_term_type(atom) == PL_BLOB && !is_ours(handle)) return PL_unify(raw(A2), atom) != 0;
    }
    return false;
  });
}

// generalise(+Variables-Terms, -General, -Remainders)
PREDICATE(generalise, 3) {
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

    Vector<size_t> differing;
    Vector<Term> variables;
    for (size_t index = 0; index < general.variables.size(); ++index) {
      const Term variable = Term::at(cells + general.variables[index].cell);
      const Span<const Term> column = anti_unifier.values(index);
      if (std::equal(column.begin() + 1, column.end(), column.begin())) {
        heap.bind(variable, column[0]);
      } else {
        differing.push_back(index);
        variables.push_back(variable);
      }
    }

    Writer writer(heap);
    writer.expect_variables(variables.size());
    writer.unify(arg_of(raw(A1), 0), input.arg(0));
    writer.unify(raw(A2), Term::at(cells));
    const term_t rest = check(PL_copy_term_ref(raw(A3)));
    const term_t remainder = new_ref();
    Vector<Term> values(variables.size());
    for (size_t i = 0; i < terms.size(); ++i) {
      for (size_t j = 0; j < values.size(); ++j) values[j] = anti_unifier.values(differing[j])[i];
      check(PL_unify_list(rest, remainder, rest));
      unify_remainder(remainder, variables, values, writer);
    }
    check(PL_unify_nil(rest));
    return true;
  });
}

}  // namespace packsem::swi
