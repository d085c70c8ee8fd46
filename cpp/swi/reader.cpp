#include "swi/reader.h"

#include "base/visits.h"

namespace packsem::swi {
namespace {

// Below these bits of its word, a compound has its tag and the alignment of its address.
constexpr unsigned kWordShift = 8;

functor_t variable_marker() {
  static const functor_t marker = PL_new_functor(PL_new_atom("$packsem variable"), 1);
  return marker;
}

// The interface has no identity for variables or compounds. So variables are bound to numbered
// markers for the time being, and a compound is known by its word. Words hold only while Prolog's
// stacks do not move: the walk allocates nothing there.
class Reader {
 public:
  Reader(Heap& heap, Store& store) : heap_(heap), store_(store) {}

  Term read(term_t term) {
    const Frame frame;
    current_ = check(PL_new_term_refs(3));
    parent_ = current_ + 1;
    scratch_ = current_ + 2;
    if (!PL_is_ground(term)) mark_variables(term);
    // A signal handler may move the stacks, so the walk starts again after one, but not for ever.
    for (int restarts = 0; !walk(term, restarts < kMaxRestarts); ++restarts) {
      values_.clear();
      open_.clear();
      copies_.clear();
    }
    return Term(values_[0]);
  }

 private:
  static constexpr int kMaxRestarts = 3;
  static constexpr size_t kCompoundsPerPoll = size_t{1} << 16U;

  // Returns false if it was disturbed.
  bool walk(term_t term, bool takes_signals) {
    const Budget::Uninterrupted uninterrupted;
    check(PL_put_term(current_, term));
    visit();
    for (size_t round = 1; !open_.empty(); ++round) {
      if (takes_signals && round % kCompoundsPerPoll == 0 && handle_signals_now() > 0) return false;
      const size_t depth = open_.size();
      const Open top = open_.back();
      const uint32_t arity = Functor(values_[top.first_value]).arity();
      _PL_put_atomic(parent_, top.word);
      for (size_t next = values_.size() - top.first_value; next <= arity && open_.size() == depth;
           ++next) {
        _PL_get_arg_sz(next, parent_, current_);
        visit();
      }
      if (open_.size() == depth) close();
    }
    return true;
  }

  // A compound whose functor and first arguments are on values_.
  struct Open {
    PL_atomic_t word;
    size_t first_value;
    bool is_remembered;
  };

  void mark_variables(term_t term) {
    static const predicate_t term_variables = PL_predicate("term_variables", 2, "system");
    const term_t arguments = check(PL_new_term_refs(2));
    check(PL_put_term(arguments, term));
    check(
        PL_call_predicate(nullptr, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, term_variables, arguments));
    size_t count = 0;
    while (PL_get_list(arguments + 1, current_, arguments + 1)) {
      Budget::tick(4);
      check(PL_put_int64(scratch_, static_cast<int64_t>(count++)));
      check(PL_cons_functor_v(parent_, variable_marker(), scratch_));
      check(PL_unify(current_, parent_));
    }
    variables_ = {heap_.arena().allocate<Cell>(count), count};
    std::fill(variables_.begin(), variables_.end(), 0);
  }

  // Pushes the value of current_, or opens it.
  void visit() {
    const int type = PL_term_type(current_);
    if (type == PL_ATOM || type == PL_NIL || type == PL_BLOB) {
      values_.push_back(store_.atom(static_cast<atom_t>(_PL_get_atomic(current_))).bits());
      return;
    }
    if (type != PL_TERM && type != PL_LIST_PAIR && type != PL_DICT) {
      values_.push_back(store_.number_or_string(current_, scratch_).bits());
      return;
    }
    functor_t handle = 0;
    check(PL_get_functor(current_, &handle));
    int64_t number = 0;
    if (handle == marker_ && PL_get_arg(1, current_, scratch_) && PL_get_int64(scratch_, &number) &&
        static_cast<uint64_t>(number) < variables_.size()) {
      values_.push_back(address_of(&variables_[static_cast<size_t>(number)]));
      return;
    }
    const PL_atomic_t word = _PL_get_atomic(current_);
    const bool is_remembered = visits_.is_repeated(word >> kWordShift);
    if (is_remembered) {
      const size_t known = copies_.size();
      Term& copy = copies_[word];
      if (copies_.size() == known) {
        // A compound that is still open is on a cycle, and a variable stands in for it.
        if (copy.is_nothing()) copy = heap_.variable();
        values_.push_back(copy.bits());
        return;
      }
    }
    open_.push_back({word, values_.size(), is_remembered});
    values_.push_back(
        (type == PL_DICT ? store_.dict_functor(current_, scratch_) : functor_of(handle)).cell());
  }

  void close() {
    const Open top = open_.pop();
    const Span<Cell> cells(&values_[top.first_value], values_.size() - top.first_value);
    Term copy;
    if (std::all_of(cells.begin() + 1, cells.end(),
                    [](Cell cell) { return Term(cell).is_interned(); })) {
      copy = store_.intern(cells.data());
    } else {
      copy = heap_.compound(Functor(cells[0]));
      for (size_t i = 1; i < cells.size(); ++i) Term(cells[i]).store_in(copy.cell() + i);
    }
    if (top.is_remembered) {
      const Term stand_in = std::exchange(copies_[top.word], copy);
      if (stand_in.is_variable()) copy.store_in(stand_in.cell());
    }
    values_.shrink_to(top.first_value);
    values_.push_back(copy.bits());
  }

  Heap& heap_;
  Store& store_;
  const functor_t marker_ = variable_marker();
  term_t current_ = 0;
  term_t parent_ = 0;
  term_t scratch_ = 0;
  Span<Cell> variables_;
  Buffer<Cell> values_;
  Buffer<Open> open_;
  WordMap<Term> copies_;  // nothing while the compound is open
  Visits visits_;
};

}  // namespace

Term read(term_t term, Heap& heap, Store& store) { return Reader(heap, store).read(term); }

Vector<Term> elements_of(Term list) {
  size_t length = 0;
  for (Term rest = list; rest.is_compound(); rest = rest.arg(1)) ++length;
  Vector<Term> elements;
  elements.reserve(length);
  for (; list.is_compound(); list = list.arg(1)) elements.push_back(list.arg(0));
  return elements;
}

}  // namespace packsem::swi
