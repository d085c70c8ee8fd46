#include "pack/pack.h"

#include <algorithm>

#include "pack/abbreviator.h"
#include "pack/direct_definer.h"
#include "pack/flat_packer.h"
#include "pack/packer_base.h"
#include "term/matcher.h"

namespace packsem {
namespace {

// SEM and D of an AND-node, on the heap. D is a conjunction of names.
struct Conjunction {
  Term semantics;
  Span<const Call> calls;
  Score score;
  bool has_raw_part = false;
};

class Packer : private PackerBase {
 public:
  Packer(const Forest& forest, const std::shared_ptr<GroundStore>& store, bool name_every_or,
         bool finds_direct, uint32_t long_term)
      : PackerBase(store),
        forest_(forest),
        name_every_or_(name_every_or),
        long_term_(long_term),
        roles_(forest, finds_direct) {}

  std::optional<Packed> run() {
    NodesPacked& packed = NodesPacked::by_this_thread();
    for (uint32_t turn = 0; turn < schedule_.turns(); ++turn) {
      const Heap::Scope scope(heap_);
      const NodeId node = schedule_.node_of(turn);
      if (roles_.is_direct(node)) {
        ++packed.direct;
        const DirectDefiner::Callee callee = direct_.define_direct(turn);
        if (roles_.is_read(node)) results_[turn] = store_open(callee);
      } else {
        const bool is_flat = packs_flat(turn);
        ++(is_flat ? packed.flat : packed.general);
        if (!is_flat) results_[turn] = forest_[node].is_or() ? pack_or(node) : pack_and(node);
        if (roles_.is_called(node)) define_for_direct(turn);
      }
      largest_result_ = std::max(largest_result_, results_[turn].cells.size());
      schedule_.for_each_finished_with(turn,
                                       [&](uint32_t earlier) { results_[earlier] = Result(); });
    }
    return finish();
  }

 private:
  bool packs_flat(uint32_t turn) {
    if (!flat_) {
      if (name_every_or_ || largest_result_ / 2 < long_term_) return false;
      flat_.emplace(forest_, schedule_, results_, heap_, *store_, abbreviator_, disjunction_,
                    definitions_, *parts_, long_term_);
    }
    return flat_->pack(turn);
  }

  // ---- The paper's figure ----

  // Leaf and AND: SEM := rule ∧ SEM of the children, D := the conjunction of their D.
  // A child without a stored result is expanded in place.
  std::optional<Conjunction> conjoin(NodeId top, bool expand_top) {
    Conjunction conjunction;
    calls_.clear();
    daughters_.clear();
    NodeId node = top;
    for (std::optional<Term> daughter;;) {
      const Cell* cells = nullptr;
      if (schedule_.turn_of(node) == kNone || (node == top && expand_top)) {
        cells = heap_.instantiate(abbreviator_.constraint_of(forest_[node]));
        conjunction.score.add(forest_[node].score, *store_);
        const Span<const NodeId> children = forest_.children(node);
        for (size_t i = children.size(); i-- > 0;)
          daughters_.push_back({children[i], cells + 1 + i});
      } else {
        Result& result = results_[schedule_.turn_of(node)];
        if (result.cells.empty() && result.skeleton) FlatPacker::add_cells(result);
        if (result.cells.empty()) return std::nullopt;
        cells = heap_.instantiate({result.cells.data(), size32(result.cells), 0});
        conjunction.score.add(result.score, *store_);
        conjunction.has_raw_part |= result.is_raw;
        if (result.name != kTrue) calls_.push_back({result.name, cells + result.arguments});
      }
      Budget::tick();
      if (!daughter) {
        conjunction.semantics = Term::at(cells);
      } else if (!heap_.unify_for_good(Term::at(cells), *daughter)) {
        if (roles_.has_direct()) throw FailedAmongDirect();
        has_failed_ = true;
        return std::nullopt;
      }
      if (daughters_.empty()) break;
      node = daughters_.back().node;
      daughter = Term::at(daughters_.pop().term);
    }
    conjunction.semantics = conjunction.semantics.resolved();
    conjunction.calls = heap_.arena().copy(calls_.data(), calls_.size());
    return conjunction;
  }

  Result pack_and(NodeId node) {
    heap_.arena().reserve_words(2 * largest_result_);
    const Arena::Position start = heap_.arena().position();
    const std::optional<Conjunction> conjunction = conjoin(node, true);
    const Span<const Cell> cells = heap_.arena().words_since(start);
    if (!conjunction || conjunction->calls.size() != 1 || conjunction->has_raw_part ||
        cells.empty())
      return store(conjunction);
    // The heap's cells are a block as they are. They hold some garbage, which must not pile up.
    const Call call = conjunction->calls[0];
    return {{cells.begin(), cells.end()},
            call.name,
            static_cast<uint32_t>(call.arguments - cells.data()),
            conjunction->score,
            true};
  }

  // OR: SEM := GEN, D := a new name for (REM1 ∧ D1) ∨ (REM2 ∧ D2) ∨ ...
  //
  // Matching an alternative against GEN yields its REM, and is much cheaper than generalising. So
  // GEN is first taken from two alternatives, and is made again only if another does not match.
  Result pack_or(NodeId node) {
    const Span<const NodeId> children = forest_.children(node);
    size_t first = 0;
    size_t last = children.size();
    std::optional<Conjunction> head;
    std::optional<Conjunction> tail;
    while (first < last && !(head = conjoin(children[first], false))) ++first;
    if (!head && roles_.has_direct()) throw FailedAmongDirect();
    if (!head) return {};
    while (--last > first && !(tail = conjoin(children[last], false))) continue;
    if (!tail && !name_every_or_) return store(head);

    generalised_.assign({head->semantics, tail.value_or(*head).semantics});
    for (;;) {
      const Generalisation& general = anti_unifier_.generalise(generalised_);
      const Arena::Position parts_before = parts_->position();
      const size_t names_before = definitions_.size();
      misfits_.clear();
      disjunction_.begin(size32(general.variables));
      add_generalised(general, 0, *head, children[first]);
      for (size_t i = first + 1; i < last; ++i) add_if_it_matches(general, children[i]);
      if (misfits_.empty()) {
        if (tail) add_generalised(general, 1, *tail, children[last]);
        return store_general(general);
      }
      parts_->rewind(parts_before);
      definitions_.resize(names_before);
      for (const NodeId child : misfits_)
        generalised_.push_back(conjoin(child, false).value_or(*head).semantics);
    }
  }

  void add_generalised(const Generalisation& general, size_t column, const Conjunction& alternative,
                       NodeId origin) {
    const Heap::Scope scope(heap_);
    add_column(general, column, name_conjunctions(alternative.calls, 2), alternative.score, origin);
  }

  void add_if_it_matches(const Generalisation& general, NodeId child) {
    const Heap::Scope scope(heap_);
    const std::optional<Conjunction> alternative = conjoin(child, false);
    if (!alternative) return;
    if (!matcher_.match(general, alternative->semantics)) misfits_.push_back(child);
    if (!misfits_.empty()) return;
    disjunction_.add_alternative(matcher_.values(), name_conjunctions(alternative->calls, 2),
                                 alternative->score, child);
  }

  // The paper's def(D, D1 ∧ D2), until at most `wanted` names are left. Pairing neighbours keeps
  // the definitions shallow.
  Span<const Call> name_conjunctions(Span<const Call> calls, size_t wanted) {
    while (calls.size() > wanted) {
      const Span<Call> paired(heap_.arena().allocate<Call>((calls.size() + 1) / 2),
                              (calls.size() + 1) / 2);
      for (size_t i = 0; i < paired.size(); ++i) {
        paired[i] =
            2 * i + 1 == calls.size() ? calls.back() : define_conjunction({&calls[2 * i], 2});
      }
      calls = paired;
    }
    return calls;
  }

  // A name for the calls, whose parameters are the variables in their arguments.
  Call define_conjunction(Span<const Call> calls) {
    terms_.clear();
    for (const Call& call : calls) append_arguments(call);
    variables_.clear();
    heap_.collect_variables(terms_, variables_);
    conjunction_.begin(size32(variables_));
    conjunction_.add_alternative(variables_, calls, 0, kNone);
    Definer::unlabel(variables_);
    return {conjunction_.finish(), heap_.tuple(variables_).cell() + 1};
  }

  // ---- Storing results ----

  void append_arguments(const Call& call) {
    for (uint32_t i = 0; i < definitions_[call.name].arity(); ++i) {
      terms_.push_back(Term::at(call.arguments + i));
    }
  }

  Result store(const std::optional<Conjunction>& conjunction) {
    if (!conjunction) return {};
    const Span<const Call> calls = name_conjunctions(conjunction->calls, 1);
    terms_.assign(1, conjunction->semantics);
    if (!calls.empty()) append_arguments(calls[0]);
    const Block block = freezer_.freeze_abbreviated(terms_);
    return {{block.cells, block.cells + block.size},
            calls.empty() ? kTrue : calls[0].name,
            1,
            conjunction->score};
  }

  // The most general term, with the name that decides its arguments.
  static Result store_open(const DirectDefiner::Callee& callee) {
    if (tag_of(callee.symbol) != kFunctor) return {{callee.symbol}, callee.name};
    Result result{Vector<Cell>(2 + Functor(callee.symbol).arity()), callee.name, 2};
    result.cells[0] = offset_between(0, 1) | kCompound;
    result.cells[1] = callee.symbol;
    return result;
  }

  void define_for_direct(uint32_t turn) {
    const std::optional<Conjunction> result = conjoin(schedule_.node_of(turn), false);
    if (!result) throw FailedAmongDirect();
    direct_.define_packed(turn, result->semantics, result->calls, result->score);
  }

  std::optional<Packed> finish() {
    const std::optional<Conjunction> root = conjoin(forest_.root(), false);
    if (!root) return std::nullopt;
    Packed packed = finish_root(root->semantics, name_conjunctions(root->calls, 2), root->score);
    packed.has_every_tree &= !has_failed_;
    packed.flat_alternatives = flat_ ? flat_->alternatives() : 0;
    packed.environment->has_integer_weights = forest_.has_integer_weights;
    packed.environment->forest_size = forest_.visible_size();
    return packed;
  }

  struct Daughter {
    NodeId node;
    const Cell* term;
  };

  const Forest& forest_;
  bool name_every_or_;
  uint32_t long_term_;

  const Roles roles_;
  const Schedule schedule_{forest_, roles_};
  Vector<Result> results_ = Vector<Result>(schedule_.turns());
  size_t largest_result_ = 0;
  bool has_failed_ = false;

  Matcher matcher_{heap_};
  Abbreviator abbreviator_{heap_, freezer_, schedule_.turns()};
  DirectDefiner direct_{forest_, schedule_, heap_, conjunction_, definitions_, *parts_};
  std::optional<FlatPacker> flat_;  // once terms are long

  Buffer<Daughter> daughters_;
  Buffer<Call> calls_;
  Vector<Term> generalised_;
  Vector<NodeId> misfits_;
};

}  // namespace

std::optional<Packed> pack(const Forest& forest, const std::shared_ptr<GroundStore>& store,
                           bool name_every_or, Thresholds thresholds) {
  try {
    return Packer(forest, store, name_every_or,
                  !name_every_or && forest.size() >= thresholds.many_nodes, thresholds.long_term)
        .run();
  } catch (const FailedAmongDirect&) {
    return Packer(forest, store, name_every_or, false, thresholds.long_term).run();
  }
}

void leave_open(Packed& packed, uint32_t first, GroundStore& store) {
  Heap heap;
  Freezer freezer(heap, store);
  Environment& environment = *packed.environment;
  const Cell* cells = heap.instantiate(packed.semantics);
  const Term closed = Term::at(cells);
  const Term open = heap.compound(closed.functor());
  for (uint32_t i = 0; i < first; ++i) closed.arg(i).store_in(open.cell() + 1 + i);
  Vector<Term> variables;
  heap.collect_variables(open, variables);
  Vector<Term> values(variables.begin(), variables.end() - (closed.arity() - first));
  for (uint32_t i = first; i < closed.arity(); ++i) values.push_back(closed.arg(i));

  const Call call{environment.root(), cells + 1};
  Definer definer(heap, freezer, environment.definitions, *environment.parts);
  definer.begin(size32(values));
  definer.add_alternative(values, {&call, 1}, 0, kNone);
  Definer::unlabel(values);
  definer.finish();
  Vector<Term> roots(1, open);
  for (const uint32_t parameter : definer.parameters()) roots.push_back(variables[parameter]);
  packed.semantics = copy_block(freezer.freeze(roots), *environment.parts);
}

}  // namespace packsem
