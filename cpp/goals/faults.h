// The ways in which a run of the interpreter ends without an answer.
#pragma once

#include <exception>

#include "term/term.h"

namespace packsem::goals {

// The program does something that cannot be followed on packed terms.
struct CannotFollow : std::exception {
  enum Reason {
    kGoal,
    kEndlessGrowth,  // a nonterminal calls itself at one position with ever new arguments
    kCutInLeftRecursion,
    kPostponedGoal,  // a goal demands the result of one that was postponed
    kNothingPacks,   // see Options::is_impatient
    kLattice,        // it could be followed on each path of the input
  };

  explicit CannotFollow(Reason why, Term who = Term()) : reason(why), culprit(who) {}
  const char* what() const noexcept override { return "cannot follow a goal"; }

  Reason reason;
  Term culprit;  // the label of a predicate, or nothing
};

// A phrase is part of itself, and so has endlessly many derivations.
struct EndlessPhrase : std::exception {
  EndlessPhrase(Term who, uint32_t start, uint32_t end) : label(who), from(start), to(end) {}
  const char* what() const noexcept override { return "endless ambiguity"; }

  Term label;
  uint32_t from;
  uint32_t to;
};

// A goal has thrown a ball that Prolog would have thrown too. It lasts as long as the interpreter.
struct GoalError : std::exception {
  explicit GoalError(Block thrown) : ball(thrown) {}
  const char* what() const noexcept override { return "a goal has raised an error"; }

  Block ball;
};

// The interpreter has stopped an evaluation that might not end, and the answer turns out to depend
// on it. Interpreter::solve catches this, and starts again with a higher limit.
struct LimitTooLow : std::exception {
  enum Limit { kHorizon, kVersionsOfAPhrase };

  explicit LimitTooLow(Limit which) : limit(which) {}
  const char* what() const noexcept override { return "a limit was too low"; }

  Limit limit;
};

// A predicate has to be called in another way from its outermost call on. Interpreter::solve
// catches this, and starts again.
struct NewHint : std::exception {
  const char* what() const noexcept override { return "a hint has changed"; }
};

// What ends a derivation instead of success or failure. See Answers::raise.
struct Fault {
  enum Kind : uint8_t { kBeyondHorizon, kError, kUnfollowedGoal };

  Kind kind;
  Block ball = {};        // for kError
  Term culprit = Term();  // for kUnfollowedGoal

  [[noreturn]] void throw_now() const {
    if (kind == kError) throw GoalError(ball);
    if (kind == kUnfollowedGoal) throw CannotFollow(CannotFollow::kGoal, culprit);
    throw LimitTooLow(LimitTooLow::kHorizon);
  }
};

}  // namespace packsem::goals
