// Defines the foreign predicates each time that Prolog loads the module.

#include "swi/swi.h"

#ifdef PACKSEM_SWIPL_VERSION
static_assert(PLVERSION == PACKSEM_SWIPL_VERSION, "These headers are of another SWI-Prolog");
#endif

namespace packsem::swi {

void PlRegister::define_all() {
  for (const PlRegister* one = last_; one != nullptr; one = one->before_) {
    PL_register_foreign_in_module(one->module_, one->name_, one->arity_, one->function_,
                                  one->flags_);
  }
}

}  // namespace packsem::swi

#ifdef _WIN32
#define PACKSEM_EXPORT
#else
#define PACKSEM_EXPORT __attribute__((visibility("default")))
#endif
extern "C" PACKSEM_EXPORT install_t install_packsem4pl() { packsem::swi::PlRegister::define_all(); }
