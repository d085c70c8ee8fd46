#include "grammar/demanded_copies.h"

#include "grammar/demands.h"

namespace packsem {
namespace {

// Each round follows the demands one call deeper. Calls that are left share their callee.
constexpr int kMaxRounds = 64;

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
