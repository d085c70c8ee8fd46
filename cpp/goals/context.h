// What all parts of the interpreter work on: the options of a run, its terms, program and nodes.
#pragma once

#include "goals/nodes.h"
#include "goals/tokens.h"

namespace packsem::goals {

struct Options {
  // Leaves out the derivations in which a phrase contains itself. See cycle_filter.h.
  bool skips_cycles = false;
  // Runs without the demand policy, which must change no result.
  bool always_splits = false;
  // Gives up when goals take a phrase apart into its readings, which Prolog is quicker at.
  bool is_impatient = false;
  // Only the readings are wanted, so the forest need not mirror the derivations. Large parts of
  // answers become holes, and phrases without a choice leave no node.
  bool is_compact = false;
  // The solutions are wanted one by one, so an error counts only when its turn has come.
  bool defers_faults = false;
  // Traces have every clause outside guards, also those that had no alternative.
  bool records_all_clauses = false;
  // Tells the host of each step.
  bool traces = false;
  // The run is for LatticeReader::Report, and reads no token from this state of the lattice on.
  bool reports_requests = false;
  uint32_t blocked_state = kNone;
};

struct Context {
  Context(Host& its_host, Heap& its_heap, GroundStore& store, const Input& input,
          const Options& its_options)
      : host(its_host),
        heap(its_heap),
        options(its_options),
        freezer(heap, store),
        tokens(input, host),
        program(host, heap, freezer),
        nodes(host, heap, freezer) {}

  GroundStore& store() const { return freezer.store(); }
  void trace(const char* event, const Predicate* predicate, Term subject) {
    if (options.traces)
      host.trace(event, predicate != nullptr ? predicate->label : Term(), subject, heap);
  }

  Host& host;
  Heap& heap;
  const Options options;
  Freezer freezer;
  Tokens tokens;
  Program program;
  Nodes nodes;
  // How many goals have changed the host's state, and so may have made a memo out of date.
  uint32_t lasting_effects = 0;
  bool has_had_effects = false;  // of any kind
};

}  // namespace packsem::goals
