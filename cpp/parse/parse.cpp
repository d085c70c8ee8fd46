#include "parse/parse.h"

#include <algorithm>

#include "parse/span_chart.h"

namespace packsem {
namespace {

// How many links the Earley chart may have before a SpanChart is the better one.
size_t most_links(const Tables& tables, const Sentence& sentence) {
  const Vector<Classification::Key>& keys = tables.classification.keys;
  const bool reports_cycles =
      sentence.cycles == Cycles::kError ||
      (sentence.cycles == Cycles::kSkip &&
       std::any_of(keys.begin(), keys.end(), [](auto& key) { return key.has_growing_filter; }));
  const size_t length = sentence.tokens.size();
  constexpr size_t kLongest = 1 << 16;
  if (sentence.is_shown || !tables.is_plain || (tables.has_unit_cycle && reports_cycles) ||
      length > kLongest || length == 0 || sentence.algorithm == Algorithm::kEarley)
    return SIZE_MAX;
  return std::max(sentence.many_links, length * length * length / 32);
}

Vector<Parse> parse_by_spans(const Tables& tables, const Sentence& sentence, Heap& heap,
                             GroundStore& store, Forest& forest) {
  SpanChart chart(tables, sentence.tokens);
  forest.is_pruned = chart.keep_within(sentence.margin);
  const NodeId node = build_forest(tables, chart, heap, store, forest);
  return Vector<Parse>(node == kNone ? 0 : 1, {node, nullptr});
}

}  // namespace

Forest parse(const Tables& tables, const Sentence& sentence, Term result, Heap& heap,
             GroundStore& store, GoalRunner& runner, Vector<Stretch>* stretches) {
  Forest forest;
  std::optional<Parser> parser(std::in_place, tables, sentence, heap, store, runner);
  Vector<Parse> parses;
  try {
    const size_t links = most_links(tables, sentence);
    if (sentence.algorithm == Algorithm::kCky)
      links == SIZE_MAX ? throw Imprecise() : throw Crowded();
    const chart::Call& start = parser->parse(links);
    parses = build_forest(*parser, start, heap, store, forest, stretches);
  } catch (const Crowded&) {
    parser.reset();
    parses = parse_by_spans(tables, sentence, heap, store, forest);
  }
  if (parses.empty()) return {};
  Freezer freezer(heap, store);
  Vector<NodeId> roots;
  for (const Parse& one : parses) {
    const Heap::Scope scope(heap);
    Term constraints = sentence.empty_list;
    if (one.key != nullptr && tables.level == Level::kWholeCalls) {
      // The key is the whole reading, with all that constraints have bound.
      const Cell* cells = heap.instantiate(one.key->block);
      heap.unify(Term::at(cells + kHead), tables.key_term(heap, 0, sentence.start));
      if (!one.key->block.root(kConstraints).is_nothing())
        constraints = Term::at(cells + kConstraints);
    } else if (one.key != nullptr && !one.key->block.root(kConstraints).is_nothing()) {
      throw NeedsWholeTerms();
    }
    const Block constraint = freezer.freeze({heap.tuple({result, constraints}), sentence.start});
    roots.push_back(forest.add_fact(forest.keep(constraint), {&one.node, 1}, 0));
  }
  forest.add_alternatives(roots);
  if (stretches != nullptr) stretches->resize(forest.size(), {0, size32(sentence.tokens)});
  return forest;
}

}  // namespace packsem
