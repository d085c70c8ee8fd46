// Terms as a shape and a few labels, which are cheap to rename and to compare.
//
// A shape is a term up to variance. A description is the number of a shape, followed by a label for
// each of its variables, in the order of their first occurrence. Not thread-safe.
#pragma once

#include "query/numbering.h"
#include "term/freezer.h"

namespace packsem {

struct CyclicTerm : std::exception {
  const char* what() const noexcept override { return "cyclic term"; }
};

class Shapes {
 public:
  using Words = Buffer<uint32_t>;

  Shapes(Heap& heap, Freezer& freezer) : heap_(heap), freezer_(freezer) {}

  // Unbound variables are bound to labels as they are met, counting up from this one.
  uint32_t next_label = 0;

  // These append a description. They throw CyclicTerm.
  void describe(Term term, Words& words);
  void describe(uint32_t shape, Span<const Term> values, Words& words);

  uint32_t variables_in(uint32_t shape) const { return shapes_[shape].variables; }
  // The shape with these values for its variables, on the heap.
  Term instantiate(uint32_t shape, Span<const Term> values);

 private:
  struct Shape {
    Block block;
    Span<Freezer::LabelUse> uses;
    uint32_t variables;
  };

  Heap& heap_;
  Freezer& freezer_;
  Arena arena_;
  Vector<Shape> shapes_;
  WordMap<uint32_t> shape_of_key_;
  // A shape followed by ground terms and labels, and the shape that this gives.
  Numbering<Cell> instances_;
  Vector<uint32_t> shape_of_instance_;

  Buffer<Cell> instance_;
  Vector<Term> variables_;
  Vector<Freezer::LabelUse> uses_;
};

}  // namespace packsem
