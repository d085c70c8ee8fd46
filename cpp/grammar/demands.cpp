#include "grammar/demands.h"

#include <algorithm>

#include "grammar/rule_queue.h"

namespace packsem {
namespace {

// A mask that keeps growing follows a recursion, which is for the interpreter.
constexpr uint32_t kMaxGrowthSteps = 4;
constexpr size_t kMaxWidth = 32;

class DemandFinder {
 public:
  DemandFinder(const Rules& rules, Masks& masks, uint32_t first_copy)
      : rules_(rules), masks_(masks), first_copy_(first_copy) {
    for (const Nonterminal& nonterminal : rules.nonterminals)
      demands_.arguments.emplace_back(nonterminal.arity);
    demands_.is_demanding.resize(rules.rules.size());
  }

  Demands run() {
    if (rules_.goals.empty()) return std::move(demands_);
    RuleQueue queue(rules_);
    queue.drain([&](uint32_t rule) { visit(rule, queue); });
    return std::move(demands_);
  }

  const Vector<Step*>& demanding_calls() const { return demanding_calls_; }

 private:
  void visit(uint32_t index, RuleQueue& queue) {
    rule_ = &rules_.rules[index];
    needs_.assign(rule_->terms.size, Demand());
    any_need_ = false;
    Vector<Demands::Argument>& head = demands_.arguments[rule_->nonterminal];
    for (uint32_t i = 0; i < head.size(); ++i) spread(rule_->head().arg(i), head[i].at_exit);
    for (const Step& step : rule_->steps) {
      if (step.kind == Step::kGoal && rules_.goals[step.symbol].lingers) {
        demand_inputs(step.symbol, rule_->term_of(step));
      }
    }
    for (size_t position = rule_->steps.size(); position-- > 0;) {
      const Step& step = rule_->steps[position];
      const Term term = rule_->term_of(step);
      if (step.kind == Step::kTerminal) {
        satisfy(term);
      } else if (step.kind == Step::kGoal) {
        visit_goal(step.symbol, term);
      } else {
        Vector<Demands::Argument>& callee = demands_.arguments[step.symbol];
        for (uint32_t i = 0; i < callee.size(); ++i) {
          const Demand demand = gather(term.arg(i));
          if (step.symbol >= first_copy_) {
            if (widen(callee[i].at_exit, demand)) queue.revisit_rules_of(step.symbol);
          } else if (demand.mask != Masks::kNothing) {
            demanding_calls_.push_back(&rule_->steps[position]);
          }
        }
        for (uint32_t i = 0; i < callee.size(); ++i) spread(term.arg(i), callee[i].at_call);
      }
    }
    for (uint32_t i = 0; i < head.size(); ++i) {
      if (widen(head[i].at_call, gather(rule_->head().arg(i))))
        queue.revisit_callers_of(rule_->nonterminal);
    }
    const auto is_left = [](Demand need) { return need.mask != Masks::kNothing; };
    if (std::any_of(needs_.begin(), needs_.end(), is_left)) demands_.is_demanding[index] = true;
  }

  void visit_goal(uint32_t goal, Term variables) {
    const Span<Mode> modes = rules_.goals[goal].modes;
    Demand built;
    for (uint32_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == Mode::kBuilt) add(built, gather(variables.arg(i)));
    }
    for (uint32_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == Mode::kOutput || modes[i] == Mode::kFresh) satisfy(variables.arg(i));
    }
    for (uint32_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == Mode::kBuilt) spread(variables.arg(i), built);
    }
    demand_inputs(goal, variables);
  }

  void demand_inputs(uint32_t goal, Term variables) {
    const Span<Mode> modes = rules_.goals[goal].modes;
    for (uint32_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == Mode::kInput) spread(variables.arg(i), {Masks::kAll, goal});
      if (modes[i] == Mode::kSymbol || modes[i] == Mode::kKnown)
        spread(variables.arg(i), {masks_.depth(1), goal});
    }
  }

  void add(Demand& demand, Demand more) {
    if (demand.goal == kNone) demand.goal = more.goal;
    demand.mask = masks_.join(demand.mask, more.mask);
  }

  // Returns whether the demand changed.
  bool widen(Demand& demand, Demand more) {
    const Mask before = demand.mask;
    add(demand, more);
    if (demand.mask == before) return false;
    const bool is_higher = masks_.height(demand.mask) > masks_.height(before);
    if ((is_higher && ++growth_steps_[reinterpret_cast<uintptr_t>(&demand)] > kMaxGrowthSteps) ||
        masks_.width(demand.mask) > kMaxWidth) {
      demand.mask = before;
    }
    return demand.mask != before;
  }

  // The term is ground from here on, whatever came before.
  void satisfy(Term term) {
    for_each_variable(rule_->terms, term, stack_, [&](uint32_t cell) { needs_[cell] = Demand(); });
  }

  // From a demand on a term to the needs of its variables.
  void spread(Term term, Demand demand) {
    for (masked_.assign(1, {term, demand.mask}); !masked_.empty();) {
      const auto [part, mask] = pop(masked_);
      if (mask == Masks::kNothing || part.is_interned()) continue;
      if (part.is_variable()) {
        add(needs_[part.cell() - rule_->terms.cells], {mask, demand.goal});
        any_need_ = true;
        continue;
      }
      Budget::tick();
      for (uint32_t i = 0; i < part.arity(); ++i) {
        masked_.emplace_back(part.arg(i), masks_.argument(mask, part.functor(), i));
      }
    }
  }

  // From the needs of its variables to a demand on a term.
  Demand gather(Term term) {
    if (!any_need_) return {};
    // Arguments come after their compound in this list, and so before it on the way back.
    stack_.assign(1, term);
    for (size_t next = 0; next < stack_.size(); ++next) {
      const Term part = stack_[next];
      for (uint32_t i = 0; part.tag() == kCompound && i < part.arity(); ++i)
        stack_.push_back(part.arg(i));
    }
    gathered_.assign(stack_.size(), Masks::kNothing);
    Demand demand;
    size_t arguments_end = stack_.size();
    for (size_t index = stack_.size(); index-- > 0;) {
      const Term part = stack_[index];
      if (part.is_variable()) {
        const Demand need = needs_[part.cell() - rule_->terms.cells];
        gathered_[index] = need.mask;
        if (need.mask != Masks::kNothing) demand.goal = need.goal;
      } else if (part.tag() == kCompound) {
        arguments_end -= part.arity();
        const Span<const Mask> arguments(&gathered_[arguments_end], part.arity());
        const auto is_needed = [](Mask mask) { return mask != Masks::kNothing; };
        if (std::any_of(arguments.begin(), arguments.end(), is_needed)) {
          gathered_[index] = masks_.compound(part.functor(), arguments);
        }
      }
    }
    demand.mask = gathered_[0];
    return demand;
  }

  const Rules& rules_;
  Masks& masks_;
  uint32_t first_copy_;
  Vector<Step*> demanding_calls_;
  Demands demands_;
  WordMap<uint32_t> growth_steps_;

  const Rule* rule_ = nullptr;
  Vector<Demand> needs_;  // of the rule's variables at the current step, by cell
  bool any_need_ = false;
  Vector<Term> stack_;
  Vector<Mask> gathered_;
  Vector<std::pair<Term, Mask>> masked_;
};

}  // namespace

Demands find_demands(const Rules& rules, Masks& masks) {
  return DemandFinder(rules, masks, 0).run();
}

Vector<Step*> find_demanding_calls(const Rules& rules, Masks& masks, uint32_t first_copy) {
  DemandFinder finder(rules, masks, first_copy);
  finder.run();
  return finder.demanding_calls();
}

}  // namespace packsem
