// A dEnv/3 goal, read from Prolog: query(Name, Env, Limit, terms(Free, Vars, Extra...)).
// Free is a compound with the variables of Vars, through which a reading is bound. If it is
// unbound, Vars is a number of distinct variables.
#pragma once

#include "query/enumerator.h"
#include "query/probability.h"
#include "swi/blobs.h"
#include "swi/guard.h"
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

  // An amount of readings as a term: a natural number, or a logarithm.
  Term term_of(const Natural& count) { return make_natural(heap_, count); }
  Term term_of(const Mass& mass) { return store_->weight(mass.logarithm(), true); }
  // Raises an error unless all weights in the graph's readings are numbers.
  static void check_weights(const ReadingGraph& graph);

  // Gives Prolog's variables the values that they have on the heap.
  void bind(term_t free, Writer& writer);

 private:
  Vector<Term> make_variables();

  std::shared_ptr<const Environment> environment_;
  std::shared_ptr<Store> store_;
  Heap heap_;
  Term terms_;
  Vector<Term> arguments_;
  Vector<Term> variables_;
  Query query_;
};

// `answer` makes the result on the heap, or nothing to fail.
template <class Answer>
foreign_t ask(term_t query, term_t result, const Answer& answer) {
  return guarded(Readings::limit_of(query), [&] {
    Readings readings(query);
    const Term term = answer(readings, readings.heap());
    if (term.is_nothing()) return false;
    Writer(readings.heap()).unify(result, term);
    return true;
  });
}

}  // namespace packsem::swi
