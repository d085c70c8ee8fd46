#include "pack/pack.h"

#include <algorithm>

#include "pack/definer.h"
#include "term/anti_unifier.h"
#include "term/matcher.h"

namespace packsem {
namespace {

// The paper's SEM[node] and D[node].
struct Result {
  Vector<Cell> cells;  // a block whose roots are SEM and the arguments of D; empty if rules failed
  Name name = kTrue;
  Weight weight = 0;  // that every reading of the node has
};

// SEM and D of an AND-node, on the heap. D is a conjunction of names.
struct Conjunction {
  Term semantics;
  Span<const Call> calls;
  Weight weight = 0;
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
        cells = heap_.instantiate(*forest_[node].constraint);
        conjunction.weight += forest_[node].weight;
        const Span<const NodeId> children = forest_.children(node);
        for (size_t i = children.size(); i-- > 0;)
          daughters_.emplace_back(children[i], cells + 1 + i);
      } else {
        const Result& result = stored_[turn_of_[node]].result;
        if (result.cells.empty()) return std::nullopt;
        cells = heap_.instantiate({result.cells.data(), size32(result.cells), 0});
        conjunction.weight += result.weight;
        if (result.name != kTrue) calls_.push_back({result.name, cells + 1});
      }
      Budget::tick();
      if (!daughter) {
        conjunction.semantics = Term::at(cells);
      } else if (!heap_.unify(Term::at(cells), *daughter)) {
        return std::nullopt;
      }
      if (daughters_.empty()) break;
      node = daughters_.back().first;
      daughter = Term::at(pop(daughters_).second);
    }
    conjunction.semantics = conjunction.semantics.resolved();
    conjunction.calls = heap_.arena().copy(calls_);
    return conjunction;
  }

  Result pack_and(NodeId node) { return store(conjoin(node, true)); }

  // OR: SEM := GEN, D := a new name for (REM1 ∧ D1) ∨ (REM2 ∧ D2) ∨ ...
  //
  // Matching an alternative against GEN yields its REM, and is much cheaper than generalising. So
  // GEN is first taken from two alternatives, and is made again only if another does not match.
  Result pack_or(NodeId node) {
    const Span<const NodeId> children = forest_.children(node);
    generalised_.clear();
    const auto include = [&](NodeId child) {
      const std::optional<Conjunction> alternative = conjoin(child, false);
      if (alternative) generalised_.push_back(alternative->semantics);
      return alternative;
    };
    size_t first = 0;
    size_t last = children.size();
    std::optional<Conjunction> only;
    while (first < last && !(only = include(children[first]))) ++first;
    if (!only) return {};
    while (--last > first && !include(children[last])) continue;
    if (last == first && !name_every_or_) return store(only);

    for (;;) {
      const Term general = anti_unifier_.generalise(generalised_);
      const Block frozen = freezer_.freeze({general});
      general_.assign(frozen.cells, frozen.cells + frozen.size);
      matcher_.compile(frozen);
      const Span<const NodeId> alive(&children[first], last - first + 1);
      if (define_disjunction(alive)) return store_general();
      generalised_.assign(1, general);
      for (const NodeId child : misfits_) include(child);
    }
  }

  // Returns false, with misfits_, if some alternatives are no instances of GEN.
  bool define_disjunction(Span<const NodeId> children) {
    const Arena::Position parts_before = parts_->position();
    const size_t names_before = definitions_.size();
    misfits_.clear();
    disjunction_.begin(size32(matcher_.variable_cells()));
    for (const NodeId child : children) {
      const Heap::Scope scope(heap_);
      const std::optional<Conjunction> alternative = conjoin(child, false);
      if (!alternative) continue;
      if (!matcher_.match(alternative->semantics)) misfits_.push_back(child);
      if (!misfits_.empty()) continue;
      disjunction_.add_alternative(matcher_.values(), name_conjunctions(alternative->calls, 2),
                                   alternative->weight, child);
    }
    if (misfits_.empty()) return true;
    parts_->rewind(parts_before);
    definitions_.resize(names_before);
    return false;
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
    const Block block = freezer_.freeze(terms_);
    return {{block.cells, block.cells + block.size},
            calls.empty() ? kTrue : calls[0].name,
            conjunction->weight};
  }

  // GEN, with a root inserted for each parameter of the new name.
  Result store_general() {
    Result result;
    result.name = disjunction_.finish();
    const Vector<uint32_t>& parameters = disjunction_.parameters();
    const size_t shift = parameters.size();
    result.cells.reserve(general_.size() + shift);
    result.cells.push_back(general_[0] +
                           (tag_of(general_[0]) == kCompound ? shift * sizeof(Cell) : 0));
    for (const uint32_t parameter : parameters) {
      const size_t cell = matcher_.variable_cells()[parameter];
      result.cells.push_back(((cell == 0 ? 0 : cell + shift) - result.cells.size()) * sizeof(Cell));
    }
    result.cells.insert(result.cells.end(), general_.begin() + 1, general_.end());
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
  ForestSize size_;

  Heap heap_;
  Freezer freezer_{heap_, *store_};
  AntiUnifier anti_unifier_{heap_, *store_};
  Matcher matcher_{heap_};
  Definer disjunction_{heap_, freezer_, definitions_, *parts_};
  Definer conjunction_{heap_, freezer_, definitions_, *parts_};

  Vector<std::pair<NodeId, const Cell*>> daughters_;
  Vector<Call> calls_;
  Vector<Term> generalised_;
  Vector<Cell> general_;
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
