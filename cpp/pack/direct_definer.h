// Defines the direct nodes of a forest (see roles.h), and gives the packed nodes that they call a
// definition of the same kind. All alternatives from one rule share a Remainder. Not thread-safe.
#pragma once

#include <exception>

#include "pack/definer.h"
#include "pack/schedule.h"

namespace packsem {

// A rule has failed after all, so the roles were wrong.
struct FailedAmongDirect : std::exception {
  const char* what() const noexcept override { return "a rule has failed among direct nodes"; }
};

class DirectDefiner {
 public:
  // Its parameters are the arguments of a term with this functor.
  struct Callee {
    Cell symbol = 0;
    Name name = kTrue;
    float readings = 0;
  };

  DirectDefiner(const Forest& forest, const Schedule& schedule, Heap& heap, Definer& definer,
                Vector<Definition>& definitions, Arena& parts)
      : forest_(forest),
        schedule_(schedule),
        heap_(heap),
        definer_(definer),
        definitions_(definitions),
        parts_(parts) {}

  Callee define_direct(uint32_t turn);
  // `semantics` and the at most two calls are the node's result.
  void define_packed(uint32_t turn, Term semantics, Span<const Call> calls, const Score& score);

 private:
  struct Wrapping {
    const Remainder* remainder = nullptr;
    Cell mother = 0;
    std::array<Cell, 2> daughters = {};
  };

  const Callee& callee_of(NodeId node) const { return callees_[schedule_.turn_of(node)]; }
  Wrapping wrapping_of(const Forest::Node& source, Span<const Callee* const> callees);
  const Remainder* remainder_of(Term mother, Span<const Call> calls, const Score& score);
  Callee define(uint32_t turn, Span<Alternative> alternatives, Cell symbol, float readings,
                bool may_fail);

  const Forest& forest_;
  const Schedule& schedule_;
  Heap& heap_;
  Definer& definer_;
  Vector<Definition>& definitions_;
  Arena& parts_;

  Vector<Callee> callees_;  // by turn
  bool any_may_fail_ = false;
  PairMap<Wrapping> wrappings_;  // by constraint and marks
  Span<bool> all_decided_;
  Vector<Term> arguments_;
};

}  // namespace packsem
