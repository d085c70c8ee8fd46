// What the interpreter asks of the Prolog system that it runs in.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "goals/unknowns.h"
#include "term/score.h"

namespace packsem::goals {

// A goal that the host is running. Queries nest: only the latest that is still open may be asked
// for a solution, or be destroyed.
class HostQuery {
 public:
  struct Solution {
    enum Kind : uint8_t { kNoMore, kLast, kMayHaveMore, kError };

    Kind kind;
    Term term = Term();  // the arguments or the ball, on the heap and with variables of its own
    Score score = {};
  };

  HostQuery() = default;
  virtual ~HostQuery() = default;
  HostQuery(const HostQuery&) = delete;
  HostQuery& operator=(const HostQuery&) = delete;

  virtual Solution next(Heap& heap) = 0;
};

class Host {
 public:
  Host() = default;
  virtual ~Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  // On the heap, in the format of prolog/packsem/goals/definitions.pl. `pattern` is nothing, or
  // asks only for the clauses that match it.
  virtual Term definition(Term id, Term pattern, bool reads_tokens, Heap& heap) = 0;
  // On the heap: for each of the first arguments of a nonterminal, a mask as in cycle_filter.cpp.
  virtual Term features(Term id, Heap& heap) = 0;
  // Its solutions are the values of `arguments`. `label` names the goal in errors.
  virtual std::unique_ptr<HostQuery> open(Term arguments, Term goal, Term label, Heap& heap) = 0;
  // For a goal so simple that it needs no query: binds its variables, and says whether it holds.
  virtual std::optional<bool> run_at_once(Term goal, Heap& heap) = 0;
  // Prolog would go through at least so many readings of one phrase.
  virtual void note_readings(uint64_t count, Heap& heap) = 0;
  // One line of the step trace.
  virtual void trace(const char* event, Term label, Term subject, Heap& heap) = 0;

  virtual std::string_view text_of(Term atom) = 0;
  // Nothing or Functor() for a dict, or a name that only a query can put on a compound.
  virtual Term name_of(Functor functor) = 0;
  virtual Functor functor_of(Term name, size_t arity) = 0;
  virtual bool is_atom(Term constant) const = 0;
  // Its even arguments, from 2, are keys that belong to the functor.
  virtual bool is_dict(Functor functor) const = 0;
  // 0 unless it is a small positive integer.
  virtual size_t index_of(Term term) = 0;
  virtual Term index_term(uint32_t index) = 0;

  bool is_list_cell(Term term) const { return term.is_compound() && term.functor() == list_cell; }
  Term cons(Term head, Term tail, Heap& heap) const {
    return heap.compound(list_cell, std::array{head, tail}.data());
  }

  Functor list_cell;
  Functor qualified;  // Module:Goal
  Term empty_list;
  Term true_atom;
};

}  // namespace packsem::goals
