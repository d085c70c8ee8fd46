#include "swi/calls.h"

namespace packsem::swi {
namespace {

// Prolog never throws, so only thread_exit/1 can keep `run` from returning.
template <class Run>
int in_prolog(const Run& run) {
  struct Watch {
    bool returned = false;
    Watch() = default;
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { thread_is_exiting = !returned; }
  } watch;
  const int result = run();
  watch.returned = true;
  return result;
}

}  // namespace

void Callee::call(term_t arguments) const { check(Solutions(*this, arguments).next()); }

void Callee::raise(term_t arguments) const {
  call(arguments);
  throw PlFail();
}

Solutions::Solutions(const Callee& callee, term_t arguments)
    : query_(check(PL_open_query(nullptr, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, callee.predicate_,
                                 arguments))) {}

Solutions::~Solutions() {
  if (!thread_is_exiting) static_cast<void>(PL_cut_query(query_));
}

bool Solutions::next() {
  if (in_prolog([this] { return PL_next_solution(query_); }) != 0) return true;
  check(PL_exception(query_) == 0);
  return false;
}

int handle_signals_now() {
  const int handled = in_prolog(PL_handle_signals);
  check(handled >= 0);
  return handled;
}

}  // namespace packsem::swi
