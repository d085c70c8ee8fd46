// An environment as a list of symbols and a row of numbers (stored_code.h), and back.
//
// This is version 1 of the format that docs/stored-results.md describes. Whatever an environment
// shares is written once, so both directions are linear in it.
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
