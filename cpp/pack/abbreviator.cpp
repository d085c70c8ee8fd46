#include "pack/abbreviator.h"

namespace packsem {
namespace {

constexpr uint32_t kSmallestLeaf = 8;  // cells

}  // namespace

const Block& Abbreviator::shorten(const Block& leaf) {
  if (leaf.size < kSmallestLeaf) return leaf;
  return *shortened_.find_or_insert(address_of(leaf.cells), [&] {
    const Heap::Scope scope(heap_);
    Term mother = Term::at(heap_.instantiate(leaf));
    Vector<Term> arguments;
    for (uint32_t i = 0; mother.tag() == kCompound && i < mother.arity(); ++i)
      arguments.push_back(abbreviate(mother.arg(i)));
    if (!arguments.empty()) mother = heap_.compound(mother.functor(), arguments.data());
    return blocks_.make(copy_block(freezer_.freeze_abbreviated({&mother, 1}), blocks_));
  });
}

Term Abbreviator::abbreviate(Term term) {
  if (term.tag() != kCompound) return term;
  terms_.assign(1, term);
  heap_.collect_variables(term, terms_);
  const Block meaning = freezer_.freeze(terms_);
  const size_t arity = terms_.size() - 1;
  if (arity == 0 || meaning.size - meaning.roots < 2 * arity) return term;
  return heap_.compound(heap_.add_abbreviation(copy_block(meaning, blocks_), arity), &terms_[1]);
}

}  // namespace packsem
