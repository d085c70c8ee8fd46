#include "flat/skeleton.h"

#include <algorithm>

namespace packsem {

std::unique_ptr<Skeleton> SkeletonMaker::make(Symbols symbols, const VariableNumbers& numbering,
                                              Span<const Term> arguments) {
  auto skeleton = std::make_unique<Skeleton>();
  skeleton->symbols.assign(symbols.begin(), symbols.end());
  head_.clear();
  last_in_head_.clear();
  links_.clear();
  number_in_head_.assign(numbering.variables(), kNone);
  for (uint32_t position = 0; position < symbols.size(); ++position) {
    if (head_.size() > kLongHead) return nullptr;
    if (const uint32_t end = end_of_body(symbols, numbering, position); end != position) {
      if (!add_body(*skeleton, numbering, {position, end, size32(links_)})) return nullptr;
      position = end;
    }
    is_variable(symbols[position]) ? add_variable(numbering.at[position])
                                   : head_.push_back(symbols[position]);
  }
  skeleton->head = heads_.intern({head_.data(), size32(head_), 0});
  skeleton->links.assign(links_.begin(), links_.end());
  add_arguments(*skeleton, numbering, arguments);
  return skeleton;
}

// The position itself if no body begins there.
uint32_t SkeletonMaker::end_of_body(Symbols symbols, const VariableNumbers& numbering,
                                    uint32_t position) {
  const Cell symbol = symbols[position];
  if (position == 0 || arity_of(symbol) == 0) return position;
  const uint32_t last_argument = skip_subterms(symbols, position + 1, arity_of(symbol) - 1);
  const auto is_abbreviation = [](Cell cell) {
    return tag_of(cell) == kFunctor && Functor(cell).is_abbreviation();
  };
  if (symbols[last_argument] != symbol && symbol != open_chain_ && !is_abbreviation(symbol) &&
      !is_abbreviation(symbols[last_argument]))
    return position;
  const uint32_t end = skip_subterms(symbols, last_argument, 1);
  const bool is_open =
      is_variable(symbols[end - 1]) && (numbering.first[numbering.at[end - 1]] < position ||
                                        numbering.last[numbering.at[end - 1]] >= end);
  if (is_open && symbols[last_argument] == symbol) open_chain_ = symbol;
  return is_open || end - position > long_term_ ? end - 1 : position;
}

bool SkeletonMaker::add_body(Skeleton& skeleton, const VariableNumbers& numbering,
                             Skeleton::Body body) {
  const Symbols symbols = skeleton.symbols;
  for (uint32_t variable = 0; variable < numbering.variables(); ++variable) {
    uint32_t last = numbering.last[variable];
    if (last < body.end && numbering.first[variable] >= body.begin) continue;
    while (last >= body.end && symbols[last] != 0) last -= distance_in(symbols[last]);
    if (last < body.begin || last >= body.end) continue;
    uint32_t first = last;
    while (symbols[first] != 0 && distance_in(symbols[first]) <= first - body.begin)
      first -= distance_in(symbols[first]);
    links_.push_back({first - body.begin, last - body.begin});
  }
  const Span<Skeleton::Link> links(links_.data() + body.first_link,
                                   links_.size() - body.first_link);
  if (head_.size() + links.size() > kLongHead) return false;
  std::sort(links.begin(), links.end(),
            [](Skeleton::Link a, Skeleton::Link b) { return a.first < b.first; });
  head_.push_back(Functor(kFirstMarker + skeleton.bodies.size(), links.size() + 1).cell());
  for (const Skeleton::Link link : links) add_variable(numbering.at[body.begin + link.first]);
  skeleton.bodies.push_back(body);
  return true;
}

void SkeletonMaker::add_variable(uint32_t variable) {
  uint32_t& number = number_in_head_[variable];
  if (number == kNone) {
    number = size32(last_in_head_);
    last_in_head_.push_back(kNone);
  }
  const uint32_t position = size32(head_);
  head_.push_back(occurrence(position, std::exchange(last_in_head_[number], position)));
}

// In another term, a shared variable may be new where it enters a body, so a row ends there.
void SkeletonMaker::add_arguments(Skeleton& skeleton, const VariableNumbers& numbering,
                                  Span<const Term> arguments) {
  arguments_.clear();
  uint32_t next = kNone;
  uint32_t end_of_row = 0;
  for (const Term argument : arguments) {
    const auto variable = static_cast<uint32_t>(argument.value());
    if (argument.is_interned() || number_in_head_[variable] != kNone) {
      arguments_.push_back(
          {argument, 1, kNone, argument.is_interned() ? kNone : number_in_head_[variable]});
      next = kNone;
      continue;
    }
    const uint32_t position = numbering.first[variable];
    if (std::exchange(next, variable + 1) == variable && position < end_of_row) {
      ++arguments_.back().count;
      continue;
    }
    uint32_t number = 0;
    while (skeleton.bodies[number].end <= position) ++number;
    const Skeleton::Body& body = skeleton.bodies[number];
    const bool is_last = number + 1 == skeleton.bodies.size();
    end_of_row = body.end;
    for (uint32_t link = is_last ? size32(links_) : skeleton.bodies[number + 1].first_link;
         link-- > body.first_link && body.begin + links_[link].first > position;)
      end_of_row = body.begin + links_[link].first;
    arguments_.push_back({argument, 1, number, position - body.begin});
  }
  skeleton.arguments.assign(arguments_.begin(), arguments_.end());
}

}  // namespace packsem
