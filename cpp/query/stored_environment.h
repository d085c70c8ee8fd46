// An environment as a list of symbols and a row of numbers (stored_code.h), and back.
//
// Whatever an environment shares is written once, so both directions are linear in it. Version 1 of
// the format has these numbers. Each table is its size and then its entries, which are numbered
// from 0 and refer only to earlier ones.
//
//   header       1 if the weights are integers; the forest's leaves, AND-nodes and OR-nodes
//   ground terms the number of a functor among the symbols; a cell for each argument
//   bags         a BagKind; then two bags for a union, the cell of the key for a tally, or no more
//   weights      the bits of an IEEE 754 double
//   modes        an arity; for each parameter, 1 if it is decided
//   remainders   1 + its bag, or 0; its count of cells and, unless that is 0, its count of roots
//   and
//                the cells (term/term.h); a count of equations, each a parameter and an operand;
//                for both calls a count of runs, each a first operand and a length
//   definitions  a mode; DefinitionFlags; a count of alternatives. Each has 1 + its remainder and
//                its weight, or 0 for those of the one before; and for both calls how many
//                definitions earlier the callee is, or 0. The last definition is the root.
//
// A cell is as CellKind says. An operand is twice a parameter, or one more than twice a root.
#pragma once

#include <memory>

#include "pack/environment.h"
#include "query/stored_code.h"

namespace packsem {

struct StoredEnvironment {
  Vector<Cell> symbols;  // constants and functors
  CodeWriter code;
};

// The definitions that `top` leads to. It becomes the root.
StoredEnvironment store_environment(const Environment& environment, Name top);

// A symbol as the reading process has it.
struct LoadedSymbol {
  Cell cell;
  // For a functor whose arguments come in another order here: for each argument, a label with the
  // index of the stored one, or a constant that replaces what is stored.
  Span<const Term> arguments;
};

// Trusts nothing: it throws DamagedCode unless every query is safe and right on the result.
std::shared_ptr<Environment> load_environment(std::string_view code,
                                              Span<const LoadedSymbol> symbols,
                                              const std::shared_ptr<GroundStore>& store);

namespace stored {

// A number for a cell of a remainder is its payload times kCellKinds, plus its kind.
enum CellKind : uint8_t {
  kVariableAt,  // the index of the cell that is the variable, perhaps its own
  kParameter,
  kCompoundAt,  // the index of its functor's cell
  kSymbol,
  kGroundTerm,
  kCellKinds,
};
// A bag of marks is a union, or this plus the Mark::Kind of its one mark.
enum BagKind : uint8_t { kUnion, kFirstMark, kBagKinds = kFirstMark + 3 };
enum DefinitionFlag : uint8_t { kMayFail = 1, kHasTerms = 2, kAllFlags = 3 };

}  // namespace stored
}  // namespace packsem
