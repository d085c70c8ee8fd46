// An interpreter of Prolog that runs a goal on all readings of a packed term at once.
//
// It is tabled resolution over terms with holes: variables that stand for outputs of the nodes of a
// forest. A state stands for a set of readings, and a step is taken only if it is valid for all of
// them. Otherwise the step demands a hole, and that hole's node is split by its top symbol, or the
// goal is run on each alternative of the node. The answers of a table become a node in turn.
//
// For example, with
//
//     tree(x) --> [x].                        depth(x, 0).
//     tree(t(A,B)) --> tree(A), tree(B).      depth(t(A,B), D) :- depth(A, X), depth(B, Y),
//                                                                 D is max(X,Y)+1.
//
// tree//1 on n tokens has a node for each span, and a hole for the tree. depth/2 is run once on
// each node, and leaves a version of it for each depth. So `tree(T), {depth(T, D), D =< 5}` takes
// polynomial time, where Prolog tries a Catalan number of trees.
//
// It applies to any program without constraints or setarg/3: it needs no analysis, and finds out
// what a goal needs by running it. It takes the grammars that the chart cannot, because a goal
// inspects a packed term or a cut follows a nonterminal, and the goals of packed_call/3. It is some
// ten times slower than the chart where both apply. docs/interpreter.md has traced examples.
//
// Each part uses only those above it. The last three are policy: they change the speed alone.
//
//     Search, SavedStates       the current state, branches and choice points
//     Unifier, Resolution       clauses
//     TableSpace, Answers       outcomes, results and completion
//     Builtins, HostGoals       built-in predicates
//     Keys, Tabling             calls of tables, and their evaluation
//     Residuals                 goals that a table leaves to its caller
//     LatticeReader             input with several paths
//     Phrases, GuardTabling     which calls are tabled
//     DemandPolicy              whether to split a node or to run goals on it
//
// This class holds the parts, and hands each step to one of them. Not thread-safe.
#pragma once

#include "goals/builtins.h"
#include "goals/demand_policy.h"
#include "goals/guard_tabling.h"
#include "goals/host_goals.h"
#include "goals/lattice_reader.h"
#include "goals/residuals.h"

namespace packsem::goals {

// A goal, with its terms on the heap.
struct Query {
  Predicate* predicate;
  Term arguments;        // a tuple
  Term wanted;           // whose values are the answer
  Term unread = Term();  // the variable that stands for the lattice, if that is the input
};

class Interpreter {
 public:
  Interpreter(Host& host, Heap& heap, GroundStore& store, const Input& input,
              const Options& options)
      : context_(host, heap, store, input, options) {}

  // Root 0 of the answer is what `wanted` is in the solutions, and the node is null if there is
  // none. With Options::defers_faults, root 2 is the number of a fault in the readings that end in
  // one.
  Answer solve(const Query& query);

  Context& context() { return context_; }
  const Fault& fault(Term number) const { return answers_.fault(number); }
  // The next solve() starts afresh, with that limit raised.
  void raise_limit(LimitTooLow::Limit limit);
  const LatticeReader::Report& report() const { return lattice_.report(); }
  // The table that was being evaluated when an exception came, or null.
  const Table* current_table() const { return search_.state().table; }

 private:
  void clear();
  Answer attempt(const Query& query);
  void run(Step step);
  Step run_goal(const Frame& frame);
  Step call(const Frame& frame);
  std::optional<Step> call_tabled(const Frame& frame);
  Step end_guard(const Frame& end);
  Step finish();
  Step backtrack();
  Step demand(Step step);
  Step demand_hole(Step step);
  Step run_on_node(uint32_t child, const Frame* end);

  Context context_;
  Search search_{context_};
  SavedStates saved_{context_, search_};
  TopSymbols symbols_;
  Unifier unifier_{search_, symbols_};
  Resolution resolution_{context_, search_, unifier_};
  Order order_{context_.store()};
  TableSpace tables_{context_};
  Answers answers_{context_, search_, tables_, order_};
  Keys keys_{context_, symbols_};
  Builtins builtins_{context_, search_, unifier_, resolution_, keys_};
  HostGoals host_goals_{context_, search_, resolution_, answers_};
  Tabling tabling_{context_, search_, tables_, keys_, answers_, saved_};
  Residuals residuals_{context_, search_, tables_, tabling_, answers_, saved_};
  LatticeReader lattice_{context_, search_};
  Phrases phrases_{context_};
  GuardTabling guards_{context_, search_, tables_, tabling_, answers_, order_, phrases_};
  DemandPolicy policy_{context_, search_.state(), symbols_, phrases_};
};

}  // namespace packsem::goals
