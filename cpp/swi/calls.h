// The one way from C++ into Prolog. An exception of Prolog's is left pending, and PlFail is thrown.
#pragma once

#include "swi/swi.h"

namespace packsem::swi {

// Keep one in a static variable. `arguments` are consecutive references, or 0 if there are none.
class Callee {
 public:
  Callee(const char* module, const char* name, int arity)
      : predicate_(PL_predicate(name, arity, module)) {}

  // Throws PlFail if it fails, too.
  void call(term_t arguments = 0) const;
  // For a predicate that raises an error.
  [[noreturn]] void raise(term_t arguments = 0) const;

 private:
  friend class Solutions;
  predicate_t predicate_;
};

// The solutions of one call. Its bindings stay when this is destroyed.
class Solutions {
 public:
  Solutions(const Callee& callee, term_t arguments);
  ~Solutions();
  Solutions(const Solutions&) = delete;
  Solutions& operator=(const Solutions&) = delete;

  bool next();

 private:
  qid_t query_;
};

// Returns how many there were.
int handle_signals_now();

}  // namespace packsem::swi
