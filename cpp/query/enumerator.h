// Runs a name as Prolog would: depth first, binding its arguments on the heap.
//
// Memory is that of one reading. If bindings make the search fail again and again, it solves the
// query once and jumps to the next reading, so the order stays and the delay is polynomial.
// Not thread-safe.
#pragma once

#include <memory>

#include "query/count.h"

namespace packsem {

// What an optional solve() may take before plain search is preferred.
inline size_t affordable_bytes(const Environment& environment) {
  return (size_t{64} << 20U) + 64 * environment.bytes();
}

class Enumerator {
 public:
  explicit Enumerator(const Query& query);

  // Takes back the last reading and binds the next.
  bool next();
  // After a reading: true if it is known to be the last.
  bool exhausted() const { return choice_points_.empty(); }
  // Binds a reading that solves the query. next() goes on from there.
  void go_to(const Path& path);
  // Calls visit(alternative) for each choice of the reading that is bound.
  template <class Visit>
  void for_each_choice(const Visit& visit) const {
    Vector<Name> pending = {query_.name};
    for (const uint32_t choice : path_) {
      const Alternative& taken = query_.environment.definitions[pop(pending)].alternatives[choice];
      for (size_t call = taken.call_count(); call-- > 0;) pending.push_back(taken.calls[call]);
      visit(taken);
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
  struct Index {
    explicit Index(const Query& query) : graph(solve(query)), counts(graph) {}
    ReadingGraph graph;
    Counts counts;
  };

  bool take(uint32_t choice);
  bool backtrack();
  void restart();
  bool jump();

  Query query_;
  Goal top_;
  Heap::Checkpoint start_;
  const Goal* goals_ = &top_;
  Buffer<ChoicePoint> choice_points_;
  Buffer<uint32_t> path_;
  uint64_t readings_ = 0;
  size_t failures_ = 0;  // since the last reading
  float readings_left_out_ = 0;
  bool may_jump_ = true;
  std::unique_ptr<Index> index_;
};

}  // namespace packsem
