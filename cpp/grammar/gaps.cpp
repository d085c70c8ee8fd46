#include "grammar/gaps.h"

#include <algorithm>

#include "term/freezer.h"

namespace packsem {
namespace {

bool calls(const Step& step, uint32_t nonterminal) {
  return step.kind == Step::kNonterminal && step.symbol == nonterminal;
}

bool is_recursive(const Rule& rule) {
  return !rule.steps.empty() && calls(rule.steps.back(), rule.nonterminal);
}

// The steps before the recursive call, if there is one.
Span<Step> turn_of(const Rule& rule) {
  return {rule.steps.data(), rule.steps.size() - (is_recursive(rule) ? 1 : 0)};
}

bool is_any_token(const Rule& rule, const Step& step) {
  return step.kind == Step::kTerminal && rule.term_of(step).is_variable();
}

// Are the arguments of a call distinct variables, which no other step has, nor the head if that
// counts? The call then cannot fail on them, and nobody reads what it binds.
bool has_idle_arguments(const Rule& rule, const Step& call, bool counts_head) {
  Vector<uint32_t> uses(rule.terms.size);
  Vector<Term> stack;
  for (uint32_t root = counts_head ? 0 : 1; root < rule.terms.roots; ++root)
    for_each_variable(rule.terms, rule.terms.root(root), stack,
                      [&](uint32_t cell) { ++uses[cell]; });
  const Term term = rule.term_of(call);
  for (uint32_t i = 0; i < term.arity(); ++i) {
    if (!term.arg(i).is_variable() || uses[term.arg(i).cell() - rule.terms.cells] > 1) return false;
  }
  return true;
}

class GapRewriter {
 public:
  explicit GapRewriter(const Rules& rules) : old_(rules), originals_(size32(rules.nonterminals)) {}

  std::optional<Rules> run() {
    find_gaps();
    if (gaps_.size() == 0) return std::nullopt;
    store_ = std::make_shared<GroundStore>(old_.store);
    rules_ = {old_.nonterminals, old_.rules, old_.goals, {}, store_};
    for (Rule& rule : rules_.rules)
      rule.steps = rules_.parts.copy(rule.steps.data(), rule.steps.size());
    bool has_changed = false;
    for (uint32_t index = 0; index < old_.rules.size(); ++index) {
      while (rewrite_first_gap(index)) has_changed = true;
    }
    return has_changed ? std::optional(std::move(rules_)) : std::nullopt;
  }

 private:
  struct Gap {
    bool has_idle_arguments = true;  // in its recursive calls
    uint32_t more = kNone;           // a nonterminal for one turn of its recursion
    uint32_t last = kNone;           // and one for the rules that end it
    uint32_t at_end = kNone;         // its copy
  };
  // A step, with its term on the heap.
  using OpenStep = std::pair<Step, Term>;

  void find_gaps() {
    // Nonterminals such as `any --> [_]`.
    Vector<bool> reads_anything(originals_);
    for (const Rule& rule : old_.rules) {
      if (rule.steps.size() == 1 && is_any_token(rule, rule.steps[0]))
        reads_anything[rule.nonterminal] = true;
    }
    for (const Rule& rule : old_.rules) {
      const auto takes_any = [&](const Step& step) {
        return is_any_token(rule, step) ||
               (step.kind == Step::kNonterminal && step.symbol != rule.nonterminal &&
                reads_anything[step.symbol]);
      };
      const Span<Step> turn = turn_of(rule);
      if (is_recursive(rule) && !turn.empty() && std::all_of(turn.begin(), turn.end(), takes_any))
        add_if_gap(rule.nonterminal, reads_anything);
    }
  }

  void add_if_gap(uint32_t nonterminal, const Vector<bool>& reads_anything) {
    Gap gap;
    for (const uint32_t index : old_.nonterminals[nonterminal].rules) {
      const Rule& rule = old_.rules[index];
      for (const Step& step : turn_of(rule)) {
        if (step.kind == Step::kTerminal) continue;
        if (step.kind == Step::kGoal || calls(step, nonterminal) || !is_lexical(step.symbol) ||
            !reads_anything[step.symbol])
          return;
      }
      if (!is_recursive(rule)) continue;
      if (turn_of(rule).empty()) return;
      gap.has_idle_arguments &= has_idle_arguments(rule, rule.steps.back(), false);
    }
    gaps_[nonterminal] = gap;
  }

  bool is_lexical(uint32_t nonterminal) const {
    const Vector<uint32_t>& indices = old_.nonterminals[nonterminal].rules;
    return std::all_of(indices.begin(), indices.end(), [&](uint32_t index) {
      const Span<Step> steps = old_.rules[index].steps;
      return steps.size() == 1 && steps[0].kind == Step::kTerminal;
    });
  }

  // Returns false if the rule has none left.
  bool rewrite_first_gap(uint32_t index) {
    const Rule rule = rules_.rules[index];
    for (Step& step : rule.steps) {
      if (step.kind != Step::kNonterminal || step.symbol == rule.nonterminal) continue;
      const Gap* gap = gaps_.find(step.symbol);
      if (gap == nullptr) continue;
      if (&step == &rule.steps.back()) {
        step.symbol = copy_at_end(step.symbol);
        return true;
      }
      if (gap->has_idle_arguments && has_idle_arguments(rule, step, true)) {
        add_loop(index, static_cast<size_t>(&step - rule.steps.begin()));
        return true;
      }
    }
    return false;
  }

  uint32_t copy_at_end(uint32_t nonterminal) {
    uint32_t& copy = gaps_[nonterminal].at_end;
    if (copy != kNone) return copy;
    copy = add_copy(rules_, nonterminal);
    for (const uint32_t index : rules_.nonterminals[copy].rules) {
      for (Step& step : rules_.rules[index].steps) {
        if (calls(step, nonterminal)) step.symbol = copy;
      }
    }
    return copy;
  }

  void add_loop(uint32_t index, size_t at) {
    const Rule rule = rules_.rules[index];
    const Gap gap = with_parts(rule.steps[at].symbol);
    const Heap::Scope scope(heap_);
    const Cell* cells = heap_.instantiate(rule.terms);
    const Vector<OpenStep> before = open_steps({rule.steps.data(), at}, cells);
    Vector<OpenStep> after = open_steps({&rule.steps[at] + 1, rule.steps.size() - at - 1}, cells);
    Vector<Term> earlier;
    Vector<Term> later = {Term::at(cells)};
    for (const OpenStep& step : before) earlier.push_back(step.second);
    for (const OpenStep& step : after) later.push_back(step.second);
    const Term shared = heap_.tuple(shared_variables(earlier, later, heap_));

    const uint32_t loop = add_part(rule.nonterminal, shared.arity());
    add_rule(made_rule({loop, {}, {}}, shared, before));
    add_rule(
        made_rule({loop, {}, {}}, shared, {call(loop, shared), call(gap.more, heap_.tuple({}))}));
    after.insert(after.begin(), {call(loop, shared), call(gap.last, heap_.tuple({}))});
    rules_.rules[index] = made_rule(rule, Term::at(cells), after);
  }

  // The rules of the parts keep the scores and the choices of the gap's own.
  Gap with_parts(uint32_t nonterminal) {
    Gap& gap = gaps_[nonterminal];
    if (gap.more != kNone) return gap;
    gap.more = add_part(nonterminal, 0);
    gap.last = add_part(nonterminal, 0);
    for (const uint32_t index : old_.nonterminals[nonterminal].rules) {
      Rule rule = old_.rules[index];
      const Heap::Scope scope(heap_);
      const Vector<OpenStep> turn = open_steps(turn_of(rule), heap_.instantiate(rule.terms));
      rule.nonterminal = is_recursive(rule) ? gap.more : gap.last;
      add_rule(made_rule(rule, heap_.tuple({}), turn));
    }
    return gap;
  }

  static Vector<OpenStep> open_steps(Span<Step> steps, const Cell* cells) {
    Vector<OpenStep> open;
    for (const Step& step : steps)
      open.emplace_back(step, step.root == 0 ? step.token : Term::at(cells + step.root));
    return open;
  }

  static OpenStep call(uint32_t nonterminal, Term term) {
    return {{Step::kNonterminal, false, nonterminal, 1, Term()}, term};
  }

  uint32_t add_part(uint32_t owner, uint32_t arity) {
    rules_.nonterminals.push_back({arity, false, {}, rules_.nonterminals[owner].name, true});
    return size32(rules_.nonterminals) - 1;
  }

  Rule made_rule(Rule rule, Term head, const Vector<OpenStep>& open) {
    Vector<Term> roots = {head};
    Vector<Step> steps;
    for (auto [step, term] : open) {
      if (step.root != 0) {
        step.root = size32(roots);
        roots.push_back(term);
      }
      steps.push_back(step);
    }
    rule.terms = copy_block(Freezer(heap_, *store_).freeze(roots), rules_.parts);
    rule.steps = rules_.parts.copy(steps);
    return rule;
  }

  void add_rule(const Rule& rule) {
    rules_.nonterminals[rule.nonterminal].rules.push_back(size32(rules_.rules));
    rules_.rules.push_back(rule);
  }

  const Rules& old_;
  uint32_t originals_;
  WordMap<Gap> gaps_;
  std::shared_ptr<GroundStore> store_;
  Rules rules_;
  Heap heap_;
};

}  // namespace

std::optional<Rules> with_gaps_as_loops(const Rules& rules) { return GapRewriter(rules).run(); }

}  // namespace packsem
