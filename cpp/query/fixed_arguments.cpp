#include "query/fixed_arguments.h"

namespace packsem {

Vector<Span<Term>> fixed_arguments(const Query& query, Arena& arena) {
  assert(!query.environment.definitions[query.name].may_fail);
  Vector<Span<Term>> fixed(query.name + 1);
  Vector<bool> is_called(query.name + 1);
  const auto note_call = [&](Name name, Span<const Term> arguments) {
    Budget::tick(1 + arguments.size());
    if (!is_called[name]) fixed[name] = {arena.allocate<Term>(arguments.size()), arguments.size()};
    for (size_t i = 0; i < arguments.size(); ++i) {
      const Term argument = arguments[i].resolved();
      const bool fits = is_called[name] ? argument == fixed[name][i]
                                        : argument.is_interned() || argument.tag() == kLabel;
      fixed[name][i] = fits ? argument : Term();
    }
    is_called[name] = true;
  };

  note_call(query.name, query.arguments);
  Vector<Term> parameters;
  for (Name name = query.name + 1; name-- > 0;) {
    if (!is_called[name]) continue;
    const Heap::Scope definition_scope(query.heap);
    parameters.clear();
    for (const Term value : fixed[name])
      parameters.push_back(value.is_nothing() ? query.heap.variable() : value);
    for (const Alternative& alternative : query.environment.definitions[name].alternatives) {
      const Heap::Scope scope(query.heap);
      CallArguments arguments;
      alternative.apply(query.heap, parameters.data(), arguments);
      for (size_t call = 0; call < alternative.call_count(); ++call)
        note_call(alternative.calls[call], arguments[call]);
    }
  }
  return fixed;
}

}  // namespace packsem
