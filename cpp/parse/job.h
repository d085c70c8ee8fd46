// What the chart parser is asked to do, and the ways in which it can give up.
#pragma once

#include <exception>

#include "forest/forest.h"

namespace packsem {

// What to do about a phrase that contains itself.
enum class Cycles : uint8_t {
  kError,
  kSkip,  // but it is still an error where a growing feature, which the chart lacks, may end it
  kSkipAll,
};

// The tester forces one, to reach each with small cases.
enum class Algorithm : uint8_t { kEither, kEarley, kCky };

// How much of the input the start nonterminal must cover.
enum class Coverage : uint8_t {
  kAll,        // as under phrase/2
  kBeginning,  // as under phrase/3
  // The input is the beginning of a sentence, and then one arc for any token. See prefixes.h.
  kPrefix,
};

// Its terms are on the parser's heap.
struct ParseJob {
  const Automaton& input;
  Term start = Term();        // the call of nonterminal 0
  Term constrained = Term();  // those of its variables that carry constraints
  Term constraints = Term();  // the list of these, or nothing
  Term empty_list = Term();
  Functor list_cell = Functor();

  Coverage coverage = Coverage::kAll;
  Term rest = Term();    // under kBeginning, it is unified with the tokens that are left
  Term tokens = Term();  // unless it is nothing, it is unified with the tokens of the whole path
  Score score = {};      // of every reading

  Cycles cycles = Cycles::kError;
  // The parser may leave out trees that are not within this margin of the best one.
  Weight margin = -kImpossible;
  // From here on, a chart is worth means that are quicker but make a less familiar forest.
  size_t many_links = 20000;
  Algorithm algorithm = Algorithm::kEither;
  bool keeps_origins = false;
  // The forest is for the user to see, and must have each rule as it is written.
  bool is_shown = false;
  // Every impure goal that Prolog would reach is run, even if the next token rules its rule out.
  bool reaches_every_goal = false;
  // Impure goals may have side effects, which must not happen for a token that is only offered.
  bool has_side_effects = false;
  // A goal with more is taken to be Imprecise, and so is left to an engine that takes them lazily.
  size_t most_solutions = SIZE_MAX;
};

// A goal needs a term, or a list of tokens, of which the chart does not keep enough.
struct Imprecise : std::exception {
  explicit Imprecise(uint32_t culprit = kNone) : goal(culprit) {}
  const char* what() const noexcept override { return "the chart keeps too little"; }
  uint32_t goal;
};

// The constraints of this sentence can only be followed at a higher level.
struct NeedsWholeTerms : Imprecise {};

// Memory ran out on the solutions of one goal.
struct TooManySolutions : std::exception {
  explicit TooManySolutions(uint32_t culprit) : goal(culprit) {}
  const char* what() const noexcept override { return "a goal has too many solutions"; }
  uint32_t goal;
};

// Memory ran out on keys, and this nonterminal had the most on one span.
struct TooManyKeys : BudgetExhausted {
  explicit TooManyKeys(uint32_t culprit) : nonterminal(culprit) {}
  uint32_t nonterminal;
};

// A left recursion makes ever new keys, and pushback keeps the tokens from ending it.
struct EndlessGrowth : std::exception {
  explicit EndlessGrowth(uint32_t culprit) : nonterminal(culprit) {}
  const char* what() const noexcept override { return "endless growth"; }
  uint32_t nonterminal;
};

// A phrase is part of itself.
struct EndlessAmbiguity : std::exception {
  EndlessAmbiguity(uint32_t culprit, InputSpan where) : nonterminal(culprit), span(where) {}
  const char* what() const noexcept override { return "endless ambiguity"; }
  uint32_t nonterminal;
  InputSpan span;
};

// The job asks for the CKY table, which cannot take this grammar or this input.
struct UnfitForCky : std::exception {
  const char* what() const noexcept override { return "unfit for the CKY table"; }
};

}  // namespace packsem
