#include "swi/writer.h"

#include "swi/reader.h"

namespace packsem::swi {

void Writer::put(term_t ref, Term term) {
  term = term.resolved();
  if (term.tag() == kConstant && put_simple_constant(ref, term)) return;
  term_t source = 0;
  if (term.tag() == kLabel) {
    source = static_cast<term_t>(term.value());
  } else {
    source = new_ref();
    unify(source, term);
  }
  check(PL_put_term(ref, source));
}

void Writer::expect_variables(size_t count) {
  const term_t first = check(PL_new_term_refs(static_cast<int>(count + 1)));
  spare_refs_.reserve(count + 1);
  for (size_t i = count + 1; i-- > 0;) spare_refs_.push_back(first + i);
}

term_t Writer::spare_ref() { return spare_refs_.empty() ? new_ref() : pop(spare_refs_); }

void Writer::unify_compound(term_t target, Term compound) {
  if (pending_.capacity() == 0) {
    pending_.reserve(32);
    spare_refs_.reserve(32);
  }
  for (pending_.assign(1, {target, compound}); !pending_.empty();) {
    Budget::tick(4);
    const auto [parent, term] = pop(pending_);
    // The reference is kept if this is where later visits will point.
    term_t first = 0;
    if (visits_.is_repeated(term.value()))
      first = written_.find_or_insert(term.bits(), [ref = parent] { return ref; });
    if (first == 0 || first == parent) {
      unify_arguments(parent, term);
    } else {
      check(PL_unify(parent, first));
    }
    if (parent != first && parent != target) spare_refs_.push_back(parent);
  }
}

inline void Writer::unify_arguments(term_t parent, Term compound) {
  check(PL_unify_compound(parent, handle_of(compound.functor())));
  for (uint32_t i = compound.arity(); i-- > 0;) {
    const Term argument = compound.arg(i);
    const term_t child = spare_ref();
    _PL_get_arg_sz(i + 1, parent, child);
    if (argument.is_compound()) {
      pending_.emplace_back(child, argument);
      continue;
    }
    unify_simple(child, argument);
    if (!argument.is_variable()) spare_refs_.push_back(child);
  }
}

Term make(Heap& heap, const char* name, std::initializer_list<Term> arguments) {
  return heap.compound(functor_of(name, arguments.size()), arguments.begin());
}

Term make_list(Heap& heap, Span<const Term> elements) {
  const Functor cell = list_cell();
  Term list = empty_list();
  for (size_t i = elements.size(); i-- > 0;)
    list = heap.compound(cell, std::array{elements[i], list}.data());
  return list;
}

Term make_natural(Heap& heap, const Natural& number) {
  Vector<Term> digits;
  for (const uint32_t digit : number.digits()) digits.push_back(integer(digit));
  if (digits.size() > 1) return make_list(heap, digits);
  return digits.empty() ? integer(0) : digits[0];
}

Natural natural_of(Term integer_or_digits) {
  if (!integer_or_digits.is_compound())
    return Natural(static_cast<uint64_t>(integer_value(integer_or_digits)));
  Vector<uint32_t> digits;
  for (const Term digit : elements_of(integer_or_digits))
    digits.push_back(static_cast<uint32_t>(integer_value(digit)));
  return Natural(std::move(digits));
}

}  // namespace packsem::swi
