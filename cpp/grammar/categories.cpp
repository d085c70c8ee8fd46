#include "grammar/categories.h"

#include <algorithm>

namespace packsem {
namespace {

class CategoryFinder {
 public:
  CategoryFinder(Types& types, Span<const Type> first_argument)
      : types_(types),
        first_argument_(first_argument),
        is_built_(types.size()),
        has_closed_value_(types.size()) {}

  Vector<bool> run(const Rules& rules) {
    Vector<bool> is_category(types_.size());
    bool has_any = false;
    for (Type type = 0; type < types_.size(); ++type) {
      const Types::Facts facts = types_.facts(type);
      is_category[type] = facts.grows && facts.is_tested && (facts.is_varied || facts.is_open);
      has_any = has_any || is_category[type];
    }
    for (size_t index = 0; has_any && index < rules.rules.size(); ++index)
      visit(rules.rules[index]);
    for (Type type = 0; type < types_.size(); ++type) {
      if (is_built_[type] || !(has_closed_value_[type] || types_.facts(type).is_open))
        is_category[type] = false;
    }
    return is_category;
  }

 private:
  // A subterm of an argument, below `depth` symbols of the outermost recursive type around it.
  struct Part {
    Term term;
    Type type;
    Type outermost;
    uint32_t depth;
  };

  // Calls visit(part) for the variables and the ground terms of recursive types.
  template <class Visit>
  void for_each_leaf(uint32_t nonterminal, Term call, const Visit& visit) {
    for (uint32_t i = 0; i < call.arity(); ++i)
      pending_.push_back({call.arg(i), first_argument_[nonterminal] + i, kNone, 0});
    while (!pending_.empty()) {
      Budget::tick();
      Part part = pop(pending_);
      const bool grows = types_.facts(part.type).grows;
      if (grows && part.outermost == kNone) part.outermost = types_.find(part.type);
      if (grows && part.term.tag() != kCompound) visit(part);
      if (!part.term.is_compound() || (grows && part.term.is_interned())) continue;
      const Type first = types_.add_compound(part.type, part.term.functor());
      for (uint32_t i = 0; i < part.term.arity(); ++i) {
        pending_.push_back({part.term.arg(i), first + i, part.outermost,
                            part.outermost == kNone ? 0 : part.depth + 1});
      }
    }
  }

  void visit(const Rule& rule) {
    depth_in_body_.clear();
    for (const Step& step : rule.steps) {
      if (step.kind != Step::kNonterminal) continue;
      for_each_leaf(step.symbol, rule.term_of(step), [&](const Part& part) {
        if (!part.term.is_variable()) return;
        uint32_t& depth = depth_in_body_[part.term.bits()];
        depth = std::max(depth, part.depth);
      });
    }
    deeper_.clear();
    open_.clear();
    for_each_leaf(rule.nonterminal, rule.head(), [&](const Part& part) {
      if (!part.term.is_variable()) {
        has_closed_value_[part.outermost] = true;
      } else if (const uint32_t* depth = depth_in_body_.find(part.term.bits())) {
        if (part.depth > *depth + slack(part.outermost, *depth)) deeper_.push_back(part.outermost);
      } else if (!is_in_a_goal(rule, part.term)) {
        open_.push_back(part.outermost);
      }
    });
    // Type raising makes T/(T\X) of X, but a value with the unbound T is not kept anyway.
    for (const Type type : deeper_) {
      if (std::find(open_.begin(), open_.end(), type) == open_.end()) is_built_[type] = true;
    }
  }

  // Composition makes (X/Z)/W of X/Y and (Y/Z)/W. That does not pile up as it would in a list.
  uint32_t slack(Type type, uint32_t depth_in_body) {
    return depth_in_body > 0 && types_.branches(type) ? 1 : 0;
  }

  bool is_in_a_goal(const Rule& rule, Term variable) {
    bool is_found = false;
    for (const Step& step : rule.steps) {
      for_each_variable(rule.terms, rule.term_of(step), stack_, [&](uint32_t cell) {
        is_found |= rule.terms.cells + cell == variable.cell();
      });
    }
    return is_found;
  }

  Types& types_;
  Span<const Type> first_argument_;
  Vector<bool> is_built_;
  Vector<bool> has_closed_value_;

  Vector<Part> pending_;
  Vector<Term> stack_;
  WordMap<uint32_t> depth_in_body_;
  Vector<Type> deeper_;
  Vector<Type> open_;
};

}  // namespace

Vector<bool> find_categories(const Rules& rules, Types& types, Span<const Type> first_argument) {
  return CategoryFinder(types, first_argument).run(rules);
}

}  // namespace packsem
