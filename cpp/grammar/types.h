// Type inference by unification (Steensgaard 1996): argument paths that can ever hold the same term
// share a type. Almost linear in the rules.
#pragma once

#include "base/hash_table.h"
#include "term/term.h"

namespace packsem {

using Type = uint32_t;

class Types {
 public:
  struct Facts {
    bool is_open = false;    // holds values that the rules do not show
    bool is_varied = false;  // holds two different symbols
    bool is_tested = false;  // some rule compares its top symbol
    bool is_joined = false;  // some rule compares two of its values
    bool grows = false;      // has values of any size
  };
  struct Constructor {
    Functor functor;
    Type first_argument;  // the others follow it
  };

  // The first of `count` new types.
  Type add(uint32_t count = 1);
  void merge(Type a, Type b);
  void add_constant(Type type, Term constant);
  // Returns the type of the first argument.
  Type add_compound(Type type, Functor functor);

  Type find(Type type);
  Facts& facts(Type type) { return nodes_[find(type)].facts; }
  const Vector<Constructor>& constructors(Type type) { return nodes_[find(type)].constructors; }
  // Can a value have several of the same type directly below it, as a tree can and a list cannot?
  bool branches(Type type);
  uint32_t size() const { return size32(nodes_); }

  // After the last merge: marks the recursive types as growing, and returns one of each type,
  // arguments before the types that hold them, except on cycles.
  Vector<Type> close();

 private:
  struct Node {
    Type parent;
    Facts facts;
    Cell symbol = 0;  // one that it holds
    Vector<Constructor> constructors;
  };

  static void add_symbol(Node& node, Cell symbol);

  Vector<Node> nodes_;
  PairMap<Type> first_argument_of_;  // by type and functor
  Vector<std::pair<Type, Type>> to_merge_;
};

}  // namespace packsem
