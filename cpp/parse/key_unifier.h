// The parser's work on arguments: from one key to the next. Not thread-safe.
//
// Each operation gives a list of keys, empty if unification fails. Only a frozen goal with several
// solutions makes it longer than one. The list lasts until the next operation.
#pragma once

#include "parse/abstractor.h"
#include "parse/chart.h"
#include "parse/goal_runner.h"

namespace packsem {

class KeyUnifier {
 public:
  using Keys = Span<const Key* const>;

  KeyUnifier(const Tables& tables, const ParseJob& job, Positions& positions, Heap& heap,
             GroundStore& store, GoalRunner& runner)
      : tables_(tables),
        is_prefix_(job.coverage == Coverage::kPrefix),
        most_solutions_(job.most_solutions),
        positions_(positions),
        heap_(heap),
        store_(store),
        runner_(runner) {}

  Heap& heap() { return heap_; }

  // `unknown` holds the variables that carry the caller's constraints.
  const Key* start_key(Term start, Term unknown, Term constraints);
  const Key* call_key(uint32_t rule, const Key& state, uint32_t callee);
  // For a call of which nothing is known.
  const Key* unknown_call_key(uint32_t callee);
  const Key* answer_key(uint32_t nonterminal, const Key* state);

  Keys enter(uint32_t rule, const Key* call);
  Keys scan(uint32_t rule, const Key& state, const Automaton::Arc& arc);
  // Reads the unknown token after a prefix, and keeps it in the state.
  Keys scan_next_token(uint32_t rule, const Key& state, uint32_t reader);
  Keys complete(uint32_t rule, const Key& state, uint32_t callee, const Key* answer);
  Keys accept(uint32_t rule, const Key& state, const chart::Solution& solution);
  // Steps over a goal, after which nothing is known of its variables.
  Keys postpone(uint32_t rule, const Key& state);

  // Completes the last call of a rule, and runs the pure semidet goals after it. See
  // computations.cpp.
  struct Computed {
    const Key* state;  // at the end of the rule; none if it fails or is not settled
    bool is_settled;
  };
  Computed compute(const Tables::Edge& edge, const Key& state, const Key* answer);
  // A computed state has the rule's own head, which may be more than the chart keeps.
  const Key* cut_down(uint32_t rule, const Key& computed);

  // Runs a goal once for each position and each variant of its arguments, and if it is impure, each
  // position where its rule began.
  Span<chart::Solution> solve(const Tables::Edge& edge, const Key& state, const chart::Item& item);

 private:
  struct GoalCall {
    uint32_t goal;
    Position origin;
    Position position;
    bool must_end;
    const Block* arguments;
    Span<chart::Solution> solutions;
  };

  void load(const Key& key);
  Term take_slot() { return pop(roots_); }
  Keys next_states(uint32_t rule, Term more_hidden = Term(), Term to_hide = Term());
  const Key* abstract(Span<Term> roots, Span<const Mask> masks);
  static bool has_its_inputs(const Goal& goal, Term variables);
  Span<chart::Solution> run(const GoalCall& call);
  Vector<GoalRunner::Solution> solutions_of(const GoalCall& call, const Cell* arguments);
  void check_constraints(const GoalRunner::Solution& solution) const;

  const Tables& tables_;
  bool is_prefix_;
  size_t most_solutions_;
  Positions& positions_;
  Heap& heap_;
  GroundStore& store_;
  GoalRunner& runner_;
  Freezer freezer_{heap_, store_};
  Abstractor abstractor_{heap_, tables_.classification.masks};

  KeySet keys_;
  BlockSet blocks_;
  HashTable<GoalCall> goal_calls_;
  Arena solutions_;
  Vector<Term> roots_;
  Vector<Term> scratch_;
  Vector<const Key*> results_;
};

}  // namespace packsem
