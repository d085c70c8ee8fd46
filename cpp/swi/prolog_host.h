// What the interpreter asks of Prolog, by way of prolog/packsem/goals/interpreter.pl.
#pragma once

#include "goals/program.h"
#include "swi/symbols.h"

namespace packsem::swi {

class PrologHost : public goals::Host {
 public:
  // `context` is handed to Prolog with each request.
  PrologHost(term_t context, Store& store);

  Term definition(Term id, Term pattern, bool reads_tokens, Heap& heap) override;
  Vector<Solution> solutions(Term arguments, Term goal, Term label, Heap& heap) override;
  std::string_view text_of(Term atom) override;
  Term name_of(Functor functor) override;
  Functor functor_of(Term name, size_t arity) override;
  bool is_dict(Functor functor) const override { return swi::is_dict(functor); }
  size_t index_of(Term term) override;
  Term index_term(uint32_t index) override;

 private:
  term_t context_;
  Store& store_;
};

}  // namespace packsem::swi
