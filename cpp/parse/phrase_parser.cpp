#include "parse/phrase_parser.h"

#include <cassert>

namespace packsem {
namespace {

ParseJob job_for_phrases(const Automaton& input, Cycles cycles) {
  ParseJob job{input};
  job.coverage = Coverage::kBeginning;
  job.cycles = cycles;
  return job;
}

}  // namespace

PhraseParser::PhraseParser(const Tables& tables, const Automaton& input, Heap& heap,
                           GroundStore& store, GoalRunner& runner, Cycles cycles,
                           bool keeps_origins)
    : job_(job_for_phrases(input, cycles)),
      freezer_(heap, store),
      paths_(input, heap, freezer_, forest_),
      parser_(tables, job_, heap, store, runner),
      builder_(parser_, paths_, heap, freezer_, forest_) {
  assert(!tables.may_push_back);
  parser_.expect_more_calls();
  if (keeps_origins) forest_.keep_origins();
}

Vector<PhraseParser::Phrase> PhraseParser::parse(Term call, State from) {
  Vector<Phrase> phrases;
  for (chart::Answer* answer = parser_.parse(call, from)->answers; answer != nullptr;
       answer = answer->next) {
    if (parser_.positions().is_pushed(answer->end)) throw Imprecise();
    const NodeId node = builder_.build(*answer);
    if (node != kNone) phrases.push_back({answer->end, node});
  }
  return phrases;
}

}  // namespace packsem
