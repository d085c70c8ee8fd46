// Writes one definition at a time into an environment.
//
// It drops the variables that no alternative reads or decides, and checks whether each variable is
// decided in one place only. Such equations always have a solution, so counting is then a sum of
// products; otherwise the definition is marked as one that may fail. Not thread-safe.
#pragma once

#include "flat/flat_general.h"
#include "pack/environment.h"

namespace packsem {

// A use of a name, with its arguments in consecutive cells of the heap.
struct Call {
  Name name;
  const Cell* arguments;
};

// One whose arguments are variables of the definition that is being written or, with kTermOperand,
// single constants.
struct CallOnVariables {
  Name name;
  Span<const Run> arguments;
  const Buffer<Term>* constants;
};

class Definer {
 public:
  Definer(Heap& heap, Freezer& freezer, Vector<Definition>& definitions, Arena& parts)
      : heap_(heap), freezer_(freezer), definitions_(definitions), parts_(parts) {}

  void begin(uint32_t variable_count);
  // `values` are resolved, and are what the variables stand for in this alternative. At most two
  // calls. Those that are unbound are left labelled, off the trail, since the heap is mostly
  // rewound next.
  const Remainder* add_alternative(Span<const Term> values, Span<const Call> calls,
                                   const Score& score, NodeId origin);
  // The same, where the variables without a binding stand for themselves.
  void add_alternative(Span<const Binding> bindings, Span<const CallOnVariables> calls,
                       const Score& score, NodeId origin);
  static void unlabel(Span<const Term> values);
  bool may_fail() const { return may_fail_; }
  Name finish();
  // The variables that became parameters, in ascending order.
  const Vector<uint32_t>& parameters() const { return parameters_; }

 private:
  enum Use : uint8_t { kDecided = 1, kUsed = 2 };
  struct Variable {
    uint32_t parameter = kNone;
    uint32_t aliases = 0;
    // As a leader: the last alternative where it was one, and the variable that is only read there.
    uint32_t alternative = kNone;
    uint32_t read = kNone;
  };
  // In an alternative, `member` and the earlier variable `leader` stand for the same variable.
  struct Alias {
    uint32_t alternative;
    uint32_t leader;
    uint32_t member;
  };

  void begin_alternative();
  void add_equation(uint32_t variable, Term value);
  template <class AnyCall>
  const Remainder* finish_alternative(Span<const AnyCall> calls, const Score& score, NodeId origin);
  void keep_terms(Remainder& remainder);
  Operand add_term(Term term);
  Span<Run> add_arguments(const Call& call);
  Span<Run> add_arguments(const CallOnVariables& call);
  void add_run(Run run);
  void note_uses(uint8_t* uses, Span<const bool> decides);
  void decide_aliases();

  Heap& heap_;
  Freezer& freezer_;
  Vector<Definition>& definitions_;
  Arena& parts_;

  Vector<Variable> variables_;
  Vector<uint8_t> uses_;
  Vector<uint8_t> uses_in_calls_;  // of the current alternative
  Vector<Alternative> alternatives_;
  Vector<Alias> aliases_;
  bool may_fail_ = false;
  Vector<uint32_t> parameters_;

  Vector<Term> terms_;
  Vector<Term> decided_locals_;
  Buffer<Equation> equations_;
  Buffer<Run> runs_;
};

}  // namespace packsem
