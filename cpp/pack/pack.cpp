#include "pack/pack.h"

#include <algorithm>

#include "pack/abbreviator.h"
#include "pack/definer.h"
#include "term/anti_unifier.h"
#include "term/matcher.h"

namespace packsem {
namespace {

// The paper's SEM[node] and D[node].
struct Result {
  Vector<Cell> cells;  // SEM is the first; empty if rules failed
  Name name = kTrue;
  uint32_t arguments = 0;  // where those of the name begin
  Weight weight = 0;       // that every reading of the node has
  bool is_raw = false;     // copied from the heap, not frozen
};

// SEM and D of an AND-node, on the heap. D is a conjunction of names.
struct Conjunction {
  Term semantics;
  Span<const Call> calls;
  Weight weight = 0;
  bool has_raw_part = false;
};

class Packer {
 public:
  Packer(const Forest& forest, const std::shared_ptr<GroundStore>& store, bool name_every_or)
      : forest_(forest), store_(store), name_every_or_(name_every_or) {}

  std::optional<Packed> run() {
    plan();
    for (size_t turn = 0; turn < stored_.size(); ++turn) {
      const Heap::Scope scope(heap_);
      const NodeId node = stored_[turn].node;
      stored_[turn].result = forest_[node].is_or() ? pack_or(node) : pack_and(node);
      largest_result_ = std::max(largest_result_, stored_[turn].result.cells.size());
      for (uint32_t done = stored_[turn].first_to_free; done != kNone;
           done = stored_[done].next_to_free) {
        stored_[done].result = Result();
      }
    }
    return finish();
  }

 private:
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
      if (turn_of_[node] == kNone || (node == top && expand_top)) {
        cells = heap_.instantiate(constraint_of(node));
        conjunction.weight += forest_[node].weight;
        const Span<const NodeId> children = forest_.children(node);
        for (size_t i = children.size(); i-- > 0;)
          daughters_.push_back({children[i], cells + 1 + i});
      } else {
        const Result& result = stored_[turn_of_[node]].result;
        if (result.cells.empty()) return std::nullopt;
        cells = heap_.instantiate({result.cells.data(), size32(result.cells), 0});
        conjunction.weight += result.weight;
        conjunction.has_raw_part |= result.is_raw;
        if (result.name != kTrue) calls_.push_back({result.name, cells + result.arguments});
      }
      Budget::tick();
      if (!daughter) {
        conjunction.semantics = Term::at(cells);
      } else if (!heap_.unify_for_good(Term::at(cells), *daughter)) {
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
            conjunction->weight,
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
    const Span<const Call> calls = name_conjunctions(alternative.calls, 2);
    terms_.resize(general.variables.size());
    for (size_t i = 0; i < terms_.size(); ++i) terms_[i] = anti_unifier_.values(i)[column];
    disjunction_.add_alternative(terms_, calls, alternative.weight, origin);
    Definer::unlabel(terms_);
  }

  void add_if_it_matches(const Generalisation& general, NodeId child) {
    const Heap::Scope scope(heap_);
    const std::optional<Conjunction> alternative = conjoin(child, false);
    if (!alternative) return;
    if (!matcher_.match(general, alternative->semantics)) misfits_.push_back(child);
    if (!misfits_.empty()) return;
    disjunction_.add_alternative(matcher_.values(), name_conjunctions(alternative->calls, 2),
                                 alternative->weight, child);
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

  // Only OR-nodes and shared AND-nodes get a stored result, so a sentence with one reading is
  // built in one piece. A result is freed after the last node that needs it.
  void plan() {
    Vector<uint8_t> mothers(forest_.size());
    for (NodeId node = 0; node < forest_.size(); ++node) {
      for (const NodeId child : forest_.children(node))
        mothers[child] += mothers[child] < 2 ? 1 : 0;
    }
    turn_of_.assign(forest_.size(), kNone);
    for (NodeId node = 0; node < forest_.size(); ++node) {
      Budget::tick();
      count(node);
      if (forest_[node].is_or() || (mothers[node] > 1 && forest_[node].child_count > 0)) {
        turn_of_[node] = size32(stored_);
        stored_.emplace_back().node = node;
      }
    }
    if (stored_.empty()) return;
    Vector<uint32_t> last_use(forest_.size());
    last_use[forest_.root()] = kNone;
    for (NodeId node = forest_.size(); node-- > 0;) {
      const uint32_t turn = turn_of_[node];
      for (const NodeId child : forest_.children(node)) {
        last_use[child] = std::max(last_use[child], turn == kNone ? last_use[node] : turn);
      }
      if (turn != kNone && last_use[node] != kNone && last_use[node] > turn) {
        stored_[turn].next_to_free = std::exchange(stored_[last_use[node]].first_to_free, turn);
      }
    }
  }

  void count(NodeId id) {
    const Forest::Node& node = forest_[id];
    if (node.is_fact) return;
    const Span<const NodeId> children = forest_.children(id);
    if (node.is_or()) {
      ++size_.or_nodes;
    } else if (std::all_of(children.begin(), children.end(),
                           [&](NodeId child) { return forest_[child].is_fact; })) {
      ++size_.leaves;
    } else {
      ++size_.and_nodes;
    }
  }

  // Abbreviations pay only if leaves are compared many times.
  const Block& constraint_of(NodeId node) {
    constexpr size_t kManyChoices = 8;
    const Block& constraint = *forest_[node].constraint;
    return forest_[node].child_count == 0 && size_.or_nodes > kManyChoices
               ? abbreviator_.shorten(constraint)
               : constraint;
  }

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
            conjunction->weight};
  }

  // GEN, and after it the arguments of the new name.
  Result store_general(const Generalisation& general) {
    Result result{{}, disjunction_.finish(), size32(general.cells)};
    result.cells.reserve(general.cells.size() + disjunction_.parameters().size());
    result.cells.assign(general.cells.begin(), general.cells.end());
    for (const uint32_t parameter : disjunction_.parameters()) {
      result.cells.push_back(
          offset_between(result.cells.size(), general.variables[parameter].cell));
    }
    return result;
  }

  // Returns SEM[root] ∧ D[root] ∧ ENV. D[root] is a name even if there is no choice, and its
  // parameters are the variables that it shares with SEM[root].
  std::optional<Packed> finish() {
    const std::optional<Conjunction> root = conjoin(forest_.root(), false);
    if (!root) return std::nullopt;
    const Span<const Call> calls = name_conjunctions(root->calls, 2);
    variables_.clear();
    if (!calls.empty()) heap_.collect_variables(root->semantics, variables_);
    conjunction_.begin(size32(variables_));
    conjunction_.add_alternative(variables_, calls, root->weight, kNone);
    Definer::unlabel(variables_);
    conjunction_.finish();
    terms_.assign(1, root->semantics);
    for (const uint32_t parameter : conjunction_.parameters())
      terms_.push_back(variables_[parameter]);

    Packed packed{copy_block(freezer_.freeze(terms_), *parts_), std::make_shared<Environment>()};
    packed.environment->definitions = std::move(definitions_);
    packed.environment->parts = parts_;
    packed.environment->store = store_;
    packed.environment->forest_size = size_;
    return packed;
  }

  struct Daughter {
    NodeId node;
    const Cell* term;
  };
  struct Stored {
    NodeId node = kNone;
    Result result;
    uint32_t first_to_free = kNone;
    uint32_t next_to_free = kNone;
  };

  const Forest& forest_;
  const std::shared_ptr<GroundStore>& store_;
  bool name_every_or_;

  Vector<Stored> stored_;     // in bottom-up order
  Vector<uint32_t> turn_of_;  // for each node, its place in stored_ or kNone
  Vector<Definition> definitions_;
  std::shared_ptr<Arena> parts_ = std::make_shared<Arena>();
  size_t largest_result_ = 0;
  ForestSize size_;

  Heap heap_;
  Freezer freezer_{heap_, *store_};
  AntiUnifier anti_unifier_{heap_, *store_};
  Matcher matcher_{heap_};
  Abbreviator abbreviator_{heap_, freezer_};
  Definer disjunction_{heap_, freezer_, definitions_, *parts_};
  Definer conjunction_{heap_, freezer_, definitions_, *parts_};

  Buffer<Daughter> daughters_;
  Buffer<Call> calls_;
  Vector<Term> generalised_;
  Vector<NodeId> misfits_;
  Vector<Term> terms_;
  Vector<Term> variables_;
};

}  // namespace

std::optional<Packed> pack(const Forest& forest, const std::shared_ptr<GroundStore>& store,
                           bool name_every_or) {
  return Packer(forest, store, name_every_or).run();
}

}  // namespace packsem
