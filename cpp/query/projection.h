// What the calls of an alternative must report for some wanted terms to get their values.
//
// A _projection_ of a call is its arguments, generalised so that most contexts share them, and the
// variables of those whose values matter. If the alternative is
//
//     Tree = s(L, R), np(L, Tags, Mid), vp(R, Mid, [])
//
// and only Tags is wanted, the projections are np(_, A, B) and vp(_, A, B), both reporting A and B.
// Readings of a call that report the same are then interchangeable. Not thread-safe.
#pragma once

#include <optional>

#include "query/linkage.h"

namespace packsem {

class Projector {
 public:
  struct Projection {
    Vector<Term> pattern;  // the arguments, then the variables to report
    Vector<Term> targets;  // the terms that those stand for in the alternative
  };

  Projector(const Environment& environment, Name top, Heap& heap)
      : environment_(environment), top_(top), heap_(heap) {}

  // The alternative has been applied. The result lasts until the next call.
  const std::array<Projection, 2>& project(const Alternative& alternative,
                                           const CallArguments& arguments, Span<const Term> wanted);

 private:
  // A subterm of an argument, which the pattern replaces by a variable.
  struct Part {
    size_t call;
    uint32_t argument;
    bool may_be_bound;  // by the call
    Term term;
    Term variable;
  };
  struct Occurrences {
    bool is_wanted = false;
    bool may_be_bound = false;
    uint32_t in_parts = 0;
  };

  bool decides_free_variables(const Alternative& alternative, const CallArguments& arguments);
  Term generalise(Part part, int depth);
  void drop_unused_parts(Span<const Term> wanted);
  void drop_unlinked_parts(const Alternative& alternative, const CallArguments& arguments);

  const Environment& environment_;
  Name top_;
  Heap& heap_;
  std::optional<Linkage> linkage_;  // once it is needed

  std::array<Projection, 2> projections_;
  Vector<Part> parts_;
  WordMap<Occurrences> occurrences_;
  Vector<Term> wanted_;  // variables
  Vector<Term> variables_;
};

}  // namespace packsem
