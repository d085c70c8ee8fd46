#include "flat/outline.h"

#include <algorithm>

namespace packsem {

std::unique_ptr<Outline> Outliner::outline(Symbols symbols, const VariableNumbers& numbering,
                                           Span<const uint32_t> arguments) {
  auto outline = std::make_unique<Outline>();
  outline->symbols.assign(symbols.begin(), symbols.end());
  head_.clear();
  last_in_head_.clear();
  links_.clear();
  number_in_head_.assign(numbering.variables(), kNone);
  for (uint32_t position = 0; position < symbols.size(); ++position) {
    if (head_.size() > kLongHead) return nullptr;
    if (const uint32_t end = end_of_body(symbols, numbering, position); end != position) {
      if (!add_body(*outline, numbering, {position, end, size32(links_)})) return nullptr;
      position = end;
    }
    is_variable(symbols[position]) ? add_variable(numbering.at[position])
                                   : head_.push_back(symbols[position]);
  }
  outline->head = heads_.intern({head_.data(), size32(head_), 0});
  outline->links.assign(links_.begin(), links_.end());
  add_arguments(*outline, numbering, arguments);
  return outline;
}

// The position itself if no body begins there.
uint32_t Outliner::end_of_body(Symbols symbols, const VariableNumbers& numbering,
                               uint32_t position) const {
  const Cell symbol = symbols[position];
  if (position == 0 || arity_of(symbol) == 0) return position;
  const uint32_t last_argument = skip_subterms(symbols, position + 1, arity_of(symbol) - 1);
  const auto is_abbreviation = [](Cell cell) {
    return tag_of(cell) == kFunctor && Functor(cell).is_abbreviation();
  };
  if (symbols[last_argument] != symbol && !is_abbreviation(symbol) &&
      !is_abbreviation(symbols[last_argument]))
    return position;
  const uint32_t end = skip_subterms(symbols, last_argument, 1);
  const bool is_open =
      is_variable(symbols[end - 1]) && (numbering.first[numbering.at[end - 1]] < position ||
                                        numbering.last[numbering.at[end - 1]] >= end);
  return is_open || end - position > long_term_ ? end - 1 : position;
}

bool Outliner::add_body(Outline& outline, const VariableNumbers& numbering, Outline::Body body) {
  const Symbols symbols = outline.symbols;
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
  const Span<Outline::Link> links(links_.data() + body.first_link, links_.size() - body.first_link);
  if (head_.size() + links.size() > kLongHead) return false;
  std::sort(links.begin(), links.end(),
            [](Outline::Link a, Outline::Link b) { return a.first < b.first; });
  head_.push_back(Functor(kFirstMarker + outline.bodies.size(), links.size() + 1).cell());
  for (const Outline::Link link : links) add_variable(numbering.at[body.begin + link.first]);
  outline.bodies.push_back(body);
  return true;
}

void Outliner::add_variable(uint32_t variable) {
  uint32_t& number = number_in_head_[variable];
  if (number == kNone) {
    number = size32(last_in_head_);
    last_in_head_.push_back(kNone);
  }
  const uint32_t position = size32(head_);
  head_.push_back(occurrence(position, std::exchange(last_in_head_[number], position)));
}

// In another term, a shared variable may be new where it enters a body, so a row ends there.
void Outliner::add_arguments(Outline& outline, const VariableNumbers& numbering,
                             Span<const uint32_t> arguments) {
  arguments_.clear();
  uint32_t next = kNone;
  uint32_t end_of_row = 0;
  for (const uint32_t variable : arguments) {
    const uint32_t position = numbering.first[variable];
    if (number_in_head_[variable] != kNone) {
      arguments_.push_back({variable, 1, kNone, number_in_head_[variable]});
      next = kNone;
      continue;
    }
    if (std::exchange(next, variable + 1) == variable && position < end_of_row) {
      ++arguments_.back().count;
      continue;
    }
    uint32_t number = 0;
    while (outline.bodies[number].end <= position) ++number;
    const Outline::Body& body = outline.bodies[number];
    const bool is_last = number + 1 == outline.bodies.size();
    end_of_row = body.end;
    for (uint32_t link = is_last ? size32(links_) : outline.bodies[number + 1].first_link;
         link-- > body.first_link && body.begin + links_[link].first > position;)
      end_of_row = body.begin + links_[link].first;
    arguments_.push_back({variable, 1, number, position - body.begin});
  }
  outline.arguments.assign(arguments_.begin(), arguments_.end());
}

}  // namespace packsem
