// One job of the interpreter, from its Prolog term. The terms are described in
// prolog/packsem/goals/interpreter.pl.
#pragma once

#include "goals/interpreter.h"
#include "swi/packing.h"
#include "swi/prolog_host.h"
#include "swi/writer.h"

namespace packsem::swi {

// job(Task, Settings, Session, terms(Id, Arguments, Wanted, Given), Input, Flags)
struct JobTerm {
  term_t term;

  term_t task() const { return arg_of(term, 0); }
  Settings settings() const { return settings_of(arg_of(term, 1)); }
  term_t session() const { return arg_of(term, 2); }
  term_t terms() const { return arg_of(term, 3); }
  // `list` if Given is the tokens, `none` if it is no input, or else the input that it stands for.
  term_t input() const { return arg_of(term, 4); }
  // The options that its settings and flags ask for.
  goals::Options options() const;
};

class Interpretation {
 public:
  Interpretation(JobTerm job, std::shared_ptr<Store> store, const goals::Options& options);

  Heap& heap() { return heap_; }
  const std::shared_ptr<Store>& store() const { return store_; }
  PrologHost& host() { return host_; }
  goals::Interpreter& interpreter() { return *interpreter_; }
  goals::Query query();
  Term given() const { return terms_.arg(3); }
  // Frees the tables and nodes. Only what has been copied from them lasts.
  void end();

  // Runs `body`. If the interpreter gives up, it unifies `outcome` with the reason and returns
  // false.
  template <class Body>
  bool giving_up(term_t outcome, size_t memory_limit, const Body& body);
  // Label-Count for each goal that has kept cases apart.
  void write_causes(term_t target);
  void write(term_t target, Term term) { Writer(heap_).unify(target, term); }

 private:
  void note_causes();
  Term reason_of(const goals::CannotFollow& fault);
  Term memory_shortage(size_t limit);

  std::shared_ptr<Store> store_;
  Heap heap_;
  PrologHost host_;
  Term terms_;
  std::optional<Automaton> lattice_;
  std::unique_ptr<goals::Interpreter> interpreter_;
  Vector<std::pair<Term, size_t>> causes_;
};

template <class Body>
bool Interpretation::giving_up(term_t outcome, size_t memory_limit, const Body& body) {
  try {
    body();
    return true;
  } catch (const BudgetExhausted&) {
    const Budget apart(Budget::kUnlimited, nullptr);
    write(outcome, memory_shortage(memory_limit));
  } catch (const goals::CannotFollow& fault) {
    write(outcome, reason_of(fault));
  } catch (const goals::EndlessPhrase& cycle) {
    write(outcome, make(heap_, "endless", {cycle.label, integer(cycle.from), integer(cycle.to)}));
  } catch (const goals::GoalError& error) {
    write(outcome, make(heap_, "goal_error", {Term::at(heap_.instantiate(error.ball))}));
  }
  return false;
}

}  // namespace packsem::swi
