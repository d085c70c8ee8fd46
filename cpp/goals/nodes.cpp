#include "goals/nodes.h"

#include <algorithm>

namespace packsem::goals {
namespace {

size_t inputs_of(const Node& node) {
  return std::count(node.roles.begin(), node.roles.end(), Role::kInput);
}

// An unbound variable is the one cell of a block that is 0.
bool is_closed(const Node::Alternative& alternative, size_t inputs) {
  size_t known = inputs;
  for (const Node* child : alternative.children) {
    if (!child->is_closed) return false;
    known += child->roles.size() - inputs_of(*child);
  }
  const Block& terms = alternative.terms;
  return static_cast<size_t>(std::count(terms.cells, terms.cells + terms.size, 0)) == known;
}

// In an alternative that Nodes::open has made.
bool is_deep(Term value) {
  return value.tag() == kCompound ||
         (is_hole(value) && number_of(value) == static_cast<uint32_t>(Role::kDeep));
}

bool is_tuple(Term term) {
  return term.is_compound() && term.functor() == Functor::tuple(term.arity());
}

// See handing_back.cpp. No other tuple has tuples in it.
bool is_remainder(Term term) { return is_tuple(term) && term.arity() > 1 && is_tuple(term.arg(1)); }

}  // namespace

const Node::Alternative& source_of(const Node* version, const Node::Alternative* alternative,
                                   const Node* base) {
  for (; version != base; version = version->base)
    alternative = &version->base->alternatives[alternative->origin];
  return *alternative;
}

void pass_arguments(Heap& heap, const Node& node, Term values, Term given) {
  for (uint32_t i = 0; i < values.arity(); ++i) {
    if (node.roles[i] == Role::kInput) heap.bind(values.arg(i), given.arg(i));
  }
  for (uint32_t i = 0; i < values.arity(); ++i) {
    if (node.roles[i] != Role::kInput && given.arg(i) != values.arg(i))
      heap.bind(given.arg(i), values.arg(i));
  }
}

void Nodes::make_holes(const Node& node, Term arguments, uint32_t slot) {
  for (uint32_t i = 0; i < node.roles.size(); ++i) {
    if (node.roles[i] != Role::kInput)
      heap_.bind(arguments.arg(i), new_unknown(heap_, Mark::kHole, slot));
  }
}

// Here a hole's number is its role.
const Cell* Nodes::open(const Node::Alternative& alternative) {
  const Cell* cells = instantiate(heap_, alternative.terms);
  for (size_t child = 0; child < alternative.children.size(); ++child) {
    const Span<Role> roles = alternative.children[child]->roles;
    const Term arguments = Term::at(cells + 1 + child);
    for (uint32_t i = 0; i < roles.size(); ++i) {
      if (roles[i] == Role::kInput) continue;
      heap_.bind(arguments.arg(i),
                 new_unknown(heap_, Mark::kHole, static_cast<uint32_t>(roles[i])));
    }
  }
  return cells;
}

Answer Nodes::generalise(Node like, uint32_t looked_at, Span<const uint32_t> heights) {
  const Heap::Scope scope(heap_);
  hidden_.clear();
  Vector<const Cell*> opened;
  Vector<Term> values;
  for (const Node::Alternative& alternative : like.alternatives) {
    opened.push_back(open(alternative));
    values.push_back(Term::at(opened.back()));
    if (like.base == nullptr) continue;
    hide_remainders(values.back().arg(1), looked_at);
    const Term goals = values.back().arg(3);
    for (uint32_t i = 0; i < goals.arity(); ++i) hide_remainders(goals.arg(i), kNone);
  }
  const Generalisation& general = anti_unifier_.generalise(values);
  Vector<Role> all_roles(general.variables.size(), Role::kShallow);
  choose_inputs(general, looked_at, all_roles);
  for (const auto& [hole, tuple] : hidden_) heap_.bind(hole, tuple);
  const Vector<uint32_t> kept = parameters_among(all_roles, like, opened);
  Vector<Role> roles;
  for (const uint32_t index : kept) roles.push_back(all_roles[index]);

  values.resize(kept.size());
  for (size_t number = 0; number < opened.size(); ++number) {
    for (size_t i = 0; i < kept.size(); ++i) {
      values[i] = anti_unifier_.values(kept[i])[number].resolved();
      if (is_deep(values[i])) roles[i] = Role::kDeep;
    }
    Node::Alternative& alternative = like.alternatives[number];
    roots_.assign(1, heap_.tuple(values));
    for (size_t child = 0; child < alternative.children.size(); ++child)
      roots_.push_back(Term::at(opened[number] + 1 + child));
    alternative.terms = keep(freezer_.freeze(roots_));
  }
  const Cell* cells = heap_.instantiate(general.block());
  for (size_t i = 0; i < kept.size(); ++i)
    values[i] = Term::at(cells + general.variables[kept[i]].cell);
  like.roles = roles;
  like.original = kNone;
  like.secrets =
      std::lower_bound(kept.begin(), kept.end(), Term::at(cells).arg(0).arity()) - kept.begin();
  like.heights = heights_of(values, Term::at(cells).arg(1), heights);
  return {keep(freezer_.freeze({Term::at(cells), heap_.tuple(values)})), keep(like)};
}

// A remainder of goals is to be one output, whatever its values have in common.
void Nodes::hide_remainders(Term tuple, uint32_t looked_at) {
  for (uint32_t i = 0; tuple.tag() == kCompound && i < tuple.arity(); ++i) {
    const Term part = tuple.arg(i);
    if (i == looked_at || !is_remainder(part)) continue;
    hidden_.emplace_back(new_unknown(heap_, Mark::kHole, static_cast<uint32_t>(Role::kDeep)), part);
    hidden_.back().first.store_in(tuple.cell() + 1 + i);
  }
}

Span<const uint32_t> Nodes::heights_of(Span<const Term> parameters, Term variables,
                                       Span<const uint32_t> heights) {
  uses_.clear();
  Vector<std::pair<Term, uint32_t>> pending;
  for (uint32_t i = 0; i < heights.size(); ++i) {
    if (heights[i] != kNone) pending.emplace_back(variables.arg(i), heights[i]);
  }
  bool has_any = false;
  while (!pending.empty()) {
    Budget::tick();
    const auto [term, height] = pop(pending);
    if (uses_.find(term.bits()) != nullptr) continue;
    uses_[term.bits()] = height;
    has_any |= term.is_variable() && height > 0;
    for (uint32_t i = 0; term.tag() == kCompound && i < term.arity(); ++i)
      pending.emplace_back(term.arg(i), height + 1);
  }
  if (!has_any) return {};
  Vector<uint32_t> found;
  for (const Term parameter : parameters) found.push_back(uses_[parameter.bits()]);
  return parts_.copy(found);
}

// All but the inputs that no alternative uses.
Vector<uint32_t> Nodes::parameters_among(Span<const Role> roles, const Node& like,
                                         Span<const Cell* const> opened) {
  Vector<bool> is_used(roles.size());
  Vector<Term> variables;
  for (size_t number = 0; number < opened.size(); ++number) {
    const Heap::Scope scope(heap_);
    roots_.clear();
    for (size_t i = 0; i < roles.size(); ++i) {
      if (roles[i] != Role::kInput) roots_.push_back(anti_unifier_.values(i)[number]);
    }
    for (size_t child = 0; child < like.alternatives[number].children.size(); ++child)
      roots_.push_back(Term::at(opened[number] + 1 + child));
    variables.clear();
    heap_.collect_variables(roots_, variables);
    for (const Term variable : variables) heap_.bind(variable, Term());
    for (size_t i = 0; i < roles.size(); ++i) {
      if (!anti_unifier_.values(i)[number].resolved().is_variable()) is_used[i] = true;
    }
  }
  Vector<uint32_t> kept;
  for (uint32_t i = 0; i < roles.size(); ++i) {
    if (is_used[i]) kept.push_back(i);
  }
  return kept;
}

// Of variables that some alternative makes equal, only one can be an input. As in the packer, one
// that is equated with many others is likely to be the open question, and they its answers.
void Nodes::choose_inputs(const Generalisation& general, uint32_t looked_at, Vector<Role>& roles) {
  Vector<std::pair<size_t, uint32_t>> candidates;
  uses_.clear();
  for (uint32_t i = 0; i < general.variables.size(); ++i) {
    const Span<const Term> column = anti_unifier_.values(i);
    if (!std::all_of(column.begin(), column.end(), is_free)) continue;
    candidates.emplace_back(0, i);
    for (const Term value : column) ++uses_[value.bits()];
  }
  const Block block = general.block();
  const Term secrets = block.root(0).arg(0);
  Vector<bool> comes_first(block.size);
  for (uint32_t i = 0; i < secrets.arity(); ++i)
    comes_first[secrets.arg(i).cell() - block.cells] = true;
  const Term wanted = looked_at == kNone ? Term() : block.root(0).arg(1).arg(looked_at);
  for (auto& [aliases, index] : candidates) {
    const Term variable = Term::at(block.cells + general.variables[index].cell);
    if (comes_first[variable.cell() - block.cells]) continue;
    aliases = 1;
    if (variable == wanted) continue;
    for (const Term value : anti_unifier_.values(index)) aliases += uses_[value.bits()];
  }
  std::sort(candidates.begin(), candidates.end());
  constexpr uint32_t kTaken = 0;
  for (const auto& [aliases, index] : candidates) {
    const Span<const Term> column = anti_unifier_.values(index);
    const auto is_taken = [&](Term value) { return uses_[value.bits()] == kTaken; };
    if (std::any_of(column.begin(), column.end(), is_taken)) continue;
    roles[index] = Role::kInput;
    for (const Term value : column) uses_[value.bits()] = kTaken;
  }
}

const Node* Nodes::add(Node node) {
  for (Node::Alternative& alternative : node.alternatives) {
    const Heap::Scope scope(heap_);
    alternative.terms = copy_block(alternative.terms, parts_);
    const Term values = Term::at(open(alternative));
    for (uint32_t i = 0; i < node.roles.size(); ++i) {
      if (is_deep(values.arg(i))) node.roles[i] = Role::kDeep;
    }
  }
  return keep(node);
}

Node* Nodes::keep(Node node) {
  node.roles = parts_.copy(node.roles.data(), node.roles.size());
  node.alternatives = parts_.copy(node.alternatives.data(), node.alternatives.size());
  node.is_closed = true;
  node.has_one_reading = node.alternatives.size() == 1;
  const size_t inputs = inputs_of(node);
  for (Node::Alternative& alternative : node.alternatives) {
    alternative.children = parts_.copy(alternative.children.data(), alternative.children.size());
    alternative.trace = parts_.copy(alternative.trace.data(), alternative.trace.size());
    for (const Node* child : alternative.children) node.has_one_reading &= child->has_one_reading;
    node.is_closed = node.is_closed && is_closed(alternative, inputs);
  }
  node.id = size32(all_);
  if (node.original == kNone) node.original = node.id;
  Node* kept = parts_.make(node);
  all_.push_back(kept);
  return kept;
}

const Node* Nodes::project(const Node* version, const Node* base) {
  const auto known = [&](const Node* from, const Node* onto) {
    while (from != onto && from->is_whole) from = from->base;
    if (from == onto) return onto;
    const Node* const* found = projections_.find({from->id, onto->id});
    return found == nullptr ? nullptr : *found;
  };
  Vector<std::pair<const Node*, const Node*>> pending = {{version, base}};
  Vector<Node::Alternative> alternatives;
  while (!pending.empty()) {
    auto [from, onto] = pending.back();
    while (from != onto && from->is_whole) from = from->base;
    const size_t waiting = pending.size();
    if (known(from, onto) != nullptr) {
      pending.pop_back();
      continue;
    }
    const Heap::Scope scope(heap_);
    alternatives.clear();
    bool is_whole = from->alternatives.size() == onto->alternatives.size();
    for (const Node::Alternative& alternative : from->alternatives) {
      Budget::tick();
      const Node::Alternative& source = source_of(from, &alternative, onto);
      const Node** children = heap_.arena().allocate<const Node*>(source.children.size());
      for (size_t i = 0; i < source.children.size(); ++i) {
        children[i] = known(alternative.children[i], source.children[i]);
        if (children[i] == nullptr)
          pending.emplace_back(alternative.children[i], source.children[i]);
        is_whole = is_whole && children[i] == source.children[i];
      }
      alternatives.push_back(source);
      alternatives.back().children = {children, source.children.size()};
      alternatives.back().origin = static_cast<uint32_t>(&source - onto->alternatives.data());
    }
    if (pending.size() > waiting) continue;
    Node projection = *onto;
    projection.base = onto;
    projection.is_whole = false;
    projection.alternatives = alternatives;
    projections_[{from->id, onto->id}] = is_whole ? onto : keep(projection);
  }
  return known(version, base);
}

Forest Nodes::forest_of(const Answer& top, Host& host, uint32_t length,
                        Vector<Stretch>* stretches) {
  Vector<NodeId> node_of(all_.size(), kNone);
  node_of[top.node->id] = 0;
  for (size_t id = all_.size(); id-- > 0;) {
    if (node_of[id] == kNone) continue;
    Budget::tick(all_[id]->alternatives.size());
    for (const Node::Alternative& alternative : all_[id]->alternatives) {
      for (const Node* child : alternative.children) node_of[child->id] = 0;
    }
  }
  Forest forest;
  // For those who look at the forest, the parameters of a phrase bear its name.
  const auto named = [&](const Block& block, const Node* mother, Span<const Node* const> children) {
    if (stretches == nullptr) return forest.keep(block);
    const Heap::Scope scope(heap_);
    const Cell* cells = heap_.instantiate(block);
    roots_.clear();
    for (uint32_t root = 0; root < block.roots; ++root) {
      const Node* node = root == 0 ? mother : children[root - 1];
      Term term = Term::at(cells + root);
      if (node != nullptr && node->nonterminal != nullptr)
        term = with_functor(heap_, term, host.functor_of(node->nonterminal->name, term.arity()));
      roots_.push_back(term);
    }
    return forest.keep(freezer_.freeze(roots_));
  };
  Vector<NodeId> children;
  Vector<NodeId> alternatives;
  for (const Node* node : all_) {
    if (node_of[node->id] == kNone) continue;
    alternatives.clear();
    for (const Node::Alternative& alternative : node->alternatives) {
      Budget::tick();
      children.clear();
      for (const Node* child : alternative.children) children.push_back(node_of[child->id]);
      const Block* terms = named(alternative.terms, node, alternative.children);
      alternatives.push_back(forest.add_and(terms, children, alternative.score));
    }
    node_of[node->id] = forest.add_alternatives(alternatives);
    if (stretches == nullptr) continue;
    stretches->resize(forest.size(), {length - std::min(length, node->tokens_left.from),
                                      length - std::min(length, node->tokens_left.to)});
  }
  forest.add_fact(named(top.terms, nullptr, {&top.node, 1}), {&node_of[top.node->id], 1}, 0);
  if (stretches != nullptr) stretches->resize(forest.size(), {0, length});
  return forest;
}

}  // namespace packsem::goals
