// The steps of the paper's algorithm that a forest (pack.h) and a row of solutions
// (solution_packer.h) both need, and the environment that they write. Not thread-safe.
#pragma once

#include "pack/definer.h"
#include "pack/pack.h"
#include "pack/result.h"
#include "term/anti_unifier.h"

namespace packsem {

class PackerBase {
 protected:
  explicit PackerBase(std::shared_ptr<GroundStore> store) : store_(std::move(store)) {}

  // Adds an alternative to disjunction_, for one of the terms that anti_unifier_ has generalised.
  void add_column(const Generalisation& general, size_t column, Span<const Call> calls,
                  const Score& score, NodeId origin);
  // Finishes disjunction_. The result has GEN, and after it the arguments of the new name.
  Result store_general(const Generalisation& general);
  // Returns SEM[root] ∧ D[root] ∧ ENV, given at most two calls. D[root] is a name even if there is
  // no choice, and its parameters are the variables that it shares with SEM[root].
  Packed finish_root(Term semantics, Span<const Call> calls, const Score& score);

  // NOLINTBEGIN(*-non-private-member-variables-in-classes)
  std::shared_ptr<GroundStore> store_;
  Vector<Definition> definitions_;
  std::shared_ptr<Arena> parts_ = std::make_shared<Arena>();
  Heap heap_;
  Freezer freezer_{heap_, *store_};
  AntiUnifier anti_unifier_{heap_, *store_};
  Definer disjunction_{heap_, freezer_, definitions_, *parts_};
  Definer conjunction_{heap_, freezer_, definitions_, *parts_};
  Vector<Term> terms_;
  Vector<Term> variables_;
  // NOLINTEND(*-non-private-member-variables-in-classes)
};

}  // namespace packsem
