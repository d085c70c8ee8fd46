// A dEnv/3 goal, read from Prolog: query(Name, Env, Limit, terms(Free, Vars, Extra...)).
// Free is a compound with the variables of Vars, through which a reading is bound.
#pragma once

#include "query/enumerator.h"
#include "swi/blobs.h"
#include "swi/writer.h"

namespace packsem::swi {

// Raises an error unless the environment defines it.
Name name_in(const Environment& environment, term_t name);

class Readings {
 public:
  // Raises the errors for a forged goal.
  explicit Readings(term_t query);
  // What a query about them may take.
  static size_t limit_of(term_t query);

  const Query& query() const { return query_; }
  Heap& heap() { return heap_; }
  const std::shared_ptr<Store>& store() const { return store_; }
  Term free() const { return terms_.arg(0); }
  Term extra(size_t index) const { return terms_.arg(2 + index); }

  // Gives Prolog's variables the values that they have on the heap.
  void bind(term_t free, Writer& writer);

 private:
  std::shared_ptr<const Environment> environment_;
  std::shared_ptr<Store> store_;
  Heap heap_;
  Term terms_;
  Vector<Term> arguments_;
  Vector<Term> variables_;
  Query query_;
};

}  // namespace packsem::swi
