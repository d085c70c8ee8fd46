#include "parse/lookahead.h"

#include <algorithm>
#include <memory>
#include <numeric>

namespace packsem {

void Lookahead::add_terminal(Term terminal, uint32_t test) {
  if (terminal.is_variable()) return add_implication(kAnyToken, test);
  const Cell symbol = terminal.is_interned() ? terminal.bits() : terminal.functor().cell();
  class_of_.find_or_insert(symbol, [&] { return &classes_.emplace_back(); })->tests.push_back(test);
}

void Lookahead::finish() {
  end_.tests = {follows(0)};
  impure_goal_.tests = {kImpureGoal};
  all_.assign(tests_ / 64 + 1, ~uint64_t{0});
  all_[0] &= ~(uint64_t{1} << kNever);
  std::sort(implications_.begin(), implications_.end());
  implications_.erase(std::unique(implications_.begin(), implications_.end()), implications_.end());
  first_implication_.assign(tests_ + 1, 0);
  for (const auto& [from, to] : implications_) ++first_implication_[from + 1];
  std::partial_sum(first_implication_.begin(), first_implication_.end(),
                   first_implication_.begin());
}

const Lookahead::TokenClass* Lookahead::find(Cell symbol) const {
  TokenClass* const* found = class_of_.find(symbol);
  return found == nullptr ? nullptr : *found;
}

Lookahead::Answers Lookahead::before(Term token) const {
  const TokenClass* by_functor = token.is_compound() ? find(token.functor().cell()) : nullptr;
  if (const TokenClass* exact = find(token.bits())) return answers(*exact, by_functor);
  return answers(by_functor != nullptr ? *by_functor : unknown_, nullptr);
}

Lookahead::Answers Lookahead::any_of(Span<const Answers> options, Arena& arena) const {
  const auto is_like_first = [&](Answers option) { return option.bits_ == options[0].bits_; };
  if (std::all_of(options.begin(), options.end(), is_like_first)) return options[0];
  const Span<uint64_t> bits = arena.copy(options[0].bits_, all_.size());
  for (const Answers option : options) {
    Budget::tick(1 + bits.size() / 64);
    for (size_t i = 0; i < bits.size(); ++i) bits[i] |= option.bits_[i];
  }
  return Answers(bits.data());
}

Lookahead::Answers Lookahead::answers(const TokenClass& tokens, const TokenClass* wider) const {
  const uint64_t* known = tokens.bits.load(std::memory_order_acquire);
  if (known != nullptr) return Answers(known);

  auto bits = std::make_unique<uint64_t[]>(tests_ / 64 + 1);  // NOLINT(modernize-avoid-c-arrays)
  Vector<uint32_t> pending = tokens.tests;
  pending.push_back(kAlways);
  if (&tokens != &end_ && &tokens != &impure_goal_) pending.push_back(kAnyToken);
  if (wider != nullptr) pending.insert(pending.end(), wider->tests.begin(), wider->tests.end());
  while (!pending.empty()) {
    Budget::tick();
    const uint32_t test = pop(pending);
    if (Answers(bits.get())[test]) continue;
    bits[test / 64] |= uint64_t{1} << (test % 64);
    for (uint32_t i = first_implication_[test]; i < first_implication_[test + 1]; ++i) {
      pending.push_back(implications_[i].second);
    }
  }
  // Another thread may have been quicker.
  const bool is_first =
      tokens.bits.compare_exchange_strong(known, bits.get(), std::memory_order_acq_rel);
  return Answers(is_first ? bits.release() : known);
}

}  // namespace packsem
