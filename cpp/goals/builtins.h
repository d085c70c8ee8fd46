// The built-in predicates from which the models in prolog/packsem/goals/models.pl are made.
//
// Each demands all that it needs. It cannot rely on a test before it, since what that test has seen
// may have been packed into a hole again by the time it runs. Not thread-safe.
#pragma once

#include "goals/keys.h"
#include "goals/resolution.h"

namespace packsem::goals {

// Appends the elements of a list, and leaves in `list` what follows its cells.
Step elements_of(const Host& host, Term& list, Vector<Term>& elements);

class Builtins {
 public:
  Builtins(Context& context, Search& search, Unifier& unifier, Resolution& resolution, Keys& keys)
      : context_(context),
        host_(context.host),
        heap_(context.heap),
        search_(search),
        unifier_(unifier),
        resolution_(resolution),
        keys_(keys) {}

  // The frame is the next goal.
  Step run(const Frame& frame);

 private:
  Step succeed_if(bool holds, const Frame& frame) {
    return holds ? search_.proceed(frame) : Step::fail();
  }
  Step test_top(const Frame& frame, bool (*holds)(Term));
  Step test_identity(const Frame& frame);
  Step find_difference(const Frame& frame);
  Step test_list(const Frame& frame);
  Step test_linear(const Frame& frame);
  Step take_apart(const Frame& frame);
  Step build(const Frame& frame);
  Step copy_top(const Frame& frame);
  Step select_argument(const Frame& frame);
  Step copy(const Frame& frame);
  Step reverse(const Frame& frame);
  Step apply(const Frame& frame);
  Step run_by_id(const Frame& frame);
  Step call_named(const Frame& frame, Term id, Term arguments);
  Step postpone(const Frame& frame);
  Step choose(const Frame& frame);

  Context& context_;
  Host& host_;
  Heap& heap_;
  Search& search_;
  Unifier& unifier_;
  Resolution& resolution_;
  Keys& keys_;
  Vector<Term> terms_;
  Vector<Term> variables_;
};

}  // namespace packsem::goals
