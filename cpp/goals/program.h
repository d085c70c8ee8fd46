// The user's program as the interpreter sees it: predicates, read from the host when first called.
//
// The host has turned all control into clauses. Some have a guard: a first goal whose first
// solution commits to the clause, so `\+ G` is the clauses `G, !, fail` and `true`. The term
// formats are in prolog/packsem/goals/definitions.pl. Not thread-safe.
#pragma once

#include <deque>

#include "goals/host.h"

namespace packsem::goals {

template <class T>
using Deque = std::deque<T, BudgetAllocator<T>>;

enum class Operation : uint8_t {
  kUndefined,  // not read yet
  kClauses,
  kGuard,  // read as kClauses
  // Built-ins, described in builtins.cpp.
  kUnify,
  kIdentical,
  kDifference,
  kVar,
  kNonvar,
  kFree,
  kIsInput,
  kLinear,
  kAtomic,
  kCompound,
  kCallable,
  kMayBeList,
  kParts,
  kBuild,
  kTop,
  kArgument,
  kCopy,
  kReverse,
  kApply,
  kRun,
  kGetGlobals,
  kSetGlobals,
  kPostpone,
  kFail,
  // Goals that the host runs.
  kPure,     // once for each variant
  kFresh,    // each time, but the order of its effects does not matter
  kLasting,  // each time, and in order
  kGiveUp,
  // The interpreter's own.
  kCommit,       // the end of a guard
  kCommitIfCut,  // the end of the guard of a clause that may cut
  kNextResult,   // see guard_tabling.h
  kNoSolution,   // this and the next three: see residuals.h
  kResume,
  kContinuation,
  kGuardedContinuation,
  kChoose,  // takes Predicate::answer
};

struct Node;
struct Predicate;
struct SolutionStream;

// What some outcomes of a table have in common, and a node for how they differ.
struct Answer {
  // Root 0 is their generalisation, and root 1 the arguments of the node, which are its variables.
  Block terms;
  const Node* node = nullptr;
};

struct Clause {
  enum Kind : uint8_t {
    kPlain,
    kGuarded,
    // As kGuarded, but only a solution that binds the guard's first argument to `true` commits.
    // The clause also goes on with each solution before that one, as `a, (b, ! ; c)` does.
    kMayCut,
    // The solutions of a host goal are facts, and their list may end in one of these.
    kNotFetched,
    kNoSolution,
    kThrows,  // root 0 of its terms
  };

  Block terms;  // the arguments of the head, and then those of each goal
  Span<Predicate*> goals;
  Kind kind = kPlain;
  uint32_t id = 0;      // higher than those of the clauses that Prolog tries before it
  uint32_t number = 0;  // in its list, from 0
  Score score = {};
  const Clause* next = nullptr;
  const Predicate* owner = nullptr;
  Term source = Term();              // ground: what the host calls it
  SolutionStream* stream = nullptr;  // for kNotFetched

  Term head() const { return terms.root(0); }
  bool has_guard() const { return kind == kGuarded || kind == kMayCut; }
};

// What has been learnt about a predicate by running it. It is a matter of speed alone.
struct Hints {
  // Why a guard is not run depth first. See guard_tabling.h.
  enum Guard : uint8_t { kDepthFirst, kIsAmbiguous, kIsLeftRecursive };

  uint32_t tokens = kNone;      // the argument that holds them
  uint32_t descends = 0;        // a bit for each argument that its recursion walks down
  uint32_t first_mask = kNone;  // see keys.h
  bool is_recursive = false;
  bool is_always_tabled = false;   // also on a list that is not the input
  bool is_inspected = false;       // its answers are, so there is no use in hiding their parts
  bool needs_whole_guard = false;  // see Table::kNeedsWholeGuard
  bool runs_as_guard = false;      // see Residuals::demand_abstracted
  bool calls_phrases = false;
  Guard guard = kDepthFirst;
};

// What a predicate has cost, for the host's messages.
struct Costs {
  size_t calls = 0;
  size_t tables = 0;
  size_t splits = 0;  // the cases that it has kept apart
};

struct Predicate {
  // Only so many arguments have a bit in `tested` and in Hints::descends.
  static constexpr uint32_t kArgumentBits = 32;

  Operation operation = Operation::kUndefined;
  Term label;  // ground: what the host calls it
  Term name;   // nothing for a branch of a clause
  const Clause* clauses = nullptr;
  Answer answer;          // for kChoose
  bool is_large = false;  // its clauses are asked for call by call: they are many, or may change
  bool is_dynamic = false;
  bool is_guard = false;
  bool may_cut = false;    // it is the guard of such a clause
  bool is_helper = false;  // never a nonterminal
  bool is_model = false;   // it stands for a built-in, or for a part of one
  uint32_t tested = 0;     // a bit for each argument that some head tests
  Hints hints;
  Costs costs;

  bool is_run_by_host() const {
    return operation >= Operation::kPure && operation <= Operation::kLasting;
  }
  bool is_continuation() const {
    return operation == Operation::kContinuation || operation == Operation::kGuardedContinuation;
  }
};

inline bool has_bit(uint32_t bits, uint32_t argument) {
  return argument < Predicate::kArgumentBits && (bits >> argument & 1U) != 0;
}

class Program {
 public:
  Program(Host& host, Heap& heap, Freezer& freezer) : host_(host), heap_(heap), freezer_(freezer) {}

  Predicate& named(Term ground_id);
  Predicate& add(Operation operation);
  // The one predicate, without a label, for an operation that the interpreter calls by itself.
  Predicate* own(Operation operation);
  void read(Predicate& predicate, bool reads_tokens);
  // Of a large predicate. `pattern` is more general than the arguments of the call.
  const Clause* clauses_for(Predicate& predicate, Term pattern);
  void forget_dynamic_clauses() { dynamic_clauses_.clear(); }

  // It is in no list yet, and has no terms.
  Clause& new_clause(const Predicate& owner);
  Block keep(Span<const Term> terms) { return copy_block(freezer_.freeze(terms), parts_); }
  // To be called for the clauses of a predicate from last to first.
  Clause& prepend(Predicate& predicate, Span<const Term> terms, Span<Predicate* const> goals,
                  const Score& score);

  // A predicate with the same solutions, which finds them inside a guard that never cuts.
  Predicate& as_guard(Predicate& predicate, uint32_t arity);

  const Clause& clause(uint32_t id) const { return *clauses_[id]; }
  const Deque<Predicate>& predicates() const { return predicates_; }

 private:
  struct Undefined {
    Predicate* predicate;
    Term callee;
  };

  void define(Predicate& predicate, Term callee);
  void define_one(Predicate& predicate, Term callee);
  Clause& read_clause(Predicate& predicate, Term clause);

  Host& host_;
  Heap& heap_;
  Freezer& freezer_;
  Deque<Predicate> predicates_;
  Vector<const Clause*> clauses_;
  std::array<Predicate*, static_cast<size_t>(Operation::kChoose)> own_ = {};
  WordMap<Predicate*> by_id_;
  WordMap<Predicate*> as_guards_;
  BlockSet patterns_;
  PairMap<const Clause*> static_clauses_;
  PairMap<const Clause*> dynamic_clauses_;
  Arena parts_;

  Vector<Undefined> undefined_;
  Vector<Term> terms_;
  Vector<Predicate*> goals_;
};

}  // namespace packsem::goals
