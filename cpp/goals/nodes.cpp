#include "goals/nodes.h"

#include <algorithm>

namespace packsem::goals {
namespace {

// An unbound variable is the one cell of a block that is 0.
bool is_closed(const Node::Alternative& alternative, size_t inputs) {
  size_t known = inputs;
  for (const Node* child : alternative.children) {
    if (!child->is_closed) return false;
    known += child->outputs();
  }
  const Block& terms = alternative.terms;
  return static_cast<size_t>(std::count(terms.cells, terms.cells + terms.size, 0)) == known;
}

// In an alternative that Nodes::open has made.
bool is_deep(Term value) {
  return value.tag() == kCompound ||
         (is_hole(value) && number_of(value) == static_cast<uint32_t>(Mode::kDeep));
}

bool is_tuple(Term term) {
  return term.is_compound() && term.functor() == Functor::tuple(term.arity());
}

// See residuals.h. No other tuple among the arguments of a goal has tuples in it.
bool is_continuation(Term term) {
  return is_tuple(term) && term.arity() > 1 && is_tuple(term.arg(1));
}

// The nearest base that may have other readings, or `last`.
const Node* skip_whole_versions(const Node* version, const Node* last) {
  while (version != last && version->is_whole) version = version->base;
  return version;
}

}  // namespace

const Node::Alternative& source_of(const Node* version, const Node::Alternative* alternative,
                                   const Node* base) {
  for (; version != base; version = version->base) {
    assert(version->base != nullptr);
    alternative = &version->base->alternatives[alternative->origin];
  }
  return *alternative;
}

void pass_arguments(Heap& heap, const Node& node, Term values, Term given) {
  assert(values.arity() == node.modes.size() && given.arity() == node.modes.size());
  for (uint32_t i = 0; i < values.arity(); ++i) {
    if (node.is_input(i) && values.arg(i) != given.arg(i)) heap.bind(values.arg(i), given.arg(i));
  }
  for (uint32_t i = 0; i < values.arity(); ++i) {
    if (!node.is_input(i) && given.arg(i) != values.arg(i)) heap.bind(given.arg(i), values.arg(i));
  }
}

void Nodes::make_holes(const Node& node, Term arguments, uint32_t child) {
  for (uint32_t i = 0; i < node.modes.size(); ++i) {
    if (node.is_input(i)) continue;
    assert(arguments.arg(i).is_variable());
    heap_.bind(arguments.arg(i), new_unknown(heap_, Unknown::kHole, child));
  }
}

// Puts an alternative on the heap. Here the number of a hole is its mode.
const Cell* Nodes::open(const Node::Alternative& alternative) {
  const Cell* cells = instantiate(heap_, alternative.terms);
  for (size_t child = 0; child < alternative.children.size(); ++child) {
    const Span<Mode> modes = alternative.children[child]->modes;
    const Term arguments = Term::at(cells + 1 + child);
    for (uint32_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == Mode::kInput) continue;
      heap_.bind(arguments.arg(i),
                 new_unknown(heap_, Unknown::kHole, static_cast<uint32_t>(modes[i])));
    }
  }
  return cells;
}

Answer Nodes::generalise(Node like, const Advice& advice) {
  const Heap::Scope scope(heap_);
  hidden_.clear();
  opened_.clear();
  values_.clear();
  for (const Node::Alternative& alternative : like.alternatives) {
    opened_.push_back(open(alternative));
    values_.push_back(Term::at(opened_.back()));
    hide_parts({values_.back()}, like, advice);
  }
  const Generalisation& general = anti_unifier_.generalise(values_);
  choose_inputs(general, advice.demanded);
  for (const HiddenPart& part : hidden_) heap_.bind(part.hole, part.value);
  choose_parameters(like);

  like.modes = {parts_.allocate<Mode>(parameters_.size()), parameters_.size()};
  for (size_t i = 0; i < parameters_.size(); ++i) like.modes[i] = modes_[parameters_[i]];
  values_.resize(parameters_.size());
  for (size_t number = 0; number < opened_.size(); ++number) {
    for (size_t i = 0; i < parameters_.size(); ++i) {
      values_[i] = anti_unifier_.values(parameters_[i])[number].resolved();
      if (is_deep(values_[i])) like.modes[i] = Mode::kDeep;
    }
    Node::Alternative& alternative = like.alternatives[number];
    roots_.assign(1, heap_.tuple(values_));
    for (size_t child = 0; child < alternative.children.size(); ++child)
      roots_.push_back(Term::at(opened_[number] + 1 + child));
    alternative.terms = keep(freezer_.freeze(roots_));
  }
  const Cell* cells = heap_.instantiate(general.block());
  const Values shared{Term::at(cells)};
  for (size_t i = 0; i < parameters_.size(); ++i)
    values_[i] = Term::at(cells + general.variables[parameters_[i]].cell);
  like.original = kNone;
  like.special = advice.hidden != 0 ? Node::kHiding : 0;
  like.abstracted =
      std::lower_bound(parameters_.begin(), parameters_.end(), shared.abstracted().arity()) -
      parameters_.begin();
  like.heights = heights_of(values_, shared.variables(), advice.heights);
  return {keep(freezer_.freeze({shared.tuple, heap_.tuple(values_)})), keep(like)};
}

// The anti-unifier sees a hole in its place, and so makes it one output.
void Nodes::hide(Term tuple, uint32_t index) {
  const Term hole = new_unknown(heap_, Unknown::kHole, static_cast<uint32_t>(Mode::kDeep));
  hidden_.push_back({hole, tuple.arg(index)});
  set_argument(tuple, index, hole);
}

// A continuation is always hidden: if its goals were taken apart, so would be its readings.
void Nodes::hide_parts(Values values, const Node& like, const Advice& advice) {
  const Term variables = values.variables();
  for (uint32_t i = 0; variables.tag() == kCompound && i < variables.arity(); ++i) {
    const bool is_advised = i < 64 && (advice.hidden >> i & 1U) != 0;
    if (is_advised
            ? variables.arg(i).tag() == kCompound
            : like.base != nullptr && i != advice.demanded && is_continuation(variables.arg(i)))
      hide(variables, i);
  }
  for (uint32_t goal = 0; goal < values.residual().arity(); ++goal) {
    const Term arguments = values.residual().arg(goal);
    for (uint32_t i = 0; arguments.tag() == kCompound && i < arguments.arity(); ++i) {
      if (is_continuation(arguments.arg(i))) hide(arguments, i);
    }
  }
}

Span<const uint32_t> Nodes::heights_of(Span<const Term> parameters, Term variables,
                                       Span<const uint32_t> heights) {
  struct Part {
    Term term;
    uint32_t height;
  };
  uses_.clear();
  Vector<Part> pending;
  for (uint32_t i = 0; i < heights.size(); ++i) {
    if (heights[i] != kNone) pending.push_back({variables.arg(i), heights[i]});
  }
  bool has_any = false;
  while (!pending.empty()) {
    Budget::tick();
    const auto [term, height] = pop(pending);
    if (uses_.find(term.bits()) != nullptr) continue;
    uses_[term.bits()] = height;
    has_any |= term.is_variable() && height > 0;
    for (uint32_t i = 0; term.tag() == kCompound && i < term.arity(); ++i)
      pending.push_back({term.arg(i), height + 1});
  }
  if (!has_any) return {};
  const Span<uint32_t> found(parts_.allocate<uint32_t>(parameters.size()), parameters.size());
  for (size_t i = 0; i < found.size(); ++i) found[i] = uses_[parameters[i].bits()];
  return found;
}

// All variables of the generalisation, but for the inputs that no alternative uses.
void Nodes::choose_parameters(const Node& like) {
  Vector<bool> is_used(modes_.size());
  for (size_t number = 0; number < opened_.size(); ++number) {
    const Heap::Scope scope(heap_);
    roots_.clear();
    for (size_t i = 0; i < modes_.size(); ++i) {
      if (modes_[i] != Mode::kInput) roots_.push_back(anti_unifier_.values(i)[number]);
    }
    for (size_t child = 0; child < like.alternatives[number].children.size(); ++child)
      roots_.push_back(Term::at(opened_[number] + 1 + child));
    values_.clear();
    heap_.collect_variables(roots_, values_);
    for (const Term variable : values_) heap_.bind(variable, Term());
    for (size_t i = 0; i < modes_.size(); ++i) {
      if (!anti_unifier_.values(i)[number].resolved().is_variable()) is_used[i] = true;
    }
  }
  parameters_.clear();
  for (uint32_t i = 0; i < modes_.size(); ++i) {
    if (is_used[i]) parameters_.push_back(i);
  }
}

// A variable of the generalisation can be an input if it is free in every alternative. Of those
// that some alternative makes equal, only one can. The abstracted arguments must, and so come
// first. After that, as in the packer, one that is equated with many others is likely to be the
// open question, and they its possible answers.
void Nodes::choose_inputs(const Generalisation& general, uint32_t demanded) {
  struct Candidate {
    size_t aliases;
    uint32_t index;
  };
  modes_.assign(general.variables.size(), Mode::kShallow);
  Vector<Candidate> candidates;
  uses_.clear();
  for (uint32_t i = 0; i < general.variables.size(); ++i) {
    const Span<const Term> column = anti_unifier_.values(i);
    if (!std::all_of(column.begin(), column.end(), is_free)) continue;
    candidates.push_back({0, i});
    for (const Term value : column) ++uses_[value.bits()];
  }
  if (candidates.empty()) return;
  const Block block = general.block();
  const Values shared{block.root(0)};
  Vector<bool> is_abstracted_cell(block.size);
  for (uint32_t i = 0; i < shared.abstracted().arity(); ++i)
    is_abstracted_cell[shared.abstracted().arg(i).cell() - block.cells] = true;
  const Term wanted = demanded == kNone ? Term() : shared.variables().arg(demanded);
  for (Candidate& candidate : candidates) {
    const Term variable = Term::at(block.cells + general.variables[candidate.index].cell);
    if (is_abstracted_cell[variable.cell() - block.cells]) continue;
    candidate.aliases = 1;
    if (variable == wanted) continue;
    for (const Term value : anti_unifier_.values(candidate.index))
      candidate.aliases += uses_[value.bits()];
  }
  std::sort(candidates.begin(), candidates.end(), [](Candidate a, Candidate b) {
    return a.aliases != b.aliases ? a.aliases < b.aliases : a.index < b.index;
  });
  constexpr uint32_t kTaken = 0;
  for (const Candidate& candidate : candidates) {
    const Span<const Term> column = anti_unifier_.values(candidate.index);
    const auto is_taken = [&](Term value) { return uses_[value.bits()] == kTaken; };
    if (std::any_of(column.begin(), column.end(), is_taken)) continue;
    modes_[candidate.index] = Mode::kInput;
    for (const Term value : column) uses_[value.bits()] = kTaken;
  }
}

const Node* Nodes::add(Node node) {
  node.modes = parts_.copy(node.modes.data(), node.modes.size());
  for (Node::Alternative& alternative : node.alternatives) {
    const Heap::Scope scope(heap_);
    alternative.terms = keep(alternative.terms);
    alternative.children = parts_.copy(alternative.children.data(), alternative.children.size());
    const Term values = Term::at(open(alternative));
    for (uint32_t i = 0; i < node.modes.size(); ++i) {
      if (is_deep(values.arg(i))) node.modes[i] = Mode::kDeep;
    }
  }
  return keep(node);
}

const Node* Nodes::add_leaf(const Block& values, uint8_t special) {
  Vector<Mode> modes(values.root(0).arity(), Mode::kDeep);
  Node::Alternative alternative{values, {}};
  Node leaf;
  leaf.modes = modes;
  leaf.alternatives = {&alternative, 1};
  leaf.special = special;
  return add(leaf);
}

// Until then the leaf holds the list as it is, which has the same top symbol and is as ground.
const Node* Nodes::add_reversal(Term list) {
  assert(list.is_interned());
  const Node* leaf = add_leaf(freezer_.freeze({heap_.tuple({list})}), Node::kHiding);
  leaf->alternatives[0].is_to_reverse = true;
  return leaf;
}

void Nodes::reverse_now(Node::Alternative& alternative) {
  const Heap::Scope scope(heap_);
  Term reversed = host_.empty_list;
  for (Term list = alternative.terms.root(0).arg(0); list.is_compound(); list = list.arg(1))
    reversed = host_.cons(list.arg(0), reversed, heap_);
  alternative.terms = keep(freezer_.freeze({heap_.tuple({reversed})}));
  alternative.is_to_reverse = false;
}

const Node* Nodes::add_subset(const Node& node, Span<Node::Alternative> alternatives) {
  Node subset = node;
  subset.base = &node;
  subset.is_whole = false;
  subset.alternatives = alternatives;
  for (Node::Alternative& alternative : alternatives)
    alternative.children = parts_.copy(alternative.children.data(), alternative.children.size());
  return keep(subset);
}

// Its modes, and what its alternatives point to, must already be in the arena.
Node* Nodes::keep(Node node) {
  assert(!node.alternatives.empty());
  node.alternatives = parts_.copy(node.alternatives.data(), node.alternatives.size());
  node.is_closed = true;
  node.has_one_reading = node.alternatives.size() == 1;
  node.special_below = node.special;
  node.readings = 0;
  const size_t inputs = node.inputs();
  for (const Node::Alternative& alternative : node.alternatives) {
    assert(alternative.terms.roots == 1 + alternative.children.size());
    assert(alternative.terms.root(0).arity() == node.modes.size());
    float combinations = 1;
    for (const Node* child : alternative.children) {
      node.has_one_reading &= child->has_one_reading;
      node.special_below |= child->special_below;
      combinations *= child->readings;
    }
    node.readings += combinations;
    node.is_closed = node.is_closed && is_closed(alternative, inputs);
  }
  node.id = size32(all_);
  if (node.original == kNone) node.original = node.id;
  Node* kept = parts_.make(node);
  all_.push_back(kept);
  return kept;
}

const Node* Nodes::project(const Node* version, const Node* base) {
  struct Wanted {
    const Node* from;
    const Node* onto;
  };
  const auto known = [&](const Node* from, const Node* onto) {
    from = skip_whole_versions(from, onto);
    if (from == onto) return onto;
    const Node* const* found = projections_.find({from->id, onto->id});
    return found == nullptr ? nullptr : *found;
  };
  if (const Node* projection = known(version, base)) return projection;
  Vector<Wanted> pending = {{version, base}};
  Vector<Node::Alternative> alternatives;
  while (!pending.empty()) {
    const Node* onto = pending.back().onto;
    const Node* from = skip_whole_versions(pending.back().from, onto);
    const size_t waiting = pending.size();
    assert(from != nullptr && onto != nullptr);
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
          pending.push_back({alternative.children[i], source.children[i]});
        is_whole = is_whole && children[i] == source.children[i];
      }
      alternatives.push_back(source);
      alternatives.back().children = {children, source.children.size()};
      alternatives.back().origin = static_cast<uint32_t>(&source - onto->alternatives.data());
    }
    if (pending.size() > waiting) continue;
    projections_[{from->id, onto->id}] = is_whole ? onto : add_subset(*onto, alternatives);
  }
  return known(version, base);
}

const Node* Nodes::without_parameters(const Node& node) {
  return without_parameters_.find_or_insert(node.id, [&] {
    const Heap::Scope scope(heap_);
    Vector<Node::Alternative> alternatives;
    for (const Node::Alternative& alternative : node.alternatives) {
      const Cell* cells = heap_.instantiate(terms_of(alternative));
      roots_.assign(1, heap_.tuple({}));
      for (uint32_t root = 1; root < alternative.terms.roots; ++root)
        roots_.push_back(Term::at(cells + root));
      alternatives.push_back(alternative);
      alternatives.back().terms = keep(freezer_.freeze(roots_));
      alternatives.back().origin = size32(alternatives) - 1;
    }
    Node version = node;
    version.base = &node;
    version.is_whole = true;
    version.modes = {};
    version.heights = {};
    version.alternatives = alternatives;
    return keep(version);
  });
}

Vector<const Node*> Nodes::below(const Node& top) const {
  Vector<bool> is_reached(top.id + 1);
  Vector<const Node*> reached;
  is_reached[top.id] = true;
  for (size_t id = top.id + 1; id-- > 0;) {
    if (!is_reached[id]) continue;
    reached.push_back(all_[id]);
    Budget::tick(all_[id]->alternatives.size());
    for (const Node::Alternative& alternative : all_[id]->alternatives) {
      for (const Node* child : alternative.children) is_reached[child->id] = true;
    }
  }
  std::reverse(reached.begin(), reached.end());
  return reached;
}

}  // namespace packsem::goals
