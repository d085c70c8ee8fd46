#include "pack/packer_base.h"

#include "pack/checker.h"

namespace packsem {

void PackerBase::add_column(const Generalisation& general, size_t column, Span<const Call> calls,
                            const Score& score, NodeId origin) {
  terms_.resize(general.variables.size());
  for (size_t i = 0; i < terms_.size(); ++i) terms_[i] = anti_unifier_.values(i)[column];
  disjunction_.add_alternative(terms_, calls, score, origin);
  Definer::unlabel(terms_);
}

Result PackerBase::store_general(const Generalisation& general) {
  Result result{{}, disjunction_.finish(), size32(general.cells)};
  result.cells.reserve(general.cells.size() + disjunction_.parameters().size());
  result.cells.assign(general.cells.begin(), general.cells.end());
  for (const uint32_t parameter : disjunction_.parameters())
    result.cells.push_back(offset_between(result.cells.size(), general.variables[parameter].cell));
  return result;
}

Packed PackerBase::finish_root(Term semantics, Span<const Call> calls, const Score& score) {
  variables_.clear();
  if (!calls.empty()) heap_.collect_variables(semantics, variables_);
  conjunction_.begin(size32(variables_));
  conjunction_.add_alternative(variables_, calls, score, kNone);
  Definer::unlabel(variables_);
  conjunction_.finish();
  assert(Checker(definitions_).all_are_sound());
  terms_.assign(1, semantics);
  for (const uint32_t parameter : conjunction_.parameters())
    terms_.push_back(variables_[parameter]);

  Packed packed{copy_block(freezer_.freeze(terms_), *parts_), std::make_shared<Environment>()};
  packed.has_every_tree = !definitions_.back().may_fail;
  packed.environment->definitions = std::move(definitions_);
  packed.environment->parts = parts_;
  packed.environment->store = store_;
  return packed;
}

}  // namespace packsem
