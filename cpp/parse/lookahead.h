// One token of lookahead, as a set of yes/no tests: can the token start this nonterminal, follow
// it, or come next at this point of a rule? The tests ignore arguments.
//
// The answers for a token are worked out when it is first seen, in time linear in the grammar, so
// a large lexicon costs nothing until it is used. Thread-safe after finish().
#pragma once

#include <atomic>
#include <deque>

#include "base/arena.h"
#include "base/hash_table.h"
#include "term/term.h"

namespace packsem {

class Lookahead {
 public:
  class Answers {
   public:
    Answers() = default;
    explicit Answers(const uint64_t* bits) : bits_(bits) {}
    bool operator[](uint32_t test) const { return ((bits_[test / 64] >> (test % 64)) & 1U) != 0; }
    uintptr_t identity() const { return reinterpret_cast<uintptr_t>(bits_); }

   private:
    friend class Lookahead;
    const uint64_t* bits_ = nullptr;
  };

  static constexpr uint32_t kAlways = 0;
  static constexpr uint32_t kNever = 2;
  // Passes for no token. It implies the tests on the way to an impure goal.
  static constexpr uint32_t kImpureGoal = 3;
  static uint32_t starts(uint32_t nonterminal) { return 4 + 2 * nonterminal; }
  static uint32_t follows(uint32_t nonterminal) { return 5 + 2 * nonterminal; }

  explicit Lookahead(uint32_t nonterminals) : tests_(starts(nonterminals)) {}

  uint32_t add_test() { return tests_++; }
  void add_implication(uint32_t from, uint32_t to) { implications_.emplace_back(from, to); }
  // The terminal may have variables.
  void add_terminal(Term terminal, uint32_t test);
  void finish();

  Answers before(Term token) const;
  Answers at_end() const { return answers(end_, nullptr); }
  Answers before_impure_goal() const { return answers(impure_goal_, nullptr); }
  // For a token that is not known.
  Answers before_anything() const { return Answers(all_.data()); }
  // A test passes if it does in any of them. The result may lie in the arena.
  Answers any_of(Span<const Answers> options, Arena& arena) const;

 private:
  static constexpr uint32_t kAnyToken = 1;

  // Tokens that the grammar does not tell apart.
  struct TokenClass {
    TokenClass() = default;
    ~TokenClass() { delete[] bits.load(); }
    TokenClass(const TokenClass&) = delete;
    TokenClass& operator=(const TokenClass&) = delete;

    Vector<uint32_t> tests;
    mutable std::atomic<const uint64_t*> bits = nullptr;
  };

  const TokenClass* find(Cell symbol) const;
  Answers answers(const TokenClass& tokens, const TokenClass* wider) const;

  uint32_t tests_;
  Vector<std::pair<uint32_t, uint32_t>> implications_;
  Vector<uint32_t> first_implication_;
  std::deque<TokenClass> classes_;
  WordMap<TokenClass*> class_of_;  // by token, or by the functor of a terminal with variables
  TokenClass unknown_;
  TokenClass end_;
  TokenClass impure_goal_;
  Vector<uint64_t> all_;
};

}  // namespace packsem
