// What to do when a goal demands a hole. Every choice gives the same readings: this is a matter of
// speed alone, and with Options::always_splits none of it is used.
//
// A split goes on with one set of readings for each top symbol of the hole. That suits a test, but
// a recursion would split again at each level, until every reading is on its own. So a recursion is
// run on the hole's node instead: once for each alternative, and once for each node below. The
// policy tells the two apart, and decides which goals go along. They are rules of thumb, and
// tests/prolog/scale/test_term_searches.pl has a case for each. Not thread-safe.
#pragma once

#include "goals/phrases.h"

namespace packsem::goals {

class DemandPolicy {
 public:
  struct Decision {
    bool splits = true;
    // Otherwise: where to go back to first, if anywhere, and the frame after the last goal to run.
    const ChoicePoint* restart = nullptr;
    const Frame* end = nullptr;
  };

  DemandPolicy(Context& context, const State& state, TopSymbols& symbols, Phrases& phrases)
      : heap_(context.heap), state_(state), symbols_(symbols), phrases_(phrases) {}

  // The hole that a call is going to recurse into, or nothing. Taking it up before any clause is
  // chosen gives the table on its node the smallest key.
  Term hole_to_descend(const Frame& call);
  // For a step of kind kDemand or kDescend.
  Decision decide(Step step);

 private:
  // Goals to run on a node, and how many of its holes they walk.
  struct Reach {
    const Frame* end = nullptr;
    size_t holes = 0;
  };
  // The outermost call of a recursion that has left goals waiting, and how many holes those have.
  struct WayBack {
    const Frame* call = nullptr;
    size_t holes = 0;
  };
  struct Part {
    Term term;
    uint32_t depth;
  };

  Decision run_waiting_goals(const ChoicePoint* restart, uint32_t child);
  WayBack way_back_through_guards(uint32_t child);
  // Adds the holes that have just been found to those that are walked.
  bool walks_new_holes();
  Reach reach(const Frame* first, Term hole, bool is_walked);
  bool ends_reach(const Frame* frame, const Frame* first);
  const Frame* end_with_rest_of_clause(const Frame* first, const Frame* last_walk, const Frame* end,
                                       bool joins_two, uint32_t child);
  bool find_own_holes(const Frame& frame, uint32_t arguments, uint32_t child);
  Term deep_hole_within(Term term);
  void learn_descent(Term hole);
  bool has_come_out_of(Term hole, const Frame& call, uint32_t argument, uint32_t levels_up);

  Heap& heap_;
  const State& state_;
  TopSymbols& symbols_;
  Phrases& phrases_;

  // What find_own_holes() has found, and in which arguments.
  Vector<Term> own_holes_;
  Vector<Term> searched_;
  WordMap<bool> is_walked_;    // by the goals of a reach
  WordMap<uint32_t> repeats_;  // by predicate
  Vector<Part> parts_;
  Vector<Term> variables_;
};

}  // namespace packsem::goals
