// The constraints of the AND-nodes into which a long rule is cut.
//
// If a(X,Z) --> b(X,Y), c(Y), d(Z) has many ways through its first two steps, those become a node
// of their own, the rule's beginning. Its semantics is tuple(X): the variables that the rest needs.
// Not thread-safe.
#pragma once

#include "forest/forest.h"
#include "grammar/rules.h"
#include "term/freezer.h"

namespace packsem {

class RulePieces {
 public:
  // Some steps of a rule. The first child is the beginning before them, if there is one.
  struct Piece {
    uint32_t from;
    const Block* constraint;
    Score score;
    uint32_t beginning;  // a number that is the same for all rules that begin alike
  };

  // With `tokens_are_children`, a ground terminal has a root in the constraint too.
  RulePieces(const Rules& rules, bool tokens_are_children, Heap& heap, Freezer& freezer,
             Forest& forest)
      : rules_(rules),
        tokens_are_children_(tokens_are_children),
        heap_(heap),
        freezer_(freezer),
        forest_(forest) {}

  const Piece* of(uint32_t index, uint32_t from, uint32_t to);
  // For a rule whose goals have made its head ground. Only the calls are left, to stand for their
  // derivations.
  const Piece* computed(const Piece& calls, const Rule& rule, Term head);

 private:
  uint32_t number_of(const Block& constraint);
  Block constraint_of(const Rule& rule, uint32_t from, uint32_t to);
  void append_terms(const Rule& rule, const Cell* cells, size_t from, size_t to,
                    Vector<Term>& terms) const;
  Term shared_across(const Rule& rule, const Cell* cells, uint32_t steps);

  const Rules& rules_;
  bool tokens_are_children_;
  Heap& heap_;
  Freezer& freezer_;
  Forest& forest_;
  Arena arena_;
  PairMap<const Piece*> pieces_;
  PairMap<const Piece*> computed_;
  Vector<const Block*> constraints_;
  HashTable<uint32_t> constraint_numbers_;
};

}  // namespace packsem
