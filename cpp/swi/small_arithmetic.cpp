#include "swi/small_arithmetic.h"

#include <algorithm>
#include <cstdlib>

#include "swi/symbols.h"

namespace packsem::swi {
namespace {

// Operands below this cannot overflow, and give a result that is still a small integer.
constexpr int64_t kLimit = int64_t{1} << 28U;
constexpr int kDeepest = 4;

struct Operator {
  Operator(const char* text, int64_t (*function)(int64_t, int64_t))
      : name(builtin_atom(PL_new_atom(text))), functor(functor_of(text, 2)), apply(function) {}

  Term name;
  Functor functor;
  int64_t (*apply)(int64_t, int64_t);
};

template <class Function>
int64_t apply(int64_t a, int64_t b) {
  return static_cast<int64_t>(Function()(a, b));
}

int64_t least(int64_t a, int64_t b) { return std::min(a, b); }
int64_t greatest(int64_t a, int64_t b) { return std::max(a, b); }
int64_t modulo(int64_t a, int64_t b) { return (a % b + b) % b; }

const std::array<Operator, 6>& functions() {
  static const std::array<Operator, 6> all = {{{"+", apply<std::plus<>>},
                                               {"-", apply<std::minus<>>},
                                               {"*", apply<std::multiplies<>>},
                                               {"min", least},
                                               {"max", greatest},
                                               {"mod", modulo}}};
  return all;
}

const std::array<Operator, 6>& comparisons() {
  static const std::array<Operator, 6> all = {{{"<", apply<std::less<>>},
                                               {">", apply<std::greater<>>},
                                               {"=<", apply<std::less_equal<>>},
                                               {">=", apply<std::greater_equal<>>},
                                               {"=:=", apply<std::equal_to<>>},
                                               {"=\\=", apply<std::not_equal_to<>>}}};
  return all;
}

template <int kDepth>
std::optional<int64_t> value_of(Term expression);

template <int kDepth>
std::optional<int64_t> applied(Span<const Operator> operators, Term term) {
  for (const Operator& one : operators) {
    if (term.functor() != one.functor) continue;
    const std::optional<int64_t> a = value_of<kDepth>(term.arg(0));
    const std::optional<int64_t> b = value_of<kDepth>(term.arg(1));
    if (one.apply == modulo && b == 0) break;
    if (a && b && std::max(std::abs(*a), std::abs(*b)) < kLimit) return one.apply(*a, *b);
  }
  return std::nullopt;
}

template <int kDepth>
std::optional<int64_t> value_of(Term expression) {
  if (expression == integer(integer_value(expression))) return integer_value(expression);
  if constexpr (kDepth > 0) {
    if (expression.is_compound()) return applied<kDepth - 1>(functions(), expression);
  }
  return std::nullopt;
}

// The term for a list [Operator, A, B].
std::optional<Term> expression_of(Term list, Heap& heap) {
  std::array<Term, 3> parts;
  for (Term& part : parts) {
    if (!list.is_compound() || list.functor() != list_cell()) return std::nullopt;
    part = list.arg(0);
    list = list.arg(1);
  }
  for (const Operator& one : functions()) {
    if (one.name == parts[0] && list == empty_list()) return heap.compound(one.functor, &parts[1]);
  }
  return std::nullopt;
}

}  // namespace

std::optional<bool> run_arithmetic(Term goal, Heap& heap) {
  static const Functor is = functor_of("is", 2);
  static const Functor univ = functor_of("=..", 2);
  static const Functor succ = functor_of("succ", 2);
  if (goal.functor() == succ && goal.arg(1).is_variable()) {
    const std::optional<int64_t> value = value_of<0>(goal.arg(0));
    if (value && *value >= 0 && *value < kLimit)
      return heap.unify(goal.arg(1), integer(*value + 1));
  } else if (goal.functor() == is) {
    const std::optional<int64_t> value = value_of<kDeepest>(goal.arg(1));
    if (value) return heap.unify(goal.arg(0), integer(*value));
  } else if (goal.functor() == univ) {
    const std::optional<Term> built = expression_of(goal.arg(1), heap);
    if (built) return heap.unify(goal.arg(0), *built);
  } else if (const std::optional<int64_t> holds = applied<kDeepest>(comparisons(), goal)) {
    return *holds != 0;
  }
  return std::nullopt;
}

}  // namespace packsem::swi
