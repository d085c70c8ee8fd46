// What the interpreter remembers of a call: its outcomes, sorted into those that the caller can
// tell apart at once, and packed. Not thread-safe.
#pragma once

#include "goals/keys.h"

namespace packsem::goals {

// A predicate to call, with all its clauses or with those from one on.
struct Goal {
  Predicate* predicate;
  const Clause* from = nullptr;

  void append_to(Vector<Cell>& words) const {
    words.insert(words.end(),
                 {reinterpret_cast<uintptr_t>(predicate), reinterpret_cast<uintptr_t>(from)});
  }
};

struct SavedRetry;

struct Result;

// The choices that an outcome had left, oldest first.
struct Pause {
  const SavedRetry* retries = nullptr;
  uint32_t count = 0;
  Span<const uint32_t> barriers =
      {};  // those that the goals which it hands back commit to, in turn
  // For the failure of a guarded remainder instead: how many of its commits had been passed, and
  // the failure of a child's if that was the cause.
  uint32_t passed = kNone;
  const Result* cause = nullptr;
};

// The outcomes of a table that the caller cannot tell apart without looking at a hole.
struct Result {
  // If the goals that it hands back have a commit: what a failure after that leads to.
  enum AfterCommit : uint8_t { kNoCommit, kFails, kResumes };

  const Block* kind = nullptr;
  AfterCommit after_commit = kNoCommit;
  bool is_failure = false;
  bool has_effects = false;
  uint32_t tokens_left = 0;
  Span<const Goal> handed_back;
  std::pair<uint32_t, uint32_t> awaited = {kNone,
                                           kNone};  // the secret that they wait for, and where
  // Under cycles(skip), the phrases that cover just its tokens: each a predicate, its key and the
  // top symbols of its arguments.
  Span<const Block* const> phrases;
  Answer answer;
  Span<const Pause> pauses;  // for each alternative of its node, or none
};

// Outcomes of one kind that are not packed yet.
class Outcomes {
 public:
  explicit Outcomes(const Result& kind) : result(kind) {}

  bool empty() const { return entries_.empty(); }
  void add(const Block& terms, Span<const Node* const> children, Span<const uint32_t> trace,
           const Score& score, uint32_t origin) {
    cells_.insert(cells_.end(), terms.cells, terms.cells + terms.size);
    children_.insert(children_.end(), children.begin(), children.end());
    traces_.insert(traces_.end(), trace.begin(), trace.end());
    entries_.push_back({terms.size, size32(children), size32(trace), origin, score});
  }

  void pause_latest(Pause pause) {
    pauses_.resize(entries_.size());
    pauses_.back() = pause;
  }
  Span<const Pause> pauses(Arena& arena) {
    if (!pauses_.empty()) pauses_.resize(entries_.size());
    return arena.copy(pauses_);
  }

  // `like` has all but the alternatives.
  Answer pack(Nodes& nodes, Node like, uint32_t looked_at, Span<const uint32_t> heights) {
    Vector<Node::Alternative> alternatives;
    const Cell* cells = cells_.data();
    const Node* const* children = children_.data();
    const uint32_t* trace = traces_.data();
    for (const Entry& entry : entries_) {
      alternatives.push_back(
          {{std::exchange(cells, cells + entry.cells), entry.cells, 1 + entry.children},
           {std::exchange(children, children + entry.children), entry.children},
           entry.score,
           entry.origin,
           {std::exchange(trace, trace + entry.trace), entry.trace}});
    }
    like.alternatives = alternatives;
    const Answer answer = nodes.generalise(like, looked_at, heights);
    cells_ = Vector<Cell>();
    children_.clear();
    traces_.clear();
    entries_.clear();
    return answer;
  }

  Result result;
  uint32_t times_packed = 0;

 private:
  struct Entry {
    uint32_t cells;
    uint32_t children;
    uint32_t trace;
    uint32_t origin;
    Score score;
  };

  Vector<Entry> entries_;
  Vector<Cell> cells_;
  Vector<const Node*> children_;
  Vector<uint32_t> traces_;
  Vector<Pause> pauses_;
};

struct Consumer;

struct Table {
  enum Kind : uint8_t {
    kTop,
    kPhrase,
    kLeftRecursiveGuard,
    kSplit,  // the readings of a node, by the top symbol of one output
    // Goals that run on the readings of a node: for all solutions, or for the first. That commits
    // to nothing unless they are all that is left of a guard.
    kAllSolutions,
    kFirstSolution,
    kWholeGuard,
  };
  enum Status : uint8_t { kNew, kIncomplete, kComplete, kNeedsSecret, kNeedsWholeGuard };
  // The roots of the key.
  enum Root : uint32_t { kSecrets, kVariables, kGlobals, kParameters, kFirstGoal };

  bool runs_goals_on_node() const { return kind > kSplit; }
  bool wants_first() const { return kind >= kFirstSolution; }
  const Table& beginning() const { return first != nullptr ? *first : *this; }

  Kind kind = kTop;
  Status status = kNew;
  const Block* key = nullptr;
  Span<const Goal> goals;
  Span<const uint64_t> secrets;  // their flags
  const Node* node = nullptr;
  uint32_t looked_at = kNone;  // among the variables, by a split
  uint32_t needed = kNone;     // among the secrets
  uint32_t tokens_left = 0;
  uint32_t nesting = 0;        // calls at the same place above it
  uint32_t lone_readings = 0;  // goals of the host that ran on one reading alone
  Vector<const Result*> results;

  // If it goes on from the pauses of a result: the table that began the work.
  Table* first = nullptr;
  const Result* paused = nullptr;
  const Result* failure = nullptr;  // whose node it runs on, if any
  bool has_committed = false;

  // While it is incomplete: its place among such tables, and the first that it depends on.
  uint32_t number = 0;
  uint32_t leader = 0;
  uint32_t first_task = 0;
  Vector<Outcomes> outcomes;
  WordMap<uint32_t> outcomes_by_kind;
  Vector<const Consumer*> consumers;
};

}  // namespace packsem::goals
