// From a forest to the term packed(Semantics, Name, Env, Vars), under the options of a parse.
#pragma once

#include "pack/pack.h"
#include "parse/parser.h"
#include "swi/symbols.h"

namespace packsem::swi {

struct Settings {
  size_t memory_limit = 0;  // for queries; 0 leaves it to the flag
  uint64_t steps = 0;       // for guarded(); 0 is no limit
  Cycles cycles = Cycles::kError;
  std::optional<Weight> margin;
  bool leaves_all_open = false;  // for solutions: see leave_open()
  // The random tester sets these, to reach each engine with small cases. They change no reading.
  enum class Table : uint8_t { kEither, kEarley, kCky };
  Table table = Table::kEither;
  Thresholds thresholds;
  bool always_splits = false;  // the interpreter runs without its demand policy
};

// Of a term that parse_settings/2 has made, in prolog/packsem/parse/options.pl.
Settings settings_of(term_t settings);

// The forest is not empty, and its rules may fail. Nothing if it has no reading.
std::optional<Packed> pack_with(const Settings& settings, const Forest& forest,
                                const std::shared_ptr<Store>& store);

// See Environment::add_trigger.
void unify_packed(term_t outcome, const Packed& packed, const Settings& settings,
                  bool needs_trigger);

}  // namespace packsem::swi
