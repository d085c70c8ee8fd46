// What the interpreter asks of Prolog, by way of prolog/packsem/goals/interpreter.pl.
#pragma once

#include "goals/host.h"
#include "swi/symbols.h"

namespace packsem::swi {

class PrologHost : public goals::Host {
 public:
  explicit PrologHost(Store& store);

  // It is handed to Prolog with each request, and so must be set in each foreign call.
  void set_session(term_t session) { session_ = session; }

  Term definition(Term id, Term pattern, bool reads_tokens, Heap& heap) override;
  Term features(Term id, Heap& heap) override;
  std::unique_ptr<goals::HostQuery> open(Term arguments, Term goal, Term label,
                                         Heap& heap) override;
  std::optional<bool> run_at_once(Term goal, Heap& heap) override;
  void note_readings(uint64_t count, Heap& heap) override;
  void trace(const char* event, Term label, Term subject, Heap& heap) override;

  std::string_view text_of(Term atom) override;
  Term name_of(Functor functor) override;
  Functor functor_of(Term name, size_t arity) override;
  bool is_atom(Term constant) const override;
  bool is_dict(Functor functor) const override { return swi::is_dict(functor); }
  size_t index_of(Term term) override;
  Term index_term(uint32_t index) override;

 private:
  // Calls answer_interpreter/3.
  Term ask(Term request, Heap& heap);

  Store& store_;
  term_t session_ = 0;
};

}  // namespace packsem::swi
