#include "grammar/features.h"

#include <algorithm>

#include "grammar/categories.h"
#include "grammar/rule_queue.h"
#include "grammar/types.h"

namespace packsem {
namespace {

// How much of a value from a goal or a token is kept, beyond the structure that the rules show.
constexpr uint32_t kOpenDepth = 2;
// Binary trees have 5 shapes to a depth of two symbols, but 677 to a depth of four.
constexpr uint32_t kTreeDepth = 2;

class FeatureFinder {
 public:
  FeatureFinder(const Rules& rules, Masks& masks) : rules_(rules), masks_(masks), queue_(rules) {}

  Vector<Vector<Feature>> run(uint32_t growing_depth) {
    for (const Nonterminal& nonterminal : rules_.nonterminals) {
      first_argument_.push_back(types_.add(nonterminal.arity));
      features_.emplace_back(nonterminal.arity);
    }
    for (const Rule& rule : rules_.rules) infer_types(rule, growing_depth > 0);
    make_masks(growing_depth);
    queue_.drain([&](uint32_t rule) { spread_interest(rules_.rules[rule]); });
    return std::move(features_);
  }

 private:
  struct Variable {
    Type type = kNone;
    uint32_t uses = 0;  // in calls and goals
    bool is_token = false;
    bool wanted_from_below = false;
    bool wanted_from_above = false;
  };

  template <class Visit>
  void for_variables(const Rule& rule, Term term, const Visit& visit) {
    for_each_variable(rule.terms, term, stack_, [&](uint32_t cell) { visit(variables_[cell]); });
  }

  void count_uses(const Rule& rule) {
    variables_.assign(rule.terms.size, Variable());
    for (const Step& step : rule.steps) {
      for_variables(rule, rule.term_of(step), [&](Variable& variable) {
        variable.is_token |= step.kind == Step::kTerminal;
        variable.uses += step.kind == Step::kTerminal ? 0 : 1;
      });
    }
  }

  // A look-up that no token narrows down would run through its whole table.
  bool wants_features(const Rule& rule, const Step& step) {
    const Goal& goal = rules_.goals[step.symbol];
    bool has_token = goal.reads_tokens;
    for_variables(rule, rule.term_of(step),
                  [&](Variable& variable) { has_token |= variable.is_token; });
    return !has_token && !goal.is_impure && !goal.is_postponed;
  }

  void infer_types(const Rule& rule, bool joins_tokens) {
    count_uses(rule);
    add_arguments(rule, rule.nonterminal, rule.head(), false);
    for (const Step& step : rule.steps) {
      const Term term = rule.term_of(step);
      if (step.kind == Step::kNonterminal) {
        add_arguments(rule, step.symbol, term, true);
      } else if (step.kind == Step::kTerminal) {
        for_variables(rule, term, [&](Variable& variable) { facts_of(variable).is_open = true; });
      } else {
        const bool wants = wants_features(rule, step);
        for (uint32_t i = 0; i < term.arity(); ++i) {
          const bool is_built = rules_.goals[step.symbol].modes[i] == Mode::kBuilt;
          for_variables(rule, term.arg(i), [&](Variable& variable) {
            Types::Facts& facts = facts_of(variable);
            (is_built ? facts.grows : facts.is_open) = true;
            facts.is_joined |= wants;
          });
        }
      }
    }
    for (Variable& variable : variables_) {
      if (variable.uses > (joins_tokens && variable.is_token ? 0 : 1))
        facts_of(variable).is_joined = true;
    }
  }

  Types::Facts& facts_of(Variable& variable) {
    if (variable.type == kNone) variable.type = types_.add();
    return types_.facts(variable.type);
  }

  void add_arguments(const Rule& rule, uint32_t nonterminal, Term call, bool in_body) {
    for (uint32_t i = 0; i < call.arity(); ++i)
      typed_.emplace_back(call.arg(i), first_argument_[nonterminal] + i);
    while (!typed_.empty()) {
      Budget::tick();
      const auto [term, type] = pop(typed_);
      if (term.is_variable()) {
        Type& known = variables_[term.cell() - rule.terms.cells].type;
        if (known == kNone) known = type;
        types_.merge(known, type);
        continue;
      }
      types_.facts(type).is_tested |= in_body;
      if (!term.is_compound()) {
        types_.add_constant(type, term);
        continue;
      }
      const Type first = types_.add_compound(type, term.functor());
      for (uint32_t i = 0; i < term.arity(); ++i) typed_.emplace_back(term.arg(i), first + i);
    }
  }

  template <class Visit>
  void for_arguments(Type type, const Visit& visit) {
    for (const Types::Constructor& constructor : types_.constructors(type)) {
      for (uint32_t i = 0; i < constructor.functor.arity(); ++i)
        visit(types_.find(constructor.first_argument + i));
    }
  }

  void make_masks(uint32_t growing_depth) {
    const Vector<Type> order = types_.close();
    std::for_each(order.rbegin(), order.rend(), [&](Type type) {
      const Types::Facts facts = types_.facts(type);
      if (facts.grows) return;
      for_arguments(type, [&](Type argument) {
        types_.facts(argument).is_joined |= facts.is_joined;
        types_.facts(argument).is_open |= facts.is_open;
      });
    });
    const Vector<bool> is_category = find_categories(rules_, types_, first_argument_);
    mask_of_.assign(types_.size(), Masks::kNothing);
    Vector<bool> reaches_growth(types_.size());
    Vector<bool> reaches_filter(types_.size());
    for (const Type type : order) {
      const Types::Facts facts = types_.facts(type);
      const bool can_fail =
          (facts.is_tested || facts.is_joined) && (facts.is_varied || facts.is_open);
      reaches_growth[type] = facts.grows;
      reaches_filter[type] = facts.grows && can_fail;
      for_arguments(type, [&](Type argument) {
        if (reaches_growth[argument]) reaches_growth[type] = true;
        if (reaches_filter[argument]) reaches_filter[type] = true;
      });
      if (!facts.grows) {
        mask_of_[type] = bounded_mask(type, can_fail);
      } else if (is_category[type] && (growing_depth == 0 || types_.branches(type))) {
        mask_of_[type] = category_mask(type);
      } else if (can_fail) {
        mask_of_[type] = masks_.depth(types_.branches(type) ? std::min(growing_depth, kTreeDepth)
                                                            : growing_depth);
      }
    }
    for (size_t nonterminal = 0; nonterminal < features_.size(); ++nonterminal) {
      for (uint32_t i = 0; i < features_[nonterminal].size(); ++i) {
        const Type type = types_.find(first_argument_[nonterminal] + i);
        features_[nonterminal][i] = {mask_of_[type], reaches_growth[type], false, false,
                                     reaches_filter[type]};
      }
    }
  }

  Mask category_mask(Type type) {
    for (const Types::Constructor& constructor : types_.constructors(type)) {
      for (uint32_t i = 0; i < constructor.functor.arity(); ++i) {
        if (types_.facts(constructor.first_argument + i).grows)
          masks_.add_connective(constructor.functor);
      }
    }
    return Masks::kClosed;
  }

  Mask bounded_mask(Type type, bool can_fail) {
    arguments_.clear();
    for_arguments(type, [&](Type argument) {
      const Mask mask = mask_of_[argument];
      arguments_.push_back(masks_.height(mask) + 2 < Masks::kMaxHeight ? mask : Masks::kNothing);
    });
    const auto is_nothing = [](Mask mask) { return mask == Masks::kNothing; };
    if (!can_fail && std::all_of(arguments_.begin(), arguments_.end(), is_nothing))
      return Masks::kNothing;
    Vector<Masks::Case> cases;
    const Mask* next = arguments_.data();
    for (const Types::Constructor& constructor : types_.constructors(type)) {
      cases.push_back({constructor.functor, {next, constructor.functor.arity()}});
      next += constructor.functor.arity();
    }
    const Types::Facts facts = types_.facts(type);
    return masks_.make(masks_.depth(facts.is_open && facts.is_joined ? kOpenDepth : 0),
                       std::move(cases));
  }

  // A type may filter in one place and be mere output in another, such as a parse tree. So an
  // argument's features are kept only if some rule takes an interest in that argument.
  void spread_interest(const Rule& rule) {
    if (rule.steps.size() == 1 && rule.steps[0].root == 0) return;
    count_uses(rule);
    const Vector<Feature>& head = features_[rule.nonterminal];
    for (uint32_t i = 0; i < head.size(); ++i) {
      if (!head[i].is_passed_up) continue;
      for_variables(rule, rule.head().arg(i),
                    [](Variable& variable) { variable.wanted_from_below = true; });
    }
    bool has_impure_goal = false;
    for (size_t index = rule.steps.size(); index-- > 0;) {
      const Step& step = rule.steps[index];
      if (step.kind == Step::kNonterminal) spread_to_call(rule, step);
      if (step.kind != Step::kGoal) continue;
      has_impure_goal |= rules_.goals[step.symbol].is_impure;
      if (wants_features(rule, step)) for_variables(rule, rule.term_of(step), want_in_advance);
    }
    for (uint32_t i = 0; i < head.size(); ++i) {
      // A constant in the head may be all that keeps a goal from running where it must not.
      bool wanted = has_impure_goal && rule.head().arg(i).tag() == kConstant;
      for_variables(rule, rule.head().arg(i),
                    [&](Variable& variable) { wanted |= variable.wanted_from_above; });
      if (wanted && raise(rule.nonterminal, i, &Feature::is_passed_down))
        queue_.revisit_callers_of(rule.nonterminal);
    }
  }

  static void want_in_advance(Variable& variable) {
    variable.wanted_from_above = variable.wanted_from_below = !variable.is_token;
  }

  void spread_to_call(const Rule& rule, const Step& step) {
    const Term call = rule.term_of(step);
    for (uint32_t i = 0; i < call.arity(); ++i) {
      bool wanted = !call.arg(i).is_variable();
      for_variables(rule, call.arg(i), [&](Variable& variable) {
        wanted |= variable.wanted_from_below || variable.is_token || variable.uses > 1;
      });
      if (wanted && raise(step.symbol, i, &Feature::is_passed_up))
        queue_.revisit_rules_of(step.symbol);
      if (features_[step.symbol][i].is_passed_down)
        for_variables(rule, call.arg(i), want_in_advance);
    }
  }

  // Returns whether that is news.
  bool raise(uint32_t nonterminal, uint32_t argument, bool Feature::*flag) {
    Feature& feature = features_[nonterminal][argument];
    return feature.mask != Masks::kNothing && !std::exchange(feature.*flag, true);
  }

  const Rules& rules_;
  Masks& masks_;
  RuleQueue queue_;
  Types types_;
  Vector<Type> first_argument_;
  Vector<Mask> mask_of_;
  Vector<Vector<Feature>> features_;

  Vector<Variable> variables_;  // of one rule, by cell
  Vector<Term> stack_;
  Vector<std::pair<Term, Type>> typed_;
  Vector<Mask> arguments_;
};

}  // namespace

Vector<Vector<Feature>> find_features(const Rules& rules, Masks& masks, uint32_t growing_depth) {
  return FeatureFinder(rules, masks).run(growing_depth);
}

}  // namespace packsem
