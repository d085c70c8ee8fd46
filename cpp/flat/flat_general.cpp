#include "flat/flat_general.h"

#include <algorithm>
#include <cstring>

namespace packsem {
namespace {

constexpr uint32_t kManyDifferences = 64;

void copy_to(Buffer<Cell>& buffer, Symbols symbols) {
  buffer.clear();
  buffer.make_room(symbols.size());
  std::copy(symbols.begin(), symbols.end(), buffer.extend(symbols.size()));
}

// Do two different symbols generalise to a variable?
bool are_unlike_leaves(Cell a, Cell b) {
  if (tag_of(a) == kFunctor || tag_of(b) == kFunctor) return false;
  return tag_of(a) != kGround || tag_of(b) != kGround || Term(a).functor() != Term(b).functor();
}

// The nearest earlier position that holds the same variable or constant, or kNone.
uint32_t previous(Symbols symbols, uint32_t position) {
  const Cell symbol = symbols[position];
  if (is_variable(symbol)) return symbol == 0 ? kNone : position - distance_in(symbol);
  while (position-- > 0 && symbols[position] != symbol) continue;
  return position;
}

uint32_t previous_in_both(Symbols a, Symbols b, uint32_t position) {
  uint32_t in_a = previous(a, position);
  uint32_t in_b = previous(b, position);
  while (in_a != in_b) {
    if (in_a == kNone || in_b == kNone) return kNone;
    in_a > in_b ? in_a = previous(a, in_a) : in_b = previous(b, in_b);
  }
  return in_a;
}

}  // namespace

void FlatGeneral::assign(Symbols term) { copy_to(symbols_, term); }

// memcmp is the quickest, but does not say where.
inline uint32_t FlatGeneral::next_difference(Symbols term, uint32_t position) const {
  constexpr size_t kStride = 32;
  const Cell* a = symbols_.begin() + position;
  const Cell* b = term.begin() + position;
  for (size_t stride = kStride;; a += stride, b += stride) {
    stride = std::min<size_t>(kStride, term.end() - b);
    if (stride == 0) return size32(term);
    if (std::memcmp(a, b, stride * sizeof(Cell)) != 0) break;
  }
  while (*a == *b) ++a, ++b;
  return static_cast<uint32_t>(b - term.begin());
}

bool FlatGeneral::widen(Symbols term) {
  if (term.size() != symbols_.size()) return false;
  copy_to(wider_, symbols_);
  uint32_t differences = 0;
  for (uint32_t position = 0; (position = next_difference(term, position)) < term.size();
       ++position) {
    if (++differences > kManyDifferences || !are_unlike_leaves(symbols_[position], term[position]))
      return false;
    wider_[position] = occurrence(position, previous_in_both(symbols_, term, position));
  }
  std::swap(symbols_, wider_);
  numbering_.number(symbols_);
  return true;
}

// What the term that is being matched has at a position that is done.
inline Term FlatGeneral::value_at(uint32_t position) const {
  const uint32_t variable = numbering_.at[position];
  const Binding* found =
      std::partition_point(bindings_.begin(), bindings_.end(),
                           [&](const Binding& binding) { return binding.variable < variable; });
  return found != bindings_.end() && found->variable == variable ? found->value
                                                                 : Term::label(variable);
}

bool FlatGeneral::match(Symbols term) {
  if (term.size() != symbols_.size()) return false;
  bindings_.clear();
  for (uint32_t position = 0; (position = next_difference(term, position)) < term.size();
       ++position) {
    const Cell symbol = term[position];
    if (!is_variable(symbols_[position]) || symbol == 0 || tag_of(symbol) == kFunctor) return false;
    const Term value =
        is_variable(symbol) ? value_at(position - distance_in(symbol)) : Term(symbol);
    if (symbols_[position] == 0) {
      bindings_.push_back({numbering_.at[position], value});
    } else if (value != value_at(position)) {
      return false;
    }
  }
  return true;
}

}  // namespace packsem
