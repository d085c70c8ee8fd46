// One run of the chart parser for Prolog. Its terms are described in
// prolog/packsem/core/native_chart.pl.
#pragma once

#include "parse/grammar.h"
#include "parse/prefixes.h"
#include "swi/packing.h"

namespace packsem::swi {

class ChartJob {
 public:
  // Which phrases the forest must have.
  enum class Phrases : uint8_t { kAny, kAsWritten };

  ChartJob(term_t job, Phrases phrases);

  const Settings& settings() const { return settings_; }
  const Tables& tables() const { return tables_; }
  const std::shared_ptr<Store>& store() const { return store_; }
  Heap& heap() { return heap_; }

  // These use the job's term, and so only work in the call that was given it.
  ParseJob request();
  Forest parse(const ParseJob& request);
  // The input is a partial list.
  NextTokens next_tokens(bool has_side_effects);

  // The outcome gives_up(Why) for the exception that is being handled. Rethrows any other.
  bool give_up(term_t outcome, size_t limit) const;

 private:
  void read_paths();

  std::shared_ptr<const Grammar> grammar_;
  Settings settings_;
  const Tables& tables_;
  std::shared_ptr<Store> store_;
  Heap heap_;
  term_t input_term_;
  Term call_;
  std::optional<Automaton> input_;
  Score path_score_;  // of a lattice with one path, which is parsed as a list
};

}  // namespace packsem::swi
