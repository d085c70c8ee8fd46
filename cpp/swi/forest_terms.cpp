#include "swi/forest_terms.h"

#include "forest/named_nodes.h"
#include "swi/reader.h"
#include "swi/writer.h"
#include "term/freezer.h"

namespace packsem::swi {
namespace {

class ForestWriter {
 public:
  ForestWriter(const Forest& forest, const Vector<bool>& used, Heap& heap)
      : forest_(forest), used_(used), heap_(heap), number_of_(forest.size(), kNone) {}

  Term run(Span<const InputSpan> node_spans, bool start_is_plain) {
    const Span<const NodeId> parses = forest_.children(forest_.root());
    first_root_ = forest_[forest_.root()].is_or() ? parses[0] : forest_.root();
    skips_roots_ = start_is_plain;
    const Term root = name_of(forest_.root());
    Vector<Term> nodes;
    Vector<Term> spans;
    while (nodes.size() < named_.size()) {
      Budget::tick(8);
      const NodeId node = named_[nodes.size()];
      nodes.push_back(forest_[node].is_or() ? or_term(node) : and_term(node));
      const Term span = heap_.compound(
          span_, std::array{integer(node_spans[node].from), integer(node_spans[node].to)}.data());
      spans.push_back(heap_.compound(pair_, std::array{name_of(node), span}.data()));
    }
    return make(heap_, "-",
                {make(heap_, "forest", {root, make_list(heap_, nodes)}), make_list(heap_, spans)});
  }

 private:
  // The only child that a node stands for, or kNone.
  NodeId stand_in(NodeId node) const {
    const Span<const NodeId> children = forest_.children(node);
    if (!forest_[node].is_or())
      return skips_roots_ && node >= first_root_ && children.size() == 1 ? children[0] : kNone;
    const auto is_used = [&](NodeId child) { return used_[child]; };
    if (std::count_if(children.begin(), children.end(), is_used) > 1) return kNone;
    return *std::find_if(children.begin(), children.end(), is_used);
  }

  NodeId simplified(NodeId node) const {
    for (NodeId next = node; next != kNone; next = stand_in(node)) node = next;
    return node;
  }

  Term name_of(NodeId node) {
    if (number_of_[node] == kNone) {
      const NodeId shown = simplified(node);
      if (number_of_[shown] == kNone) {
        named_.push_back(shown);
        number_of_[shown] = size32(named_);
      }
      number_of_[node] = number_of_[shown];
    }
    return integer(number_of_[node]);
  }

  Term or_term(NodeId node) {
    Vector<Term> children;
    for (const NodeId child : forest_.children(node)) {
      if (used_[child]) children.push_back(name_of(child));
    }
    return heap_.compound(or_, std::array{name_of(node), make_list(heap_, children)}.data());
  }

  Term and_term(NodeId node) {
    Vector<std::pair<NodeId, Term>> pending;
    const auto expand = [&](NodeId rule) {
      const Cell* cells = heap_.instantiate(*forest_[rule].constraint);
      const Span<const NodeId> children = forest_.children(rule);
      for (size_t i = children.size(); i-- > 0;)
        pending.emplace_back(children[i], Term::at(cells + 1 + i));
      return Term::at(cells);
    };
    Term mother = expand(node);
    if (node >= first_root_) {
      if (mother.arg(1) != empty_list()) check(PL_representation_error("constraints_in_forest"));
      mother = mother.arg(0);
    }
    Vector<Term> daughters;
    while (!pending.empty()) {
      const auto [child, daughter] = pop(pending);
      if (forest_[simplified(child)].is_fact) {
        heap_.unify(expand(simplified(child)), daughter);  // succeeds: the node is in a reading
      } else {
        daughters.push_back(heap_.compound(pair_, std::array{name_of(child), daughter}.data()));
      }
    }
    const std::array arguments = {name_of(node), mother, make_list(heap_, daughters)};
    return heap_.compound(daughters.empty() ? leaf_ : and_, arguments.data());
  }

  const Forest& forest_;
  const Vector<bool>& used_;
  Heap& heap_;
  NodeId first_root_ = 0;  // the nodes from here on are calls of the start, and their OR-node
  bool skips_roots_ = false;
  Vector<uint32_t> number_of_;
  Vector<NodeId> named_;

  const Functor leaf_ = functor_of("leaf", 2);
  const Functor and_ = functor_of("and", 3);
  const Functor or_ = functor_of("or", 2);
  const Functor span_ = functor_of("span", 2);
  const Functor pair_ = functor_of("-", 2);
};

Term term_for_origin(const Origin& origin, bool is_leaf, const Rules& rules, Heap& heap) {
  static const Functor rule = functor_of("rule", 2);
  static const Functor solution = functor_of("solution", 2);
  static const Term start = builtin_atom(PL_new_atom("start"));
  static const Term token = builtin_atom(PL_new_atom("token"));
  static const Term beginning = builtin_atom(PL_new_atom("beginning"));
  const auto or_nil = [](Term term) { return term.is_nothing() ? empty_list() : term; };
  if (origin.kind == Origin::kRule) {
    const Rule& source = rules.rules[origin.source];
    return heap.compound(
        rule,
        std::array{rules.nonterminals[source.nonterminal].name, or_nil(source.source)}.data());
  }
  if (origin.kind == Origin::kSolution) {
    return heap.compound(
        solution,
        std::array{or_nil(rules.goals[origin.source].name), integer(origin.choice + 1)}.data());
  }
  if (origin.kind == Origin::kStart) return start;
  return is_leaf && origin.kind != Origin::kBeginning ? token : beginning;
}

}  // namespace

Term derivations_of(const Forest& forest, const Vector<bool>& used, const Rules& rules,
                    Heap& heap) {
  const Functor or_node = functor_of("or", 2);
  const Functor and_node = functor_of("node", 5);
  Vector<Term> name_of(forest.size());
  Vector<Term> nodes;
  Vector<Term> children;
  for (NodeId node = 0; node < forest.size(); ++node) {
    if (!used[node]) continue;
    Budget::tick(8);
    const Term name = name_of[node] = integer(size32(nodes) + 1);
    children.clear();
    for (const NodeId child : forest.children(node)) {
      if (used[child]) children.push_back(name_of[child]);
    }
    const Term list = make_list(heap, children);
    if (forest[node].is_or()) {
      nodes.push_back(heap.compound(or_node, std::array{name, list}.data()));
      continue;
    }
    const Origin& origin = forest.origin(node);
    const std::array parts = {name, term_for_origin(origin, children.empty(), rules, heap),
                              integer(origin.span.from), integer(origin.span.to), list};
    nodes.push_back(heap.compound(and_node, parts.data()));
  }
  return make(heap, "derivations", {name_of.back(), make_list(heap, nodes)});
}

Forest forest_of(Term term, Heap& heap, Store& store) {
  const Functor or_node = functor_of("or", 2);
  Forest forest;
  Freezer freezer(heap, store);
  Arena names;
  Vector<NamedNode> nodes;
  Vector<Term> roots;
  Vector<Term> children;
  for (const Term node : elements_of(term.arg(1))) {
    if (node.functor() == or_node) {
      nodes.push_back({node.arg(0), nullptr, names.copy(elements_of(node.arg(1)))});
      continue;
    }
    roots.assign(1, node.arg(1));
    children.clear();
    for (Term rest = node.arity() == 3 ? node.arg(2) : Term(); rest.is_compound();
         rest = rest.arg(1)) {
      children.push_back(rest.arg(0).arg(0));
      roots.push_back(rest.arg(0).arg(1));
    }
    nodes.push_back({node.arg(0), forest.keep(freezer.freeze(roots)), names.copy(children)});
  }
  add_named_nodes(term.arg(0), nodes, forest);
  return forest;
}

Term term_of(const Forest& forest, const Vector<bool>& used, Span<const InputSpan> node_spans,
             bool start_is_plain, Heap& heap) {
  return ForestWriter(forest, used, heap).run(node_spans, start_is_plain);
}

}  // namespace packsem::swi
