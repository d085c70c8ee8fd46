// The frame around every foreign predicate: a memory budget, interrupts, and C++ exceptions turned
// into Prolog errors.
#pragma once

#include <new>
#include <stdexcept>

#include "base/budget.h"
#include "swi/swi.h"

namespace packsem::swi {

// The Prolog flag's value if `requested` is 0.
size_t memory_limit(size_t requested);
void handle_signals();
// `culprit` is the name of a nonterminal, or 0.
[[noreturn]] void raise_memory_error(size_t limit, term_t culprit = 0);

template <class Body>
foreign_t guarded(size_t limit, const Body& body) {
  try {
    const Budget budget(limit, handle_signals);
    return body();
  } catch (const BudgetExhausted&) {
    raise_memory_error(limit);
  } catch (const std::bad_alloc&) {
    return PL_resource_error("memory");
  } catch (const std::length_error&) {
    return PL_representation_error("max_arity");
  }
}

}  // namespace packsem::swi
