// The frame around every foreign predicate: a memory budget, interrupts, and C++ exceptions turned
// into Prolog errors.
#pragma once

#include "base/budget.h"
#include "swi/calls.h"

namespace packsem::swi {

// The Prolog flag's value if `requested` is 0.
size_t memory_limit(size_t requested);
void handle_signals();
uint64_t ask_for_more_steps(uint64_t used);
// `culprit` is the name of a nonterminal, or 0.
[[noreturn]] void raise_memory_error(size_t limit, term_t culprit = 0);

// Raises the exception that is being handled in Prolog.
foreign_t fail_with_current_exception();

// One call of a foreign predicate. Raises an error if calls nest so deeply that the C stack is low.
class Nesting {
 public:
  Nesting();
  ~Nesting();
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;

 private:
  bool is_outermost_;
};

template <class Body>
foreign_t without_exceptions(const Body& body) {
  try {
    return body();
  } catch (...) {
    if (thread_is_exiting) throw;
    return fail_with_current_exception();
  }
}

// Past `steps`, unless that is 0, it calls packsem_native:overdue/2.
template <class Body>
foreign_t guarded(size_t limit, uint64_t steps, const Body& body) {
  return without_exceptions([&]() -> foreign_t {
    const Nesting nesting;
    try {
      const Budget budget(limit, handle_signals, steps, ask_for_more_steps);
      return body();
    } catch (const BudgetExhausted&) {
      raise_memory_error(limit);
    }
  });
}

template <class Body>
foreign_t guarded(size_t limit, const Body& body) {
  return guarded(limit, 0, body);
}

}  // namespace packsem::swi
