// Runs a name as Prolog would: depth first, binding its arguments on the heap.
//
// Memory is that of one reading. The search can be paused, so that it can take turns with a method
// that is better where equations fail often. Not thread-safe.
#pragma once

#include "query/query.h"

namespace packsem {

// A reading: the choice made at each call, depth first from left to right. Enumeration order is the
// lexicographic order of paths.
using Path = Vector<uint32_t>;

class Search {
 public:
  enum Outcome : uint8_t { kReading, kNoMore, kPaused };

  explicit Search(const Query& query);

  // Takes back the last reading and binds the next. Pauses once retries() has reached `limit`.
  Outcome next(uint64_t limit);
  // How often it has gone back to a choice point.
  uint64_t retries() const { return retries_; }
  // After a reading: true if it is known to be the last.
  bool exhausted() const { return choice_points_.empty(); }

  // Takes back all bindings.
  void restart();
  // As far as it has got.
  Path path() const { return {path_.begin(), path_.end()}; }
  // Binds a reading, or the beginning of one. next() goes on from there.
  void go_to(const Path& path);
  // Calls visit(name, choice) for each choice of the reading that is bound.
  template <class Visit>
  void for_each_choice(const Visit& visit) const {
    Vector<Name> pending = {query_.name};
    for (const uint32_t choice : path_) {
      const Name name = pop(pending);
      const Alternative& taken = query_.environment.definitions[name].alternatives[choice];
      for (size_t call = taken.call_count(); call-- > 0;) pending.push_back(taken.calls[call]);
      visit(name, choice);
    }
  }

  // Has next() leave out the last calls of a reading, as long as each has at most this many
  // readings, so that the host can run them from a table. Does nothing if the query can fail.
  void leave_out_calls(float readings);
  // Calls visit(name, arguments) for each call that was left out, in order.
  template <class Visit>
  void for_each_call_left(const Visit& visit) const {
    for (const Goal* goal = goals_; goal != nullptr; goal = goal->rest) {
      const auto name = static_cast<Name>(goal->definition - query_.environment.definitions.data());
      visit(name, Span<const Term>(goal->arguments, goal->definition->arity()));
    }
  }

  const Query& query() const { return query_; }

 private:
  // The calls that are still to be made, as a list on the heap.
  struct Goal {
    const Definition* definition;
    const Term* arguments;
    const Goal* rest;
    float most_readings;  // of any on the list
  };
  struct ChoicePoint {
    const Goal* goal;
    uint32_t next_choice;
    uint32_t path_length;
    Heap::Checkpoint checkpoint;
  };

  bool take(uint32_t choice);
  bool backtrack();
  bool is_at_reading() const {
    return goals_ == nullptr || goals_->most_readings <= readings_left_out_;
  }

  Query query_;
  Goal top_;
  Heap::Checkpoint start_;
  const Goal* goals_ = &top_;
  Buffer<ChoicePoint> choice_points_;
  Buffer<uint32_t> path_;
  uint64_t retries_ = 0;
  float readings_left_out_ = 0;
};

}  // namespace packsem
