// The semantics of single trees, one by one: what the packed results are compared with.
#pragma once

#include <optional>

#include "cpp/support/text.h"
#include "forest/forest.h"
#include "term/freezer.h"

namespace packsem::test {

struct Tree {
  Block terms;  // the semantics first; in an unfinished tree, the daughters follow
  Weight weight;
};
using Trees = std::vector<Tree>;

struct TooManyTrees {};

class TreeBuilder {
 public:
  explicit TreeBuilder(GroundStore& store) : freezer_(heap_, store) {}

  // Unifies the first open daughter of each mother with each child.
  Trees attach(const Trees& mothers, const Trees& children) {
    if (mothers.size() * children.size() > kMostTrees) throw TooManyTrees();
    Trees trees;
    for (const Tree& mother : mothers) {
      for (const Tree& child : children) {
        const Heap::Scope scope(heap_);
        const Cell* cells = heap_.instantiate(mother.terms);
        if (!heap_.unify(Term::at(cells + 1), Term::at(heap_.instantiate(child.terms)))) continue;
        std::vector<Term> roots = {Term::at(cells)};
        for (uint32_t i = 2; i < mother.terms.roots; ++i) roots.push_back(Term::at(cells + i));
        trees.push_back({keep(roots), mother.weight + child.weight});
      }
    }
    return trees;
  }

  Block block_of(const std::string& text) { return keep(read_terms(heap_, text)); }

 private:
  static constexpr size_t kMostTrees = 300;
  static constexpr size_t kMostCells = 400;

  Block keep(const std::vector<Term>& roots) {
    const Block block = freezer_.freeze(roots);
    if (block.size > kMostCells) throw TooManyTrees();
    return copy_block(block, arena_);
  }

  Heap heap_;
  Freezer freezer_;
  Arena arena_;
};

inline void append(Trees& trees, const Trees& more) {
  trees.insert(trees.end(), more.begin(), more.end());
}

inline Texts sorted_texts(const Trees& trees) {
  Texts texts;
  for (const Tree& tree : trees) texts.push_back(show(tree.terms.root(0)));
  return sorted(texts);
}

}  // namespace packsem::test
