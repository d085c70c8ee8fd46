// All tables, and the completion of those that depend on each other, as in SLG resolution.
//
// A call of an incomplete table becomes a consumer, and waits for its results. The oldest table of
// such a strongly connected component is its leader. It publishes the shortest phrases first, so
// that each has all its alternatives when it is first used. One that turns out to have more is
// published again with the rest, which costs time and loses nothing. Not thread-safe.
#pragma once

#include <optional>

#include "goals/context.h"
#include "goals/tables.h"

namespace packsem::goals {

struct Consumer;

// Outcomes of one kind, which become a result when they are published.
class Outcomes {
 public:
  Outcomes(const Block* its_kind, const Result& like) : kind(its_kind), result(like) {}

  bool empty() const { return alternatives_.empty(); }
  // The terms are copied, and the rest must last. `large` has a bit for each variable that would
  // better be hidden.
  void add(const Node::Alternative& alternative, uint64_t large);
  // These two are for the latest.
  void set_suspension(const Suspension& suspension) { set(suspensions_, suspension); }
  void set_failure_point(const FailurePoint& point) { set(failure_points_, point); }
  // Empties it. `like` has all but the alternatives.
  Result pack(Nodes& nodes, Node like, Nodes::Advice advice);

  const Block* kind;
  Result result;  // all but its answer
  uint32_t times_published = 0;
  bool is_endless = false;  // so that it takes no more

 private:
  template <class T>
  void set(Vector<T>& all, const T& value) {
    all.resize(alternatives_.size());
    all.back() = value;
  }
  template <class T>
  Span<const T> take(Vector<T>& all, Arena& arena);

  Vector<Node::Alternative> alternatives_;  // their terms are in `cells_`, one after another
  Vector<Cell> cells_;
  Vector<Suspension> suspensions_;
  Vector<FailurePoint> failure_points_;
  uint64_t hidden_ = 0;
  bool are_leaves_ = true;
};

class TableSpace {
 public:
  // A consumer has to take a result.
  struct Task {
    const Consumer* consumer;
    Table* table;
    const Result* result;
  };

  explicit TableSpace(Context& context) : context_(context) {}

  void clear();
  // Null if there is no table for these two yet. The reference lasts until the next call.
  Table*& entry(Cell shape, Cell key) { return by_key_[{shape, key}]; }
  Table& add(const Table& like) { return tables_.emplace_back(like); }
  size_t completed() const { return tables_.size() - incomplete_.size(); }
  size_t ambiguous_results() const { return ambiguous_results_; }
  bool has_met_left_recursion() const { return has_met_left_recursion_; }

  void begin(Table& table);
  // Null if outcomes of this kind are no longer wanted. `make` gives their Result. The pointer
  // lasts until the next call.
  template <class Make>
  Outcomes* outcomes_for(const Table& table, const Block* kind, const Make& make);
  bool has_fault(const Table& table) const { return evaluation_of(table).has_fault; }
  // `waiting` is the table that the consumer works for.
  void add_consumer(Table& table, const Consumer* consumer, const Table& waiting);
  // For a table whose own goals have all been run. Without a task, either it is complete now or
  // it does not lead its component.
  std::optional<Task> next_task(const Table& table);

  // The number of the oldest table that those from `number` on depend on.
  uint32_t leader_of(uint32_t number) const;
  // Forgets the work on a leader and on all later tables.
  void discard_from(const Table& leader);

  // At first a phrase that seems to be endless is only marked, in case it lies in no parse.
  void refuse_endless_phrases() { refuses_endless_ = true; }

 private:
  // Outcomes that wait to be published.
  struct Unpublished {
    uint32_t distance;
    uint32_t index;

    bool operator<(Unpublished other) const {
      return distance != other.distance ? distance < other.distance : index > other.index;
    }
  };
  // Of an incomplete table.
  struct Evaluation {
    Table* table = nullptr;
    uint32_t leader = 0;  // the number of the oldest table that it has called
    uint32_t first_task = 0;
    bool has_fault = false;
    Vector<Outcomes> outcomes;
    WordMap<uint32_t> outcomes_by_kind;  // once they are more than a few
    Vector<Unpublished> unpublished;     // a heap
    Vector<const Consumer*> consumers;
  };

  const Evaluation& evaluation_of(const Table& table) const {
    assert(table.status == Table::kIncomplete && incomplete_[table.number].table == &table);
    return incomplete_[table.number];
  }
  static uint32_t index_of(Evaluation& evaluation, const Block* kind);
  static Outcomes* queued(Evaluation& evaluation, uint32_t index);
  bool publish_next(const Table& leader);
  void publish(Evaluation& evaluation, Outcomes& outcomes);
  void note_readings(const Node& phrase);
  void trace(const Table& table, const Result& result);
  Answer endless_answer(const Answer& latest);

  Context& context_;
  Deque<Table> tables_;
  PairMap<Table*> by_key_;
  Vector<Evaluation> incomplete_;
  Vector<Task> tasks_;
  size_t ambiguous_results_ = 0;
  float readings_worth_noting_ = 1e4;
  bool has_met_left_recursion_ = false;
  bool refuses_endless_ = false;
};

template <class Make>
Outcomes* TableSpace::outcomes_for(const Table& table, const Block* kind, const Make& make) {
  assert(evaluation_of(table).table == &table);
  Evaluation& evaluation = incomplete_[table.number];
  const uint32_t index = index_of(evaluation, kind);
  if (index == evaluation.outcomes.size()) evaluation.outcomes.emplace_back(kind, make());
  return queued(evaluation, index);
}

}  // namespace packsem::goals
