// Sets of readings, as the interpreter makes and narrows them: a forest in which nothing can fail.
//
// A node has parameters. It only hands its inputs on, and each alternative gives its outputs a
// value. A goal never joins two nodes: it makes a version of one, whose alternatives each come
// from one of the original's and have versions of its children. Not thread-safe.
#pragma once

#include "goals/program.h"
#include "parse/forest_builder.h"
#include "term/anti_unifier.h"

namespace packsem::goals {

enum class Role : uint8_t {
  kInput,
  kShallow,  // an output whose values are all spelled out in some alternative
  kDeep,
};

struct Node {
  struct Alternative {
    // The values of the parameters, and then the arguments of each child.
    Block terms;
    Span<const Node* const> children;
    Score score;
    uint32_t origin = 0;         // among the alternatives of the base
    Span<const uint32_t> trace;  // see order.h
  };

  Span<Role> roles;
  // For each output, how far it lies below an output of the first version. Empty if none does.
  Span<const uint32_t> heights;
  Span<Alternative> alternatives;
  const Node* base = nullptr;
  uint32_t id = 0;            // higher than those of its children
  uint32_t original = kNone;  // its id, or that of the node which it is a projection of
  uint32_t secrets = 0;       // how many of its first inputs were secrets of its table
  uint32_t segments = 1;
  bool is_closed = false;  // its readings have no variables but the inputs
  bool has_one_reading = false;
  bool is_whole = false;           // it has each reading of its base, once
  bool has_had_remainder = false;  // so that its inputs may be results of the caller's goals
  // Its outputs are for a postponed goal to bind.
  bool is_postponed = false;
  // It stands for one large term, which is known and would only be copied about.
  bool is_folded = false;
  const Predicate* nonterminal = nullptr;
  Stretch tokens_left = {0, 0};

  uint32_t height_of(uint32_t output) const { return heights.empty() ? 0 : heights[output]; }
};

// Links the `values` of a new copy of an alternative with the arguments that its node is given.
void pass_arguments(Heap& heap, const Node& node, Term values, Term given);

// The alternative of `base` that one of a version comes from.
const Node::Alternative& source_of(const Node* version, const Node::Alternative* alternative,
                                   const Node* base);

class Nodes {
 public:
  Nodes(Heap& heap, Freezer& freezer, GroundStore& store)
      : heap_(heap), freezer_(freezer), anti_unifier_(heap, store) {}

  // `like` is the node to be, but that its alternatives have any terms in place of the parameters.
  // These begin with a tuple of secrets, which become inputs, and a tuple of variables. The one of
  // those with the index `looked_at` becomes an input too, if it is still free.
  // Those that were outputs of the base have `heights`, and the others kNone there.
  Answer generalise(Node like, uint32_t looked_at, Span<const uint32_t> heights);
  // As it is, but that its alternatives and roles are copied, and outputs are found to be shallow.
  const Node* add(Node node);
  Block keep(const Block& block) { return copy_block(block, parts_); }
  // The readings of `base` that are left in a version of it, in which none is repeated.
  const Node* project(const Node* version, const Node* base);

  // Binds the outputs among the arguments of a child to new holes.
  void make_holes(const Node& node, Term arguments, uint32_t slot);
  // The top has the semantics `top.terms.root(0)`. The forest points into these nodes.
  Forest forest_of(const Answer& top, Host& host, uint32_t length, Vector<Stretch>* stretches);

 private:
  const Cell* open(const Node::Alternative& alternative);
  void hide_remainders(Term tuple, uint32_t looked_at);
  Span<const uint32_t> heights_of(Span<const Term> parameters, Term variables,
                                  Span<const uint32_t> heights);
  void choose_inputs(const Generalisation& general, uint32_t looked_at, Vector<Role>& roles);
  Vector<uint32_t> parameters_among(Span<const Role> roles, const Node& like,
                                    Span<const Cell* const> opened);
  Node* keep(Node node);

  Heap& heap_;
  Freezer& freezer_;
  AntiUnifier anti_unifier_;
  Arena parts_;
  Vector<const Node*> all_;
  PairMap<const Node*> projections_;
  Vector<Term> roots_;
  Vector<std::pair<Term, Term>> hidden_;
  WordMap<uint32_t> uses_;
};

}  // namespace packsem::goals
