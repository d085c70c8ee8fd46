// The interpreter's side of why_no_parse/2 and packed_ambiguities/2. The terms are described in
// prolog/packsem/parse/interpreter_tasks.pl.

#include <algorithm>

#include "swi/guard.h"
#include "swi/interpretation.h"
#include "swi/reader.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_interpreter"

namespace packsem::swi {
namespace {

// Writes the interpreter's nodes as the chart writes its forest. The trace of an alternative has a
// clause for every call, so those below one goal of the rule are gathered into one solution.
class DerivationWriter {
 public:
  explicit DerivationWriter(goals::Context& context) : context_(context), heap_(context.heap) {}

  Term run(const goals::Node& top) {
    number_of_.resize(top.id + 1);
    Vector<Term> alternatives;
    for (const goals::Node* node : context_.nodes.below(top)) {
      has_walks_ |= node->segments > 1;
      alternatives.clear();
      for (const goals::Node::Alternative& alternative : node->alternatives)
        alternatives.push_back(add_alternative(*node, alternative));
      number_of_[node->id] = next_number();
      nodes_.push_back(make(heap_, "or", {next_number(), make_list(heap_, alternatives)}));
    }
    return make(heap_, "traced", {make_list(heap_, nodes_), integer(has_walks_ ? 1 : 0)});
  }

 private:
  Term next_number() const { return integer(size32(nodes_) + 1); }

  Term add_alternative(const goals::Node& node, const goals::Node::Alternative& alternative) {
    Budget::tick(8);
    parts_.clear();
    own_goals_.clear();
    Term source = empty_list();
    const uint32_t* end =
        std::find(alternative.trace.begin(), alternative.trace.end(), goals::kNextSegment);
    for (const uint32_t* item = alternative.trace.begin(); item != end; ++item) {
      if (*item >= goals::kChildItem) {
        const goals::Node& child = *alternative.children[*item - goals::kChildItem];
        if (*++item == 0) add_part(number_of_[child.id]);
      } else if (*item >= goals::kSolutionItem) {
        choices_.push_back(integer(*item));
      } else if (source == empty_list() && node.nonterminal != nullptr) {
        source = enter(context_.program.clause(*item));
      } else {
        add_clause(context_.program.clause(*item));
      }
    }
    end_solution();
    const Term number = next_number();
    const Term owner = node.nonterminal != nullptr ? node.nonterminal->label : empty_list();
    nodes_.push_back(
        make(heap_, "node",
             {number, make(heap_, "rule", {owner, source}),
              integer(context_.tokens.index_at(node.extent.from)),
              integer(context_.tokens.index_at(node.extent.to)), make_list(heap_, parts_)}));
    return number;
  }

  // For the rule's clause and its branches. Returns the source.
  Term enter(const goals::Clause& clause) {
    own_goals_.insert(own_goals_.end(), clause.goals.begin(), clause.goals.end());
    return clause.source.is_nothing() ? empty_list() : clause.source;
  }

  void add_clause(const goals::Clause& clause) {
    const goals::Predicate& owner = *clause.owner;
    const bool is_own = std::find(own_goals_.begin(), own_goals_.end(), &owner) != own_goals_.end();
    if (is_own && owner.name.is_nothing() && !owner.is_model && !owner.is_run_by_host()) {
      add_part(make(heap_, "branch", {enter(clause)}));
      return;
    }
    if (is_own && &owner != goal_) end_solution();
    if (goal_ == nullptr) goal_ = &owner;
    choices_.push_back(integer(clause.id));
  }

  void add_part(Term part) {
    end_solution();
    parts_.push_back(part);
  }

  void end_solution() {
    if (choices_.empty()) return;
    const Term goal = goal_ != nullptr && !goal_->label.is_nothing() ? goal_->label : empty_list();
    parts_.push_back(make(heap_, "solution", {goal, make_list(heap_, choices_)}));
    choices_.clear();
    goal_ = nullptr;
  }

  goals::Context& context_;
  Heap& heap_;
  Vector<Term> number_of_;
  Vector<Term> nodes_;
  bool has_walks_ = false;

  // Of the alternative that is being written.
  Vector<Term> parts_;
  Vector<const goals::Predicate*> own_goals_;
  const goals::Predicate* goal_ = nullptr;
  Vector<Term> choices_;
};

Term traced_nodes(Interpretation& run) {
  const goals::Answer answer = run.interpreter().solve(run.query());
  if (answer.node == nullptr) return empty_list();
  return DerivationWriter(run.interpreter().context()).run(*answer.node);
}

Term input_requests(Interpretation& run) {
  run.interpreter().solve(run.query());
  Heap& heap = run.heap();
  const goals::LatticeReader::Report& report = run.interpreter().report();
  Vector<Term> requests;
  for (const auto& [list, by] : report.requests) {
    requests.push_back(make(
        heap, "-", {Term::at(heap.instantiate(list)), by != nullptr ? by->label : empty_list()}));
  }
  return make(heap, "requests",
              {integer(report.furthest), make_list(heap, requests),
               integer(report.has_other_uses ? 1 : 0)});
}

}  // namespace

// explain(+Job, -Outcome, -Causes), for the tasks `traces`, `furthest` and requests(State)
PREDICATE(explain, 3) {
  static const atom_t traces = PL_new_atom("traces");
  const JobTerm job{raw(A1)};
  const Settings settings = job.settings();
  const size_t limit = memory_limit(settings.memory_limit);
  return guarded(limit, settings.steps, [&] {
    atom_t name = 0;
    goals::Options options = job.options();
    options.records_all_clauses = PL_get_atom(job.task(), &name) && name == traces;
    options.reports_requests = !options.records_all_clauses;
    if (PL_is_compound(job.task()))
      options.blocked_state = static_cast<uint32_t>(size_of(arg_of(job.task(), 0)));
    Interpretation run(job, std::make_shared<Store>(), options);
    run.giving_up(raw(A2), limit, [&] {
      run.write(raw(A2), options.reports_requests ? input_requests(run) : traced_nodes(run));
    });
    run.write_causes(raw(A3));
    return true;
  });
}

}  // namespace packsem::swi
