// Sets of readings, as the interpreter makes and narrows them: a forest in which nothing can fail.
//
// A node has parameters. It only hands its inputs on, and each alternative gives its outputs a
// value. A goal never joins two nodes. It makes a version of one, whose alternatives each come
// from one of the base's and have versions of its children. Not thread-safe.
#pragma once

#include "goals/program.h"
#include "term/anti_unifier.h"

namespace packsem::goals {

// Of a parameter.
enum class Mode : uint8_t {
  kInput,
  kShallow,  // an output whose values are all spelled out in some alternative, and so are few
  kDeep,     // an output whose values may be exponentially many
};

struct Node {
  struct Alternative {
    // The values of the parameters, and then the arguments of each child.
    Block terms;
    Span<const Node* const> children;
    Score score = {};
    uint32_t origin = 0;              // among the alternatives of the base
    Span<const uint32_t> trace = {};  // see order.h
    bool is_to_reverse = false;       // see Nodes::add_reversal
  };
  // Nodes whose outputs are not what their alternatives say. One bit each.
  enum Special : uint8_t {
    kPostponed = 1,  // a postponed goal is going to bind them
    kEndless = 2,    // they are those of the endlessly many derivations of a cyclic phrase
    kHiding = 4,     // some are known, but are holes so that they are not copied about
  };
  // As distances from the end of the input.
  struct Extent {
    uint32_t from = 0;
    uint32_t to = 0;
  };

  Span<Mode> modes;
  // For each output, how far it lies below an output of the first version. Empty if none does.
  Span<const uint32_t> heights;
  Span<Alternative> alternatives;
  const Node* base = nullptr;
  uint32_t id = 0;            // higher than those of its children
  uint32_t original = kNone;  // its id, or that of the node which it is a projection of
  uint32_t abstracted = 0;    // how many of its first inputs were abstracted by its table
  uint32_t segments = 1;      // of each trace
  float readings = 0;         // roughly, and infinite if they are very many
  uint8_t special = 0;
  uint8_t special_below = 0;  // the bits of all its descendants, and its own
  bool is_closed = false;     // its readings have no variables but the inputs
  bool has_one_reading = false;
  bool is_whole = false;              // it has each reading of its base, once
  bool has_had_continuation = false;  // so that its inputs may be results of the caller's goals
  Predicate* nonterminal = nullptr;
  Extent extent;

  bool is_input(uint32_t parameter) const { return modes[parameter] == Mode::kInput; }
  size_t inputs() const { return std::count(modes.begin(), modes.end(), Mode::kInput); }
  size_t outputs() const { return modes.size() - inputs(); }
  uint32_t height_of(uint32_t output) const { return heights.empty() ? 0 : heights[output]; }
};

// What an outcome of a table tells the caller. Its generalisation has the same shape.
struct Values {
  Term tuple;

  static Values of(Heap& heap, Term abstracted, Term variables, Term globals, Term residual) {
    return {heap.tuple({abstracted, variables, globals, residual})};
  }
  // The stand-ins for the abstracted arguments, and last the unread input if there is any.
  Term abstracted() const { return tuple.arg(0); }
  // What has become of the variables of the call.
  Term variables() const { return tuple.arg(1); }
  // The backtrackable global variables, or the number of a fault.
  Term globals() const { return tuple.arg(2); }
  // The arguments of each residual goal.
  Term residual() const { return tuple.arg(3); }
};

// Links the `values` of a new copy of an alternative with the arguments that its node is given.
void pass_arguments(Heap& heap, const Node& node, Term values, Term given);

// The alternative of `base` that one of a version comes from.
const Node::Alternative& source_of(const Node* version, const Node::Alternative* alternative,
                                   const Node* base);

class Nodes {
 public:
  // How to generalise Values. All three are about their variables.
  struct Advice {
    uint32_t demanded = kNone;          // this one becomes an input if it is still free
    uint64_t hidden = 0;                // a bit for each that is to be one hole, whatever it holds
    Span<const uint32_t> heights = {};  // for those that were outputs of the base, else kNone
  };

  Nodes(const Host& host, Heap& heap, Freezer& freezer)
      : host_(host), heap_(heap), freezer_(freezer), anti_unifier_(heap, freezer.store()) {}

  // Memory that lasts as long as the nodes, for the children and the trace of an alternative.
  Arena& arena() { return parts_; }
  Block keep(const Block& block) { return copy_block(block, parts_); }

  // `like` is the node to be, but that its alternatives have Values in place of the parameters.
  Answer generalise(Node like, const Advice& advice);
  // A copy, in which the outputs that have compound values are deep.
  const Node* add(Node node);
  // A node with one reading, in which its outputs are the arguments of root 0.
  const Node* add_leaf(const Block& values, uint8_t special);
  // A leaf whose output is a stored list, reversed. That is done when the value is first needed.
  const Node* add_reversal(Term list);
  // A version with some of the readings. Each alternative is a copy of its origin, perhaps with
  // such versions for children.
  const Node* add_subset(const Node& node, Span<Node::Alternative> alternatives);
  // The readings of `base` that are left in a version of it, in which none is repeated.
  const Node* project(const Node* version, const Node* base);
  // A version with all of the readings, and no parameters.
  const Node* without_parameters(const Node& node);

  const Block& terms_of(const Node::Alternative& alternative) {
    if (alternative.is_to_reverse) reverse_now(const_cast<Node::Alternative&>(alternative));
    return alternative.terms;
  }
  // Binds the outputs among the arguments of a child to new holes.
  void make_holes(const Node& node, Term arguments, uint32_t child);
  // A node and its descendants, children first.
  Vector<const Node*> below(const Node& top) const;

 private:
  struct HiddenPart {
    Term hole;
    Term value;
  };

  const Cell* open(const Node::Alternative& alternative);
  void hide(Term tuple, uint32_t index);
  void hide_parts(Values values, const Node& like, const Advice& advice);
  Span<const uint32_t> heights_of(Span<const Term> parameters, Term variables,
                                  Span<const uint32_t> heights);
  void choose_inputs(const Generalisation& general, uint32_t demanded);
  void choose_parameters(const Node& like);
  void reverse_now(Node::Alternative& alternative);
  Node* keep(Node node);

  const Host& host_;
  Heap& heap_;
  Freezer& freezer_;
  AntiUnifier anti_unifier_;
  Arena parts_;
  Vector<const Node*> all_;
  PairMap<const Node*> projections_;
  WordMap<const Node*> without_parameters_;

  // For generalise(): each alternative on the heap, and facts about each variable of the result.
  Vector<const Cell*> opened_;
  Vector<HiddenPart> hidden_;
  Vector<Mode> modes_;
  Vector<uint32_t> parameters_;
  Vector<Term> values_;
  Vector<Term> roots_;
  WordMap<uint32_t> uses_;
};

}  // namespace packsem::goals
