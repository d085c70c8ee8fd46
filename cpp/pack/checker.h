// The invariants of an environment that queries rely on, checked for one alternative at a time.
//
// They hold by construction for what the packers write, which debug builds assert. An environment
// that is loaded has to prove them. Not thread-safe.
#pragma once

#include "pack/environment.h"

namespace packsem {

class Checker {
 public:
  explicit Checker(const Vector<Definition>& definitions) : definitions_(definitions) {}

  // What is wrong with it, or null. Its calls are defined, and its block is well-formed.
  const char* fault_in(const Alternative& alternative, const Definition& definition);
  // Of all the definitions.
  bool all_are_sound();

 private:
  bool has_solved_equations(const Remainder& remainder);
  bool fits_callees(const Alternative& alternative) const;
  bool are_free(Run run, const Remainder& remainder) const;
  bool decides_once(const Alternative& alternative, const Definition& definition);
  bool decides_arguments_once(Run run, const bool* decides, const Block& terms);

  const Vector<Definition>& definitions_;
  // For each parameter, and for each cell of the block.
  Vector<uint8_t> is_equated_;
  Vector<uint8_t> is_decided_;
  Vector<uint8_t> is_decided_local_;
};

}  // namespace packsem
