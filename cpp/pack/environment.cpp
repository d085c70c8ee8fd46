#include "pack/environment.h"

namespace packsem {

bool Alternative::apply(Heap& heap, const Term* parameters,
                        std::array<Span<Term>, 2>& call_arguments) const {
  const auto& [terms, parameters_in_terms, equations, arguments, marks, origin] = *shared;
  Cell* cells = heap.instantiate(terms);
  for (const Freezer::LabelUse use : parameters_in_terms) {
    parameters[use.label].store_in(cells + use.cell);
  }
  const auto term_in = [&](Slot slot) {
    return slot < kTermSlot ? parameters[slot] : Term::at(cells + (slot - kTermSlot));
  };
  for (const Equation equation : equations) {
    if (!heap.unify(parameters[equation.parameter], term_in(equation.value))) return false;
  }
  for (size_t call = 0; call < 2; ++call) {
    size_t count = 0;
    for (const Run run : arguments[call]) count += run.length;
    Term* next = heap.arena().allocate<Term>(count);
    call_arguments[call] = {next, count};
    for (const Run run : arguments[call]) {
      for (uint32_t i = 0; i < run.length; ++i) *next++ = term_in(run.first + i);
    }
  }
  return true;
}

size_t Environment::bytes() const {
  return sizeof(Environment) + definitions.capacity() * sizeof(Definition) + parts->bytes() +
         filtered_alternatives.bytes() + store->bytes();
}

void Environment::add_trigger(Term constant) {
  const Definition old_root = definitions.back();
  Remainder remainder;
  remainder.terms = {parts->make(constant.bits()), 1, 1};
  remainder.equations = {parts->make(Equation{0, kTermSlot}), 1};
  remainder.arguments[0] = {parts->make(Run{1, old_root.arity()}), 1};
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
  Vector<bool> reachable(top + 1);
  reachable[top] = true;
  for (Name name = top + 1; name-- > 0;) {
    if (!reachable[name]) continue;
    Budget::tick(definitions[name].alternatives.size());
    for (const Alternative& alternative : definitions[name].alternatives) {
      for (const Name call : alternative.calls) {
        if (call != kTrue) reachable[call] = true;
      }
    }
  }
  return reachable;
}

}  // namespace packsem
