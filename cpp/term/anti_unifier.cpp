#include "term/anti_unifier.h"

#include <algorithm>
#include <array>

namespace packsem {
namespace {

constexpr size_t kFewComparisons = 32;

template <size_t kWidth, class Test>
bool holds_for_others(const Term* column, size_t width, const Test& test) {
  return kWidth == 2 ? test(column[1]) : std::all_of(column + 1, column + width, test);
}

// The number of an equal column, or else the number that this one gets.
template <size_t kWidth>
inline uint32_t number_of(HashTable<uint32_t>& table, const Buffer<Term>& columns, uint32_t count,
                          Span<const Term> column) {
  const size_t width = kWidth == 0 ? column.size() : kWidth;
  uint64_t hash = column[0].bits() * 0x10001U;
  for (size_t i = 1; i < width; ++i) hash = mix(hash, column[i].bits());
  const auto same = [&](uint32_t known) {
    return std::equal(column.begin(), column.begin() + width, &columns[known * width],
                      std::equal_to<>());
  };
  return table.find_or_insert(hash, same, [&] { return count; });
}

}  // namespace

const Generalisation& AntiUnifier::generalise(Span<const Term> terms) {
  assert(!terms.empty());
  width_ = terms.size();
  general_.cells.clear();
  general_.cells.push_back(0);
  general_.compounds.clear();
  general_.variables.clear();
  general_.repeated_compounds.clear();
  general_.repeated_variables.clear();
  general_.constants.clear();
  comparisons_ = 0;
  known_by_top_.clear();
  values_.clear();
  sources_.clear();
  known_variables_.clear();
  known_compounds_.clear();
  cell_of_known_compound_.clear();
  visits_.clear();
  meaning_of_.clear();
  canonical_of_.clear();
  canonical_by_parts_.clear();
  // A width that is known at compile time unrolls the loops; 0 stands for any other.
  width_ == 2 ? run<2>(terms) : run<0>(terms);
  return general_;
}

template <size_t kWidth>
void AntiUnifier::run(Span<const Term> terms) {
  const size_t width = kWidth == 0 ? width_ : kWidth;
  std::array<Term, 2 * kWidth> fixed;
  Term* const column = kWidth == 0 ? heap_.arena().allocate<Term>(2 * width) : fixed.data();
  Term* const parents = column + width;
  for (size_t i = 0; i < width; ++i) parents[i] = heap_.tuple({terms[i]});

  uint32_t cell = 0;
  for (uint32_t compound = 0, arity = 1;; ++compound, ++cell) {
    for (uint32_t argument = 1; argument <= arity; ++argument, ++cell) {
      for (size_t i = 0; i < width; ++i) column[i] = Term::at(parents[i].cell() + argument);
      const auto is_first = [&](Term term) { return term == column[0]; };
      const auto has_its_functor = [&](Term term) {
        return term.is_compound() && term.functor() == column[0].functor();
      };
      const auto agrees = [&] {
        return column[0].is_compound() && holds_for_others<kWidth>(column, width, has_its_functor);
      };
      if (column[0].is_interned() && holds_for_others<kWidth>(column, width, is_first)) {
        general_.cells[cell] = column[0].bits();
        general_.constants.push_back({{compound, argument}, column[0].bits()});
      } else if (agrees() || (column[0].is_compound() && spell_out(column) && agrees())) {
        add_compound<kWidth>({compound, argument}, cell, column);
      } else {
        add_variable<kWidth>({compound, argument}, cell, column);
      }
    }
    if (compound == general_.compounds.size()) return;
    if (kWidth == 0 || compound % 64 == 0) Budget::tick(kWidth == 0 ? width : 64);
    for (size_t i = 0; i < width; ++i) parents[i] = sources_[compound * width + i];
    arity = parents[0].functor().arity();
  }
}

// Its arguments wait for their turn.
template <size_t kWidth>
inline void AntiUnifier::add_compound(Place place, uint32_t cell, const Term* column) {
  const size_t width = kWidth == 0 ? width_ : kWidth;
  Buffer<Cell>& cells = general_.cells;
  const uint32_t at = size32(cells);
  if (visits_.is_repeated(column[0].value())) {
    const uint32_t count = size32(general_.compounds);
    const uint32_t index = number_of<kWidth>(known_compounds_, sources_, count, {column, width});
    const uint32_t earlier = cell_of_known_compound_.find_or_insert(index, [&] { return at; });
    if (index != count) {
      cells[cell] = offset_between(cell, earlier) | kCompound;
      return general_.repeated_compounds.push_back({place, index});
    }
  }
  const Functor functor = column[0].functor();
  cells.make_room(1 + functor.arity());
  *cells.extend(1 + functor.arity()) = functor.cell();
  cells[cell] = offset_between(cell, at) | kCompound;
  general_.compounds.push_back({place, functor.cell()});
  sources_.make_room(width);
  for (size_t i = 0; i < width; ++i) sources_.add(column[i]);
}

template <size_t kWidth>
inline void AntiUnifier::add_variable(Place place, uint32_t cell, Term* column) {
  const size_t width = kWidth == 0 ? width_ : kWidth;
  const uint32_t count = size32(general_.variables);
  const uint32_t index = index_of_variable<kWidth>(column, count);
  if (index != count) {
    general_.cells[cell] = offset_between(cell, general_.variables[index].cell);
    return general_.repeated_variables.push_back({place, index});
  }
  general_.cells[cell] = 0;
  general_.variables.push_back({place, cell});
  values_.make_room(width);
  for (size_t i = 0; i < width; ++i) values_.add(column[i]);
}

// Of an equal column, or else `count`.
template <size_t kWidth>
inline uint32_t AntiUnifier::index_of_variable(Term* column, uint32_t count) {
  const size_t width = kWidth == 0 ? width_ : kWidth;
  bool has_compound = false;
  for (size_t i = 0; i < width; ++i) has_compound = has_compound || column[i].is_compound();
  if (has_compound) return index_of_compound_column(column, count);
  return number_of<kWidth>(known_variables_, values_, count, {column, width});
}

// Most such columns differ near the top, which is cheap to see. If that has to be looked into too
// often, all of them are brought into canonical form instead, to keep the time linear.
uint32_t AntiUnifier::index_of_compound_column(Term* column, uint32_t count) {
  const auto by_canonical_form = [&](Term* terms, uint32_t index) {
    for (size_t i = 0; i < width_; ++i) {
      if (terms[i].tag() == kCompound) terms[i] = canonical(terms[i]);
    }
    return number_of<0>(known_variables_, values_, index, {terms, width_});
  };
  if (comparisons_ == kFewComparisons) {
    ++comparisons_;
    for (uint32_t index = 0; index < count; ++index)
      by_canonical_form(&values_[index * width_], index);
  }
  if (comparisons_ > kFewComparisons) return by_canonical_form(column, count);

  const auto symbol = [](Term term) {
    return term.is_compound() ? term.functor().cell() : term.bits();
  };
  uint64_t hash = 0;
  for (size_t i = 0; i < width_; ++i) {
    const Term top = spelled_out(column[i]);
    hash = mix(hash, symbol(top));
    if (top.arity() > 0) hash = mix(hash, symbol(spelled_out(top.arg(0))));
  }
  const auto same = [&](uint32_t known) {
    comparisons_ = std::min(comparisons_ + 1, kFewComparisons);
    return std::equal(column, column + width_, values(known).begin(),
                      [&](Term a, Term b) { return heap_.identical(a, b); });
  };
  return known_by_top_.find_or_insert(hash, same, [&] { return count; });
}

// Returns whether there were abbreviations, among terms that are all compounds.
bool AntiUnifier::spell_out(Term* column) {
  if (!std::all_of(column, column + width_, [](Term term) { return term.is_compound(); }))
    return false;
  bool changed = false;
  std::for_each(column, column + width_, [&](Term& term) {
    if (!term.is_abbreviation()) return;
    term = spelled_out(term);
    changed = true;
  });
  return changed;
}

Term AntiUnifier::spelled_out(Term term) {
  if (!term.is_abbreviation()) return term;
  return meaning_of_.find_or_insert(term.bits(), [&] { return heap_.spell_out(term); });
}

// One representative for all the terms that are identical to this one.
Term AntiUnifier::canonical(Term term) {
  term = spelled_out(term);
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
        if (top.arg(i).tag() == kCompound) unfinished_.push_back(spelled_out(top.arg(i)));
      }
      continue;
    }
    const Term compound = pop(unfinished_);
    parts_.assign(1, compound.functor().cell());
    bool ground = true;
    for (uint32_t i = 0; i < compound.arity(); ++i) {
      Term part = spelled_out(compound.arg(i));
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
