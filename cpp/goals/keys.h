// What a table is told of a call: the parts that such calls have been seen to look at.
//
// Every other part is a secret. A table that looks at one gives up, the path to it is learnt, and
// the call is made again. Paths are learnt one by one at first. When they are many, or a walk along
// a node repeats a step, steps count at any depth, so that a recursion is learnt in a bounded
// number of attempts. Not thread-safe.
#pragma once

#include "goals/nodes.h"
#include "goals/sentence.h"
#include "goals/top_symbols.h"

namespace packsem::goals {

// A node with its arguments, in the derivation that is being followed.
struct Slot {
  const Node* node;
  Term arguments;
  uint32_t splits = 0;
  const struct Result* result = nullptr;
  uint32_t undone = 0;  // how often a guard has gone back to it

  uint32_t index_of(Term hole) const {
    uint32_t index = 0;
    while (node->roles[index] == Role::kInput || arguments.arg(index) != hole) ++index;
    return index;
  }
  uint32_t height_of(Term hole) const { return node->height_of(index_of(hole)); }
  bool is_shallow(Term hole) const { return node->roles[index_of(hole)] == Role::kShallow; }
};

// What a table knows of each of its secrets. The upper half of the word is a SymbolSetId.
enum SecretFlag : uint64_t {
  // It belongs to the caller: a table that gets there hands back what is left to do.
  kBoundary = 1,
  kGroundSecret = 2,
};

// True only if a hole or a secret is ground in every reading.
bool is_ground_anyway(Term unknown, Span<const Slot* const> slots, Span<const uint64_t> secrets);

class Keys {
 public:
  struct Step {
    uint32_t mask;  // of the compound
    uint32_t index;
    Cell functor;
  };
  struct Secret {
    Term actual;
    Step step;
    uint64_t flags;
  };

  Keys(const Host& host, Heap& heap, const Sentence& sentence)
      : host_(host), heap_(heap), sentence_(sentence) {}

  // For a new call. `own` is the slot that the goal runs on, if any. `secrets` are the flags of
  // the caller's own, which is itself such a goal if it `hands_back`.
  void begin_call(Span<const Slot* const> slots, uint32_t own, Span<const uint64_t> secrets,
                  bool hands_back);
  // From now on, since a goal copies terms.
  void tell_groundness() { tells_groundness_ = true; }
  // For each attempt at it.
  void begin_key();
  bool has_own_holes(Term term) {
    find_own_holes(term);
    return holds_own(term);
  }
  // These give what the table is told.
  Term arguments(Predicate& predicate, Term tuple, bool is_last);
  Term globals(Predicate& predicate, Term term);
  Term parameters(Predicate& predicate);
  // The inputs of a slot stay the caller's, whatever is bound and unbound there.
  Term secret_parameters();

  const Vector<Secret>& secrets() const { return secrets_; }
  const Vector<Term>& stand_ins() const { return stand_ins_; }
  const Vector<Term>& variables() const { return variables_; }
  uint32_t tokens_left() const { return tokens_left_; }

  // Returns false if there is nothing more to tell of it, until the caller has had a look.
  bool reveal(const Secret& secret);
  bool is_looked_at(const Predicate& predicate, uint32_t argument) const;
  // True only if a hole or a secret begins with another symbol than `term` in every reading.
  bool rules_out(Term unknown, Term term, Span<const Slot* const> slots,
                 Span<const uint64_t> secrets) {
    return top_symbols_.rules_out(symbols_of(unknown, slots, secrets), term);
  }
  // True only if a hole begins with the same symbol in every reading.
  bool is_settled(Term hole, Span<const Slot* const> slots) {
    return top_symbols_.has_one(symbols_of(hole, slots, {}));
  }

 private:
  enum class Zone : uint8_t { kPlain, kLastOwn, kOwn, kBeyond, kAll };
  struct Pending {
    Term term;
    Step step;
    Zone zone;
    Cell* target;
  };
  struct Mask {
    uint32_t any_depth;  // the mask for the steps that count anywhere in its argument
    Step step;           // that leads to it
    uint32_t paths = 0;
    Term usual = Term();  // the first constant there, which is always told
  };

  SymbolSetId symbols_of(Term unknown, Span<const Slot* const> slots, Span<const uint64_t> secrets);
  Step root(Predicate& predicate, uint32_t index);
  uint32_t follow(Step step) const;
  uint32_t new_mask(uint32_t any_depth, Step step = {kNone, 0, 0});
  bool repeats(Step step) const;
  bool is_counter(const Pending& next, uint32_t mask);
  bool is_own(Term term) const { return is_hole(term) && number_of(term) == own_; }
  bool holds_own(Term term) const;
  void find_own_holes(Term term);
  Term cut(Term term, Step step, Zone zone);
  Term cut_top(const Pending& next);
  bool belongs_to_caller(Term unknown, Zone zone) const;
  Term variable(Term term);
  Term hide(const Pending& next, uint64_t flags);

  const Host& host_;
  Heap& heap_;
  const Sentence& sentence_;
  TopSymbols top_symbols_;
  Vector<Mask> masks_;
  PairMap<uint32_t> steps_;

  Span<const Slot* const> slots_;
  uint32_t own_ = kNone;
  Span<const uint64_t> callers_secrets_;
  bool caller_hands_back_ = false;
  bool tells_groundness_ = false;
  WordMap<bool> revealed_;
  WordMap<bool> holds_own_;

  WordMap<Term> met_;
  Vector<Secret> secrets_;
  Vector<Term> stand_ins_;
  Vector<Term> variables_;
  uint32_t tokens_left_ = 0;
  Vector<Pending> pending_;
  Vector<std::pair<Term, uint32_t>> walk_;
};

}  // namespace packsem::goals
