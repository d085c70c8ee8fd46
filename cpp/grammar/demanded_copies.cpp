#include "grammar/demanded_copies.h"

#include "grammar/demands.h"

namespace packsem {
namespace {

// Each round follows the demands one call deeper. Calls that are left share their callee.
constexpr int kMaxRounds = 64;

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

}  // namespace

void add_demanded_copies(Rules& rules) {
  const uint32_t originals = size32(rules.nonterminals);
  Vector<uint32_t> copy_of(originals, kNone);
  for (int round = 0; round < kMaxRounds; ++round) {
    Masks masks;
    const Vector<Step*> calls = find_demanding_calls(rules, masks, originals);
    if (calls.empty()) return;
    for (Step* call : calls) {
      if (call->symbol >= originals) continue;
      if (copy_of[call->symbol] == kNone) copy_of[call->symbol] = add_copy(rules, call->symbol);
      call->symbol = copy_of[call->symbol];
    }
  }
}

}  // namespace packsem
