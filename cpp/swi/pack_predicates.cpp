// Foreign predicates that pack what no parser of ours has made. Their terms are described in
// prolog/packsem/core/native.pl.

#include "forest/named_nodes.h"
#include "pack/solution_packer.h"
#include "query/within.h"
#include "swi/calls.h"
#include "swi/forest_terms.h"
#include "swi/guard.h"
#include "swi/packing.h"
#include "swi/reader.h"
#include "swi/scores.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {

namespace {

// `next` makes `solution` refer to each in turn.
template <class Next>
bool pack_each(term_t solution, const Next& next, const Settings& settings, term_t outcome) {
  const auto store = std::make_shared<Store>();
  SolutionPacker packer(store);
  Reader reader(packer.heap(), *store, false);
  const term_t score = new_ref();
  while (next()) {
    check(PL_get_arg(1, solution, score));
    const Uninterned copy = reader.read(solution, 0, 1);
    if (copy.has_constraints) return false;
    packer.add(copy.term, score_of(score, *store));
  }
  std::optional<Packed> packed = packer.finish();
  if (packed && settings.margin)
    packed = raising_faults([&] { return repack_within(*packed, *settings.margin, store); });
  if (!packed) return false;
  if (settings.leaves_all_open) leave_open(*packed, 2, *store);
  unify_packed(outcome, *packed, settings, packed->semantics.root(0).arg(1) != empty_list());
  return true;
}

}  // namespace

// pack_solutions(+Goal, @Solution, +Settings, -Outcome)
PREDICATE(pack_solutions, 4) {
  static const Callee call("system", "call", 1);
  const Settings settings = settings_of(raw(A3));
  return guarded(memory_limit(settings.memory_limit), [&] {
    std::optional<Solutions> query;
    const auto next = [&] {
      if (!query) query.emplace(call, raw(A1));
      if (query->next()) return true;
      query.reset();
      return false;
    };
    return pack_each(raw(A2), next, settings, raw(A4));
  });
}

// pack_solution_list(+Solutions, +Settings, -Outcome)
PREDICATE(pack_solution_list, 3) {
  const Settings settings = settings_of(raw(A2));
  return guarded(memory_limit(settings.memory_limit), [&] {
    const term_t rest = check(PL_copy_term_ref(raw(A1)));
    const term_t solution = new_ref();
    const auto next = [&] { return PL_get_list(rest, solution, rest) != 0; };
    return pack_each(solution, next, settings, raw(A3));
  });
}

// work_done(-Work)
PREDICATE(work_done, 1) {
  const NodesPacked& nodes = NodesPacked::by_this_thread();
  const std::array<uint64_t, 5> counts = {Budget::steps_taken(), Budget::take_peak_bytes(),
                                          nodes.general, nodes.direct, nodes.flat};
  return without_exceptions([&] {
    check(PL_unify_functor(raw(A1), handle_of(functor_of("work", counts.size()))));
    for (size_t i = 0; i < counts.size(); ++i)
      check(PL_unify_uint64(arg_of(raw(A1), i), counts[i]));
    return true;
  });
}

// pack_forest(+Forest, -Outcome)
PREDICATE(pack_forest, 2) {
  return guarded(memory_limit(0), [&] {
    const auto store = std::make_shared<Store>();
    Heap heap;
    try {
      const Heap::Checkpoint empty = heap.checkpoint();
      const Forest forest = forest_of(read(raw(A1), heap, *store), heap, *store);
      heap.rewind(empty);
      const std::optional<Packed> packed = pack_with({}, forest, store);
      if (packed) unify_packed(raw(A2), *packed, {}, false);
      return packed.has_value();
    } catch (const MalformedForest& fault) {
      static constexpr std::array kNames = {"missing", "repeated", "cyclic"};
      const Term outcome = make(heap, kNames[fault.fault], {fault.name});
      Writer(heap).unify(raw(A2), outcome);
      return true;
    }
  });
}

}  // namespace packsem::swi
