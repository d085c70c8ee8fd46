// Foreign predicates that compile a grammar and describe it.

#include "swi/blobs.h"
#include "swi/calls.h"
#include "swi/guard.h"
#include "swi/reader.h"
#include "swi/scores.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native_chart"

namespace packsem::swi {
namespace {

uint32_t index_of(Term small) { return static_cast<uint32_t>(integer_value(small)); }

// The term formats are described at compile_grammar/2 in prolog/packsem/core/native_chart.pl.
class RulesReader {
 public:
  Rules read_rules(term_t grammar) {
    const Term parts = read(grammar, heap_, *store_);
    for (const Term nonterminal : elements_of(parts.arg(0))) {
      const Term name = nonterminal.arg(0);
      rules_.nonterminals.push_back({index_of(nonterminal.arg(1)),
                                     nonterminal.arg(2) == true_,
                                     {},
                                     name,
                                     name.is_compound() && name.functor() == part_of_});
    }
    for (const Term goal : elements_of(parts.arg(2))) add_goal(goal);
    for (const Term rule : elements_of(parts.arg(1))) add_rule(rule);
    rules_.store = store_;
    return std::move(rules_);
  }

 private:
  Term atom(const char* name) {
    const atom_t handle = PL_new_atom(name);
    const Term term = store_->atom(handle);
    PL_unregister_atom(handle);
    return term;
  }

  void add_rule(Term rule) {
    roots_.assign(1, rule.arg(1));
    steps_.clear();
    Rule made;
    for (Term rest = rule.arg(2); rest.is_compound(); rest = rest.arg(1)) {
      const Term source = rest.arg(0);
      if (source.functor() == weighs_) {
        made.score.add(score_of(source.arg(0), *store_), *store_);
        continue;
      }
      Step& step = steps_.emplace_back();
      if (source.functor() == push_) {
        step = {Step::kGoal, false, size32(rules_.goals), size32(roots_), Term()};
        roots_.push_back(add_pushback(source.arg(0)));
        continue;
      }
      if (source.arity() == 1 && source.arg(0).is_interned()) {
        step.token = source.arg(0);
        continue;
      }
      step.root = size32(roots_);
      roots_.push_back(source.arg(0));
      if (source.arity() == 1) continue;
      step.kind = source.functor() == call_ ? Step::kNonterminal : Step::kGoal;
      step.symbol = index_of(source.arg(1));
      step.is_tail = source.arg(2) == true_;
    }
    made.nonterminal = index_of(rule.arg(0));
    made.choice = size32(rules_.rules);
    if (rule.arity() > 3 && rule.arg(3).is_interned()) made.source = rule.arg(3);
    made.terms = copy_block(freezer_.freeze(roots_), rules_.parts);
    made.steps = rules_.parts.copy(steps_);
    rules_.nonterminals[made.nonterminal].rules.push_back(size32(rules_.rules));
    rules_.rules.push_back(made);
  }

  // Returns the goal's arguments: the token, and then its variables, which the chart should know.
  Term add_pushback(Term token) {
    Vector<Term> arguments = {token};
    heap_.collect_variables(token, arguments);
    Vector<Mode> modes(arguments.size(), Mode::kKnown);
    modes[0] = Mode::kFree;
    Goal& goal = rules_.goals.emplace_back();
    goal.modes = rules_.parts.copy(modes);
    goal.reads_tokens = goal.consumes_tokens = goal.may_push_back = goal.pushes_its_token = true;
    return heap_.tuple(arguments);
  }

  bool is_pure_semidet(Term code) {
    static const Callee pure_semidet_goal("packsem_chart_goals", "pure_semidet_goal", 1);
    const Frame frame;
    const term_t argument = new_ref();
    Writer(heap_).unify(argument, code);
    return Solutions(pure_semidet_goal, argument).next();
  }

  void add_goal(Term source) {
    Goal& goal = rules_.goals.emplace_back();
    goal.code = copy_block(freezer_.freeze({source.arg(0), source.arg(1)}), rules_.parts);
    goal.is_pure_semidet = is_pure_semidet(source.arg(1));
    Vector<Mode> modes;
    for (const Term mode : elements_of(source.arg(2))) {
      modes.push_back(
          static_cast<Mode>(std::find(modes_.begin(), modes_.end(), mode) - modes_.begin()));
    }
    goal.modes = rules_.parts.copy(modes);
    for (const Term trait : elements_of(source.arg(3))) {
      if (trait.arity() == 2) goal.rule = trait;
      if (trait.arity() == 1 && trait.is_interned()) goal.name = trait.arg(0);
      for (const auto& [name, flag] : traits_) goal.*flag |= trait == name;
    }
  }

  Rules rules_;
  std::shared_ptr<Store> store_ = std::make_shared<Store>();
  Heap heap_;
  Freezer freezer_{heap_, *store_};
  Vector<Term> roots_;
  Vector<Step> steps_;

  const Functor call_ = functor_of("call", 3);
  const Functor push_ = functor_of("push", 1);
  const Functor weighs_ = functor_of("weighs", 1);
  const Functor part_of_ = functor_of("part_of", 1);
  const Term true_ = atom("true");
  // In the order of enum Mode.
  const std::array<Term, 7> modes_ = {atom("free"),  atom("built"),  atom("input"), atom("symbol"),
                                      atom("known"), atom("output"), atom("fresh")};
  const std::array<std::pair<Term, bool Goal::*>, 6> traits_ = {
      {{atom("reads"), &Goal::reads_tokens},
       {atom("consumes"), &Goal::consumes_tokens},
       {atom("pushes"), &Goal::may_push_back},
       {atom("impure"), &Goal::is_impure},
       {atom("lingers"), &Goal::lingers},
       {atom("postponed"), &Goal::is_postponed}}};
};

Term describe(Heap& heap, const Feature& feature, const Demands::Argument& demand) {
  const auto goal = [](Demand one) {
    return one.mask == Masks::kNothing ? empty_list() : integer(one.goal);
  };
  const auto flag = [](bool value) { return integer(value ? 1 : 0); };
  return make(
      heap, "argument",
      {flag(feature.is_passed_up || feature.is_passed_down), flag(feature.also_grows),
       goal(demand.at_call), goal(demand.at_exit), flag(demand.at_exit.mask == Masks::kAll)});
}

// `known` has the terms made so far, since masks share their parts. Their height is bounded.
// NOLINTNEXTLINE(misc-no-recursion)
Term term_for_mask(const Masks& masks, Mask mask, Heap& heap, WordMap<Term>& known) {
  if (mask == Masks::kNothing) return builtin_atom(PL_new_atom("nothing"));
  if (mask == Masks::kAll) return builtin_atom(PL_new_atom("all"));
  if (mask == Masks::kClosed) return builtin_atom(PL_new_atom("closed"));
  if (const Term* term = known.find(mask)) return *term;
  Vector<Term> cases;
  for (const Masks::Case& one : masks.cases(mask)) {
    if (is_dict(one.functor)) continue;
    Vector<Term> arguments;
    for (const Mask argument : one.arguments)
      arguments.push_back(term_for_mask(masks, argument, heap, known));
    const Term name = builtin_atom(PL_functor_name(handle_of(one.functor)));
    cases.push_back(
        make(heap, "-",
             {make(heap, "/", {name, integer(one.functor.arity())}), make_list(heap, arguments)}));
  }
  const Term other = term_for_mask(masks, masks.other(mask), heap, known);
  return known[mask] = make(heap, "symbol", {other, make_list(heap, cases)});
}

}  // namespace

// phrase_masks(+Grammar, -Nonterminals)
PREDICATE(phrase_masks, 2) {
  return guarded(Budget::kUnlimited, [&] {
    const Grammar& grammar = *grammar_of(raw(A1));
    const Classification& found = grammar.tables(Level::kFeatures).classification;
    Heap heap;
    WordMap<Term> known;
    Vector<Term> pairs;
    for (size_t number = 0; number < found.keys.size(); ++number) {
      const Nonterminal& nonterminal = grammar.rules().nonterminals[number];
      if (nonterminal.is_part || nonterminal.copy_of != kNone) continue;
      const Classification::Key& key = found.keys[number];
      Vector<Term> masks(nonterminal.arity,
                         term_for_mask(found.masks, Masks::kNothing, heap, known));
      for (uint32_t i = 0; i < key.arguments.size(); ++i) {
        const Mask mask =
            found.masks.argument(key.of_phrase, Functor::tuple(key.arguments.size()), i);
        masks[key.arguments[i]] = term_for_mask(found.masks, mask, heap, known);
      }
      pairs.push_back(make(heap, "-", {nonterminal.name, make_list(heap, masks)}));
    }
    const Term result = make_list(heap, pairs);
    Writer(heap).unify(raw(A2), result);
    return true;
  });
}

// compile_grammar(+Rules, -Grammar)
PREDICATE(compile_grammar, 2) {
  // A grammar is as large as its clauses, which no budget for a sentence should limit.
  return guarded(Budget::kUnlimited, [&] {
    Rules rules = RulesReader().read_rules(raw(A1));
    const size_t bytes =
        4 * (rules.parts.bytes() + rules.store->bytes());  // with its tables, roughly
    auto grammar = std::make_shared<const Grammar>(std::move(rules));
    grammar->rewritten().tables(Level::kFeatures);
    unify_grammar(raw(A2), std::move(grammar), bytes);
    return true;
  });
}

// classification(+Grammar, -Nonterminals)
PREDICATE(classification, 2) {
  return guarded(Budget::kUnlimited, [&] {
    const Grammar& grammar = *grammar_of(raw(A1));
    const Classification& found = grammar.tables(Level::kFeatures).classification;
    Heap heap;
    Vector<Term> nonterminals;
    for (size_t nonterminal = 0; nonterminal < found.features.size(); ++nonterminal) {
      Vector<Term> arguments;
      for (size_t i = 0; i < found.features[nonterminal].size(); ++i) {
        arguments.push_back(describe(heap, found.features[nonterminal][i],
                                     found.demands.arguments[nonterminal][i]));
      }
      nonterminals.push_back(make(
          heap, "-", {grammar.rules().nonterminals[nonterminal].name, make_list(heap, arguments)}));
    }
    const Term result = make_list(heap, nonterminals);
    Writer(heap).unify(raw(A2), result);
    return true;
  });
}

}  // namespace packsem::swi
