// A DCG as plain rules: no control constructs, only terminals, nonterminals and goals.
// prolog/packsem/grammar/ brings the user's clauses into this form.
#pragma once

#include <memory>

#include "term/heap.h"
#include "term/score.h"

namespace packsem {

// What a goal needs of one of its variables.
enum class Mode : uint8_t {
  kFree,    // nothing: the goal is a pure relation in it
  kBuilt,   // nothing, and its value is made of the goal's other kBuilt variables
  kInput,   // its value, exactly as Prolog would have it at that moment
  kSymbol,  // its top symbol
  kKnown,   // as kInput, but only its top symbol is worth keeping in the chart
  kOutput,  // nothing, and the goal makes it ground
  kFresh,   // as kOutput, and it is called with a new variable instead
};

// Something that only Prolog can run.
struct Goal {
  // Root 0 is a compound with the goal's variables; root 1 is for the host.
  Block code;
  Span<Mode> modes;
  // It has one solution at most, which depends on nothing but its variables.
  bool is_pure_semidet = false;
  bool reads_tokens = false;
  bool consumes_tokens = false;
  bool may_push_back = false;
  // It only pushes back its first argument, which the parser does itself.
  bool pushes_its_token = false;
  bool is_impure = false;     // it may throw, or have side effects
  bool lingers = false;       // it leaves a constraint behind
  bool is_postponed = false;  // it runs on finished readings, and the parser only steps over it
  // Ground, for the host's messages: the rule that it is in, and its name.
  Term rule;
  Term name;
};

struct Step {
  enum Kind : uint8_t { kTerminal, kNonterminal, kGoal };

  Kind kind = kTerminal;
  // Under Prolog it is given its caller's remainder, which matters to code that is not steadfast.
  bool is_tail = false;
  uint32_t symbol = 0;  // a nonterminal or a goal
  uint32_t root = 0;    // in the rule's block; 0 for a ground terminal, which is `token`
  Term token;
};

struct Rule {
  uint32_t nonterminal = 0;
  // The head, then the steps' terms: the rule constraint of the paper.
  Block terms;
  Span<Step> steps;
  Score score = {};
  uint32_t choice = kNone;  // see Origin
  Term source = Term();     // ground: what the host calls its clause

  Term head() const { return terms.root(0); }
  Term term_of(const Step& step) const {
    return step.root == 0 ? step.token : terms.root(step.root);
  }
};

struct Nonterminal {
  uint32_t arity = 0;
  // Stands for {} goals, so users see it as part of the rule that calls it.
  bool is_silent = false;
  Vector<uint32_t> rules;
  Term name = Term();    // ground, for the host's messages
  bool is_part = false;  // of a rule, and so no phrase in the user's eyes
  uint32_t copy_of = kNone;
};

// Nonterminal 0 is the start.
struct Rules {
  Vector<Nonterminal> nonterminals;
  Vector<Rule> rules;
  Vector<Goal> goals;
  Arena parts;
  std::shared_ptr<const GroundStore> store;
};

// Adds a nonterminal with the same rules, and returns its number.
uint32_t add_copy(Rules& rules, uint32_t original);

// Calls visit(cell) for each occurrence of a variable in a term of a block, where `cell` is the
// variable's index in the block. Rules are small and hardly share, so they are walked as trees.
template <class Visit>
void for_each_variable(const Block& block, Term term, Vector<Term>& stack, const Visit& visit) {
  for (stack.assign(1, term); !stack.empty();) {
    const Term top = pop(stack);
    if (top.is_variable()) visit(static_cast<uint32_t>(top.cell() - block.cells));
    if (top.tag() != kCompound) continue;
    Budget::tick();
    for (uint32_t i = 0; i < top.arity(); ++i) stack.push_back(top.arg(i));
  }
}

// The variables of `before` that also occur in `after`, in the order of their first occurrence.
Vector<Term> shared_variables(Span<const Term> before, Span<const Term> after, Heap& heap);

}  // namespace packsem
