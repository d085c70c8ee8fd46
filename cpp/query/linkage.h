// Which variables of an alternative can affect each other's values.
//
// Two variables are linked if a term holds both, or if a call gets them in parameters that are
// linked in some reading of its definition. A parse tree and a difference list of tags, say, are
// never linked, so a question about the tags can ignore the tree. Not thread-safe.
#pragma once

#include "pack/environment.h"

namespace packsem {

// Union-find over the numbers below size().
class Partition {
 public:
  void reset(uint32_t size);
  uint32_t add();
  uint32_t find(uint32_t member);
  // Either may be kNone, which stands for no class. Returns a member of the union.
  uint32_t join(uint32_t a, uint32_t b);

 private:
  Vector<uint32_t> parent_;
};

class Linkage {
 public:
  // Takes one pass over the definitions up to `top`.
  Linkage(const Environment& environment, Name top, Heap& heap);

  // Starts on an alternative that has been applied, and links what its calls link.
  void begin(const Alternative& alternative, const CallArguments& arguments);
  // Links the variables of the term, and returns their class. kNone if there are none.
  uint32_t link(Term term);
  // These may change with each link().
  uint32_t class_of(uint32_t member) { return variables_.find(member); }
  uint32_t class_of_argument(size_t call, size_t index) {
    return variables_.find(of_arguments_[call][index]);
  }

 private:
  Heap& heap_;
  Arena arena_;
  // For each name and parameter, the parameter that stands for all that are linked with it.
  Vector<Span<uint32_t>> representatives_;

  Partition variables_;
  WordMap<uint32_t> member_of_;
  std::array<Vector<uint32_t>, 2> of_arguments_;
  Vector<Term> found_;
};

}  // namespace packsem
