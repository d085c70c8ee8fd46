#include "parse/phrase_numbers.h"

namespace packsem {

uint32_t PhraseNumbers::number_of(const chart::Answer& answer) {
  const uint32_t number = answer.call->nonterminal;
  const Nonterminal& nonterminal = tables_.rules.nonterminals[number];
  if (nonterminal.is_part) return kNone;
  const uint32_t category =
      categories_.find_or_insert({nonterminal.copy_of == kNone ? number : nonterminal.copy_of,
                                  reinterpret_cast<uintptr_t>(features_of(answer))},
                                 [&] { return size32(categories_); });
  return numbers_.find_or_insert({category, uint64_t{answer.call->origin} << 32U | answer.end},
                                 [&] { return size32(numbers_); });
}

// What the call and the answer know together. A chart may keep more than that.
const Block* PhraseNumbers::features_of(const chart::Answer& answer) {
  const Classification::Key& key = tables_.classification.keys[answer.call->nonterminal];
  const Heap::Scope scope(heap_);
  const Term known = heap_.compound(Functor::tuple(key.arguments.size()));
  for (const Key* source : {answer.call->key, answer.key}) {
    if (source != nullptr) heap_.unify(Term::at(heap_.instantiate(source->block) + kHead), known);
  }
  abstractor_.begin(false);
  const Term features = abstractor_.cut(known, key.of_phrase);
  const Term whole =
      heap_.compound(Functor::tuple(tables_.rules.nonterminals[answer.call->nonterminal].arity));
  for (uint32_t i = 0; i < features.arity(); ++i)
    features.arg(i).store_in(whole.cell() + 1 + key.arguments[i]);
  return features_.intern(freezer_.freeze({whole}));
}

}  // namespace packsem
