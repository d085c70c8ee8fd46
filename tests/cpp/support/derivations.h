// Random grammars, and their derivations found bottom-up with nothing packed.
#pragma once

#include "cpp/support/dice.h"
#include "cpp/support/trees.h"

namespace packsem::test {

// Over the words a and b. A nonterminal has a feature, which may clash, and its derivation tree.
inline Texts random_grammar(Dice& dice) {
  Texts rules = {"start(A,B) p(A,B)"};
  const uint32_t nonterminals = 1 + dice.roll(3);
  const bool has_features = dice.one_in(2);
  const auto call = [&](uint32_t nonterminal, const std::string& tree) {
    const std::string feature = has_features ? dice.term(dice.roll(2), 2) : "a";
    return std::string(1, 'p' + nonterminal) + "(" + feature + "," + tree + ")";
  };
  for (uint32_t rule = 0, count = 3 + dice.roll(6); rule < count; ++rule) {
    std::string body;
    std::string daughters;
    const uint32_t length = dice.one_in(10) ? 0 : 1 + dice.roll(dice.one_in(4) ? 5 : 2);
    for (uint32_t step = 0; step < length; ++step) {
      const std::string daughter(1, 'K' + step);
      const uint32_t kind = dice.roll(6);
      body += ' ';
      body += kind < 2    ? std::string(1, 'a' + kind)
              : kind == 2 ? daughter
                          : call(dice.roll(nonterminals), daughter);
      if (kind >= 2) daughters += daughter + ",";
    }
    daughters += "r" + std::to_string(rule);
    rules.push_back(call(rule % nonterminals, "t(" + daughters + ")").append(body));
  }
  return rules;
}

inline Texts random_words(Dice& dice) {
  Texts words(dice.roll(7));
  for (std::string& word : words) word = dice.one_in(3) ? "b" : "a";
  return words;
}

inline std::string joined(const Texts& texts, const char* separator) {
  std::string all;
  for (const std::string& text : texts) all += text + separator;
  return all;
}

class Derivations {
 public:
  // Sorted. Nothing if there are too many, or no end of them.
  static std::optional<Texts> of(const Texts& rules, const Texts& words) try {
    Derivations table(rules, words);
    for (size_t length = 0; length <= words.size(); ++length) {
      for (size_t from = 0; from + length <= words.size(); ++from) table.fill(from, from + length);
    }
    return sorted_texts(table.spans_[{0, words.size()}][table.rules_[0].root(0).functor().cell()]);
  } catch (const TooManyTrees&) {
    return std::nullopt;
  }

 private:
  using ByNonterminal = std::map<Cell, Trees>;

  Derivations(const Texts& rules, const Texts& words) {
    for (const std::string& rule : rules) rules_.push_back(builder_.block_of(rule));
    for (const std::string& word : words) words_.push_back({{builder_.block_of(word), 0}});
  }

  // Empty and unit rules let a span build on itself, so it is derived again until it stops growing.
  void fill(size_t from, size_t to) {
    for (size_t round = 0, known = 0; round < 10; ++round) {
      ByNonterminal found;
      size_t count = 0;
      for (const Block& rule : rules_) {
        const Trees trees = apply(rule, from, to);
        append(found[rule.root(0).functor().cell()], trees);
        count += trees.size();
      }
      if (count == std::exchange(known, count)) return;
      spans_[{from, to}] = found;
    }
    throw TooManyTrees();
  }

  Trees apply(const Block& rule, size_t from, size_t to) {
    std::map<size_t, Trees> ending_at = {{from, {{rule, 0}}}};
    for (uint32_t step = 1; step < rule.roots; ++step) {
      const Term wanted = rule.root(step);
      for (const auto& [place, mothers] : std::exchange(ending_at, {})) {
        for (size_t end = place; end <= to && !mothers.empty(); ++end) {
          if (!wanted.is_compound() && end != place + 1) continue;
          const Trees& children =
              wanted.is_compound() ? spans_[{place, end}][wanted.functor().cell()] : words_[place];
          append(ending_at[end], builder_.attach(mothers, children));
        }
      }
    }
    return ending_at[to];
  }

  GroundStore store_;
  TreeBuilder builder_{store_};
  std::vector<Block> rules_;
  std::vector<Trees> words_;
  std::map<std::pair<size_t, size_t>, ByNonterminal> spans_;
};

}  // namespace packsem::test
