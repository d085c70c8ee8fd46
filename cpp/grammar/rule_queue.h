// The rules that a fixpoint computation has yet to visit; at first, all.
#pragma once

#include <numeric>

#include "grammar/rules.h"

namespace packsem {

class RuleQueue {
 public:
  explicit RuleQueue(const Rules& rules)
      : rules_(rules),
        callers_(rules.nonterminals.size()),
        next_(rules.rules.size()),
        is_queued_(rules.rules.size(), true),
        rules_queued_(rules.nonterminals.size()),
        callers_queued_(rules.nonterminals.size()) {
    std::iota(next_.begin(), next_.end(), 0);
    for (const uint32_t rule : next_) {
      for (const Step& step : rules.rules[rule].steps) {
        if (step.kind == Step::kNonterminal) callers_[step.symbol].push_back(rule);
      }
    }
  }

  void revisit_rules_of(uint32_t nonterminal) { note(nonterminal, rules_queued_); }
  void revisit_callers_of(uint32_t nonterminal) { note(nonterminal, callers_queued_); }

  // In rounds, so that many changes to a nonterminal cost one visit of its rules.
  template <class Visit>
  void drain(const Visit& visit) {
    while (!next_.empty()) {
      for (const uint32_t rule : std::exchange(next_, {})) {
        Budget::tick();
        is_queued_[rule] = false;
        visit(rule);
      }
      for (const uint32_t nonterminal : std::exchange(changed_, {})) {
        if (rules_queued_[nonterminal]) add(rules_.nonterminals[nonterminal].rules);
        if (callers_queued_[nonterminal]) add(callers_[nonterminal]);
        rules_queued_[nonterminal] = callers_queued_[nonterminal] = false;
      }
    }
  }

 private:
  void note(uint32_t nonterminal, Vector<bool>& queued) {
    if (!queued[nonterminal]) changed_.push_back(nonterminal);
    queued[nonterminal] = true;
  }
  void add(const Vector<uint32_t>& rules) {
    for (const uint32_t rule : rules) {
      if (!is_queued_[rule]) next_.push_back(rule);
      is_queued_[rule] = true;
    }
  }

  const Rules& rules_;
  Vector<Vector<uint32_t>> callers_;
  Vector<uint32_t> next_;
  Vector<uint32_t> changed_;
  Vector<bool> is_queued_;
  Vector<bool> rules_queued_;
  Vector<bool> callers_queued_;
};

}  // namespace packsem
