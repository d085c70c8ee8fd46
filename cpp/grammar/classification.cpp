#include "grammar/classification.h"

#include <algorithm>

namespace packsem {
namespace {

constexpr uint32_t kShallowDepth = 4;

}  // namespace

Classification::Classification(const Rules& rules, Level level)
    : features(find_features(rules, masks, level == Level::kFeatures ? 0 : kShallowDepth)),
      demands(find_demands(rules, masks)),
      keys(rules.nonterminals.size()),
      tracks_everything(level != Level::kFeatures && !rules.goals.empty()) {
  const Mask floor = level == Level::kWholeCalls ? Masks::kAll : Masks::kNothing;
  for (size_t nonterminal = 0; nonterminal < keys.size(); ++nonterminal) {
    Key& key = keys[nonterminal];
    const Vector<Demands::Argument>& demanded = demands.arguments[nonterminal];
    key.is_tracked =
        tracks_everything || std::any_of(demanded.begin(), demanded.end(), [](const auto& one) {
          return one.at_call.mask != Masks::kNothing || one.at_exit.mask != Masks::kNothing;
        });
    Vector<Mask> at_call;
    Vector<Mask> at_exit;
    Vector<Mask> of_phrase;
    for (uint32_t i = 0; i < demanded.size(); ++i) {
      const Feature& feature = features[nonterminal][i];
      key.has_growing_filter |= feature.has_growing_filter;
      const bool down = feature.is_passed_down || level != Level::kFeatures;
      const bool up = feature.is_passed_up || level != Level::kFeatures;
      const Mask call = masks.join(masks.join(floor, demanded[i].at_call.mask),
                                   down ? feature.mask : Masks::kNothing);
      const Mask exit = masks.join(masks.join(floor, demanded[i].at_exit.mask),
                                   up ? feature.mask : Masks::kNothing);
      if (!key.is_tracked && call == Masks::kNothing && exit == Masks::kNothing) continue;
      key.arguments.push_back(i);
      at_call.push_back(call);
      at_exit.push_back(exit);
      const bool is_passed = feature.is_passed_down || feature.is_passed_up;
      of_phrase.push_back(masks.join(masks.join(demanded[i].at_call.mask, demanded[i].at_exit.mask),
                                     is_passed ? feature.mask : Masks::kNothing));
    }
    const auto of_tuple = [&](const Vector<Mask>& parts) {
      const bool keeps_any = std::any_of(parts.begin(), parts.end(),
                                         [](Mask mask) { return mask != Masks::kNothing; });
      return keeps_any || key.is_tracked ? masks.compound(Functor::tuple(parts.size()), parts)
                                         : Masks::kNothing;
    };
    key.at_call = of_tuple(at_call);
    key.at_exit = of_tuple(at_exit);
    key.of_phrase = of_tuple(of_phrase);
    key.at_either = masks.join(key.at_call, key.at_exit);
  }
}

}  // namespace packsem
