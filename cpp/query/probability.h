// Sums of exp(weight) over readings, and drawing a reading in proportion to its own.
#pragma once

#include <cmath>
#include <limits>
#include <random>

#include "query/count.h"

namespace packsem {

// factor * exp(scale). The factor is 0 or at least 1, so nothing underflows, and a sum costs no
// logarithm.
struct Mass {
  Weight scale = -std::numeric_limits<Weight>::infinity();
  double factor = 0;

  bool is_zero() const { return factor == 0; }
  Weight logarithm() const { return is_zero() ? scale : scale + std::log(factor); }
  // `whole` is not zero.
  double share_of(const Mass& whole) const {
    return std::exp(scale - whole.scale) * factor / whole.factor;
  }
};

// A weight that is no number spreads to all that contains it.
struct Summing {
  using Value = Mass;
  static Mass zero() { return {}; }
  static Mass one() { return {0, 1}; }
  static Mass product(Weight weight, const Mass& left, const Mass& right) {
    const Weight scale = weight + left.scale + right.scale;
    return {scale, scale == Mass().scale ? 0 : left.factor * right.factor};
  }
  static void add(Mass& sum, Weight weight, const Mass& left, const Mass& right) {
    constexpr double kLargestFactor = 1e50;
    const Mass term = product(weight, left, right);
    if (term.is_zero()) return;
    if (term.scale <= sum.scale) {
      sum.factor += term.factor * std::exp(term.scale - sum.scale);
    } else {
      sum = {term.scale, term.factor + sum.factor * std::exp(sum.scale - term.scale)};
    }
    if (sum.factor > kLargestFactor) sum = {sum.logarithm(), 1};
  }
};

using Masses = Inside<Summing>;

// A root whose readings count several times each, because a waiting goal has several solutions.
struct RepeatedRoot {
  NodeId node;
  double repeats;  // at least 1

  Mass mass(const Masses& masses) const { return Summing::product(0, masses[node], {0, repeats}); }
};
Mass total_mass(const Masses& masses, Span<const RepeatedRoot> roots);

// A reading of a node whose mass is not zero.
Path draw_reading(const ReadingGraph& graph, const Masses& masses, NodeId top,
                  std::mt19937_64& random);

// Draws a number below `count` in proportion to mass_of(number). `whole` is their sum, not zero.
template <class MassOf>
uint32_t draw(uint32_t count, const MassOf& mass_of, const Mass& whole, std::mt19937_64& random) {
  // The standard fixes the generator's numbers, but not those of its distributions.
  double left = std::ldexp(static_cast<double>(random() >> 11U), -53);
  uint32_t drawn = 0;
  for (uint32_t number = 0; number < count && left >= 0; ++number) {
    const double share = mass_of(number).share_of(whole);
    if (share == 0) continue;
    drawn = number;
    left -= share;
  }
  return drawn;
}

}  // namespace packsem
