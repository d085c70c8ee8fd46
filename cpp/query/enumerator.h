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

  // The same readings in the same order, a few choices at a time, for a query that cannot fail. A
  // host whose bindings are costly can then keep those of the earlier choices.
  bool cannot_fail() const;
  size_t choice_points() const { return choice_points_.size(); }
  bool is_complete() const { return goals_ == nullptr; }
  // About how many readings agree with the choices so far.
  float readings_left() const { return is_complete() ? 1 : goals_->readings; }
  // Makes first choices until fewer readings than this are left, or one is complete.
  void choose_until(float readings);
  // Takes the next alternative of the last choice that has one.
  bool backtrack();

 private:
  // The calls that are still to be made, as a list on the heap.
  struct Goal {
    const Definition* definition;
    const Term* arguments;
    const Goal* rest;
    float readings;  // of the whole list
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
  bool may_jump_ = true;
  std::unique_ptr<Index> index_;
};

}  // namespace packsem
