#include "grammar/recursion.h"

#include <algorithm>

#include "grammar/rule_queue.h"

namespace packsem {

// Takes away the vertices that no other leads to, until none is left or all lie behind cycles.
bool has_cycle(const Vector<Vector<uint32_t>>& successors) {
  Vector<uint32_t> predecessors(successors.size());
  for (const Vector<uint32_t>& targets : successors) {
    for (const uint32_t target : targets) ++predecessors[target];
  }
  Vector<uint32_t> taken;
  for (uint32_t vertex = 0; vertex < successors.size(); ++vertex) {
    if (predecessors[vertex] == 0) taken.push_back(vertex);
  }
  for (size_t next = 0; next < taken.size(); ++next) {
    for (const uint32_t target : successors[taken[next]]) {
      if (--predecessors[target] == 0) taken.push_back(target);
    }
  }
  return taken.size() < successors.size();
}

bool is_left_recursive(const Rules& rules) {
  Vector<bool> is_empty(rules.nonterminals.size());
  const auto may_be_empty = [&](const Step& step) {
    if (step.kind == Step::kGoal) return !rules.goals[step.symbol].consumes_tokens;
    return step.kind == Step::kNonterminal && is_empty[step.symbol];
  };
  RuleQueue queue(rules);
  queue.drain([&](uint32_t index) {
    const Rule& rule = rules.rules[index];
    if (is_empty[rule.nonterminal] ||
        !std::all_of(rule.steps.begin(), rule.steps.end(), may_be_empty))
      return;
    is_empty[rule.nonterminal] = true;
    queue.revisit_callers_of(rule.nonterminal);
  });
  Vector<Vector<uint32_t>> left_corners(is_empty.size());
  for (const Rule& rule : rules.rules) {
    for (const Step& step : rule.steps) {
      if (step.kind == Step::kNonterminal) left_corners[rule.nonterminal].push_back(step.symbol);
      if (!may_be_empty(step)) break;
    }
  }
  return has_cycle(left_corners);
}

}  // namespace packsem
