#include "swi/guard.h"

#include <algorithm>

namespace packsem::swi {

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

void raise_memory_error(size_t limit, term_t culprit) {
  static const predicate_t raise = PL_predicate("memory_error", 2, "packsem_errors");
  const term_t arguments = check(PL_new_term_refs(2));
  check(PL_put_uint64(arguments, limit));
  if (culprit != 0) check(PL_put_term(arguments + 1, culprit));
  PL_call_predicate(nullptr, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, raise, arguments);
  throw PlFail();
}

}  // namespace packsem::swi

// The predicates register themselves when the library is loaded.
#ifdef _WIN32
#define PACKSEM_EXPORT
#else
#define PACKSEM_EXPORT __attribute__((visibility("default")))
#endif
extern "C" PACKSEM_EXPORT install_t install_packsem4pl() {}
