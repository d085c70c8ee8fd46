// First-order terms as tagged 64-bit cells.
//
// A compound is a functor cell followed by its arguments. Inside a cell, variables and compounds
// are offsets from that cell, so a run of cells keeps its meaning when it is copied: renaming a
// term apart is a memcpy. Ground compounds live in a GroundStore and are shared by address.
// Constants and functor names are opaque numbers that the host chooses.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

namespace packsem {

using Cell = uint64_t;

enum Tag : Cell {
  kVariable = 0,  // offset of another cell; an unbound variable points to itself, and so is 0
  kCompound = 1,  // offset of a functor cell
  kGround = 2,    // address of a functor cell in a GroundStore
  kConstant = 3,
  kFunctor = 4,
  kVisited = 5,  // left on a variable or a functor cell for the length of one walk
  kLabel = 7,    // a variable that stands for a number until the heap is rewound
};

inline constexpr Cell kTagBits = 3;
inline constexpr Cell kTagMask = 7;

inline Tag tag_of(Cell cell) { return static_cast<Tag>(cell & kTagMask); }
inline Cell address_of(const Cell* cell) { return reinterpret_cast<uintptr_t>(cell); }

inline Cell* cell_with(Cell address) {
  return reinterpret_cast<Cell*>(static_cast<uintptr_t>(address));
}

// Between two cells of a block.
inline Cell offset_between(uint64_t from, uint64_t to) { return (to - from) * sizeof(Cell); }

class Functor {
 public:
  static constexpr Cell kArityBits = 23;
  static constexpr Cell kNameBits = 64 - kArityBits - kTagBits;

  Functor() = default;
  explicit Functor(Cell cell) : cell_(cell) {}
  Functor(uint64_t name, size_t arity)
      : cell_((name << kArityBits | arity) << kTagBits | kFunctor) {
    if (arity >> kArityBits != 0 || name >> kNameBits != 0) throw std::length_error("max_arity");
  }
  // Name 0 is the core's own, for bundling terms.
  static Functor tuple(size_t arity) { return {0, arity}; }

  // So are the names with the top bit set. See Heap::add_abbreviation.
  static constexpr uint64_t kFirstAbbreviation = uint64_t{1} << (kNameBits - 1);
  // A little below those, out of the host's reach. See query/hider.h.
  static constexpr uint64_t kHiddenName = kFirstAbbreviation - (uint64_t{1} << 20U);
  bool is_abbreviation() const { return name() >= kFirstAbbreviation; }

  Cell cell() const { return cell_; }
  uint64_t name() const { return cell_ >> (kArityBits + kTagBits); }
  uint32_t arity() const { return (cell_ >> kTagBits) & ((Cell{1} << kArityBits) - 1); }
  bool operator==(Functor other) const { return cell_ == other.cell_; }
  bool operator!=(Functor other) const { return cell_ != other.cell_; }

 private:
  Cell cell_ = kFunctor;
};

inline uint32_t arity_of(Cell symbol) {
  return tag_of(symbol) == kFunctor ? Functor(symbol).arity() : 0;
}

// A cell's value with addresses in place of offsets.
class Term {
 public:
  // Constant 0 is the core's own, and means "nothing here".
  Term() = default;
  explicit Term(Cell bits) : bits_(bits) {}
  static Term constant(uint64_t value) { return Term(value << kTagBits | kConstant); }
  static Term label(uint64_t number) { return Term(number << kTagBits | kLabel); }
  static Term compound(const Cell* functor) { return Term(address_of(functor) | kCompound); }

  // The term in a cell, through any bound variables.
  static Term at(const Cell* cell) {
    Cell address = address_of(cell);
    Cell content = *cell;
    while (tag_of(content) == kVariable) {
      if (content == 0) return Term(address);
      address += content;
      content = *cell_with(address);
    }
    return Term(tag_of(content) == kCompound ? address + content : content);
  }
  void store_in(Cell* cell) const { *cell = tag() > kCompound ? bits_ : bits_ - address_of(cell); }

  // A variable may have been bound since this Term was read.
  Term resolved() const { return is_variable() ? at(cell()) : *this; }

  Cell bits() const { return bits_; }
  Tag tag() const { return tag_of(bits_); }
  bool is_nothing() const { return bits_ == kConstant; }
  bool is_variable() const { return tag() == kVariable; }
  bool is_compound() const { return tag() - kCompound <= kGround - kCompound; }
  // A constant, or in a GroundStore. Two such terms are equal only if their bits are.
  bool is_interned() const { return (bits_ & (kTagMask - 1)) == kGround; }

  uint64_t value() const { return bits_ >> kTagBits; }
  Cell* cell() const { return cell_with(bits_ & ~kTagMask); }
  Functor functor() const { return Functor(*cell()); }
  bool is_abbreviation() const { return tag() == kCompound && functor().is_abbreviation(); }
  uint32_t arity() const { return is_compound() ? functor().arity() : 0; }
  Term arg(size_t index) const { return at(cell() + 1 + index); }

  bool operator==(Term other) const { return bits_ == other.bits_; }
  bool operator!=(Term other) const { return bits_ != other.bits_; }

 private:
  Cell bits_ = kConstant;
};

// Immutable, self-contained cells whose first `roots` cells are the terms that the block holds.
// They can be read in place; Heap::instantiate makes a copy whose variables can be bound.
struct Block {
  const Cell* cells = nullptr;
  uint32_t size = 0;
  uint32_t roots = 0;

  Term root(size_t index) const { return Term::at(cells + index); }
};

}  // namespace packsem
