// Which nodes of a forest need the paper's algorithm.
//
// A rule that only wraps its daughters, as one that builds a parse tree does, cannot fail and adds
// nothing to what they share. If no mother can use what the readings of such a node have in common,
// the node is _direct_: its definition decides all arguments of its semantics, and is written
// without any copy or match. SEM of the root is the same as without this. Linear in the forest.
#pragma once

#include "base/hash_table.h"
#include "forest/forest.h"

namespace packsem {

// The functor, or else the constant.
inline Cell symbol_of(Term term) {
  return term.is_compound() ? term.functor().cell() : term.bits();
}

class Roles {
 public:
  // Without `finds_direct`, every node is packed.
  Roles(const Forest& forest, bool finds_direct);

  bool has_direct() const { return has_direct_; }
  bool is_direct(NodeId node) const { return has_direct_ && (roles_[node] & kDirect) != 0; }
  // By the paper's algorithm. An alternative of a direct OR-node may be neither.
  bool is_packed(NodeId node) const {
    return !has_direct_ || (roles_[node] != 0 && !is_direct(node));
  }
  // By a direct node, and by a packed one.
  bool is_called(NodeId node) const { return has_direct_ && (roles_[node] & kCalled) != 0; }
  bool is_read(NodeId node) const { return !has_direct_ || (roles_[node] & kRead) != 0; }

 private:
  enum Role : uint8_t {
    kCalled = 1,
    kRead = 2,
    kAlternative = 4,  // of a packed OR-node
    kShown = 8,        // what its readings have in common may matter above
    kDirect = 16,
  };
  // A part of the mother's term in an AND-node.
  struct Part {
    NodeId node;
    Term term;
  };

  bool wraps(NodeId node);
  bool make_direct(NodeId node);
  bool hides_its_daughters(NodeId node);
  Cell sample_symbol(Part part);

  const Forest& forest_;
  Vector<uint8_t> roles_;
  bool has_direct_ = false;
  Buffer<Span<const NodeId>> callees_;
  WordMap<bool> wraps_;
  std::pair<const Block*, bool> last_asked_ = {nullptr, false};
};

}  // namespace packsem
