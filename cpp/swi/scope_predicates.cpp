// The foreign predicate of prolog/packsem/scope.pl.

#include "query/repack.h"
#include "scope/chart.h"
#include "swi/guard.h"
#include "swi/packing.h"
#include "swi/reader.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {
namespace {

WrittenDescription description_of(Term list) {
  const Functor leq = functor_of("leq", 2);
  WrittenDescription description;
  description.conjunction = functor_of(",", 2);
  // The functor of a dict says more than its handle.
  description.is_dict = [](Functor functor) { return functor_of(handle_of(functor)) != functor; };
  for (const Term item : elements_of(list)) {
    item.functor() == leq ? description.constraints.push_back({item.arg(0), item.arg(1)})
                          : description.pieces.push_back({item.arg(0), item.arg(1)});
  }
  return description;
}

// The tuple of the variables that are no holes, or nothing.
Term object_variables(Span<const Fragment> fragments, Heap& heap) {
  Vector<Term> terms;
  for (const Fragment& fragment : fragments)
    terms.insert(terms.end(), fragment.holes.begin(), fragment.holes.end());
  const size_t holes = terms.size();
  for (const Fragment& fragment : fragments) terms.push_back(fragment.formula);
  Vector<Term> variables;
  heap.collect_variables(terms, variables);
  if (variables.size() == holes) return {};
  return heap.tuple({variables.data() + holes, variables.size() - holes});
}

}  // namespace

// pack_scope(+Variables-Description, -Shared, -Outcome)
//
// Outcome is a fault or packed(Semantics, Name, Env, Vars). Shared is [] if Semantics is just the
// formula: see pluggings().
PREDICATE(pack_scope, 3) {
  return guarded(memory_limit(0), [&] {
    const auto store = std::make_shared<Store>();
    Heap heap;
    const Term input = read(raw(A1), heap, *store);
    const auto write = [&](term_t target, Term term) {
      Writer writer(heap);
      writer.unify(arg_of(raw(A1), 0), input.arg(0));
      writer.unify(target, term);
    };
    try {
      const Vector<Fragment> fragments = fragments_of(description_of(input.arg(1)), heap);
      const Term shared = object_variables(fragments, heap);
      const Forest forest = pluggings(fragments, shared, heap, *store);
      const std::optional<Packed> packed =
          forest.size() == 0 ? std::nullopt : pack_exactly(forest, store);
      if (!packed) return false;
      write(raw(A2), shared.is_nothing() ? empty_list() : shared);
      unify_packed(raw(A3), *packed, Settings(), false);
    } catch (const MalformedDescription& fault) {
      static constexpr std::array kNames = {"missing_label", "repeated_label", "repeated_hole",
                                            "cyclic_label"};
      write(raw(A3), make(heap, kNames[fault.fault], {fault.name}));
    }
    return true;
  });
}

}  // namespace packsem::swi
