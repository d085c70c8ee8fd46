// Goals that the host runs: built-ins without a model, foreign predicates and side effects.
//
// A goal demands what it needs of its arguments, and its solutions become facts. They are fetched
// one at a time, as Prolog would find them: retract/1 under once/1 removes one clause, and a goal
// with endlessly many solutions can be searched. A query therefore stays open while it may have
// more. If one is needed after it was closed, as by readings that a test has split off, the goal
// is run again. Not thread-safe.
#pragma once

#include "goals/answers.h"
#include "goals/resolution.h"

namespace packsem::goals {

// A goal that may have more solutions than have been fetched.
struct SolutionStream {
  const Predicate* predicate;
  Block request;  // the arguments and the goal
  bool is_open = true;
  bool is_cut = false;
};

class HostGoals {
 public:
  HostGoals(Context& context, Search& search, Resolution& resolution, Answers& answers)
      : context_(context), search_(search), resolution_(resolution), answers_(answers) {}
  ~HostGoals() { close_all(); }
  HostGoals(const HostGoals&) = delete;
  HostGoals& operator=(const HostGoals&) = delete;

  // The frame is the next goal, perhaps for its solutions from one on.
  Step call(const Frame& frame);
  // Closes the queries that the current state has opened since `oldest` was its latest.
  void cut(const Link<SolutionStream*>* oldest);
  void close_all() noexcept;

 private:
  struct OpenQuery {
    SolutionStream* stream;
    std::unique_ptr<HostQuery> query;
  };

  Step demand_needs(Term code);
  Step run(const Frame& frame);
  std::optional<Step> run_at_once(const Frame& frame, Term goal);
  void note_effects(const Predicate& predicate);
  void count_lone_reading();
  Clause* first_solution(const Frame& frame, Term goal);
  Step take(const Frame& frame, const Clause& fact);
  void fetch(Clause& fact);
  void reopen(SolutionStream& stream, uint32_t fetched);
  bool fill(Clause& fact, HostQuery& query);
  void add_unfetched(Clause& last, SolutionStream* stream);
  void close_latest() noexcept;

  Context& context_;
  Search& search_;
  Resolution& resolution_;
  Answers& answers_;
  Vector<OpenQuery> open_;
  BlockSet calls_;
  PairMap<Clause*> pure_solutions_;
  Arena parts_;
  Vector<Term> needed_;
  Vector<Term> parts_of_needed_;
};

}  // namespace packsem::goals
