// Call abstraction: a table is told only the parts of a call that such calls have been seen to
// inspect, so that np(Tree, Number) is parsed once however many trees are passed down to it.
//
// Every other part is an abstracted argument. A table that demands one gives up, the path to it is
// learnt, and the call is made again. A mask is a node in the tree of the paths that have been
// learnt for a predicate. When they are many, or a walk along a node repeats a step, steps count at
// any depth, so that a recursion is learnt in a bounded number of attempts. Not thread-safe.
#pragma once

#include <algorithm>
#include <functional>

#include "goals/context.h"
#include "goals/top_symbols.h"

namespace packsem::goals {

class Keys {
 public:
  // From a compound to one of its arguments.
  struct PathStep {
    uint32_t mask;  // of the compound
    uint32_t index;
    Cell functor;
  };
  struct Abstracted {
    Term actual;
    PathStep step;
    Abstraction abstraction;
  };

  Keys(Context& context, TopSymbols& symbols)
      : host_(context.host), heap_(context.heap), tokens_(context.tokens), symbols_(symbols) {}

  // For a new call. `own` is the child that its goals run on, or kNone. The holes of that child
  // are the own holes: they stay in the key, as variables that each alternative binds.
  void begin_call(const State& caller, uint32_t own);
  // For each attempt at it.
  void begin_key();
  // From now on, since a goal copies terms.
  void tell_groundness() { tells_groundness_ = true; }
  bool has_own_holes(Term term) {
    find_own_holes(term);
    return holds_own(term);
  }

  // These give what the table is told. `is_last` is for the last recursive goal with own holes.
  Term arguments(Predicate& predicate, Term tuple, bool is_last);
  Term globals(Predicate& predicate, Term term);
  Term parameters(Predicate& predicate);
  // For a split, to which all inputs of the child are abstracted.
  Term abstracted_parameters();
  // The caller wants to know what becomes of it.
  void add_variable(Term term) { variable(term); }
  template <class Test>
  void keep_variables(const Test& is_wanted) {
    variables_.erase(std::remove_if(variables_.begin(), variables_.end(), std::not_fn(is_wanted)),
                     variables_.end());
  }

  const Vector<Abstracted>& abstracted() const { return abstracted_; }
  const Vector<Term>& stand_ins() const { return stand_ins_; }
  const Vector<Term>& variables() const { return variables_; }
  Tokens::Position position() const { return position_; }
  bool mentions_unread() const { return mentions_unread_; }

  // Has the next key tell it. Returns false if that needs a demand by the caller first.
  bool reveal(const Abstracted& argument);

 private:
  // Where a part of an argument lies, in relation to the own holes.
  enum class Zone : uint8_t {
    kPlain,    // there are none
    kOwn,      // among them
    kLastOwn,  // it holds the last
    kBeyond,   // after the last, where a walk has left the node
    kAll,      // it is told whatever the masks say
  };
  struct Pending {
    Term term;
    PathStep step;
    Zone zone;
    Cell* target;
  };
  struct Mask {
    uint32_t any_depth;  // the mask for the steps that count anywhere in its argument
    PathStep step;       // that leads to it
    uint32_t paths = 0;
    Term usual = Term();  // the first constant there, which is always told
  };
  struct Visit {
    Term compound;
    uint32_t next;
  };

  static std::pair<uint64_t, uint64_t> key_of(uint32_t mask, PathStep step) {
    return {uint64_t{mask} << 32U | step.index, step.functor};
  }
  PathStep root(Predicate& predicate, uint32_t index);
  uint32_t follow(PathStep step) const;
  uint32_t new_mask(uint32_t any_depth, PathStep step = {kNone, 0, 0});
  bool repeats(PathStep step) const;
  bool is_own(Term term) const { return is_hole(term) && number_of(term) == own_; }
  bool holds_own(Term term) const;
  void find_own_holes(Term term);
  bool is_told_whole(const Predicate& predicate, uint32_t index, Term argument);
  Term tell(Term term, PathStep step, Zone zone);
  Term tell_top(const Pending& next);
  Term tell_compound(const Pending& next, uint32_t mask);
  bool is_counter(const Pending& next, uint32_t mask);
  Abstraction abstraction_of(Term unknown, Zone zone);
  bool belongs_to_caller(Term unknown, Zone zone) const;
  Term variable(Term term);
  Term abstract(const Pending& next, Abstraction abstraction);

  const Host& host_;
  Heap& heap_;
  Tokens& tokens_;
  TopSymbols& symbols_;
  Vector<Mask> masks_;
  PairMap<uint32_t> steps_;
  bool tells_groundness_ = false;

  // For the call.
  const State* caller_ = nullptr;
  uint32_t own_ = kNone;
  WordMap<bool> revealed_;
  WordMap<bool> holds_own_;

  // For the key.
  WordMap<Term> met_;
  Vector<Abstracted> abstracted_;
  Vector<Term> stand_ins_;
  Vector<Term> variables_;
  Tokens::Position position_;
  bool mentions_unread_ = false;
  Vector<Pending> pending_;
  Vector<Visit> visits_;
};

}  // namespace packsem::goals
