// SWI-Prolog's interface, and all that differs between its versions.
//
// Predicates are declared through SWI-cpp2.h. The loops over terms use the C functions, which are
// the same in every version and do not allocate.
#pragma once

#define PROLOG_MODULE "packsem_native"

#include <SWI-cpp2.h>

namespace packsem::swi {

#if PLVERSION < 90100
inline term_t raw(const PlTerm& term) { return term.C_; }
#else
inline term_t raw(const PlTerm& term) { return term.unwrap(); }
#endif

// The PREDICATE_NONDET of 9.0.4 throws on a cut, before the predicate can free its state.
struct NondeterministicPredicate {
  NondeterministicPredicate(const char* name, int arity,
                            foreign_t (*function)(term_t, int, control_t)) noexcept {
    PL_register_foreign_in_module(PROLOG_MODULE, name, arity,
                                  reinterpret_cast<pl_function_t>(function),
                                  PL_FA_NONDETERMINISTIC | PL_FA_VARARGS);
  }
};

// Makes the predicate fail, or raise the Prolog exception that is pending.
template <class Result>
Result check(Result result) {
  if (!result) throw PlFail();
  return result;
}

// Returns how many there were.
inline int handle_signals_now() {
  const int handled = PL_handle_signals();
  check(handled >= 0);
  return handled;
}

inline term_t new_ref() { return check(PL_new_term_ref()); }

inline term_t arg_of(term_t compound, size_t index) {
  const term_t argument = new_ref();
  check(PL_get_arg(index + 1, compound, argument));
  return argument;
}

inline size_t size_of(term_t term) {
  size_t size = 0;
  check(PL_get_size_ex(term, &size));
  return size;
}

// Takes back what was built and bound during its life.
class Frame {
 public:
  Frame() : frame_(check(PL_open_foreign_frame())) {}
  ~Frame() {
    // A pending exception may be among the things built.
    if (PL_exception(nullptr) != 0) {
      PL_close_foreign_frame(frame_);
    } else {
      PL_discard_foreign_frame(frame_);
    }
  }
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;

 private:
  fid_t frame_;
};

}  // namespace packsem::swi
