#include "grammar/rules.h"

#include <algorithm>

namespace packsem {

uint32_t add_copy(Rules& rules, uint32_t original) {
  const uint32_t copy = size32(rules.nonterminals);
  rules.nonterminals.push_back(Nonterminal(rules.nonterminals[original]));
  rules.nonterminals[copy].copy_of = original;
  for (uint32_t& index : rules.nonterminals[copy].rules) {
    Rule rule = rules.rules[index];
    rule.nonterminal = copy;
    rule.steps = rules.parts.copy(rule.steps.data(), rule.steps.size());
    index = size32(rules.rules);
    rules.rules.push_back(rule);
  }
  return copy;
}

Vector<Term> shared_variables(Span<const Term> before, Span<const Term> after, Heap& heap) {
  Vector<Term> shared;
  heap.collect_variables(before, shared);
  Vector<Term> later;
  heap.collect_variables(after, later);
  const Heap::Scope scope(heap);
  for (const Term variable : later) heap.bind(variable, Term());
  const auto is_local = [](Term variable) { return variable.resolved().is_variable(); };
  shared.erase(std::remove_if(shared.begin(), shared.end(), is_local), shared.end());
  return shared;
}

}  // namespace packsem
