#include "flat/flat_term.h"

namespace packsem {

namespace {

bool is_small_compound(Term ground) {
  constexpr size_t kMostSymbols = 12;
  std::array<Term, kMostSymbols> parts = {ground};
  size_t count = 1;
  for (size_t next = 0; next < count; ++next) {
    if (parts[next].arity() > kMostSymbols - count) return false;
    for (uint32_t i = 0; i < parts[next].arity(); ++i) parts[count++] = parts[next].arg(i);
  }
  return count > 1;
}

}  // namespace

uint32_t skip_subterms(Symbols symbols, uint32_t position, uint32_t count) {
  while (count > 0) count += arity_of(symbols[position++]) - 1;
  return position;
}

void VariableNumbers::number(Symbols symbols) {
  Budget::tick(1 + symbols.size() / 4);
  for (Buffer<uint32_t>* buffer : {&at, &first, &last}) {
    buffer->clear();
    buffer->make_room(symbols.size());
  }
  at.extend(symbols.size());
  uint32_t count = 0;
  for (uint32_t position = 0; position < symbols.size(); ++position) {
    const Cell symbol = symbols[position];
    if (symbol == 0) {
      first[count] = last[count] = position;
      at[position] = count++;
    } else if (is_variable(symbol)) {
      const uint32_t variable = at[position - distance_in(symbol)];
      at[position] = variable;
      last[variable] = position;
    }
  }
  first.extend(count);
  last.extend(count);
}

bool flatten(Heap& heap, Term term, size_t limit, Buffer<Cell>& symbols) {
  Buffer<Term> pending;
  Buffer<uint32_t> last;
  symbols.clear();
  for (pending.push_back(term); !pending.empty();) {
    Budget::tick();
    term = pending.pop().resolved();
    const uint32_t position = size32(symbols);
    if (position + pending.size() >= limit) return false;
    if (term.is_variable()) {
      heap.bind(term, Term::label(last.size()));
      last.push_back(position);
      symbols.push_back(0);
    } else if (term.tag() == kLabel) {
      symbols.push_back(occurrence(position, std::exchange(last[term.value()], position)));
    } else if (term.is_interned() && !is_small_compound(term)) {
      symbols.push_back(term.bits());
    } else {
      if (term.is_interned()) limit += term.arity();
      symbols.push_back(term.functor().cell());
      for (uint32_t i = term.arity(); i-- > 0;) pending.push_back(term.arg(i));
    }
  }
  return true;
}

Unflattened::Unflattened(Symbols symbols) : cells(1) {
  Budget::tick(1 + symbols.size() / 4);
  cells.reserve(2 * symbols.size());
  Vector<uint32_t> cell_at(symbols.size());
  Buffer<uint32_t> empty_cells;
  empty_cells.push_back(0);
  for (uint32_t position = 0; position < symbols.size(); ++position) {
    const Cell symbol = symbols[position];
    const uint32_t cell = empty_cells.pop();
    if (is_variable(symbol)) {
      if (symbol == 0) cell_of_variable.push_back(cell);
      cell_at[position] = symbol == 0 ? cell : cell_at[position - distance_in(symbol)];
      cells[cell] = offset_between(cell, cell_at[position]);
    } else if (tag_of(symbol) == kFunctor) {
      const uint32_t functor = size32(cells);
      cells[cell] = offset_between(cell, functor) | kCompound;
      cells.resize(functor + 1 + arity_of(symbol));
      cells[functor] = symbol;
      for (uint32_t i = arity_of(symbol); i > 0; --i) empty_cells.push_back(functor + i);
    } else {
      cells[cell] = symbol;
    }
  }
}

}  // namespace packsem
