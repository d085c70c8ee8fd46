#include "pack/environment.h"

namespace packsem {

bool Alternative::apply(Heap& heap, const Term* parameters, CallArguments& call_arguments) const {
  return apply(heap, parameters, call_arguments, heap);
}

Unfolded Alternative::unfold(Heap& heap, uint32_t arity) const {
  Budget::tick(1 + arity / 8);
  const Span<Term> parameters(heap.arena().allocate<Term>(arity), arity);
  for (Term& parameter : parameters) parameter = heap.variable();
  Unfolded unfolded{parameters, {}};
  [[maybe_unused]] const bool applies = apply(heap, parameters.data(), unfolded.arguments);
  assert(applies);
  return unfolded;
}

bool Remainder::has_terms() const {
  for (uint32_t root = 0; root < terms.roots; ++root) {
    if (!terms.root(root).is_variable()) return true;
  }
  return false;
}

std::shared_ptr<Environment> Environment::without_definitions() const {
  auto derived = std::make_shared<Environment>();
  derived->parts = parts;
  derived->store = store;
  derived->forest_size = forest_size;
  derived->has_integer_weights = has_integer_weights;
  derived->memory_limit = memory_limit;
  return derived;
}

size_t Environment::alternatives() const {
  size_t count = 0;
  for (const Definition& definition : definitions) count += definition.alternatives.size();
  return count;
}

size_t Environment::bytes() const {
  return sizeof(Environment) + definitions.capacity() * sizeof(Definition) + parts->bytes() +
         own_alternatives.bytes() + store->bytes();
}

void Environment::add_trigger(Term constant) {
  assert(constant.is_interned());
  const Definition old_root = definitions.back();
  Remainder remainder;
  remainder.terms = {parts->make(constant.bits()), 1, 1};
  remainder.equations = {parts->make(Equation{0, kTermOperand}), 1};
  if (old_root.arity() > 0) remainder.arguments[0] = {parts->make(Run{1, old_root.arity()}), 1};
  const Alternative alternative{parts->make(remainder), {root(), kTrue}, 0};
  bool* flags = parts->allocate<bool>(old_root.arity() + 1);
  flags[0] = true;
  std::copy(old_root.decides.begin(), old_root.decides.end(), flags + 1);
  definitions.push_back({{parts->make(alternative), 1},
                         {flags, old_root.arity() + 1},
                         old_root.may_fail,
                         true,
                         old_root.readings});
}

Vector<bool> Environment::reachable_from(Name top) const {
  Vector<uint8_t> reachable(top + 1);  // a byte is set without being read
  reachable[top] = 1;
  for (Name name = top + 1; name-- > 0;) {
    if (reachable[name] == 0) continue;
    Budget::tick(definitions[name].alternatives.size());
    for (const Alternative& alternative : definitions[name].alternatives) {
      for (const Name call : alternative.calls) {
        if (call != kTrue) reachable[call] = 1;
      }
    }
  }
  return {reachable.begin(), reachable.end()};
}

}  // namespace packsem
