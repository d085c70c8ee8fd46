#include "goals/environments.h"

namespace packsem::goals {
namespace {

// Tuples of its parameters and of the arguments of each call, on the heap.
Span<const Term> terms_of(const Definition& definition, const Alternative& alternative,
                          Heap& heap) {
  const Unfolded unfolded = alternative.unfold(heap, definition.arity());
  const size_t count = 1 + alternative.call_count();
  Term* terms = heap.arena().allocate<Term>(count);
  terms[0] = heap.tuple(unfolded.parameters);
  for (size_t call = 1; call < count; ++call)
    terms[call] = heap.tuple(unfolded.arguments[call - 1]);
  return {terms, count};
}

// Its equations are solved like any others.
Answer solved(const Environment& environment, const Definition& definition,
              const Vector<Predicate*>& predicates, Interpreter& interpreter) {
  Context& context = interpreter.context();
  Predicate& clauses = context.program.add(Operation::kClauses);
  for (size_t i = definition.alternatives.size(); i-- > 0;) {
    const Alternative& alternative = definition.alternatives[i];
    Vector<Predicate*> calls;
    for (size_t call = 0; call < alternative.call_count(); ++call)
      calls.push_back(predicates[alternative.calls[call]]);
    context.program.prepend(clauses, terms_of(definition, alternative, context.heap), calls,
                            environment.score_of(alternative));
  }
  const Term parameters = context.heap.compound(Functor::tuple(definition.arity()));
  return interpreter.solve({&clauses, parameters, parameters});
}

// It cannot fail, and so is a node as it stands.
Answer copied(const Environment& environment, const Definition& definition,
              const Vector<Predicate*>& predicates, Context& context) {
  Arena& arena = context.heap.arena();
  Node node;
  node.modes = {arena.allocate<Mode>(definition.arity()), definition.arity()};
  for (size_t i = 0; i < node.modes.size(); ++i)
    node.modes[i] = definition.decides[i] ? Mode::kShallow : Mode::kInput;
  const size_t count = definition.alternatives.size();
  node.alternatives = {arena.allocate<Node::Alternative>(count), count};
  for (size_t i = 0; i < count; ++i) {
    const Alternative& alternative = definition.alternatives[i];
    const Span<const Node*> children(arena.allocate<const Node*>(2), alternative.call_count());
    for (size_t call = 0; call < children.size(); ++call)
      children[call] = predicates[alternative.calls[call]]->answer.node;
    const Block terms = context.freezer.freeze(terms_of(definition, alternative, context.heap));
    node.alternatives[i] = {copy_block(terms, arena), children, environment.score_of(alternative)};
  }
  const Node* added = context.nodes.add(node);
  const Term parameters = context.heap.compound(Functor::tuple(definition.arity()));
  return {context.nodes.keep(context.freezer.freeze({parameters, parameters})), added};
}

}  // namespace

Predicate& predicate_of(const Environment& environment, Name top, Interpreter& interpreter) {
  Context& context = interpreter.context();
  const Vector<bool> reachable = environment.reachable_from(top);
  Vector<Predicate*> predicates(top + 1);
  for (Name name = 0; name <= top; ++name) {
    if (!reachable[name]) continue;
    const Heap::Scope scope(context.heap);
    const Definition& definition = environment.definitions[name];
    predicates[name] = &context.program.add(Operation::kChoose);
    predicates[name]->answer = definition.may_fail
                                   ? solved(environment, definition, predicates, interpreter)
                                   : copied(environment, definition, predicates, context);
  }
  return *predicates[top];
}

}  // namespace packsem::goals
