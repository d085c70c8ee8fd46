// Applies rules to flat terms without unifying or reading their bodies.
//
// Rules and heads are unified once for each combination, which gives a plan of the mother's term.
// Following it copies each body and mends the few places where a variable enters it. A variable
// that a rule has bound to a constant, as to the referent of a noun, is replaced.
// Not thread-safe.
#pragma once

#include "flat/skeleton.h"

namespace packsem {

class Splicer {
 public:
  static constexpr uint32_t kManyParts = 32;

  // Variables in a row, by the first occurrence of the first. Without any, a constant.
  struct Row {
    uint32_t position;
    uint32_t count;
    Term constant;
  };

  explicit Splicer(Heap& heap) : heap_(heap) {}

  // The parts of a tree come in prefix order. A constraint is as in forest.h.
  void begin() { parts_.clear(); }
  void add_rule(const Block& constraint) { parts_.push_back({&constraint, nullptr}); }
  void add_term(const Skeleton& skeleton) { parts_.push_back({skeleton.head, &skeleton}); }
  uint32_t parts() const { return size32(parts_); }

  // False if a rule fails, or does more with a body than to put it in one place and to give its
  // variables constants.
  bool splice();
  Symbols symbols() const { return symbols_; }
  // Where the arguments of a part's skeleton are now. False unless each is a constant or a variable
  // of the term.
  bool find_arguments(uint32_t part, Buffer<Row>& rows) const;

  size_t plans() const { return plans_.size(); }

 private:
  struct Part {
    const Block* block;
    const Skeleton* skeleton;
  };
  // A symbol of the mother's head. A marker is followed by the arguments that are its links.
  struct Step {
    Cell symbol;
    uint32_t variable_or_part;
    uint32_t body;
  };
  // The numbers that a part's variables and bodies have in the plan.
  struct Numbers {
    Span<Term> of_variables;  // a label, a constant, or nothing if it has become anything else
    uint32_t of_first_body;
  };
  struct Plan {
    Span<const Block*> blocks;
    Span<Step> steps;  // none if there is no way
    Span<Numbers> numbers;
    uint32_t variables;
    uint32_t bodies;
  };
  struct Occurrences {
    uint32_t first;
    uint32_t last;
  };

  bool is_for_parts(const Plan& plan) const;
  const Plan* make_plan();
  bool unify_parts(Plan& plan, Vector<Vector<Term>>& variables, Buffer<Cell>& head);
  bool write_steps(Plan& plan, Symbols head);

  Heap& heap_;
  Arena arena_;
  HashTable<const Plan*> plans_;
  const Plan* plan_ = nullptr;
  Buffer<Part> parts_;
  Buffer<Cell> symbols_;
  Buffer<Occurrences> variables_;
  Buffer<uint32_t> position_of_body_;
};

}  // namespace packsem
