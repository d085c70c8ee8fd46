#include "term/matcher.h"

#include <algorithm>
#include <array>

namespace packsem {

// Each loop first tries the usual case, in which the cell points straight at what it holds.
bool Matcher::match(const Generalisation& general, Term term) {
  Budget::tick(1 + general.cells.size() / 16);
  std::array<Cell, 2> top{};
  term.store_in(&top[1]);
  facing_.clear();
  facing_.make_room(general.compounds.size() + 1);
  const Cell** const facing = facing_.data();
  facing[0] = top.data();
  const auto cell_at = [facing](Generalisation::Place place) {
    return facing[place.compound] + place.argument;
  };

  const Cell** next = facing;
  for (const auto& [place, functor] : general.compounds) {
    const Cell* cell = cell_at(place);
    Cell address = address_of(cell) + *cell - kCompound;
    if (tag_of(address) != 0) {
      const Term part = Term::at(cell);
      if (!part.is_compound()) return false;
      address = address_of(part.cell());
    }
    *++next = cell_with(address);
    if (**next == functor) continue;
    if (!Functor(**next).is_abbreviation()) return false;
    *next = heap_.spell_out(Term::compound(*next)).cell();
    if (**next != functor) return false;
  }

  values_.clear();
  values_.make_room(general.variables.size());
  Term* const values = values_.extend(general.variables.size());
  std::transform(general.variables.begin(), general.variables.end(), values,
                 [&](const auto& variable) { return Term::at(cell_at(variable.place)); });
  for (const auto& [place, index] : general.repeated_variables) {
    const Cell* cell = cell_at(place);
    if (address_of(cell) + *cell == values[index].bits() && tag_of(*cell) == kVariable) continue;
    if (!heap_.identical(Term::at(cell), values[index])) return false;
  }
  for (const auto& [place, index] : general.repeated_compounds) {
    if (!heap_.identical(Term::at(cell_at(place)),
                         Term::at(cell_at(general.compounds[index].place))))
      return false;
  }
  return std::all_of(general.constants.begin(), general.constants.end(), [&](const auto& constant) {
    return heap_.identical(Term::at(cell_at(constant.place)), Term(constant.cell));
  });
}

}  // namespace packsem
