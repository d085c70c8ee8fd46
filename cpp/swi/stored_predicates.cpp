// Foreign predicates that turn an environment into plain terms and back. Their terms are described
// in prolog/packsem/core/native.pl.

#include "query/stored_environment.h"
#include "swi/reader.h"
#include "swi/readings.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native"

namespace packsem::swi {
namespace {

functor_t indicator() {
  static const functor_t slash = handle_of(functor_of("/", 2));
  return slash;
}

void unify_symbol(term_t target, Cell symbol) {
  if (tag_of(symbol) != kFunctor) {
    check(unify_constant(target, Term(symbol)));
  } else if (const Functor functor(symbol); is_dict(functor)) {
    check(PL_unify_functor(target, handle_of(functor_of("dict", 1))));
    unify_dict_keys(arg_of(target, 0), functor);
  } else {
    check(PL_unify_functor(target, indicator()) &&
          PL_unify_atom(arg_of(target, 0), PL_functor_name(handle_of(functor))) &&
          PL_unify_uint64(arg_of(target, 1), functor.arity()));
  }
}

// The arguments of a dict are its tag, and then each value with its key. The keys are sorted by
// their handles, which differ between processes.
LoadedSymbol dict_symbol(Term sample, Arena& arena) {
  const Span<Term> arguments(arena.allocate<Term>(sample.arity()), sample.arity());
  arguments[0] = Term::label(0);
  for (uint32_t value = 1; value < sample.arity(); value += 2) {
    arguments[value] = Term::label(1 + 2 * integer_value(sample.arg(value)));
    arguments[value + 1] = sample.arg(value + 1);
  }
  return {sample.functor().cell(), arguments};
}

Vector<LoadedSymbol> symbols_of(term_t list, Heap& heap, Store& store) {
  Reader reader(heap, store, true);
  Vector<LoadedSymbol> symbols;
  const term_t symbol = new_ref();
  const term_t part = new_ref();
  for (const term_t rest = check(PL_copy_term_ref(list)); PL_get_list(rest, symbol, rest);) {
    Budget::tick(4);
    if (!PL_is_functor(symbol, indicator())) {
      const Term term = reader.read(symbol).term;
      symbols.push_back(term.is_compound() ? dict_symbol(term, heap.arena())
                                           : LoadedSymbol{term.bits(), {}});
      continue;
    }
    atom_t name = 0;
    check(PL_get_arg(1, symbol, part) && PL_get_atom(part, &name) && PL_get_arg(2, symbol, part));
    const size_t arity = size_of(part);
    require_in_code(arity >> Functor::kArityBits == 0, "an arity is too large");
    symbols.push_back({functor_of(PL_new_functor(name, arity)).cell(), {}});
  }
  return symbols;
}

}  // namespace

// store_environment(+Name, +Env, -Symbols, -Code)
PREDICATE(store_environment, 4) {
  return without_exceptions([&] {
    const std::shared_ptr<const Environment> environment = environment_of(raw(A2));
    return guarded(memory_limit(environment->memory_limit), [&] {
      StoredEnvironment stored = store_environment(*environment, name_in(*environment, raw(A1)));
      const term_t rest = check(PL_copy_term_ref(raw(A3)));
      const term_t element = new_ref();
      for (const Cell symbol : stored.symbols) {
        Budget::tick(4);
        check(PL_unify_list(rest, element, rest));
        unify_symbol(element, symbol);
      }
      const std::string_view code = stored.code.finish();
      return PL_unify_nil(rest) && PL_unify_chars(raw(A4), PL_STRING, code.size(), code.data());
    });
  });
}

// load_environment(+Limit, +Symbols, +Code, -Outcome)
PREDICATE(load_environment, 4) {
  return without_exceptions([&] {
    const size_t limit = size_of(raw(A1));
    collect_old_results();
    return guarded(memory_limit(limit), [&] {
      const auto store = std::make_shared<Store>();
      Heap heap;
      try {
        const Vector<LoadedSymbol> symbols = symbols_of(raw(A2), heap, *store);
        size_t size = 0;
        char* text = nullptr;
        // A copy of our own, since a signal handler may move the stacks.
        require_in_code(PL_get_nchars(raw(A3), &size, &text,
                                      CVT_ATOM | CVT_STRING | CVT_LIST | BUF_MALLOC) != 0,
                        "it is no text");
        const std::unique_ptr<char, void (*)(void*)> owner(text, PL_free);
        const std::shared_ptr<Environment> environment =
            load_environment({text, size}, symbols, store);
        environment->memory_limit = limit;
        check(PL_unify_functor(raw(A4), handle_of(functor_of("loaded", 2))));
        unify_environment(arg_of(raw(A4), 1), environment);
        return PL_unify_uint64(arg_of(raw(A4), 0), environment->root()) != 0;
      } catch (const DamagedCode& damage) {
        return PL_unify_term(raw(A4), PL_FUNCTOR_CHARS, "damaged", 1, PL_CHARS, damage.what()) != 0;
      }
    });
  });
}

}  // namespace packsem::swi
