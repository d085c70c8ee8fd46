#include "swi/guard.h"

#include <algorithm>
#include <new>
#include <stdexcept>

namespace packsem::swi {
namespace {

thread_local uintptr_t outermost_call = 0;  // its place on the C stack

uintptr_t place_on_stack() {
#ifdef __GNUC__
  return reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
#else
  const char here = 0;
  return reinterpret_cast<uintptr_t>(&here);
#endif
}

// 0 if it has no limit.
size_t c_stack_size() {
  static const Callee statistics("system", "statistics", 2);
  const Frame frame;
  const term_t arguments = check(PL_new_term_refs(2));
  check(PL_put_atom_chars(arguments, "c_stack"));
  statistics.call(arguments);
  int64_t bytes = 0;
  return PL_get_int64(arguments + 1, &bytes) && bytes > 0 ? static_cast<size_t>(bytes) : 0;
}

foreign_t raise_system_error(const char* what) {
  const term_t error = PL_new_term_ref();
  return error != 0 &&
         PL_unify_term(error, PL_FUNCTOR_CHARS, "error", 2, PL_FUNCTOR_CHARS, "system_error", 1,
                       PL_CHARS, what, PL_VARIABLE) &&
         PL_raise_exception(error);
}

}  // namespace

Nesting::Nesting() : is_outermost_(outermost_call == 0) {
  // What lies above the outermost call is not known, so only half of the stack is ours.
  constexpr size_t kAlwaysThere = size_t{16} << 10U;
  const uintptr_t here = place_on_stack();
  thread_is_exiting = false;  // a thread's exit hooks may parse
  if (is_outermost_) outermost_call = here;
  const size_t used = std::max(here, outermost_call) - std::min(here, outermost_call);
  if (used < kAlwaysThere) return;
  const size_t size = c_stack_size();
  if (size != 0 && used > size / 2) check(PL_resource_error("c_stack"));
}

Nesting::~Nesting() {
  if (is_outermost_) outermost_call = 0;
}

foreign_t fail_with_current_exception() {
  try {
    throw;
  } catch (const PlFail&) {
    return 0;
  } catch (const std::bad_alloc&) {
    return PL_resource_error("memory");
  } catch (const std::length_error&) {
    return PL_representation_error("max_arity");
  } catch (const std::exception& exception) {
    return raise_system_error(exception.what());
  } catch (...) {
    return raise_system_error("unknown C++ exception in packsem");
  }
}

size_t memory_limit(size_t requested) {
  // Indices are 32 bits wide, and nothing that they count is smaller than 8 bytes.
  constexpr uint64_t kHighest = std::min<uint64_t>(uint64_t{16} << 30U, SIZE_MAX);
  static const atom_t flag = PL_new_atom("packsem_memory_limit");
  int64_t bytes = 0;
  if (requested == 0 && !PL_current_prolog_flag(flag, PL_INTEGER, &bytes))
    bytes = int64_t{1} << 30U;
  const uint64_t wanted =
      requested != 0 ? requested : static_cast<uint64_t>(std::max<int64_t>(bytes, 0));
  return static_cast<size_t>(std::min(wanted, kHighest));
}

void handle_signals() { handle_signals_now(); }

uint64_t ask_for_more_steps(uint64_t used) {
  static const Callee more_steps("packsem_native", "more_steps", 2);
  const Frame frame;
  const term_t arguments = check(PL_new_term_refs(2));
  check(PL_put_uint64(arguments, used));
  more_steps.call(arguments);
  return size_of(arguments + 1);
}

void raise_memory_error(size_t limit, term_t culprit) {
  static const Callee memory_error("packsem_errors", "memory_error", 2);
  const term_t arguments = check(PL_new_term_refs(2));
  check(PL_put_uint64(arguments, limit));
  if (culprit != 0) check(PL_put_term(arguments + 1, culprit));
  memory_error.raise(arguments);
}

}  // namespace packsem::swi
