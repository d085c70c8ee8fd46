// What the interpreter remembers of a call: its outcomes, packed into as few results as the caller
// can work with.
//
// There are two families of tables. One runs goals from their beginning, as tabling does in any
// Prolog. The other runs goals on each alternative of a node, and its results are versions of that
// node. This is memoised pull-tabbing (Hanus and Teegen 2020).
#pragma once

#include "goals/nodes.h"

namespace packsem::goals {

// A predicate to call, with all its clauses or with those from one on.
struct Goal {
  Predicate* predicate;
  const Clause* from = nullptr;

  Operation operation() const { return predicate->operation; }
  void append_to(Vector<Cell>& words) const {
    words.insert(words.end(), {word_of(predicate), word_of(from)});
  }
};

// Equal sets of top symbols have the same. See top_symbols.h.
using SymbolSetId = uint32_t;
inline constexpr SymbolSetId kAnyTerm = 0;

// What a table knows of an abstracted argument.
struct Abstraction {
  SymbolSetId symbols = kAnyTerm;
  // Goals that demand it are left to the caller, rather than have the caller tell more.
  bool is_callers = false;
  bool is_ground = false;

  Cell word() const { return Cell{symbols} << 2U | (is_callers ? 2U : 0U) | (is_ground ? 1U : 0U); }
};

struct Result;
struct SavedChoicePoint;

// The choice points that an outcome had left, oldest first. See residuals.h.
struct Suspension {
  const SavedChoicePoint* choice_points = nullptr;
  uint32_t count = 0;
  Span<const uint32_t> barriers = {};  // those that its residual goals commit to, in turn
};

// How far a guarded continuation had got when it failed.
struct FailurePoint {
  uint32_t commits_passed = kNone;
  const Result* cause = nullptr;  // the failure of a child's continuation, if it was that
};

// The outcomes of a table that the caller cannot tell apart without demanding a hole.
struct Result {
  enum Ending : uint8_t { kSuccess, kFailure, kFault };
  // If its residual goals have a commit: what a failure after that leads to.
  enum AfterCommit : uint8_t { kNoCommit, kFails, kResumes };
  // The abstracted argument that its residual goals wait for.
  struct Awaited {
    uint32_t abstracted = kNone;
    uint32_t argument = kNone;  // of the first goal, if no step was taken before
  };

  Ending ending = kSuccess;
  AfterCommit after_commit = kNoCommit;
  bool has_effects = false;
  bool cuts = false;             // for the guard of a clause that may cut
  uint32_t distance = 0;         // of the tokens that are left
  uint32_t input_state = kNone;  // of a lattice, unless that has been read to its end
  Span<const Goal> residual;
  Awaited awaited;
  Span<const Block* const> phrases;  // see cycle_filter.h
  Answer answer;
  // Each is empty, or has an element for each alternative of the node.
  Span<const Suspension> suspensions;
  Span<const FailurePoint> failure_points;
};

// The terms of a call, as its table is told them: frozen in the table, or on the heap.
class Key {
 public:
  enum Root : uint32_t { kAbstracted, kVariables, kGlobals, kParameters, kUnread, kFirstGoal };

  Key() = default;
  explicit Key(const Cell* roots) : roots_(roots) {}

  // A tuple of the variables that stand in for the abstracted arguments.
  Term abstracted() const { return root(kAbstracted); }
  // A tuple of those whose values the caller wants.
  Term variables() const { return root(kVariables); }
  Term globals() const { return root(kGlobals); }
  // The arguments of the node that the goals run on.
  Term parameters() const { return root(kParameters); }
  // The variable for the unread input, if the call mentions that.
  Term unread() const { return root(kUnread); }
  Term arguments(size_t goal = 0) const { return root(kFirstGoal + goal); }
  Term root(size_t index) const { return Term::at(roots_ + index); }

  bool operator!=(Key other) const { return roots_ != other.roots_; }

 private:
  const Cell* roots_ = nullptr;
};

struct Table {
  enum Kind : uint8_t {
    kTop,
    kPhrase,
    kGuard,      // all solutions of a guard
    kGuardOnce,  // its first solution
    // The rest run on a node.
    kSplit,         // no goals: it sorts the readings by the top symbol of one output
    kAllSolutions,  // goals outside guards
    // Goals inside a guard, which stop at their first solution in each reading. They can be
    // resumed for the next.
    kEachSolution,   // solutions count even if they bind nothing
    kFirstSolution,  // they do not
    kWholeGuard,     // the goals are all that is left of the guard, so there is no next
  };
  enum Status : uint8_t {
    kNew,
    kIncomplete,
    kComplete,
    // It has given up, and the caller has to make another call instead.
    kNeedsArgument,    // one that tells the abstracted argument `needed`
    kOutdated,         // the same again, since a table that its results rest on has given up
    kNeedsInput,       // one with more of the lattice read ahead
    kNeedsWholeGuard,  // one that takes along the test of a search's solutions
  };
  // Why it is evaluated further than Prolog might have gone.
  enum Speculation : uint8_t { kCertain, kUnavoidable, kForSpeed };

  bool runs_goals_on_node() const { return kind > kSplit; }
  bool stops_at_first_solution() const { return kind >= kEachSolution || kind == kGuardOnce; }
  Key frozen_key() const { return Key(key->cells); }
  Predicate& predicate() const { return *goals[0].predicate; }
  // Its node, or if it is resumed that of the table which began the work.
  const Node& first_node() const {
    return *(resumed.first != nullptr ? resumed.first : this)->node;
  }

  Kind kind = kTop;
  Status status = kNew;
  Speculation speculation = kCertain;
  bool is_foreign = false;  // it parses a list that is not the input
  bool may_read_input = false;
  bool is_left_recursive = false;
  bool is_under_negation = false;  // known only under Options::reports_requests
  const Block* key = nullptr;
  Span<const Goal> goals;
  Span<const Abstraction> abstractions;
  const Node* node = nullptr;
  uint32_t demanded = kNone;     // among the variables, by a split
  uint32_t needed = kNone;       // among the abstracted arguments
  uint32_t distance = 0;         // of its tokens
  uint32_t input_state = kNone;  // of a lattice, if the call mentions the unread input
  uint32_t nesting = 0;          // calls at the same position above it
  uint32_t lone_readings = 0;    // see Options::is_impatient
  uint32_t number = 0;           // among the incomplete tables, while it is one
  uint32_t lasting_effects = 0;  // as counted when it was completed
  Vector<const Result*> results;

  // If it goes on from the suspended choice points of a result.
  struct Resumed {
    Table* first = nullptr;  // that began the work
    const Result* from = nullptr;
    const Result* failure = nullptr;  // of a guarded continuation, whose node it runs on
    bool has_committed = false;       // the residual goals had passed their commit
  } resumed;
};

}  // namespace packsem::goals
