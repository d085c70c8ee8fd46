// A grammar and a sentence, at one level of classification. The level gives up, or its readings
// are the derivations.

#include "cpp/support/derivations.h"
#include "cpp/support/grammars.h"
#include "fuzz/require.h"

namespace packsem::test {
namespace {

void fuzz(Dice dice) {
  const uint32_t level = dice.roll(kLevelCount);
  const Texts words = random_words(dice);
  const Texts rules = random_grammar(dice);
  const std::string sentence = joined(words, " ");
  const std::string input = joined(rules, "\n") + sentence + "at level " + std::to_string(level);

  const Grammar grammar(rules_of(rules));
  std::optional<Packed> packed;
  if (!try_level(grammar, tokens_of(sentence), static_cast<Level>(level), packed)) return;
  const std::optional<Texts> wanted = Derivations::of(rules, words);
  if (!wanted) return;
  require(sorted_parses(packed) == *wanted, "the readings are the derivations", input);
  require(count_of(packed) == Natural(wanted->size()), "the count is that of the readings", input);
}

}  // namespace
}  // namespace packsem::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  packsem::test::fuzz({bytes, size});
  return 0;
}
