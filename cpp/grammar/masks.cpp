#include "grammar/masks.h"

#include <algorithm>
#include <array>

namespace packsem {
namespace {

bool by_functor(const Masks::Case& a, const Masks::Case& b) {
  return a.functor.cell() < b.functor.cell();
}

bool same_case(const Masks::Case& a, const Masks::Case& b) {
  return a.functor == b.functor &&
         std::equal(a.arguments.begin(), a.arguments.end(), b.arguments.begin());
}

}  // namespace

Masks::Masks() : nodes_{{kNothing, 0, {}}, {kAll, 0, {}}, {kAll, 0, {}}} {}

Mask Masks::make(Mask other, Vector<Case> cases) {
  const auto adds_nothing = [&](const Case& one) {
    return std::all_of(one.arguments.begin(), one.arguments.end(),
                       [&](Mask mask) { return mask == other; });
  };
  cases.erase(std::remove_if(cases.begin(), cases.end(), adds_nothing), cases.end());
  std::sort(cases.begin(), cases.end(), by_functor);
  const auto same = [&](Mask known) {
    const Node& node = nodes_[known];
    return node.other == other &&
           std::equal(cases.begin(), cases.end(), node.cases.begin(), node.cases.end(), same_case);
  };
  if (same(kAll)) return kAll;
  uint64_t hash = other;
  uint32_t below = height(other);
  for (const Case& one : cases) {
    hash =
        mix(mix(hash, one.functor.cell()), hash_words(one.arguments.data(), one.arguments.size()));
    for (const Mask mask : one.arguments) below = std::max(below, height(mask));
  }
  if (below >= kMaxHeight) return kAll;
  return index_.find_or_insert(hash, same, [&] {
    for (Case& one : cases) one.arguments = parts_.copy(one.arguments.data(), one.arguments.size());
    nodes_.push_back({other, below + 1, parts_.copy(cases)});
    return size32(nodes_) - 1;
  });
}

Mask Masks::depth(uint32_t symbols) {
  Mask mask = kNothing;
  for (uint32_t i = 0; i < symbols; ++i) mask = make(mask, {});
  return mask;
}

const Mask* Masks::arguments(Mask mask, Functor functor) const {
  const Span<const Case> cases = nodes_[mask].cases;
  const Case* found = std::lower_bound(cases.begin(), cases.end(), Case{functor, {}}, by_functor);
  return found != cases.end() && found->functor == functor ? found->arguments.data() : nullptr;
}

Mask Masks::join(Mask a, Mask b) {  // NOLINT(misc-no-recursion): at most kMaxHeight deep
  if (a > b) std::swap(a, b);
  if (a == kNothing || a == b) return b;
  if (a == kAll) return kAll;
  if (const Mask* known = joins_.find({a, b})) return *known;
  Budget::tick();
  Vector<Case> cases;
  std::set_union(nodes_[a].cases.begin(), nodes_[a].cases.end(), nodes_[b].cases.begin(),
                 nodes_[b].cases.end(), std::back_inserter(cases), by_functor);
  Arena scratch;
  for (Case& one : cases) {
    Mask* joined = scratch.allocate<Mask>(one.functor.arity());
    for (uint32_t i = 0; i < one.functor.arity(); ++i) {
      joined[i] = join(argument(a, one.functor, i), argument(b, one.functor, i));
    }
    one.arguments = {joined, one.functor.arity()};
  }
  const Mask joined = make(join(other(a), other(b)), std::move(cases));
  joins_[{a, b}] = joined;
  return joined;
}

}  // namespace packsem
