#include "swi/packing.h"

#include <string_view>

#include "query/repack.h"
#include "query/within.h"
#include "swi/blobs.h"
#include "swi/scores.h"
#include "swi/writer.h"

namespace packsem::swi {
namespace {

void tune(Settings& settings, std::string_view word) {
  if (word == "open") settings.leaves_all_open = true;
  if (word == "earley") settings.table = Settings::Table::kEarley;
  if (word == "cky") settings.table = Settings::Table::kCky;
  if (word == "general") settings.thresholds = {SIZE_MAX, UINT32_MAX};
  if (word == "direct") settings.thresholds = {0, UINT32_MAX};
  if (word == "flat") settings.thresholds = {SIZE_MAX, 0};
  if (word == "always_split") settings.always_splits = true;
}

}  // namespace

Settings settings_of(term_t settings) {
  static const atom_t skip = PL_new_atom("skip");
  static const atom_t skip_all = PL_new_atom("skip_all");
  static const functor_t steps = handle_of(functor_of("steps", 1));
  Settings read;
  read.memory_limit = size_of(arg_of(settings, 0));
  atom_t cycles = 0;
  check(PL_get_atom_ex(arg_of(settings, 1), &cycles));
  if (cycles == skip) read.cycles = Cycles::kSkip;
  if (cycles == skip_all) read.cycles = Cycles::kSkipAll;
  if (Weight margin = 0; PL_get_float(arg_of(settings, 2), &margin)) read.margin = margin;
  const term_t word = new_ref();
  for (const term_t rest = arg_of(settings, 3); PL_get_list(rest, word, rest);) {
    if (char* text = nullptr; PL_get_atom_chars(word, &text)) tune(read, text);
    if (PL_is_functor(word, steps)) read.steps = size_of(arg_of(word, 0));
  }
  return read;
}

std::optional<Packed> pack_with(const Settings& settings, const Forest& forest,
                                const std::shared_ptr<Store>& store) {
  return raising_faults([&] {
    return settings.margin ? pack_within(forest, *settings.margin, store)
                           : pack_exactly(forest, store, settings.thresholds);
  });
}

void unify_packed(term_t outcome, const Packed& packed, const Settings& settings,
                  bool needs_trigger) {
  static const Functor functor = functor_of("packed", 4);
  packed.environment->memory_limit = settings.memory_limit;
  Heap heap;
  const Cell* cells = heap.instantiate(packed.semantics);
  Vector<Term> variables;
  if (needs_trigger) {
    packed.environment->add_trigger(empty_list());
    variables.push_back(heap.variable());
  }
  for (uint32_t root = 1; root < packed.semantics.roots; ++root)
    variables.push_back(Term::at(cells + root));
  const std::array parts = {Term::at(cells), integer(packed.environment->root()), heap.variable(),
                            make_list(heap, variables)};
  const Term result = heap.compound(functor, parts.data());
  Writer(heap).unify(outcome, result);
  unify_environment(arg_of(outcome, 2), packed.environment);
}

}  // namespace packsem::swi
