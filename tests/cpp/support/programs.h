// Programs from text, and a host that runs them on the interpreter without Prolog.
//
// A clause is its head and then its goals: "last(cons(X,T),Y) last(T,Y) ! eq(X,Y)". Lists are
// cons/2 and nil. eq/2, fail() and give_up() are the interpreter's own. The host runs deeper(I,J,D)
// for D is max(I,J)+1, at_most(I,J), and raise(Ball).
#pragma once

#include "cpp/support/readings.h"
#include "goals/forests.h"
#include "goals/listing.h"
#include "query/repack.h"

namespace packsem::test {

class TextHost : public goals::Host {
 public:
  explicit TextHost(Texts clauses) : clauses_(std::move(clauses)) {
    list_cell = functor("cons", 2);
    qualified = functor(":", 2);
    empty_list = atom("nil");
    true_atom = atom("true");
  }

  Term list_of(const std::vector<Term>& elements, Heap& heap) const {
    Term list = empty_list;
    for (size_t i = elements.size(); i-- > 0;) list = cons(elements[i], list, heap);
    return list;
  }
  size_t times(const std::string& event) const {
    return std::count(events_.begin(), events_.end(), event);
  }

  // The id of a predicate is its name.
  Term definition(Term id, Term /*pattern*/, bool /*reads_tokens*/, Heap& heap) override {
    std::vector<Term> clauses;
    for (const std::string& text : clauses_) {
      const std::vector<Term> terms = read_terms(heap, text);
      if (name_of(terms[0].functor()) == id) clauses.push_back(clause_of(terms, heap));
    }
    return heap.tuple({id, empty_list, callee("clauses", id, clauses, heap)});
  }
  Term features(Term /*id*/, Heap& /*heap*/) override { return empty_list; }
  std::unique_ptr<goals::HostQuery> open(Term /*arguments*/, Term goal, Term /*label*/,
                                         Heap& /*heap*/) override {
    return std::make_unique<Raise>(goal.arg(0));
  }
  std::optional<bool> run_at_once(Term goal, Heap& heap) override {
    if (goal.functor() == functor("raise", 1)) return std::nullopt;
    const size_t a = index_of(goal.arg(0));
    const size_t b = index_of(goal.arg(1));
    if (goal.functor() == functor("at_most", 2)) return a <= b;
    return heap.unify(goal.arg(2), index_term(std::max(a, b) + 1));
  }
  void note_readings(uint64_t /*count*/, Heap& /*heap*/) override {}
  void trace(const char* event, Term /*label*/, Term /*subject*/, Heap& /*heap*/) override {
    events_.emplace_back(event);
  }

  std::string_view text_of(Term name) override { return text_ = Names::name_of(name.value()); }
  Term name_of(Functor symbol) override { return Term::constant(symbol.name()); }
  Functor functor_of(Term name, size_t arity) override { return {name.value(), arity}; }
  bool is_atom(Term constant) const override { return constant != empty_list; }
  bool is_dict(Functor /*symbol*/) const override { return false; }
  size_t index_of(Term term) override {
    return term.tag() == kConstant && std::isdigit(text_of(term)[0]) != 0 ? std::stoul(text_) : 0;
  }
  Term index_term(uint32_t index) override { return atom(std::to_string(index)); }

 private:
  class Raise : public goals::HostQuery {
   public:
    explicit Raise(Term ball) : ball_(ball) {}
    Solution next(Heap& /*heap*/) override { return {Solution::kError, ball_}; }

   private:
    Term ball_;
  };

  Term callee(const char* operation, Term label, const std::vector<Term>& clauses,
              Heap& heap) const {
    return heap.tuple({atom(operation), label, list_of(clauses, heap)});
  }

  Term clause(Term head, const char* kind, const std::vector<Term>& body, Heap& heap) const {
    return heap.tuple({head, atom(kind), list_of(body, heap)});
  }

  static Term variables_of(const std::vector<Term>& terms, Heap& heap) {
    Vector<Term> variables;
    heap.collect_variables(terms, variables);
    return heap.tuple(variables);
  }

  Term goal_of(Term goal, Heap& heap) {
    const Term label = name_of(goal.functor());
    const std::string name(text_of(label));
    if (name == "deeper" || name == "at_most" || name == "raise") {
      const Term arguments = variables_of({goal}, heap);
      const Term inputs = name == "deeper" ? heap.tuple({goal.arg(0), goal.arg(1)}) : goal;
      const Term code =
          heap.tuple({arguments, list_of({inputs}, heap), empty_list, empty_list, goal});
      return heap.tuple(
          {callee("pure", label, {clause(code, "plain", {}, heap)}, heap), arguments});
    }
    const bool is_own = name == "fail" || name == "give_up";
    const char* operation = name == "eq" ? "unify" : is_own ? name.c_str() : "named";
    return heap.tuple({callee(operation, label, {}, heap), goal});
  }

  // What precedes a cut becomes the guard.
  Term clause_of(const std::vector<Term>& terms, Heap& heap) {
    const char* kind = "plain";
    std::vector<Term> body;
    for (size_t i = 1; i < terms.size(); ++i) {
      if (terms[i] != atom("!")) {
        body.push_back(goal_of(terms[i], heap));
        continue;
      }
      const Term arguments = variables_of(body, heap);
      const Term guard = callee("guard", terms[i], {clause(arguments, "plain", body, heap)}, heap);
      body = {heap.tuple({guard, arguments})};
      kind = "guarded";
    }
    return clause(terms[0], kind, body, heap);
  }

  Texts clauses_;
  Texts events_;
  std::string text_;
};

// The goal start(Wanted, Tokens), ready to be solved once.
class Interpretation {
 public:
  Interpretation(const Texts& clauses, const std::string& words, const goals::Options& options = {})
      : host_(clauses),
        tokens_(Freezer(heap_, *store_)
                    .freeze({host_.list_of(read_terms(heap_, words), heap_)})
                    .root(0)),
        interpreter_(host_, heap_, *store_, {tokens_}, options) {}

  std::optional<Packed> packed() {
    const goals::Answer answer = interpreter_.solve(query());
    if (answer.node == nullptr) return std::nullopt;
    return pack_exactly(goals::forest_of(interpreter_.context(), answer), store_);
  }
  Texts sorted_readings() {
    const std::optional<Packed> all = packed();
    return all ? sorted(Readings(*all).all()) : Texts();
  }
  Natural count() {
    const std::optional<Packed> all = packed();
    return all ? Readings(*all).count() : Natural();
  }
  // Needs Options::defers_faults. An error is the last solution, as error(Ball).
  Texts in_order(uint64_t skipped = 0) {
    Texts texts;
    goals::Listing listing(interpreter_, query(), skipped);
    try {
      while (const std::optional<goals::Listing::Solution> solution = listing.next())
        texts.push_back(show(solution->wanted));
    } catch (const goals::GoalError& error) {
      texts.push_back("error(" + show(error.ball.root(0)) + ")");
    }
    return texts;
  }
  const TextHost& host() const { return host_; }

 private:
  goals::Query query() {
    const Term wanted = goals::new_variable(heap_);
    return {&interpreter_.context().program.named(atom("start")), heap_.tuple({wanted, tokens_}),
            wanted};
  }

  TextHost host_;
  Heap heap_;
  std::shared_ptr<GroundStore> store_ = std::make_shared<GroundStore>();
  Term tokens_;
  goals::Interpreter interpreter_;
};

}  // namespace packsem::test
