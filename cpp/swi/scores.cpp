#include "swi/scores.h"

#include <cmath>

#include "swi/calls.h"
#include "swi/reader.h"
#include "swi/writer.h"

namespace packsem::swi {
namespace {

// In the order of Mark::Kind.
const std::array<Functor, 3>& mark_functors() {
  static const std::array functors = {functor_of("tally", 1), functor_of("no_number", 1),
                                      functor_of("not_ground", 1)};
  return functors;
}

Score weight_in(term_t number, Term marks) {
  Weight weight = 0;
  if (!PL_get_float(number, &weight)) weight = std::numeric_limits<Weight>::quiet_NaN();
  return {weight, !PL_is_integer(number), marks};
}

Term bag_of(Term list, Store& store, Term rule) {
  const std::array<Functor, 3>& functors = mark_functors();
  Term bag;
  for (const Term element : elements_of(list)) {
    const auto* functor = std::find(functors.begin(), functors.end(), element.functor());
    assert(functor != functors.end());
    Mark mark{static_cast<Mark::Kind>(functor - functors.begin()), element.arg(0)};
    if (mark.kind != Mark::kTally && mark.subject == empty_list()) mark.subject = rule;
    bag = Mark::union_of(bag, mark.bag(store), store);
  }
  return bag;
}

Term term_of_mark(Mark mark, Heap& heap) {
  return heap.compound(mark_functors()[mark.kind], &mark.subject);
}

}  // namespace

Score score_of(term_t score, Store& store, Term rule) {
  if (!PL_is_compound(score)) return weight_in(score, Term());
  const Frame frame;
  Heap heap;
  return weight_in(arg_of(score, 0), bag_of(read(arg_of(score, 1), heap, store), store, rule));
}

Score score_of(Term score, Store& store) {
  const Frame frame;
  const term_t number = new_ref();
  check(unify_constant(number, score.is_compound() ? score.arg(0) : score));
  return weight_in(number, score.is_compound() ? bag_of(score.arg(1), store, Term()) : Term());
}

Term term_of(const Score& score, Heap& heap, Store& store) {
  // Such a weight has a mark that says why.
  const Weight weight = std::isnan(score.weight) ? 0 : score.weight;
  const Term number = store.weight(weight, score.is_float());
  if (!score.has_marks()) return number;
  Vector<Term> marks;
  append_marks(score.marks(), heap, marks);
  return make(heap, "score", {number, make_list(heap, marks)});
}

void append_marks(Term bag, Heap& heap, Vector<Term>& marks) {
  if (bag.is_nothing()) return;
  for (Vector<Term> bags = {bag}; !bags.empty();) {
    Budget::tick();
    bag = pop(bags);
    if (Mark::is_union(bag)) {
      bags.insert(bags.end(), {bag.arg(1), bag.arg(0)});
    } else {
      marks.push_back(term_of_mark(Mark::in(bag), heap));
    }
  }
}

void raise_score_error(Mark fault) {
  static const Callee score_error("packsem_scores", "score_error", 1);
  const term_t argument = new_ref();
  Heap heap;
  const Term mark = term_of_mark(fault, heap);
  Writer(heap).unify(argument, mark);
  score_error.raise(argument);
}

}  // namespace packsem::swi
