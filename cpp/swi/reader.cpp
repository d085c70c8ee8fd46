#include "swi/reader.h"

#include "base/visits.h"
#include "swi/calls.h"

namespace packsem::swi {
namespace {

// Below these bits of its word, a compound has its tag and the alignment of its address.
constexpr unsigned kWordShift = 8;

// Its name is a blob that no term of the user's can have.
functor_t variable_marker() {
  static const functor_t marker = PL_new_functor(private_atom("variable"), 1);
  return marker;
}

}  // namespace

// The interface has no identity for variables or compounds. So variables are bound to numbered
// markers for the time being, and a compound is known by its word. Words hold only while Prolog's
// stacks do not move: the walk allocates nothing there.
class Reader::Walk {
 public:
  Walk(Heap& heap, Store& store, bool interns) : heap_(heap), store_(store), interns_(interns) {}

  bool met_cycle() const { return met_cycle_; }
  bool has_constraints() const { return has_constraints_; }

  // `variables` is their list, or 0. Most terms are ground or are like the one before, so it does
  // not look for variables first unless that one had some.
  Term read(term_t term, term_t variables, size_t skipped) {
    met_cycle_ = has_constraints_ = false;
    shares_arguments_ = skipped > 0;
    const bool may_be_ground = variables == 0 && variables_.empty();
    variables_ = {};
    if (may_be_ground) {
      make_refs();
      const bool is_ground = copy(term, skipped);
      PL_reset_term_refs(current_);
      if (is_ground) return Term(values_[0]);
    }
    const Frame frame;
    make_refs();
    if (variables == 0) variables = variables_of(term);
    const Budget::Uninterrupted uninterrupted;
    mark(variables);
    [[maybe_unused]] const bool is_copied = copy(term, skipped);
    assert(is_copied);
    return Term(values_[0]);
  }

 private:
  static constexpr int kMaxRestarts = 3;
  static constexpr size_t kCompoundsPerPoll = size_t{1} << 16U;

  void make_refs() {
    current_ = check(PL_new_term_refs(3));
    parent_ = current_ + 1;
    scratch_ = current_ + 2;
  }

  // Returns false if it meets a variable that has no marker. A signal handler may move the stacks,
  // so the walk starts again after one, but not for ever. It would also wake the constraints of a
  // marked variable.
  bool copy(term_t term, size_t skipped) {
    const Budget::Uninterrupted uninterrupted;
    met_variable_ = false;
    for (int restarts = 0; !walk(term, skipped, !has_constraints_ && restarts < kMaxRestarts);)
      ++restarts;
    return !met_variable_;
  }

  // Returns false if it was disturbed.
  bool walk(term_t term, size_t skipped, bool takes_signals) {
    values_.clear();
    open_.clear();
    copies_.clear();
    visits_.clear();
    check(PL_put_term(current_, term));
    visit();
    assert(skipped == 0 || (open_.size() == 1 && skipped <= arity_of(values_[0])));
    for (size_t i = 0; i < skipped; ++i) values_.push_back(Term().bits());
    for (size_t round = 1; !open_.empty() && !met_variable_; ++round) {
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

  static term_t variables_of(term_t term) {
    static const Callee term_variables("system", "term_variables", 2);
    const term_t arguments = check(PL_new_term_refs(2));
    check(PL_put_term(arguments, term));
    term_variables.call(arguments);
    return arguments + 1;
  }

  void mark(term_t variables) {
    size_t count = 0;
    for (const term_t rest = check(PL_copy_term_ref(variables));
         PL_get_list(rest, current_, rest);) {
      has_constraints_ = has_constraints_ || PL_is_attvar(current_);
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
    if (type == PL_VARIABLE) {
      met_variable_ = true;
      return values_.push_back(Term().bits());
    }
    if (type != PL_TERM && type != PL_LIST_PAIR && type != PL_DICT) {
      values_.push_back(store_.number_or_string(current_, type, scratch_).bits());
      return;
    }
    functor_t handle = list_handle_;
    if (type != PL_LIST_PAIR) check(PL_get_functor(current_, &handle));
    int64_t number = 0;
    if (handle == marker_ && PL_get_arg(1, current_, scratch_) && PL_get_int64(scratch_, &number) &&
        static_cast<uint64_t>(number) < variables_.size()) {
      values_.push_back(address_of(&variables_[static_cast<size_t>(number)]));
      return;
    }
    const PL_atomic_t word = _PL_get_atomic(current_);
    const bool is_remembered =
        (shares_arguments_ && open_.size() == 1) || visits_.is_repeated(word >> kWordShift);
    if (is_remembered) {
      const size_t known = copies_.size();
      Term& copy = copies_[word];
      if (copies_.size() == known) {
        // A compound that is still open is on a cycle, and a variable stands in for it.
        met_cycle_ = met_cycle_ || copy.is_nothing();
        if (copy.is_nothing()) copy = heap_.variable();
        values_.push_back(copy.bits());
        return;
      }
    }
    open_.push_back({word, values_.size(), is_remembered});
    values_.push_back(
        (type == PL_DICT ? store_.dict_functor(current_, scratch_) : recent_functor(handle))
            .cell());
  }

  Functor recent_functor(functor_t handle) {
    auto& [known, functor] = recent_functors_[mix(0, uint64_t{handle}) % recent_functors_.size()];
    if (std::exchange(known, handle) != handle) functor = functor_of(handle);
    return functor;
  }

  void close() {
    const Open top = open_.pop();
    const Span<Cell> cells(&values_[top.first_value], values_.size() - top.first_value);
    Term copy;
    if (interns_ && std::all_of(cells.begin() + 1, cells.end(),
                                [](Cell cell) { return Term(cell).is_interned(); })) {
      copy = store_.intern(cells.data());
    } else {
      copy = Term::compound(heap_.arena().allocate<Cell>(cells.size()));
      *copy.cell() = cells[0];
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
  bool interns_;
  bool shares_arguments_ = false;  // as the variables of a solution often do
  bool met_cycle_ = false;
  bool met_variable_ = false;
  bool has_constraints_ = false;
  const functor_t marker_ = variable_marker();
  const functor_t list_handle_ = handle_of(list_cell());
  std::array<std::pair<functor_t, Functor>, 16> recent_functors_{};
  term_t current_ = 0;
  term_t parent_ = 0;
  term_t scratch_ = 0;
  Span<Cell> variables_;
  Buffer<Cell> values_;
  Buffer<Open> open_;
  WordMap<Term> copies_;  // nothing while the compound is open
  Visits visits_;
};

Reader::Reader(Heap& heap, Store& store, bool interns)
    : walk_(std::make_unique<Walk>(heap, store, interns)) {}

Reader::~Reader() = default;

Uninterned Reader::read(term_t term, term_t variables, size_t skipped) {
  const Term copy = walk_->read(term, variables, skipped);
  return {copy, walk_->met_cycle(), walk_->has_constraints()};
}

Term read(term_t term, Heap& heap, Store& store) {
  return Reader(heap, store, true).read(term).term;
}

Uninterned read_without_interning(term_t term, term_t variables, Heap& heap, Store& store) {
  return Reader(heap, store, false).read(term, variables);
}

Vector<Term> read_tokens(term_t list, Heap& heap, Store& store) {
  size_t length = 0;
  PL_skip_list(list, 0, &length);
  Vector<Term> tokens;
  tokens.reserve(length);
  const term_t token = new_ref();
  Reader reader(heap, store, true);
  for (const term_t rest = check(PL_copy_term_ref(list)); PL_get_list(rest, token, rest);) {
    Budget::tick();
    atom_t atom = 0;
    tokens.push_back(PL_get_atom(token, &atom) ? store.atom(atom) : reader.read(token).term);
  }
  return tokens;
}

Vector<Term> elements_of(Term list) {
  size_t length = 0;
  for (Term rest = list; rest.is_compound(); rest = rest.arg(1)) ++length;
  Vector<Term> elements;
  elements.reserve(length);
  for (; list.is_compound(); list = list.arg(1)) elements.push_back(list.arg(0));
  return elements;
}

}  // namespace packsem::swi
