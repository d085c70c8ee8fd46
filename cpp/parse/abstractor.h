// Cuts terms down to a mask, and keeps track of what is no longer known.
//
// A part that is cut off becomes a hidden variable, listed with the remaining variables that occur
// in it. While it stays unbound, those are still known exactly. Once it is unified with anything
// but a plain variable, the real unification may have bound them, so they are hidden too. A goal
// whose arguments hold no hidden variable thus sees just what it would see under Prolog.
//
// The list is a tuple of variables, each followed by its contents. Not thread-safe.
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
