#include "pack/roles.h"

#include <algorithm>

namespace packsem {
namespace {

// How far the search for a clash goes.
constexpr size_t kMostSteps = 64;

}  // namespace

Roles::Roles(const Forest& forest, bool finds_direct) : forest_(forest) {
  if (!finds_direct) return;
  roles_.resize(forest.size());
  roles_[forest.root()] = kRead | kShown;
  for (NodeId node = forest.size(); node-- > 0;) {
    const uint8_t role = roles_[node];
    if (role == 0) continue;
    Budget::tick(1 + forest[node].child_count);
    if ((role & (kShown | kAlternative)) == 0 && make_direct(node)) continue;
    const bool is_or = forest[node].is_or();
    const bool is_shown = (role & kShown) != 0;
    const bool hides = is_or ? !is_shown || hides_its_daughters(node) : !is_shown && wraps(node);
    for (const NodeId child : forest.children(node)) {
      const bool is_hidden = hides && (!is_or || !is_shown || wraps(child));
      roles_[child] |= kRead | (is_or ? kAlternative : 0) | (is_hidden ? 0 : kShown);
    }
  }
}

inline bool Roles::wraps(NodeId node) {
  const Block* constraint = forest_[node].constraint;
  const uint32_t daughters = forest_[node].child_count;
  if (constraint == nullptr || daughters > 2) return false;
  if (daughters == 0) return !constraint->root(0).is_variable();
  if (constraint != last_asked_.first) {
    last_asked_ = {constraint, wraps_.find_or_insert(reinterpret_cast<uintptr_t>(constraint), [&] {
                     return !constraint->root(0).is_variable() &&
                            takes_any_daughters(*constraint, daughters);
                   })};
  }
  return last_asked_.second;
}

bool Roles::make_direct(NodeId node) {
  bool all_wrap = true;
  callees_.clear();
  forest_.for_each_row(node, [&](const Forest::Row& row) {
    all_wrap = all_wrap && (forest_[row.first].is_or() || wraps(row.first));
    callees_.push_back(row.callees);
  });
  if (!all_wrap) return false;
  uint8_t* const roles = roles_.data();
  for (const Span<const NodeId> callees : callees_) {
    for (const NodeId callee : callees) roles[callee] |= kCalled;
  }
  roles_[node] |= kDirect;
  has_direct_ = true;
  return true;
}

// Do the alternatives that wrap clash wherever a daughter comes in, and in a different way in each
// place? Then GEN has distinct variables there, whatever else is known of the daughters.
bool Roles::hides_its_daughters(NodeId node) {
  Vector<Vector<Part>> columns(1);
  for (const NodeId child : forest_.children(node)) {
    if (wraps(child)) columns[0].push_back({child, forest_[child].constraint->root(0)});
  }
  if (columns[0].size() < 2) return false;
  Vector<uint64_t> clashes;
  Vector<Cell> symbols;
  for (size_t steps = 0; !columns.empty(); ++steps) {
    const Vector<Part> column = pop(columns);
    Budget::tick(column.size());
    symbols.clear();
    for (const Part part : column) symbols.push_back(sample_symbol(part));
    if (steps == kMostSteps || std::count(symbols.begin(), symbols.end(), 0) > 0) return false;
    if (std::adjacent_find(symbols.begin(), symbols.end(), std::not_equal_to<>()) !=
        symbols.end()) {
      const uint64_t hash = hash_words(symbols.data(), symbols.size());
      if (std::count(clashes.begin(), clashes.end(), hash) > 0) return false;
      clashes.push_back(hash);
      continue;
    }
    if (std::any_of(column.begin(), column.end(), [](Part one) { return one.term.is_variable(); }))
      return false;
    if (column[0].term.arity() > kMostSteps) return false;
    for (uint32_t i = 0; i < column[0].term.arity(); ++i) {
      columns.push_back(column);
      for (Part& part : columns.back()) part.term = part.term.arg(i);
    }
  }
  return true;
}

// Its top symbol in the tree of all first alternatives, or 0 if that is not known.
Cell Roles::sample_symbol(Part part) {
  const auto source_of = [&](Part variable) -> Part {
    const Span<const NodeId> children = forest_.children(variable.node);
    for (uint32_t child = 0; child < children.size(); ++child) {
      const Term daughter = forest_[variable.node].constraint->root(1 + child);
      for (uint32_t i = 0; i < daughter.arity(); ++i) {
        if (daughter.arg(i) != variable.term) continue;
        NodeId first = children[child];
        for (size_t steps = 0; forest_[first].is_or(); ++steps) {
          if (steps == kMostSteps || forest_[first].child_count == 0) return {kNone, {}};
          first = forest_.children(first)[0];
        }
        const Term mother = forest_[first].constraint->root(0);
        if (symbol_of(mother) == symbol_of(daughter)) return {first, mother.arg(i)};
      }
    }
    return {kNone, {}};
  };
  for (size_t steps = 0; part.term.is_variable(); ++steps) {
    if (steps == kMostSteps || !wraps(part.node)) return 0;
    part = source_of(part);
    if (part.node == kNone) return 0;
  }
  return symbol_of(part.term);
}

}  // namespace packsem
