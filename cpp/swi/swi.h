// SWI-Prolog's interface, and all that differs between its versions.
//
// Predicates are declared through SWI-cpp2.h, in the PROLOG_MODULE that their file names. The loops
// over terms use the C functions, which are the same in every version and do not allocate.
#pragma once

#include <SWI-cpp2.h>

#include <utility>

namespace packsem::swi {

#if PLVERSION < 90100
inline term_t raw(const PlTerm& term) { return term.C_; }
#else
inline term_t raw(const PlTerm& term) { return term.unwrap(); }
#endif

// PREDICATE declares one of these, in place of the header's class of that name. That one defines
// its predicate only the first time that the module is loaded, and ours stays in memory once
// unloaded.
class PlRegister {
 public:
  template <class Function>
  PlRegister(const char* module, const char* name, int arity, Function* function,
             int flags = 0) noexcept
      : module_(module),
        name_(name),
        arity_(arity),
        function_(reinterpret_cast<pl_function_t>(function)),
        flags_(flags | PL_FA_VARARGS),
        before_(std::exchange(last_, this)) {}

  static void define_all();

 private:
  static inline const PlRegister* last_ = nullptr;
  const char* module_;
  const char* name_;
  int arity_;
  pl_function_t function_;
  int flags_;
  const PlRegister* before_;
};

// The thread_exit/1 of 9.0.4 frees the thread's queries, and then unwinds its C stack.
inline thread_local bool thread_is_exiting = false;

// Makes the predicate fail, or raise the Prolog exception that is pending.
template <class Result>
Result check(Result result) {
  if (!result) throw PlFail();
  return result;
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
    if (thread_is_exiting) return;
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
