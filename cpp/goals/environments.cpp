#include "goals/environments.h"

#include "pack/definer.h"

namespace packsem::goals {
namespace {

Term new_tuple(Heap& heap, size_t arity) { return heap.compound(Functor::tuple(arity)); }

// Its parameters, and the arguments of each call. They are left on the heap.
void unfold(const Definition& definition, const Alternative& alternative, Heap& heap,
            Vector<Term>& terms) {
  const Term parameters = new_tuple(heap, definition.arity());
  terms.clear();
  for (uint32_t i = 0; i < definition.arity(); ++i) terms.push_back(parameters.arg(i));
  std::array<Span<Term>, 2> arguments;
  alternative.apply(heap, terms.data(), arguments);  // succeeds on new variables
  terms.assign(1, parameters);
  for (size_t call = 0; call < 2 && alternative.calls[call] != kTrue; ++call)
    terms.push_back(heap.tuple(arguments[call]));
}

}  // namespace

Predicate& predicate_of(const Environment& environment, Name top, Machine& machine, Heap& heap,
                        Freezer& freezer) {
  const Vector<bool> reachable = environment.reachable_from(top);
  Vector<Predicate*> choices(top + 1);
  Vector<Term> terms;
  for (Name name = 0; name <= top; ++name) {
    if (!reachable[name]) continue;
    const Heap::Scope scope(heap);
    const Definition& definition = environment.definitions[name];
    const Term parameters = new_tuple(heap, definition.arity());
    choices[name] = &machine.program().add(Operation::kChoose);
    if (definition.may_fail) {
      // Its equations are solved like any others.
      Predicate& clauses = machine.program().add(Operation::kClauses);
      for (size_t i = definition.alternatives.size(); i-- > 0;) {
        const Alternative& alternative = definition.alternatives[i];
        unfold(definition, alternative, heap, terms);
        Vector<Predicate*> calls;
        for (size_t call = 1; call < terms.size(); ++call)
          calls.push_back(choices[alternative.calls[call - 1]]);
        machine.program().prepend(clauses, terms, calls, environment.score_of(alternative));
      }
      choices[name]->answer = machine.solve(clauses, parameters, parameters);
      continue;
    }
    Vector<Role> roles;
    for (const bool decides : definition.decides)
      roles.push_back(decides ? Role::kShallow : Role::kInput);
    Vector<Node::Alternative> alternatives;
    for (const Alternative& alternative : definition.alternatives) {
      unfold(definition, alternative, heap, terms);
      const Span<const Node*> children(heap.arena().allocate<const Node*>(2), terms.size() - 1);
      for (size_t call = 0; call < children.size(); ++call)
        children[call] = choices[alternative.calls[call]]->answer.node;
      alternatives.push_back({copy_block(freezer.freeze(terms), heap.arena()),
                              children,
                              environment.score_of(alternative),
                              0,
                              {}});
    }
    Node node;
    node.roles = roles;
    node.alternatives = alternatives;
    const Node* added = machine.nodes().add(node);
    choices[name]->answer = {machine.nodes().keep(freezer.freeze({parameters, parameters})), added};
  }
  return *choices[top];
}

void leave_all_open(Packed& packed, Heap& heap, Freezer& freezer) {
  const Heap::Scope scope(heap);
  Environment& environment = *packed.environment;
  const Cell* cells = heap.instantiate(packed.semantics);
  const Term semantics = Term::at(cells);
  Vector<Term> terms;
  for (uint32_t i = 0; i < semantics.arity(); ++i) terms.push_back(semantics.arg(i));
  const Call call{environment.root(), cells + 1};
  Definer definer(heap, freezer, environment.definitions, *environment.parts);
  definer.begin(semantics.arity());
  definer.add_alternative(terms, {&call, 1}, 0, kNone);
  Definer::unlabel(terms);
  definer.finish();
  terms.assign(1, heap.compound(semantics.functor()));
  for (const uint32_t parameter : definer.parameters()) terms.push_back(terms[0].arg(parameter));
  packed.semantics = copy_block(freezer.freeze(terms), *environment.parts);
}

}  // namespace packsem::goals
