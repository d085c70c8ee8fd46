// Grammars from text, and the way from a sentence to its packed semantics.
//
// A rule is its head and then its steps: "vp(v(N)) saw np(N)". Compounds are nonterminals, and all
// else is a terminal. The first rule's nonterminal is the start.
#pragma once

#include "cpp/support/readings.h"
#include "parse/grammar.h"
#include "parse/parse.h"
#include "query/repack.h"

namespace packsem::test {

inline Rules rules_of(const Texts& texts) {
  Rules rules;
  const auto store = std::make_shared<GroundStore>();
  Heap heap;
  Freezer freezer(heap, *store);
  std::map<Cell, uint32_t> numbers;
  const auto number_of = [&](Term call) {
    const auto [entry, is_new] = numbers.emplace(call.functor().cell(), size32(numbers));
    if (is_new) rules.nonterminals.emplace_back().arity = call.arity();
    return entry->second;
  };
  for (const std::string& text : texts) {
    const std::vector<Term> terms = read_terms(heap, text);
    const uint32_t nonterminal = number_of(terms[0]);
    Vector<Term> roots = {terms[0]};
    Vector<Step> steps;
    for (size_t i = 1; i < terms.size(); ++i) {
      Step& step = steps.emplace_back();
      if (terms[i].is_interned()) {
        step.token = terms[i];
        continue;
      }
      step.root = size32(roots);
      roots.push_back(terms[i]);
      if (terms[i].is_variable()) continue;
      step.kind = Step::kNonterminal;
      step.symbol = number_of(terms[i]);
    }
    rules.nonterminals[nonterminal].rules.push_back(size32(rules.rules));
    rules.rules.push_back({nonterminal, copy_block(freezer.freeze(roots), rules.parts),
                           rules.parts.copy(steps), 0, size32(rules.rules)});
  }
  rules.store = store;
  return rules;
}

inline std::vector<Term> tokens_of(const std::string& words) {
  Heap heap;
  return read_terms(heap, words);
}

inline std::string repeated(const std::string& words, size_t times) {
  std::string all;
  for (; times > 0; --times) all += " " + words;
  return all;
}

// One attempt on a sentence, with the start's arguments unbound.
class Attempt : GoalRunner {
 public:
  Attempt(const Grammar& grammar, Span<const Term> tokens, Level level = Level::kFeatures)
      : tables_(grammar.tables(level)),
        input_(tokens),
        sentence_{input_, heap_.compound(grammar.rules().rules[0].head().functor()), atom("[]"),
                  Term()} {}

  Forest forest() { return parse(tables_, sentence_, sentence_.start, heap_, *store_, *this); }
  std::optional<Packed> packed() {
    const Forest parsed = forest();
    return parsed.size() == 0 ? std::nullopt : pack_exactly(parsed, store_);
  }
  const std::shared_ptr<GroundStore>& store() const { return store_; }
  ParseJob& sentence() { return sentence_; }

 private:
  Vector<Solution> run(const Request& /*request*/, Heap& /*heap*/) override {
    throw std::logic_error("these grammars have no goals");
  }

  const Tables& tables_;
  std::shared_ptr<GroundStore> store_ = std::make_shared<GroundStore>(tables_.store);
  Heap heap_;
  Automaton input_;
  ParseJob sentence_;
};

// False if the level gives up, as it may on cycles and on features that grow.
inline bool try_level(const Grammar& grammar, Span<const Term> tokens, Level level,
                      std::optional<Packed>& packed) try {
  Attempt attempt(grammar, tokens, level);
  const Budget budget(size_t{1} << 19U, nullptr);
  packed = attempt.packed();
  return true;
} catch (const Imprecise&) {
  return false;
} catch (const EndlessAmbiguity&) {
  return false;
} catch (const BudgetExhausted&) {
  return false;
}

// The instances of the start nonterminal.
inline Texts sorted_parses(const std::optional<Packed>& packed) {
  if (!packed) return {};
  Readings readings(*packed);
  readings.semantics = readings.semantics.arg(0);
  return sorted(readings.all());
}

inline Natural count_of(const std::optional<Packed>& packed) {
  return packed ? Readings(*packed).count() : Natural();
}

}  // namespace packsem::test
