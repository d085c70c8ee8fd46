// SWI-Prolog's atomic terms and functors as the core's constants and functors.
//
// Atoms and functors are their handles, and small integers are themselves. Any other atomic term
// is boxed in a unique blob, so that it too is equal exactly when its handle is.
#pragma once

#include <array>
#include <string_view>

#include "swi/swi.h"
#include "term/ground_store.h"

namespace packsem::swi {

// A store that also keeps the atoms of its terms from being collected. Not thread-safe.
class Store : public GroundStore {
 public:
  using GroundStore::GroundStore;
  ~Store() override;

  Term atom(atom_t handle);
  // Of a number or a string. `type` is its PL_term_type(), and `scratch` is overwritten.
  Term number_or_string(term_t term, int type, term_t scratch);
  // An integer, unless it `is_float` or is too large to be exact.
  Term weight(double number, bool is_float);
  // Dicts with different keys get different functors, so that nothing ever mixes them.
  Functor dict_functor(term_t dict, term_t scratch);
  // Those that it keeps, some more than once.
  Span<const atom_t> atoms() const { return kept_; }

 private:
  void keep(atom_t handle);

  Vector<atom_t> kept_;
  std::array<atom_t, 64> recently_kept_{};
};

// These need not be kept: the first are never collected, and the second are no handles.
Term builtin_atom(atom_t handle);
Term integer(int64_t small);
int64_t integer_value(Term small);
Functor functor_of(functor_t handle);
Functor functor_of(const char* name, size_t arity);
inline Term empty_list() { return builtin_atom(ATOM_nil); }
Functor list_cell();

// A blob that lasts, and that nobody else can make.
atom_t private_atom(std::string_view name);
// Such a blob, or a box.
bool is_ours(atom_t blob);

bool put_weight(term_t ref, double number, bool is_float);
bool unify_constant(term_t target, Term constant);
// Returns false, and does nothing, unless it is an atom or a small integer.
bool put_simple_constant(term_t ref, Term constant);
functor_t handle_of(Functor functor);
// 0 unless it is one.
atom_t atom_of(Term term);
bool is_small_integer(Term term);
bool is_dict(Functor functor);
// In the order of its arguments. A term with this functor must be alive, to keep them.
void unify_dict_keys(term_t list, Functor dict);

}  // namespace packsem::swi
