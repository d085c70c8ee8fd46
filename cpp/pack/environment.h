// The paper's ENV: named disjunctions, which together are a logic program without recursion.
//
// A definition has parameters and alternatives. An alternative is a few equations on the
// parameters (the paper's REM) and at most two calls of earlier definitions (its D). Parameters
// that are only handed on cost nothing, since arguments are stored as runs.
// An Environment does not change once it is built, and is then thread-safe.
#pragma once

#include <array>
#include <memory>

#include "forest/forest.h"
#include "term/freezer.h"

namespace packsem {

// The paper's names. kTrue is the name of no choice.
using Name = uint32_t;
inline constexpr Name kTrue = kNone;

// A term of an alternative: the parameter of that number or, with kTermOperand, a root of its
// block.
using Operand = uint32_t;
inline constexpr Operand kTermOperand = 0x80000000U;

struct Run {
  Operand first;
  uint32_t length;
};

struct Equation {
  uint32_t parameter;
  Operand value;
};

// The paper's REM, with the arguments of the calls. Many alternatives may share one.
struct Remainder {
  Block terms;
  Span<Freezer::LabelUse> parameters_in_terms;
  Span<Equation> equations;
  std::array<Span<Run>, 2> arguments;
  Term marks;             // see term/score.h
  NodeId origin = kNone;  // only if every OR-node is named

  // More than variables, that is.
  bool has_terms() const;
};

using CallArguments = std::array<Span<Term>, 2>;

// An alternative as a clause, on a heap.
struct Unfolded {
  Span<const Term> parameters;
  CallArguments arguments;
};

struct Alternative {
  const Remainder* shared = nullptr;
  std::array<Name, 2> calls = {kTrue, kTrue};  // kTrue comes last
  Weight weight = 0;

  const Remainder& remainder() const { return *shared; }
  size_t call_count() const { return (calls[0] == kTrue ? 0 : 1) + (calls[1] == kTrue ? 0 : 1); }
  // Solves the equations, and leaves the arguments of the calls on the heap.
  bool apply(Heap& heap, const Term* parameters, CallArguments& call_arguments) const;
  // The same, with `unifier` in place of the heap's unification.
  template <class Unifier>
  bool apply(Heap& heap, const Term* parameters, CallArguments& call_arguments,
             Unifier& unifier) const;
  // Applies it to new variables, which cannot fail.
  Unfolded unfold(Heap& heap, uint32_t arity) const;
};

struct Definition {
  Span<Alternative> alternatives;
  // For each parameter: may an alternative bind it? The others are only read.
  Span<bool> decides;
  // Unless this is set, every combination of choices is a reading, provided that the decided
  // parameters are given distinct unbound variables.
  bool may_fail = false;
  // Unless this is set, its readings only ever make variables equal.
  bool has_terms = false;
  // About how many readings it has at most. It stops growing at kManyReadings.
  float readings = 1;
  static constexpr float kManyReadings = 1e18F;

  uint32_t arity() const { return size32(decides); }
};

struct Environment {
  // Each calls only earlier ones.
  Vector<Definition> definitions;
  // What the definitions point to. A filtered or reweighted environment shares these parts with its
  // original, and has only its alternatives to itself.
  std::shared_ptr<Arena> parts;
  Arena own_alternatives;
  std::shared_ptr<const GroundStore> store;

  ForestSize forest_size;
  bool has_integer_weights = true;
  // For queries; 0 leaves it to the host.
  size_t memory_limit = 0;
  // What queries have worked out and keep for later ones. Never copied to a derived environment.
  mutable std::shared_ptr<void> kept_by_queries;

  Name root() const { return size32(definitions) - 1; }
  size_t bytes() const;
  size_t alternatives() const;
  // To derive another from this one.
  std::shared_ptr<Environment> without_definitions() const;
  Score score_of(const Alternative& alternative) const {
    return {alternative.weight, !has_integer_weights, alternative.remainder().marks};
  }
  // Gives the root a new first parameter, which every reading binds. The host hangs the goals on
  // it that a reading must call. Only for an environment that is not shared yet.
  void add_trigger(Term constant);
  // For each name up to `top`: does `top` lead to it?
  Vector<bool> reachable_from(Name top) const;
};

template <class Unifier>
bool Alternative::apply(Heap& heap, const Term* parameters, CallArguments& call_arguments,
                        Unifier& unifier) const {
  Cell* cells = heap.instantiate(shared->terms);
  for (const Freezer::LabelUse use : shared->parameters_in_terms) {
    parameters[use.label].store_in(cells + use.cell);
  }
  const auto term_in = [&](Operand operand) {
    return operand < kTermOperand ? parameters[operand]
                                  : Term::at(cells + (operand - kTermOperand));
  };
  for (const Equation equation : shared->equations) {
    if (!unifier.unify(parameters[equation.parameter], term_in(equation.value))) return false;
  }
  for (size_t call = 0; call < 2; ++call) {
    size_t count = 0;
    for (const Run run : shared->arguments[call]) count += run.length;
    Term* next = heap.arena().allocate<Term>(count);
    call_arguments[call] = {next, count};
    for (const Run run : shared->arguments[call]) {
      for (uint32_t i = 0; i < run.length; ++i) *next++ = term_in(run.first + i);
    }
  }
  return true;
}

}  // namespace packsem
