#include "swi/chart_job.h"

#include "parse/parse.h"
#include "swi/blobs.h"
#include "swi/guard.h"
#include "swi/input_terms.h"
#include "swi/prolog_runner.h"
#include "swi/reader.h"
#include "swi/writer.h"

namespace packsem::swi {
namespace {

enum JobPart : size_t { kGrammarPart, kLevelPart, kInputPart, kCallPart, kSettingsPart };
enum CallPart : size_t {
  kStartPart,
  kResultPart,
  kConstrainedPart,
  kGoalsPart,
  kRestPart,
  kPathPart
};

const Tables& tables_at(const Grammar& grammar, size_t level) {
  const Budget apart(Budget::kUnlimited, handle_signals);
  return grammar.tables(static_cast<Level>(std::min(level, kLevelCount - 1)));
}

// Of [] or f(Term).
Term optional_part(Term part) { return part.is_compound() ? part.arg(0) : Term(); }

Term name_of_goal(const Rules& rules, uint32_t number, Heap& heap) {
  if (number == kNone) return empty_list();
  const Goal& goal = rules.goals[number];
  const auto or_nil = [](Term term) { return term.is_nothing() ? empty_list() : term; };
  return make(heap, "goal", {or_nil(goal.name), or_nil(goal.rule)});
}

// One for whose sake the chart keeps an argument of the nonterminal, or kNone.
uint32_t demanding_goal(const Tables& tables, uint32_t nonterminal) {
  uint32_t goal = kNone;
  for (const Demands::Argument& argument : tables.classification.demands.arguments[nonterminal]) {
    for (const Demand demand : {argument.at_call, argument.at_exit}) {
      if (demand.mask == Masks::kAll) return demand.goal;
      if (demand.mask != Masks::kNothing) goal = demand.goal;
    }
  }
  return goal;
}

Term reason_for_exception(const Tables& tables, Term limit, Heap& heap) {
  const Rules& rules = tables.rules;
  const auto name = [&](uint32_t nonterminal) { return rules.nonterminals[nonterminal].name; };
  try {
    throw;
  } catch (const NeedsWholeTerms&) {
    return builtin_atom(PL_new_atom("constraints"));
  } catch (const UnfitForCky&) {
    return builtin_atom(PL_new_atom("unfit_for_cky"));
  } catch (const Imprecise& imprecise) {
    return make(heap, "inspects", {name_of_goal(rules, imprecise.goal, heap)});
  } catch (const TooManySolutions& many) {
    return make(heap, "many_solutions", {name_of_goal(rules, many.goal, heap), limit});
  } catch (const TooManyKeys& many) {
    const Term goal = name_of_goal(rules, demanding_goal(tables, many.nonterminal), heap);
    return make(heap, "many_keys", {name(many.nonterminal), goal, limit});
  } catch (const EndlessAmbiguity& cycle) {
    return make(heap, "endless",
                {name(cycle.nonterminal), integer(cycle.span.from), integer(cycle.span.to)});
  } catch (const EndlessGrowth& growth) {
    return make(heap, "endless_growth", {name(growth.nonterminal)});
  }
}

}  // namespace

ChartJob::ChartJob(term_t job, Phrases phrases)
    : grammar_(grammar_of(arg_of(job, kGrammarPart))),
      settings_(settings_of(arg_of(job, kSettingsPart))),
      tables_(tables_at(phrases == Phrases::kAny && settings_.cycles == Cycles::kError
                            ? grammar_->rewritten()
                            : *grammar_,
                        size_of(arg_of(job, kLevelPart)))),
      store_(std::make_shared<Store>(tables_.store)),
      input_term_(arg_of(job, kInputPart)),
      call_(read(arg_of(job, kCallPart), heap_, *store_)) {}

void ChartJob::read_paths() {
  const Automaton& input = input_.emplace(read_input(input_term_, heap_, *store_));
  if (input.is_list() || input.has_patterns() || input.arcs().size() != input.final_state()) return;
  Vector<Term> tokens;
  for (const Automaton::Arc& arc : input.arcs()) {
    if (arc.is_ground()) tokens.push_back(arc.token);
    path_score_.add(arc.score, *store_);
  }
  input_.emplace(tokens);
}

ParseJob ChartJob::request() {
  if (!input_) read_paths();
  const Term goals = call_.arg(kGoalsPart);
  ParseJob made{*input_,
                call_.arg(kStartPart),
                call_.arg(kConstrainedPart),
                goals == empty_list() ? Term() : goals,
                empty_list(),
                list_cell()};
  made.rest = optional_part(call_.arg(kRestPart));
  made.coverage = made.rest.is_nothing() ? Coverage::kAll : Coverage::kBeginning;
  made.tokens = optional_part(call_.arg(kPathPart));
  made.score = path_score_;
  made.cycles = settings_.cycles;
  made.algorithm = static_cast<Algorithm>(settings_.table);
  return made;
}

Forest ChartJob::parse(const ParseJob& request) {
  PrologRunner runner(input_term_, request.input, *store_);
  return packsem::parse(tables_, request, call_.arg(kResultPart), heap_, *store_, runner);
}

NextTokens ChartJob::next_tokens(bool has_side_effects) {
  input_.emplace(with_any_token_after(read_tokens(input_term_, heap_, *store_)));
  ParseJob prefix = request();
  prefix.coverage = Coverage::kPrefix;
  prefix.has_side_effects = has_side_effects;
  PrologRunner runner(input_term_, *input_, *store_);
  return packsem::next_tokens(tables_, prefix, heap_, *store_, runner);
}

bool ChartJob::give_up(term_t outcome, size_t limit) const {
  const Budget apart(Budget::kUnlimited, nullptr);
  Heap heap;
  const Term reason = reason_for_exception(tables_, integer(static_cast<int64_t>(limit)), heap);
  const Term term = make(heap, "gives_up", {reason});
  Writer(heap).unify(outcome, term);
  return true;
}

}  // namespace packsem::swi
