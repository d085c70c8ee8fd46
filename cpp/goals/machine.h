// An interpreter of Prolog on terms with holes. It finds out what a goal needs by running it.
//
// Moving a hole about is free. A look at one splits its node by the top symbol at that place, and
// a recursion that reaches one is run on each alternative of its node, once for each variant of
// what it looks at (memoised pull-tabbing: Hanus and Teegen 2020). Nonterminals are tabled, and
// their answers become nodes in turn. All of it happens in Prolog's order.
//
// There are two kinds of choice. Those between readings, and between solutions outside guards, are
// made by rewinding the heap. Those inside a guard are kept on the heap, and undone by writing to
// it, so that each set of readings can go on with the search where it parted from the others. It
// gets its holes back then, whatever a test has split in between.
// Not thread-safe.
#pragma once

#include "goals/order.h"
#include "goals/states.h"

namespace packsem::goals {

// A phrase that is part of itself.
struct EndlessPhrase : std::exception {
  EndlessPhrase(Term who, Stretch where) : label(who), stretch(where) {}
  const char* what() const noexcept override { return "endless ambiguity"; }

  Term label;
  Stretch stretch;
};

class Machine {
 public:
  // `tokens` is the sentence, or nothing.
  Machine(Host& host, Heap& heap, GroundStore& store, Term tokens, bool skips_cycles);

  // Has solve() give up when goals take a phrase apart into its readings, as Prolog is quicker at.
  void be_impatient() { is_impatient_ = true; }
  // Runs without the demand policy, which must change no result.
  void always_split() { always_splits_ = true; }
  // Has solve() put holes for the large terms that words yield, and start again without if a goal
  // looks at one or has a side effect. Their nodes are no phrases, and have no place in Prolog's
  // order.
  void fold_large_terms() { folds_ = !skips_cycles_; }

  Program& program() { return program_; }
  Nodes& nodes() { return nodes_; }
  // The label of the nonterminal that was being parsed when an exception came, or nothing.
  Term current_phrase() const {
    const bool is_phrase = state_.table != nullptr && state_.table->kind == Table::kPhrase;
    return is_phrase ? state_.table->goals[0].predicate->label : Term();
  }
  Order& order() { return order_; }
  const Sentence& sentence() const { return sentence_; }

  // The solutions of a call: root 0 of the answer is what `wanted` is in them. The node is null if
  // there is none.
  Answer solve(Predicate& predicate, Term arguments, Term wanted);

 private:
  enum class Next : uint8_t {
    kGoOn,
    kFail,
    // These three wait for `awaited_`, a hole or a secret.
    kLook,
    kSplit,
    kDescend,
  };
  struct Choice {
    enum Kind : uint8_t { kRetry, kResults, kAlternatives, kReturn };
    Kind kind;
    State state;
    Heap::Checkpoint checkpoint;
    Table* table = nullptr;
    uint32_t next = 0;
    Caller caller = {};
  };
  struct Unfolding : std::exception {};
  // Goals to run on a node.
  struct Reach {
    const Frame* end = nullptr;
    size_t holes = 0;
  };

  // machine.cpp: clauses and guards.
  Answer attempt(Predicate& predicate, Term arguments, Term wanted);
  void run();
  Next step();
  Next call(const Frame& frame);
  Next choose_clause(const Frame& frame, const Clause* from);
  Next enter(const Frame& frame, const Clause& clause, const Clause* later);
  Next match(const Clause& clause, Term arguments);
  Next unify(Term a, Term b);
  Next proceed(const Frame& frame);
  bool surely_differ(Term a, Term b);
  Next wait_for(Term unknown, Next how = Next::kLook);
  const Frame* new_frame(const Frame& frame) { return heap_.arena().make(frame); }
  const Frame* replaced(Frame frame, Goal goal);
  const Frame* unification(Term a, Term b, const Frame* next, const Frame* parent);
  void refuse_cyclic_arguments(const Frame& frame);
  void note_recursion(const Frame& frame);
  void note_choice(uint32_t item);
  void bind(Term variable, Term value);

  // backtracking.cpp
  Next abandon();
  void undo_bindings(const Retry& retry);
  void go_back_to(const Retry& retry);
  const Retry* committed(const Retry& barrier);
  void take_retry();
  bool backtrack();
  Choice& push_choice(Choice::Kind kind);

  // builtins.cpp
  Next builtin(const Frame& frame);
  Next unify_and_proceed(const Frame& frame, Term a, Term b);
  Next find_difference(Term a, Term b, std::pair<Term, Term>& found);
  Next elements_of(Term& list, Vector<Term>& elements);
  Next test_linear(const Frame& frame);
  Next take_apart(const Frame& frame);
  Next build(const Frame& frame);
  Next copy(const Frame& frame);
  Next apply(const Frame& frame);
  Next call_host(const Frame& frame);
  void count_lone_reading();
  Next postpone(const Frame& frame);
  Next pattern_of(Term arguments, Term& pattern);

  // looks.cpp: what happens when a goal looks at a hole or a secret.
  Next look(Next how);
  Term hole_within(Term term);
  Next split(Term hole);
  Next push(uint32_t slot, const Frame* end);
  bool find_holes(const Frame& frame, uint32_t arguments, uint32_t slot);
  Reach reach(const Frame* first, Term hole, bool is_walked);
  void learn_descent(const Frame* frame, Term hole);

  // handing_back.cpp: goals that a table leaves to its caller.
  Next look_at_secret(Term secret);
  uint32_t place_of_former_hole(Term secret) const;
  Next hand_back(Result result, const Frame* commit);
  void pack_remainder(Vector<Frame>& frames, size_t first, Predicate& remainder);
  Next unpack_remainder(const Frame& frame);
  Next no_solution(const Retry& retry);
  Term key_variables();

  // pauses.cpp: choices that it has left meanwhile.
  bool has_choices(const Retry* retry) const;
  Pause save_choices(const Frame* commit);
  void leave_retry(Table& table, const Result& result, const Caller& caller);
  Next resume_table(const Retry& retry);
  Table& table_to_resume(const Retry& retry, const Node& node);
  Next restore_choices(const Table& table, uint32_t number);

  // states.cpp
  SavedState save(const State& state, const Caller& caller, Span<const Retry* const> retries);
  void restore(const SavedState& saved, State& state, Caller& caller,
               Span<const Retry* const> retries);

  // tabling.cpp: from a call to its table, and from results back to the caller.
  bool is_phrase(const Frame& frame);
  Next call_phrase(const Frame& frame);
  Next check_left_recursion(const Frame& frame);
  Next call_table(Table::Kind kind, Caller caller, Term looked_at = Term(),
                  const Table* given_up = nullptr);
  Table& table_for(Table::Kind kind, Caller& caller, Term looked_at);
  Next start(Table& table);
  Next start_alternative(Table& table, uint32_t number);
  const Cell* open_key(const Table& table);
  void mark_secrets(const Cell* key);
  Next take_result(Table& table, uint32_t number, const Caller& caller);
  Next take_first_solution(const Table& table, const Caller& caller);
  Next accept(Table& table, const Result& result, const Caller& caller);
  void link(const Table& table, Term values, const Caller& caller);
  uint32_t add_slot(const Slot& slot, uint32_t index);
  void add_leaf(Node like, const Block& values, Term outputs);

  // completion.cpp: outcomes, and left recursion.
  Next finish();
  Outcomes* emit(Result result, Span<const Frame> handed_back = {});
  Term folded(Term values);
  void stop_folding();
  bool find_phrases(Result& result);
  void suspend(Table& table, const Caller& caller);
  Next resume(const Consumer& consumer, Table& table, const Result& result);
  Next complete(Table& leader);
  bool publish_next(const Table& leader);
  void publish(Table& table, Outcomes& outcomes);
  Next give_up_table(Table::Status why, uint32_t needed);
  uint32_t leader_of(uint32_t number) const;

  struct Task {
    const Consumer* consumer;
    Table* table;
    const Result* result;
  };

  Host& host_;
  Heap& heap_;
  bool skips_cycles_;
  bool is_impatient_ = false;
  bool always_splits_ = false;
  bool folds_ = false;
  bool has_folded_ = false;
  Freezer freezer_;
  Sentence sentence_;
  Program program_{host_, heap_, freezer_};
  Nodes nodes_;
  Keys keys_{host_, heap_, sentence_};
  Order order_;
  Predicate& unify_ = program_.add(Operation::kUnify);
  Predicate& commit_ = program_.add(Operation::kCommit);
  Predicate& fail_ = program_.add(Operation::kFail);
  Predicate& no_solution_ = program_.add(Operation::kNoSolution);
  Predicate& resume_ = program_.add(Operation::kResume);
  Predicate& remainder_ = program_.add(Operation::kRemainder);
  Predicate& guarded_remainder_ = program_.add(Operation::kRemainder);

  State state_;
  Term awaited_;
  const Result* failure_ = nullptr;  // of a guarded remainder, on its way to the next retry
  uint64_t checked_depth_ = 512;
  Vector<Choice> choices_;

  BlockSet blocks_;
  std::deque<Table, BudgetAllocator<Table>> tables_;
  PairMap<Table*> table_by_key_;
  Vector<Table*> incomplete_;
  Vector<Task> tasks_;
  Vector<Span<const Goal>> remainders_;
  WordMap<uint32_t> remainder_numbers_;
  Arena parts_;

  Vector<std::pair<Term, Term>> pairs_;
  Vector<Term> terms_;
  Vector<Term> variables_;
  Vector<Cell> words_;
  Vector<Goal> goals_;
  Vector<const Node*> children_;
  Vector<uint32_t> trace_;
  WordMap<bool> seen_;
};

}  // namespace packsem::goals
