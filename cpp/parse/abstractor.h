// Cuts terms down to a mask, and keeps track of what the chart no longer knows.
//
// Under a mask that keeps only its first argument, np(sg, dog(X)) becomes np(sg, H). H is a hidden
// variable: under Prolog it would have a value, so var(H) or number(H) must not be run on it. The
// key lists H together with its contents, which are the other variables of the key that occur in
// the part cut off, here X. While H stays unbound, X is still known exactly. Once H is unified with
// anything but a plain variable, the real unification may have bound X, so X is hidden too. A goal
// whose arguments hold no hidden variable thus sees just what it would see under Prolog.
//
// The list is a tuple of variables, each followed by its contents. Keeping it is called tracking,
// and is only done where some goal needs it. Not thread-safe.
#pragma once

#include "grammar/masks.h"
#include "term/heap.h"

namespace packsem {

class Abstractor {
 public:
  Abstractor(Heap& heap, const Masks& masks) : heap_(heap), masks_(masks) {}

  // What Masks::kClosed stands for: all in the patterns of a rule, and nothing in a call, where a
  // category could grow on its way down.
  enum class Categories : uint8_t { kIfClosed, kAll, kNothing };

  // Without tracking, what is cut off becomes an ordinary new variable.
  void begin(bool tracking, Categories categories = Categories::kIfClosed);
  // Takes over the list of an earlier key, whose variables may have been bound since.
  void add_hidden(Term list);
  void hide_variables_of(Term term) { to_hide_.push_back(term); }
  Term cut(Term term, Mask mask);
  // The list for the variables of `kept`.
  Term hidden_list(Span<const Term> kept);

  // Those variables of the term that are on the list. The result lasts until the next call.
  Span<const Term> hidden_in(Term list, Term term);

 private:
  struct Variable {
    Term contents;
    bool is_hidden = false;
    bool is_opened = false;  // its contents are hidden too
    uint32_t index = kNone;  // among the kept variables
    uint32_t reached_from = kNone;
  };
  struct Pending {
    Term term;
    Mask mask;
    Cell* slot;
  };

  bool keeps_category(Term term);
  Term visible_contents(Term variable);

  Heap& heap_;
  const Masks& masks_;
  bool tracking_ = false;
  Categories categories_ = Categories::kIfClosed;
  WordMap<Variable> variables_;
  Vector<Term> to_hide_;
  Vector<Pending> pending_;
  Vector<Term> kept_;
  Vector<Term> found_;
  Vector<uint32_t> indices_;
  Vector<Term> list_;
};

}  // namespace packsem
