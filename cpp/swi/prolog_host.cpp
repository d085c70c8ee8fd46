#include "swi/prolog_host.h"

#include "swi/calls.h"
#include "swi/reader.h"
#include "swi/scores.h"
#include "swi/small_arithmetic.h"
#include "swi/writer.h"

namespace packsem::swi {
namespace {

constexpr const char* kInterpreterModule = "packsem_interpreter";

// run_for_interpreter(?Arguments, +Goal, -Score, -Ending)
class PrologQuery : public goals::HostQuery {
 public:
  PrologQuery(Term arguments, Term goal, Term rule, Heap& heap, Store& store)
      : store_(store),
        rule_(rule),
        request_(written(arguments, goal, heap)),
        solutions_(callee(), request_) {}

  Solution next(Heap& heap) override {
    static const atom_t last = PL_new_atom("last");
    if (!solutions_.next()) return {Solution::kNoMore};
    atom_t ending = 0;
    if (!PL_get_atom(request_ + 3, &ending))
      return {Solution::kError, read(arg_of(request_ + 3, 0), heap, store_)};
    return {ending == last ? Solution::kLast : Solution::kMayHaveMore,
            read_without_interning(request_, 0, heap, store_).term,
            score_of(request_ + 2, store_, rule_)};
  }

 private:
  static const Callee& callee() {
    static const Callee run(kInterpreterModule, "run_for_interpreter", 4);
    return run;
  }
  static term_t written(Term arguments, Term goal, Heap& heap) {
    const term_t request = check(PL_new_term_refs(4));
    Writer writer(heap);
    writer.unify(request, arguments);
    writer.unify(request + 1, goal);
    return request;
  }

  Store& store_;
  Term rule_;
  Frame frame_;
  term_t request_;
  Solutions solutions_;
};

}  // namespace

PrologHost::PrologHost(Store& store) : store_(store) {
  static const Term true_constant = builtin_atom(PL_new_atom("true"));
  static const Functor colon = swi::functor_of(":", 2);
  list_cell = swi::list_cell();
  qualified = colon;
  empty_list = swi::empty_list();
  true_atom = true_constant;
}

Term PrologHost::ask(Term request, Heap& heap) {
  static const Callee answer(kInterpreterModule, "answer_interpreter", 3);
  constexpr size_t kStepsPerRequest = 100;
  Budget::tick(kStepsPerRequest);
  const Frame frame;
  const term_t arguments = check(PL_new_term_refs(3));
  Writer(heap).unify(arguments, request);
  check(PL_put_term(arguments + 1, session_));
  answer.call(arguments);
  return read(arguments + 2, heap, store_);
}

Term PrologHost::definition(Term id, Term pattern, bool reads_tokens, Heap& heap) {
  static const Functor request = swi::functor_of("definition", 3);
  static const Term false_atom = builtin_atom(PL_new_atom("false"));
  const std::array parts = {id, pattern, reads_tokens ? true_atom : false_atom};
  return ask(heap.compound(request, parts.data()), heap);
}

Term PrologHost::features(Term id, Heap& heap) { return ask(make(heap, "features", {id}), heap); }

void PrologHost::note_readings(uint64_t count, Heap& heap) {
  const Heap::Scope scope(heap);
  ask(make(heap, "readings", {integer(static_cast<int64_t>(count))}), heap);
}

// Prolog is told which variables are unknowns, as pairs of the variable and its kind.
void PrologHost::trace(const char* event, Term label, Term subject, Heap& heap) {
  const Heap::Scope scope(heap);
  Vector<Term> variables;
  Vector<Term> unknowns;
  heap.collect_variables(subject, variables);
  for (const Term variable : variables) {
    if (!goals::is_unknown(variable)) continue;
    const char* kind = goals::is_hole(variable)     ? "hole"
                       : goals::is_unread(variable) ? "unread"
                                                    : "abstracted";
    unknowns.push_back(make(heap, kind, {variable}));
  }
  ask(make(heap, "trace",
           {builtin_atom(PL_new_atom(event)), label, subject, make_list(heap, unknowns)}),
      heap);
}

std::unique_ptr<goals::HostQuery> PrologHost::open(Term arguments, Term goal, Term label,
                                                   Heap& heap) {
  return std::make_unique<PrologQuery>(arguments, goal, label.arg(1), heap, store_);
}

std::optional<bool> PrologHost::run_at_once(Term goal, Heap& heap) {
  while (goal.is_compound() && goal.functor() == qualified) goal = goal.arg(1);
  return goal.is_compound() ? run_arithmetic(goal, heap) : std::nullopt;
}

std::string_view PrologHost::text_of(Term atom) { return PL_atom_nchars(atom_of(atom), nullptr); }

// Prolog never collects a functor, and so keeps its name.
Term PrologHost::name_of(Functor functor) {
  return is_dict(functor) ? Term() : builtin_atom(PL_functor_name(handle_of(functor)));
}

bool PrologHost::is_atom(Term constant) const {
  const atom_t atom = atom_of(constant);
  PL_blob_t* type = nullptr;
  if (atom != 0) PL_blob_data(atom, nullptr, &type);
  return constant != empty_list && type != nullptr && (type->flags & PL_BLOB_TEXT) != 0;
}

// `[]` is no atom, but may name a compound.
Functor PrologHost::functor_of(Term name, size_t arity) {
  if (name != empty_list && !is_atom(name)) return {};
  return swi::functor_of(PL_new_functor(atom_of(name), arity));
}

Term PrologHost::index_term(uint32_t index) { return integer(index); }

size_t PrologHost::index_of(Term term) {
  return is_small_integer(term) && integer_value(term) > 0 ? integer_value(term) : 0;
}

}  // namespace packsem::swi
