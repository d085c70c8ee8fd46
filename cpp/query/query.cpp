#include "query/query.h"

namespace packsem {

bool Query::cannot_fail() const {
  const Definition& definition = environment.definitions[name];
  if (definition.may_fail) return false;
  const Heap::Scope scope(heap);
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (!definition.decides[i]) continue;
    const Term decided = arguments[i].resolved();
    if (!decided.is_variable()) return false;
    heap.bind(decided, Term());
  }
  return true;
}

}  // namespace packsem
