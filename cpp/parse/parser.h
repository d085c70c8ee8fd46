// The chart parser: Earley deduction (Pereira and Warren 1983) over the keys of a classification.
//
// Each call of a nonterminal at a place is parsed once, and its answers go to every item that
// waits for it, whichever comes first. So left recursion, empty rules and pushback need no special
// case. Cubic in the sentence for a bounded number of keys, and linear for plain recursion. Not
// thread-safe.
#pragma once

#include <optional>

#include "parse/key_unifier.h"

namespace packsem {

// What to do about a phrase that contains itself.
enum class Cycles : uint8_t {
  kError,
  kSkip,  // but it is still an error where a growing feature, which the chart lacks, may end it
  kSkipAll,
};

// The tester forces one, to reach each with small cases.
enum class Algorithm : uint8_t { kEither, kEarley, kCky };

struct Sentence {
  Span<const Term> tokens;
  // On the heap: the call of nonterminal 0, those of its variables that carry constraints, and the
  // list of these constraints.
  Term start;
  Term constrained;
  Term constraints;
  Term empty_list = Term();
  Cycles cycles = Cycles::kError;
  // The parser may leave out trees that are not within this margin of the best one.
  Weight margin = -kImpossible;
  // From here on, a chart is worth means that are quicker but make a less familiar forest.
  size_t many_links = 20000;
  // The forest is for the user to see, and must have each rule as it is written.
  bool is_shown = false;
  Algorithm algorithm = Algorithm::kEither;
};

// Memory ran out while this nonterminal had the most keys on one span.
struct TooManyKeys : BudgetExhausted {
  explicit TooManyKeys(uint32_t culprit) : nonterminal(culprit) {}
  uint32_t nonterminal;
};

// A left recursion makes ever new keys, and pushback keeps the tokens from ending it.
struct EndlessGrowth : std::exception {
  explicit EndlessGrowth(uint32_t culprit) : nonterminal(culprit) {}
  const char* what() const noexcept override { return "endless growth"; }
  uint32_t nonterminal;
};

// The chart has more links than it was allowed.
struct Crowded : std::exception {
  const char* what() const noexcept override { return "the chart is crowded"; }
};

class Parser {
 public:
  Parser(const Tables& tables, const Sentence& sentence, Heap& heap, GroundStore& store,
         GoalRunner& runner);

  // Returns the call of the start nonterminal. It lives as long as the parser.
  const chart::Call& parse(size_t most_links = SIZE_MAX);

  // To be called before looking at how an answer came about.
  void fill_in_shortcuts(chart::Answer& top);

  const Tables& tables() const { return tables_; }
  const Sentence& sentence() const { return sentence_; }
  size_t links() const { return links_; }
  const Input& input() const { return input_; }

 private:
  void process(const chart::Item& item);
  template <class Then>
  void with_states(const chart::Item& item, uint32_t rule, const Then& then);
  void scan_words(const chart::Item& item, const Tables::Node& node);
  void take_other_step(const chart::Item& item, const Tables::Edge& edge, const Key& state);
  void wait(const chart::Item& item, const Tables::Edge& edge, const Key* state);
  chart::Call& call(const chart::Call& wanted);
  void finish(const chart::Item& item, uint32_t rule, const Key* state);
  void count_key(const chart::Call& of, Place end);
  std::pair<chart::Answer*, bool> answer_of(chart::Call& of, Place end, const Key* key);
  void resume_waiters(chart::Answer& answer);
  KeyUnifier::Keys states_after(const chart::Waiter& waiter, const Key* answer);
  void resume(const chart::Waiter& waiter, chart::Answer& answer);
  chart::Item* schedule(const chart::Item& item);
  const chart::Item& advance(const chart::Item& reached, chart::Link link);

  // See right_recursion.cpp.
  struct Rung {
    chart::Call* call = nullptr;
    const Key* key = nullptr;
  };
  std::optional<const Key*> only_continuation(const chart::Call& callee, const Key* answer);
  Rung top_of_chain(Rung bottom);
  bool take_shortcut(chart::Answer& answer);

  // See computations.cpp.
  struct Computation {
    const Tables::Edge* edge;
    const Key* state;
    const Key* answer;
    KeyUnifier::Computed result;
  };
  bool compute(const chart::Waiter& waiter, chart::Answer& answer);

  const Tables& tables_;
  const Sentence& sentence_;
  Input input_;
  KeyUnifier unifier_;

  Arena chart_;
  HashTable<chart::Call*> calls_;
  HashTable<chart::Item*> items_;
  HashTable<chart::Answer*> answers_;
  const chart::Call* start_ = nullptr;
  // The items to process at each place. Pushback adds to those of the current one.
  Vector<const chart::Item*> agenda_;
  Place current_ = 0;
  size_t links_ = 0;
  bool takes_shortcuts_;
  PairMap<Rung> tops_;
  HashTable<Computation> computations_;
  Buffer<const Tables::Edge*> viable_;
  PairMap<uint32_t> keys_on_span_;
  uint32_t most_keys_ = kNone;
  uint32_t most_keys_count_ = 16;  // fewer are nothing to speak of
};

}  // namespace packsem
