#include "goals/top_symbols.h"

#include <algorithm>

namespace packsem::goals {
namespace {

constexpr size_t kMostSymbols = 64;

// The output of a child that a variable is, if any.
std::pair<const Node*, uint32_t> output_of(const Node::Alternative& alternative, Term variable) {
  for (uint32_t number = 0; number < alternative.children.size(); ++number) {
    const Node* child = alternative.children[number];
    const Term arguments = alternative.terms.root(1 + number);
    for (uint32_t i = 0; i < child->roles.size(); ++i) {
      if (child->roles[i] != Role::kInput && arguments.arg(i) == variable) return {child, i};
    }
  }
  return {};
}

}  // namespace

SymbolSetId TopSymbols::of(const Node& node, uint32_t parameter) {
  for (pending_.assign(1, {&node, parameter}); !pending_.empty();) {
    const Output output = pending_.back();
    const size_t waiting = pending_.size();
    if (known_.find({output.first->id, output.second}) != nullptr) {
      pending_.pop_back();
    } else if (!gather(output)) {
      pending_.resize(waiting);
      known_[{output.first->id, output.second}] = kAnyTerm;
    } else if (pending_.size() == waiting) {
      const Block* set = blocks_.intern({symbols_.data(), size32(symbols_), 0});
      known_[{output.first->id, output.second}] =
          ids_.find_or_insert(reinterpret_cast<uintptr_t>(set), [&] {
            sets_.push_back(set);
            return size32(sets_) - 1;
          });
    }
  }
  return *known_.find({node.id, parameter});
}

// Returns false if the output may be any term. Outputs that are not known yet become pending.
bool TopSymbols::gather(Output output) {
  symbols_.clear();
  Budget::tick(output.first->alternatives.size());
  for (const Node::Alternative& alternative : output.first->alternatives) {
    const Term value = alternative.terms.root(0).arg(output.second);
    if (!value.is_variable()) {
      symbols_.push_back(symbol_of(value));
      continue;
    }
    const Output source = output_of(alternative, value);
    if (source.first == nullptr) return false;
    const SymbolSetId* id = known_.find({source.first->id, source.second});
    if (id == nullptr) {
      pending_.push_back(source);
    } else if (*id == kAnyTerm) {
      return false;
    } else {
      symbols_.insert(symbols_.end(), sets_[*id]->cells, sets_[*id]->cells + sets_[*id]->size);
    }
  }
  std::sort(symbols_.begin(), symbols_.end());
  symbols_.erase(std::unique(symbols_.begin(), symbols_.end()), symbols_.end());
  return symbols_.size() <= kMostSymbols;
}

}  // namespace packsem::goals
