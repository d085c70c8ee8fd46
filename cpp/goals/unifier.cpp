#include "goals/unifier.h"

namespace packsem::goals {
namespace {

// Neither is a variable, and they are not the same term.
bool clash(Term a, Term b) {
  return symbol_of(a) != symbol_of(b) || (a.is_interned() && b.is_interned());
}

}  // namespace

// The demand is left for last, since a clash anywhere else saves it.
Step Unifier::unify(Term a, Term b) {
  Term unknown;
  WalkLimit limit(a, b);
  for (pairs_.assign(1, {a, b}); !pairs_.empty(); limit.step()) {
    const Term x = pairs_.back().left.resolved();
    const Term y = pop(pairs_).right.resolved();
    if (x == y) continue;
    if (is_free(x)) {
      search_.bind(x, y);
    } else if (is_free(y)) {
      search_.bind(y, x);
    } else if (x.is_variable() || y.is_variable()) {
      if (surely_differ(x, y)) return Step::fail();
      if (!unknown.is_nothing()) continue;
      unknown = x.is_variable() ? x : y;
      counterpart_ = x.is_variable() ? y : x;
    } else if (clash(x, y)) {
      return Step::fail();
    } else {
      for (uint32_t i = x.arity(); i-- > 0;) pairs_.push_back({x.arg(i), y.arg(i)});
    }
  }
  return unknown.is_nothing() ? Step::go_on() : Step::demand(unknown);
}

// The unread input is not demanded here: a clause that reads no token should read none ahead.
Step Unifier::match(const Clause& clause, Term arguments) {
  Term unknown;
  const Operation test = clause.goals.empty() ? Operation::kFail : clause.goals[0]->operation;
  const Term tested = test == Operation::kAtomic || test == Operation::kCompound
                          ? clause.terms.root(1).arg(0)
                          : Term();
  WalkLimit limit(clause.head());
  for (pairs_.assign(1, {clause.head(), arguments}); !pairs_.empty(); limit.step()) {
    const auto [patterns, terms] = pop(pairs_);
    for (uint32_t i = 0; i < patterns.arity(); ++i) {
      const Term pattern = patterns.arg(i);
      if (pattern.is_variable() && pattern != tested) continue;
      const Term term = terms.arg(i);
      if (term.is_variable()) {
        if (is_free(term) || is_unread(term) || pattern.is_variable()) continue;
        if (surely_differ(term, pattern)) return Step::fail();
        if (unknown.is_nothing()) unknown = term;
      } else if (pattern.is_variable()) {
        if (term.is_compound() != (test == Operation::kCompound)) return Step::fail();
      } else if (pattern != term) {
        if (clash(pattern, term)) return Step::fail();
        pairs_.push_back({pattern, term});
      }
    }
  }
  return unknown.is_nothing() ? Step::go_on() : Step::demand(unknown);
}

Step Unifier::find_difference(Term a, Term b, TermPair& found) {
  WalkLimit limit(a, b);
  for (pairs_.assign(1, {a, b}); !pairs_.empty(); limit.step()) {
    found = pop(pairs_);
    const auto [x, y] = found;
    if (x == y) continue;
    if (is_unknown(x) || is_unknown(y)) return Step::demand(is_unknown(x) ? x : y);
    if (!x.is_compound() || symbol_of(x) != symbol_of(y)) return Step::go_on();
    for (uint32_t i = x.arity(); i-- > 0;) pairs_.push_back({x.arg(i), y.arg(i)});
  }
  return Step::fail();
}

bool Unifier::surely_differ(Term a, Term b) {
  if (!is_unknown(a)) std::swap(a, b);
  return !is_unknown(b) && symbols_.rules_out(symbols_.of(a, search_.state()), b);
}

}  // namespace packsem::goals
