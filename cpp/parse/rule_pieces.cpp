#include "parse/rule_pieces.h"

#include <algorithm>

namespace packsem {

const RulePieces::Piece* RulePieces::of(uint32_t index, uint32_t from, uint32_t to) {
  return pieces_.find_or_insert({index, uint64_t{from} << 32U | to}, [&] {
    const Rule& rule = rules_.rules[index];
    const bool is_last = to == rule.steps.size();
    Piece piece{from, &rule.terms, is_last ? rule.score : Score(), kNone};
    if (from > 0 || !is_last || tokens_are_children_) {
      const uint32_t number = number_of(constraint_of(rule, from, to));
      piece.constraint = constraints_[number];
    }
    if (from > 0) piece.beginning = number_of(constraint_of(rule, 0, from));
    return arena_.make(piece);
  });
}

const RulePieces::Piece* RulePieces::computed(const Piece& calls, const Rule& rule, Term head) {
  return computed_.find_or_insert({reinterpret_cast<uintptr_t>(&calls), head.bits()}, [&] {
    const Heap::Scope scope(heap_);
    const Cell* cells = heap_.instantiate(*calls.constraint);
    Vector<Term> roots = {head};
    for (uint32_t root = 1; root < calls.constraint->roots; ++root) {
      if (!Term::at(cells + root).is_variable()) roots.push_back(Term::at(cells + root));
    }
    return arena_.make(
        Piece{calls.from, forest_.keep(freezer_.freeze(roots)), rule.score, calls.beginning});
  });
}

uint32_t RulePieces::number_of(const Block& constraint) {
  const auto same = [&](uint32_t known) { return *constraints_[known] == constraint; };
  return constraint_numbers_.find_or_insert(hash_block(constraint), same, [&] {
    constraints_.push_back(forest_.keep(constraint));
    return size32(constraints_) - 1;
  });
}

Block RulePieces::constraint_of(const Rule& rule, uint32_t from, uint32_t to) {
  const Heap::Scope scope(heap_);
  const Cell* cells = heap_.instantiate(rule.terms);
  Vector<Term> roots = {to == rule.steps.size() ? Term::at(cells) : shared_across(rule, cells, to)};
  if (from > 0) roots.push_back(shared_across(rule, cells, from));
  append_terms(rule, cells, from, to, roots);
  return freezer_.freeze(roots);
}

void RulePieces::append_terms(const Rule& rule, const Cell* cells, size_t from, size_t to,
                              Vector<Term>& terms) const {
  for (size_t index = from; index < to; ++index) {
    const Step& step = rule.steps[index];
    if (step.root != 0) {
      terms.push_back(Term::at(cells + step.root));
    } else if (tokens_are_children_) {
      terms.push_back(step.token);
    }
  }
}

// The variables of the first steps that also occur in the head or in later steps.
Term RulePieces::shared_across(const Rule& rule, const Cell* cells, uint32_t steps) {
  Vector<Term> before;
  append_terms(rule, cells, 0, steps, before);
  Vector<Term> after = {Term::at(cells)};
  append_terms(rule, cells, steps, rule.steps.size(), after);
  return heap_.tuple(shared_variables(before, after, heap_));
}

}  // namespace packsem
