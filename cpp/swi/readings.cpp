#include "swi/readings.h"

#include "swi/reader.h"
#include "swi/scores.h"

namespace packsem::swi {

Name name_in(const Environment& environment, term_t name) {
  int64_t value = -1;
  if (!PL_is_integer(name)) check(PL_type_error("integer", name));
  if (!PL_get_int64(name, &value) || value < 0 || value > environment.root()) {
    check(PL_existence_error("definition", name));
  }
  return static_cast<Name>(value);
}

size_t Readings::limit_of(term_t query) {
  const size_t requested = size_of(arg_of(query, 2));
  const size_t limit = memory_limit(environment_of(arg_of(query, 1))->memory_limit);
  return requested == 0 ? limit : std::min(requested, limit);
}

Readings::Readings(term_t query)
    : environment_(environment_of(arg_of(query, 1))),
      store_(std::make_shared<Store>(environment_->store)),
      terms_(read(arg_of(query, 3), heap_, *store_)),
      arguments_(free().is_variable() ? make_variables() : elements_of(terms_.arg(1))),
      query_{*environment_, name_in(*environment_, arg_of(query, 0)), arguments_, heap_, *store_} {
  if (arguments_.size() != environment_->definitions[query_.name].arity()) {
    check(PL_domain_error("variables_of_definition", arg_of(arg_of(query, 3), 1)));
  }
  for (uint32_t i = 0; i < free().arity(); ++i) variables_.push_back(free().arg(i));
}

Vector<Term> Readings::make_variables() {
  const auto count = static_cast<size_t>(integer_value(terms_.arg(1)));
  heap_.bind(free(), heap_.compound(functor_of("v", count)));
  Vector<Term> variables(count);
  for (size_t i = 0; i < count; ++i) variables[i] = free().arg(i);
  return variables;
}

void Readings::check_weights(const ReadingGraph& graph) {
  raising_faults([&] { packsem::check_weights(graph); });
}

void Readings::bind(term_t free, Writer& writer) {
  const term_t targets = check(PL_new_term_refs(static_cast<int>(variables_.size() + 1)));
  for (size_t i = 0; i < variables_.size(); ++i) {
    _PL_get_arg_sz(i + 1, free, targets + i);
    writer.unify(targets + i, variables_[i]);
  }
}

}  // namespace packsem::swi
