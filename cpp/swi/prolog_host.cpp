#include "swi/prolog_host.h"

#include "swi/calls.h"
#include "swi/reader.h"
#include "swi/scores.h"
#include "swi/writer.h"

namespace packsem::swi {
namespace {

constexpr const char* kModule = "packsem_interpreter";
// All solutions of a goal are taken at once, and Prolog might have stopped at the first.
constexpr size_t kMostSolutions = 100000;

}  // namespace

PrologHost::PrologHost(term_t context, Store& store) : context_(context), store_(store) {
  list_cell = swi::list_cell();
  qualified = swi::functor_of(":", 2);
  empty_list = swi::empty_list();
}

Term PrologHost::definition(Term id, Term pattern, bool reads_tokens, Heap& heap) {
  static const Callee define(kModule, "define", 3);
  const Frame frame;
  const term_t arguments = check(PL_new_term_refs(3));
  check(PL_put_term(arguments, context_));
  Writer(heap).unify(arguments + 1, heap.tuple({id, pattern, integer(reads_tokens ? 1 : 0)}));
  define.call(arguments);
  return read(arguments + 2, heap, store_);
}

Vector<goals::Host::Solution> PrologHost::solutions(Term arguments, Term goal, Term label,
                                                    Heap& heap) {
  static const Callee run(kModule, "run_for_interpreter", 3);
  const Frame frame;
  const term_t request = check(PL_new_term_refs(3));
  {
    Writer writer(heap);
    writer.unify(request, arguments);
    writer.unify(request + 1, goal);
  }
  Vector<Solution> found;
  for (Solutions query(run, request); query.next();) {
    if (found.size() == kMostSolutions)
      throw goals::CannotFollow(goals::CannotFollow::kGoal, label);
    found.push_back({read_without_interning(request, 0, heap, store_).term,
                     score_of(request + 2, store_, label.arg(1))});
  }
  return found;
}

std::string_view PrologHost::text_of(Term atom) { return PL_atom_nchars(atom_of(atom), nullptr); }

// Prolog never collects a functor, and so keeps its name.
Term PrologHost::name_of(Functor functor) {
  return is_dict(functor) ? Term() : builtin_atom(PL_functor_name(handle_of(functor)));
}

Functor PrologHost::functor_of(Term name, size_t arity) {
  const atom_t atom = atom_of(name);
  PL_blob_t* type = nullptr;
  if (atom != 0) PL_blob_data(atom, nullptr, &type);
  if (type == nullptr || (type->flags & PL_BLOB_TEXT) == 0) return {};
  return swi::functor_of(PL_new_functor(atom, arity));
}

Term PrologHost::index_term(uint32_t index) { return integer(index); }

size_t PrologHost::index_of(Term term) {
  return is_small_integer(term) && integer_value(term) > 0 ? integer_value(term) : 0;
}

}  // namespace packsem::swi
