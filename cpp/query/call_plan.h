// Decides what the calls of an alternative must be told, and what they must report back.
//
// A call is free if it cannot fail and nobody looks at what it decides. The others are solved for
// a pattern, and answer only for the watched variables. The fewer of those, the fewer answers, so a
// call that reads a variable goes before the call that decides it: mostly the reader leaves it
// unbound, and the decider is then free.
#pragma once

#include <array>

#include "pack/environment.h"

namespace packsem {

// Lives on the heap.
struct CallPlan {
  size_t call = 0;
  // The arguments, then the variables to report. Empty for a free call.
  Span<const Term> pattern;
  // The terms that the reported values stand for.
  Span<const Term> reported;
};

class CallPlanner {
 public:
  CallPlanner(const Environment& environment, Heap& heap, bool all_patterns)
      : environment_(environment), heap_(heap), all_patterns_(all_patterns) {}

  CallPlan plan_first(const Alternative& alternative, const CallArguments& arguments,
                      Span<const Term> watched);
  CallPlan plan_last(const Alternative& alternative, const CallArguments& arguments,
                     Span<const Term> watched, size_t call);

 private:
  struct Roles {
    Term variable;
    bool watched = false;
    std::array<bool, 2> used = {};
    std::array<uint8_t, 2> decided = {};  // how often, up to 2
  };

  void begin(Span<const Term> watched);
  Roles& roles_of(Term variable);
  template <class Visit>
  void for_each_variable(Term term, const Visit& visit);
  void note_call(const Alternative& alternative, const CallArguments& arguments, size_t call);
  bool is_constrained(size_t call) const;
  Term withhold(Term term, size_t call);
  CallPlan plan(const Alternative& alternative, Span<const Term> arguments, size_t call);

  const Environment& environment_;
  Heap& heap_;
  bool all_patterns_;

  Vector<Roles> roles_;
  WordMap<uint32_t> index_of_;
  std::array<bool, 2> may_clash_ = {};
  bool only_aliases_ = true;  // the calls just equate variables that nobody watches
  Vector<Term> variables_;
  Vector<Term> pattern_;
  Vector<Term> withheld_;
  Vector<Term> reported_;
};

}  // namespace packsem
