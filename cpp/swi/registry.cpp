// Defines the foreign predicates each time that Prolog loads the module.

#include "swi/swi.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#ifdef PACKSEM_SWIPL_VERSION
static_assert(PLVERSION == PACKSEM_SWIPL_VERSION, "These headers are of another SWI-Prolog");
#endif

namespace packsem::swi {

namespace {

// Results outlive unload_foreign_library/1, and so must the code that frees them. A handle that is
// never closed does that with any linker.
void stay_in_memory() {
  static const char anywhere_in_module = 0;
#ifdef _WIN32
  HMODULE module = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     &anywhere_in_module, &module);
#else
  if (Dl_info info{}; dladdr(&anywhere_in_module, &info) != 0) dlopen(info.dli_fname, RTLD_LAZY);
#endif
}

}  // namespace

void PlRegister::define_all() {
  stay_in_memory();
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
