// The user's program as the interpreter sees it: predicates, read from the host when first called.
//
// The host has turned all control into clauses, of which some have a guard: a first goal whose
// first solution commits to the clause. prolog/packsem/goals/definitions.pl has the term formats.
// Not thread-safe.
#pragma once

#include <deque>
#include <string_view>

#include "forest/forest.h"
#include "goals/holes.h"

namespace packsem::goals {

class Host {
 public:
  struct Solution {
    Term term;
    Score score;
  };

  Host() = default;
  virtual ~Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  // The results are on the heap, with variables of their own. `pattern` is nothing, or asks for
  // the clauses that match it.
  virtual Term definition(Term id, Term pattern, bool reads_tokens, Heap& heap) = 0;
  virtual Vector<Solution> solutions(Term arguments, Term goal, Term label, Heap& heap) = 0;

  virtual std::string_view text_of(Term atom) = 0;
  // Nothing or Functor() where the host has to be asked in earnest.
  virtual Term name_of(Functor functor) = 0;
  virtual Functor functor_of(Term name, size_t arity) = 0;
  // Its even arguments, from 2, are keys that belong to the functor.
  virtual bool is_dict(Functor functor) const = 0;
  // 0 unless it is a small positive integer.
  virtual size_t index_of(Term term) = 0;
  virtual Term index_term(uint32_t index) = 0;

  Functor list_cell;
  Functor qualified;  // Module:Goal
  Term empty_list;
};

enum class Operation : uint8_t {
  kUnread,
  kClauses,
  kGuard,  // read as kClauses
  kUnify,
  kIdentical,
  kDifference,
  kVar,
  kNonvar,
  kFree,  // true of a variable that is known to be one, and never a look
  kLinear,
  kAtomic,
  kCompound,
  kMayBeList,  // a list or a partial one
  kParts,
  kBuild,
  kArgument,
  kCopy,
  kApply,
  kRun,
  kPure,     // the host runs it, once for each variant
  kFresh,    // the host runs it, and the order of its effects does not matter
  kLasting,  // the host runs it, and their order does
  kGetGlobals,
  kSetGlobals,
  kPostpone,
  kGiveUp,
  kFail,
  // The interpreter's own.
  kCommit,
  kNoSolution,
  kResume,  // the table of the retry that its frame has for a barrier
  kRemainder,
  kChoose,
};

struct Node;
struct Predicate;

// What some outcomes of a table have in common, and a node for the rest.
struct Answer {
  // Their generalisation, and the arguments of the node, which are its variables.
  Block terms;
  const Node* node = nullptr;
};

struct Clause {
  // The arguments of the head, and then those of each goal.
  Block terms;
  Span<Predicate*> goals;
  bool has_guard = false;
  uint32_t number = 0;
  Score score = {};
  const Clause* next = nullptr;
};

struct Predicate {
  Operation operation = Operation::kUnread;
  Term label;  // ground: what the host calls it
  Term name;
  const Clause* clauses = nullptr;
  Answer answer;  // for kChoose
  // Its clauses are asked for call by call, since they are many or may change.
  bool is_large = false;
  bool is_dynamic = false;
  bool is_guard = false;   // only its first solution counts
  bool is_helper = false;  // never a nonterminal
  bool is_model = false;   // it stands for a built-in, or for a part of one
  // One bit for each of the first arguments: does a head test it?
  uint32_t tested = 0;

  // What has been learnt by running it. All of it is a matter of speed alone.
  uint32_t tokens = kNone;  // the argument that holds them
  uint32_t descends = 0;    // the arguments that its recursion walks down
  uint32_t first_mask = kNone;
  bool is_recursive = false;
  bool is_left_recursive_guard = false;
  bool needs_whole_guard = false;
  size_t splits = 0;  // the cases that it has kept apart
};

class Program {
 public:
  Program(Host& host, Heap& heap, Freezer& freezer) : host_(host), heap_(heap), freezer_(freezer) {}

  Predicate& named(Term ground_id);
  Predicate& add(Operation operation);
  void read(Predicate& predicate, bool reads_tokens);
  // `pattern` is more general than the arguments of the call.
  const Clause* clauses_for(Predicate& predicate, Term pattern);
  // Runs a goal of the host. Its solutions are facts.
  const Clause* solutions(const Predicate& predicate, Term arguments, Term goal);

  // To be called for the clauses of a predicate from last to first.
  void prepend(Predicate& predicate, Span<const Term> terms, Span<Predicate* const> goals,
               const Score& score);
  const std::deque<Predicate, BudgetAllocator<Predicate>>& predicates() const {
    return predicates_;
  }

 private:
  using Known = PairMap<std::pair<const Clause*, bool>>;

  template <class Make>
  const Clause* remembered(Known& known, const Predicate& predicate, Term term, const Make& make);
  void define(Predicate& predicate, Term definition);
  void define_one(Predicate& predicate, Term definition);
  Clause* new_clause(Span<const Term> terms, Span<Predicate* const> goals);

  Host& host_;
  Heap& heap_;
  Freezer& freezer_;
  std::deque<Predicate, BudgetAllocator<Predicate>> predicates_;
  WordMap<Predicate*> by_id_;
  Vector<std::pair<Predicate*, Term>> undefined_;
  BlockSet calls_;
  Known constant_;
  Known until_next_effect_;
  Arena parts_;
};

}  // namespace packsem::goals
