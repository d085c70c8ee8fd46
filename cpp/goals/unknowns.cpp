#include "goals/unknowns.h"

namespace packsem::goals {

void refuse_cycles(Span<const Term> terms) {
  WordMap<bool> is_on_path;
  Vector<std::pair<Term, uint32_t>> path;
  const auto visit = [&](Term term) {
    if (term.is_nothing() || term.resolved().tag() != kCompound) return;
    const Term compound = term.resolved();
    if (const bool* known = is_on_path.find(compound.bits()); known == nullptr) {
      is_on_path[compound.bits()] = true;
      path.emplace_back(compound, 0);
    } else if (*known) {
      throw CannotFollow(CannotFollow::kGoal);
    }
  };
  for (const Term term : terms) {
    for (visit(term); !path.empty(); Budget::tick()) {
      const Term compound = path.back().first;
      if (const uint32_t index = path.back().second++; index < compound.arity()) {
        visit(compound.arg(index));
      } else {
        is_on_path[pop(path).first.bits()] = false;
      }
    }
  }
}

}  // namespace packsem::goals
