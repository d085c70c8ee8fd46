#include "swi/interpretation.h"

#include "swi/input_terms.h"
#include "swi/reader.h"

namespace packsem::swi {
namespace {

// Empty unless it is an atom.
std::string_view atom_text(term_t term) {
  char* text = nullptr;
  return PL_get_atom_chars(term, &text) ? text : "";
}

}  // namespace

goals::Options JobTerm::options() const {
  const Settings given = settings();
  goals::Options options;
  options.skips_cycles = given.cycles != Cycles::kError;
  options.always_splits = given.always_splits;
  const term_t flag = new_ref();
  for (const term_t rest = arg_of(term, 5); PL_get_list(rest, flag, rest);) {
    options.is_impatient |= atom_text(flag) == "impatient";
    options.traces |= atom_text(flag) == "trace";
  }
  return options;
}

Interpretation::Interpretation(JobTerm job, std::shared_ptr<Store> store,
                               const goals::Options& options)
    : store_(std::move(store)), host_(*store_), terms_(read(job.terms(), heap_, *store_)) {
  host_.set_session(job.session());
  goals::Input input;
  if (const std::string_view kind = atom_text(job.input()); kind == "list") {
    input.list = given();
  } else if (kind != "none") {
    input.lattice = &lattice_.emplace(read_input(job.input(), heap_, *store_));
  }
  interpreter_ = std::make_unique<goals::Interpreter>(host_, heap_, *store_, input, options);
}

goals::Query Interpretation::query() {
  return {&interpreter_->context().program.named(terms_.arg(0)),
          goals::as_tuple(heap_, terms_.arg(1)), terms_.arg(2), lattice_ ? given() : Term()};
}

void Interpretation::end() {
  note_causes();
  interpreter_.reset();
}

void Interpretation::note_causes() {
  if (interpreter_ == nullptr) return;
  causes_.clear();
  for (const goals::Predicate& predicate : interpreter_->context().program.predicates()) {
    if (predicate.costs.splits > 0) causes_.emplace_back(predicate.label, predicate.costs.splits);
  }
}

void Interpretation::write_causes(term_t target) {
  const Budget apart(Budget::kUnlimited, nullptr);
  note_causes();
  Vector<Term> pairs;
  for (const auto& [label, cases] : causes_)
    pairs.push_back(make(heap_, "-", {label, integer(static_cast<int64_t>(cases))}));
  write(target, make_list(heap_, pairs));
}

Term Interpretation::reason_of(const goals::CannotFollow& fault) {
  // In the order of CannotFollow::Reason.
  static constexpr std::array kNames = {
      "unfollowed",          "growth",        "cut_in_left_recursion",
      "postponed_too_early", "nothing_packs", "needs_paths"};
  return make(heap_, kNames[fault.reason], {fault.culprit});
}

// out_of_memory(Limit, busiest(Id, Calls, Tables, Tokens)), for the predicate of the user's that
// has been called most. The second argument is nothing if the memory ran out after the interpreter.
Term Interpretation::memory_shortage(size_t limit) {
  const auto number = [](size_t value) { return integer(static_cast<int64_t>(value)); };
  const goals::Predicate* busiest = nullptr;
  const auto work_of = [](const goals::Predicate& predicate) {
    constexpr size_t kCallsPerTable = 4;
    return predicate.costs.calls + kCallsPerTable * predicate.costs.tables;
  };
  if (interpreter_ == nullptr) return make(heap_, "out_of_memory", {number(limit), Term()});
  const goals::Context& context = interpreter_->context();
  for (const goals::Predicate& predicate : context.program.predicates()) {
    if (predicate.name.is_nothing() || predicate.is_model) continue;
    if (busiest == nullptr || work_of(predicate) > work_of(*busiest)) busiest = &predicate;
  }
  const Term culprit =
      busiest == nullptr
          ? Term()
          : make(heap_, "busiest",
                 {busiest->label, number(busiest->costs.calls), number(busiest->costs.tables),
                  number(context.tokens.most_tokens())});
  return make(heap_, "out_of_memory", {number(limit), culprit});
}

}  // namespace packsem::swi
