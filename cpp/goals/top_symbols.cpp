#include "goals/top_symbols.h"

namespace packsem::goals {

bool is_ground_in_all_readings(Term unknown, const State& state) {
  constexpr size_t kMostParts = 1000;
  Vector<Term> parts = {unknown};
  for (size_t next = 0; next < parts.size(); ++next) {
    const Term part = parts[next];
    if (is_free(part) || is_unread(part) || next == kMostParts) return false;
    if (is_abstracted(part) && !state.abstraction_of(part).is_ground) return false;
    for (uint32_t i = 0; part.tag() == kCompound && i < part.arity(); ++i)
      parts.push_back(part.arg(i));
    if (!is_hole(part)) continue;
    const Child& child = state.child_of(part);
    if (!child.node->is_closed) return false;
    for (uint32_t i = 0; i < child.arguments.arity(); ++i) {
      if (child.node->is_input(i)) parts.push_back(child.arguments.arg(i));
    }
  }
  return true;
}

SymbolSetId TopSymbols::of(Term unknown, const State& state) {
  if (is_abstracted(unknown)) return state.abstraction_of(unknown).symbols;
  if (!is_hole(unknown)) return kAnyTerm;
  const Child& child = state.child_of(unknown);
  return of({child.node, child.parameter_of(unknown)});
}

// The output of a child that a variable is, if any.
TopSymbols::Output TopSymbols::output_of(const Node::Alternative& alternative, Term variable) {
  for (uint32_t number = 0; number < alternative.children.size(); ++number) {
    const Node* child = alternative.children[number];
    const Term arguments = alternative.terms.root(1 + number);
    for (uint32_t i = 0; i < child->modes.size(); ++i) {
      if (!child->is_input(i) && arguments.arg(i) == variable) return {child, i};
    }
  }
  return {};
}

SymbolSetId TopSymbols::of(Output wanted) {
  for (pending_.assign(1, wanted); !pending_.empty();) {
    const Output output = pending_.back();
    const size_t waiting = pending_.size();
    if (known_.find(output.key()) != nullptr) {
      pending_.pop_back();
    } else if (!gather(output)) {
      pending_.resize(waiting);
      known_[output.key()] = kAnyTerm;
    } else if (pending_.size() == waiting) {
      const Block* symbols = intern_words(blocks_, symbols_);
      known_[output.key()] = ids_.find_or_insert(word_of(symbols), [&] {
        sets_.push_back(symbols);
        return size32(sets_);
      });
    }
  }
  return *known_.find(wanted.key());
}

// Returns false if the output may be any term. Outputs that are not known yet become pending.
bool TopSymbols::gather(Output output) {
  constexpr size_t kMostSymbols = 64;
  symbols_.clear();
  Budget::tick(output.node->alternatives.size());
  for (const Node::Alternative& alternative : output.node->alternatives) {
    const Term value = alternative.terms.root(0).arg(output.parameter);
    if (!value.is_variable()) {
      symbols_.push_back(symbol_of(value));
      continue;
    }
    const Output source = output_of(alternative, value);
    if (source.node == nullptr) return false;
    const SymbolSetId* id = known_.find(source.key());
    if (id == nullptr) {
      pending_.push_back(source);
    } else if (*id == kAnyTerm) {
      return false;
    } else {
      symbols_.insert(symbols_.end(), set(*id).cells, set(*id).cells + set(*id).size);
    }
  }
  std::sort(symbols_.begin(), symbols_.end());
  symbols_.erase(std::unique(symbols_.begin(), symbols_.end()), symbols_.end());
  return symbols_.size() <= kMostSymbols;
}

}  // namespace packsem::goals
