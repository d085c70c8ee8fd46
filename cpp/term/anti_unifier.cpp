#include "term/anti_unifier.h"

#include <algorithm>

namespace packsem {

Term AntiUnifier::generalise(Span<const Term> terms) {
  width_ = terms.size();
  columns_.clear();
  frames_.clear();
  differences_.clear();
  canonical_of_.clear();
  canonical_by_parts_.clear();

  Term* column = heap_.arena().allocate<Term>(width_);
  std::transform(terms.begin(), terms.end(), column, [](Term term) { return term.resolved(); });
  const Term general = visit(column);
  while (!frames_.empty()) {
    const Frame frame = frames_.back();
    if (++frames_.back().next == frame.general.arity()) frames_.pop_back();
    Budget::tick(width_);
    for (size_t i = 0; i < width_; ++i) column[i] = frame.terms[i].arg(frame.next);
    visit(column).store_in(frame.general.cell() + 1 + frame.next);
  }
  return general;
}

// The generalisation of a column. The arguments of a new compound are left to frames_.
Term AntiUnifier::visit(Term* column) {
  Term* const end = column + width_;
  const auto all_equal = [&] { return std::equal(column + 1, end, column); };
  if (all_equal()) return column[0];
  const bool same_functor = std::all_of(column, end, [&](Term term) {
    return term.is_compound() && term.functor() == column[0].functor();
  });
  if (!same_functor)
    std::transform(column, end, column, [&](Term term) { return canonical(term); });

  uint64_t hash = 0;
  for (size_t i = 0; i < width_; ++i) hash = mix(hash, column[i].bits());
  const auto same = [&](const Column& known) { return std::equal(column, end, known.terms); };
  const auto first_visit = [&]() -> Column {
    const Term* terms = heap_.arena().copy(column, width_).data();
    if (!same_functor) {
      differences_.push_back({heap_.variable(), terms});
      return {terms, differences_.back().variable};
    }
    const Term general = heap_.compound(column[0].functor());
    if (general.arity() > 0) frames_.push_back({terms, general, 0});
    return {terms, general};
  };
  return columns_.find_or_insert(hash, same, first_visit).general;
}

// One representative for all the terms that are identical to this one.
Term AntiUnifier::canonical(Term term) {
  if (term.tag() != kCompound) return term;
  // A compound is entered with itself as its representative, which a cycle then meets.
  // A nothing on the stack says that the arguments of the compound below it are done.
  unfinished_.assign(1, term);
  while (!unfinished_.empty()) {
    Budget::tick();
    const Term top = pop(unfinished_);
    if (!top.is_nothing()) {
      if (canonical_of_.find(top.bits()) != nullptr) continue;
      canonical_of_[top.bits()] = top;
      unfinished_.insert(unfinished_.end(), {top, Term()});
      for (uint32_t i = 0; i < top.arity(); ++i) {
        if (top.arg(i).tag() == kCompound) unfinished_.push_back(top.arg(i));
      }
      continue;
    }
    const Term compound = pop(unfinished_);
    parts_.assign(1, compound.functor().cell());
    bool ground = true;
    for (uint32_t i = 0; i < compound.arity(); ++i) {
      Term part = compound.arg(i);
      if (part.tag() == kCompound) part = canonical_of_[part.bits()];
      ground = ground && part.is_interned();
      parts_.push_back(part.bits());
    }
    const auto same = [&](const auto& known) {
      return known.first[0] == parts_[0] && std::equal(parts_.begin(), parts_.end(), known.first);
    };
    const auto first = [&] { return std::pair(heap_.arena().copy(parts_).data(), compound); };
    canonical_of_[compound.bits()] =
        ground ? store_.intern(parts_.data())
               : canonical_by_parts_
                     .find_or_insert(hash_words(parts_.data(), parts_.size()), same, first)
                     .second;
  }
  return canonical_of_[term.bits()];
}

}  // namespace packsem
