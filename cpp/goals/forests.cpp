#include "goals/forests.h"

namespace packsem::goals {
namespace {

// `mother` may be null. The block lasts until the next is frozen.
Block with_names(Context& context, const Block& block, const Node* mother,
                 Span<const Node* const> children) {
  const Heap::Scope scope(context.heap);
  const Cell* cells = context.heap.instantiate(block);
  Vector<Term> roots;
  for (uint32_t root = 0; root <= children.size(); ++root) {
    const Node* node = root == 0 ? mother : children[root - 1];
    Term term = Term::at(cells + root);
    if (node != nullptr && node->nonterminal != nullptr) {
      term = with_functor(context.heap, term,
                          context.host.functor_of(node->nonterminal->name, term.arity()));
    }
    roots.push_back(term);
  }
  return context.freezer.freeze(roots);
}

}  // namespace

Forest forest_of(Context& context, const Answer& top, Vector<InputSpan>* spans) {
  const Tokens& tokens = context.tokens;
  Forest forest;
  const auto kept = [&](const Block& block, const Node* mother, Span<const Node* const> children) {
    return forest.keep(spans == nullptr ? block : with_names(context, block, mother, children));
  };
  const auto note_span = [&](Node::Extent extent) {
    if (spans != nullptr)
      spans->resize(forest.size(), {tokens.index_at(extent.from), tokens.index_at(extent.to)});
  };
  Vector<NodeId> node_of(top.node->id + 1);
  Vector<NodeId> children;
  Vector<NodeId> alternatives;
  for (const Node* node : context.nodes.below(*top.node)) {
    alternatives.clear();
    for (const Node::Alternative& alternative : node->alternatives) {
      Budget::tick();
      children.clear();
      for (const Node* child : alternative.children) children.push_back(node_of[child->id]);
      const Block* terms = kept(context.nodes.terms_of(alternative), node, alternative.children);
      alternatives.push_back(forest.add_and(terms, children, alternative.score));
    }
    node_of[node->id] = forest.add_alternatives(alternatives);
    note_span(node->extent);
  }
  forest.add_fact(kept(top.terms, nullptr, {&top.node, 1}), {&node_of.back(), 1}, 0);
  note_span({tokens.distance_of_start(), 0});
  return forest;
}

}  // namespace packsem::goals
