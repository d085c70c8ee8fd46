// The solutions of a query one by one, in Prolog's order and in bounded memory.
//
// Order remembers every reading that it has listed. So from time to time the readings after the
// latest become a node of their own, and the listing goes on with that and forgets the rest. A
// fault is thrown when its turn has come. Not thread-safe.
#pragma once

#include <memory>
#include <optional>

#include "goals/interpreter.h"

namespace packsem::goals {

class Listing {
 public:
  struct Solution {
    Term wanted;
    Score score;
  };

  // The interpreter defers faults. The first `skipped` solutions are left out.
  Listing(Interpreter& interpreter, const Query& query, uint64_t skipped)
      : interpreter_(interpreter),
        context_(interpreter.context()),
        query_(query),
        given_(skipped) {}

  // Its term is on the heap, which the caller may rewind.
  std::optional<Solution> next();

 private:
  // The readings that are still to come.
  struct Batch {
    explicit Batch(Context& context)
        : nodes(context.host, context.heap, context.freezer), order(context.store()) {}

    Nodes nodes;
    Order order;
    const Node* node = nullptr;
    uint32_t rank = 0;
    size_t most_bytes = 0;  // in use, after which it is replaced
  };

  void solve();
  const Reading* next_reading();

  Interpreter& interpreter_;
  Context& context_;
  Query query_;
  Answer answer_;
  std::unique_ptr<Batch> batch_;
  uint64_t given_;       // to the caller
  uint64_t listed_ = 0;  // of this answer
};

}  // namespace packsem::goals
