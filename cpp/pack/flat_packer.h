// The paper's AND and OR steps on flat terms.
//
// Where rules join long lists and the alternatives differ in a few variables, as attachments do,
// an alternative then costs a copy and a comparison of plain memory, and no work for each symbol or
// variable. Any other node is declined, and left to the general steps. Not thread-safe.
#pragma once

#include "flat/flat_general.h"
#include "flat/splicer.h"
#include "pack/abbreviator.h"
#include "pack/definer.h"
#include "pack/result.h"
#include "pack/schedule.h"

namespace packsem {

class FlatPacker {
 public:
  FlatPacker(const Forest& forest, const Schedule& schedule, Vector<Result>& results, Heap& heap,
             GroundStore& store, Abbreviator& abbreviator, Definer& definer,
             const Vector<Definition>& definitions, Arena& parts, uint32_t long_term)
      : forest_(forest),
        schedule_(schedule),
        results_(results),
        heap_(heap),
        store_(store),
        abbreviator_(abbreviator),
        definer_(definer),
        definitions_(definitions),
        parts_(parts),
        skeleton_maker_(long_term) {}

  // False if it leaves the turn's result to the caller.
  bool pack(uint32_t turn);
  size_t alternatives() const { return packed_; }

  // Gives a result that has a skeleton its cells.
  static void add_cells(Result& result);

 private:
  struct Callee {
    Name name;
    uint32_t part;
  };

  bool conjoin(NodeId top, bool is_alternative);
  bool pack_and(NodeId node, Result& result);
  bool pack_or(Span<const NodeId> children, Result& result);
  bool add_alternative(NodeId child);
  void add_skeleton(Result& result);
  void store(Result& result, Symbols symbols, const VariableNumbers& numbering,
             Span<const Term> arguments);
  static void unflatten(Result& result, Symbols symbols, Span<const Term> arguments);

  const Forest& forest_;
  const Schedule& schedule_;
  Vector<Result>& results_;
  Heap& heap_;
  GroundStore& store_;
  Abbreviator& abbreviator_;
  Definer& definer_;
  const Vector<Definition>& definitions_;
  Arena& parts_;
  SkeletonMaker skeleton_maker_;
  Splicer splicer_{heap_};
  FlatGeneral general_;

  // In alternatives.
  size_t packed_ = 0;
  size_t declined_ = 0;
  size_t wasted_ = 0;

  // Of the last conjunction.
  Score score_;
  Buffer<Callee> callees_;

  Buffer<NodeId> pending_;
  Buffer<Splicer::Row> rows_;
  std::array<Buffer<Run>, 2> runs_;
  VariableNumbers numbering_;
  Vector<Term> arguments_;  // as for a Skeleton
  Buffer<Term> constants_;
};

}  // namespace packsem
