#include "pack/flat_packer.h"

namespace packsem {
namespace {

// In the time that the general steps take for one alternative.
constexpr size_t kCostOfPlan = 4;
constexpr size_t kCostOfDeclining = 8;
constexpr size_t kFreeTrial = 256;
constexpr size_t kDeclinedPerTrial = 32;

}  // namespace

// On a grammar that it does not suit, it soon tries only now and then.
bool FlatPacker::pack(uint32_t turn) {
  const NodeId node = schedule_.node_of(turn);
  if (!forest_[node].is_or()) return pack_and(node, results_[turn]);
  const Span<const NodeId> children = forest_.children(node);
  const size_t cost = wasted_ + kCostOfPlan * splicer_.plans();
  if (children.size() > 1 && cost <= kFreeTrial + packed_ + declined_ / kDeclinedPerTrial) {
    const Arena::Position parts_before = parts_.position();
    if (pack_or(children, results_[turn])) {
      packed_ += children.size();
      return true;
    }
    parts_.rewind(parts_before);
    wasted_ += kCostOfDeclining + children.size() / 2;
  }
  declined_ += children.size();
  return false;
}

// An alternative is worth making its daughters flat. An AND-node is flat only if they are.
inline bool FlatPacker::conjoin(NodeId top, bool is_alternative) {
  splicer_.begin();
  callees_.clear();
  pending_.clear();
  score_ = {};
  for (NodeId node = top;; node = pending_.pop()) {
    if (splicer_.parts() == Splicer::kManyParts) return false;
    const uint32_t turn = schedule_.turn_of(node);
    if (turn == kNone || (node == top && !is_alternative)) {
      const Forest::Node rule = forest_[node];
      splicer_.add_rule(abbreviator_.constraint_of(rule));
      score_.add(rule.score, store_);
      const Span<const NodeId> children = forest_.children(node);
      for (size_t i = children.size(); i-- > 0;) pending_.push_back(children[i]);
    } else {
      Result& result = results_[turn];
      if (!result.skeleton && is_alternative) add_skeleton(result);
      if (!result.skeleton) return false;
      if (result.name != kTrue) callees_.push_back({result.name, splicer_.parts()});
      splicer_.add_term(*result.skeleton);
      score_.add(result.score, store_);
    }
    if (pending_.empty()) break;
  }
  return (is_alternative ? callees_.size() <= 2 : callees_.size() == 1) && splicer_.splice();
}

bool FlatPacker::pack_and(NodeId node, Result& result) {
  if (packed_ == 0 || !conjoin(node, false) || !splicer_.find_arguments(callees_[0].part, rows_))
    return false;
  numbering_.number(splicer_.symbols());
  arguments_.clear();
  for (const auto [position, count, constant] : rows_) {
    if (count == 0) arguments_.push_back(constant);
    for (uint32_t i = 0; i < count; ++i)
      arguments_.push_back(Term::label(numbering_.at[position] + i));
  }
  result.name = callees_[0].name;
  result.score = score_;
  store(result, splicer_.symbols(), numbering_, arguments_);
  return true;
}

// GEN is taken from two alternatives, and widened by any other that does not match.
bool FlatPacker::pack_or(Span<const NodeId> children, Result& result) {
  if (!conjoin(children.back(), true)) return false;
  general_.assign(splicer_.symbols());
  const Arena::Position parts_before = parts_.position();
  for (bool is_settled = false; !is_settled;) {
    is_settled = true;
    parts_.rewind(parts_before);
    for (const NodeId& child : children) {
      if (!conjoin(child, true)) return false;
      if (&child == children.begin()) {
        if (!general_.widen(splicer_.symbols())) return false;
        definer_.begin(general_.numbering().variables());
      }
      if (!general_.match(splicer_.symbols())) {
        if (!general_.widen(splicer_.symbols())) return false;
        is_settled = false;
      }
      if (is_settled && !add_alternative(child)) return false;
    }
  }
  result.name = definer_.finish();
  arguments_.resize(definer_.parameters().size());
  std::transform(definer_.parameters().begin(), definer_.parameters().end(), arguments_.begin(),
                 Term::label);
  store(result, general_.symbols(), general_.numbering(), arguments_);
  return true;
}

// A row of the alternative's variables is one of GEN's, but for those that the match has bound.
inline bool FlatPacker::add_alternative(NodeId child) {
  const Span<const Binding> bindings = general_.bindings();
  std::array<CallOnVariables, 2> calls{};
  constants_.clear();
  for (size_t call = 0; call < callees_.size(); ++call) {
    if (!splicer_.find_arguments(callees_[call].part, rows_)) return false;
    Buffer<Run>& runs = runs_[call];
    runs.clear();
    for (const auto [position, count, constant] : rows_) {
      if (count == 0) {
        runs.push_back({kTermOperand + size32(constants_), 1});
        constants_.push_back(constant);
        continue;
      }
      Run run{general_.numbering().at[position], count};
      for (const Binding& binding : bindings) {
        if (binding.variable < run.first) continue;
        const uint32_t before = binding.variable - run.first;
        if (before >= run.length) break;
        if (before > 0) runs.push_back({run.first, before});
        run = {binding.variable + 1, run.length - before};
      }
      runs.push_back(run);
    }
    calls[call] = {callees_[call].name, runs, &constants_};
  }
  definer_.add_alternative(bindings, {calls.data(), callees_.size()}, score_, child);
  return true;
}

void FlatPacker::store(Result& result, Symbols symbols, const VariableNumbers& numbering,
                       Span<const Term> arguments) {
  result.skeleton = skeleton_maker_.make(symbols, numbering, arguments);
  result.skeleton_was_tried = true;
  if (!result.skeleton) unflatten(result, symbols, arguments);
}

void FlatPacker::add_skeleton(Result& result) {
  if (result.cells.empty() || std::exchange(result.skeleton_was_tried, true)) return;
  const Heap::Scope scope(heap_);
  const Cell* cells = heap_.instantiate({result.cells.data(), size32(result.cells), 0});
  Buffer<Cell> symbols;
  // Only shared subterms make for more symbols than cells.
  if (!flatten(heap_, Term::at(cells), 2 * result.cells.size(), symbols)) return;
  arguments_.resize(result.name == kTrue ? 0 : definitions_[result.name].arity());
  for (size_t i = 0; i < arguments_.size(); ++i) {
    arguments_[i] = Term::at(cells + result.arguments + i);
    if (arguments_[i].tag() != kLabel && !arguments_[i].is_interned()) return;
  }
  numbering_.number(symbols);
  result.skeleton = skeleton_maker_.make(symbols, numbering_, arguments_);
}

void FlatPacker::add_cells(Result& result) {
  Vector<Term> arguments;
  for (const Skeleton::Arguments& row : result.skeleton->arguments) {
    arguments.push_back(row.first);
    for (uint32_t i = 1; i < row.count; ++i)
      arguments.push_back(Term::label(row.first.value() + i));
  }
  unflatten(result, result.skeleton->symbols, arguments);
}

void FlatPacker::unflatten(Result& result, Symbols symbols, Span<const Term> arguments) {
  Unflattened term(symbols);
  result.cells = std::move(term.cells);
  result.arguments = size32(result.cells);
  for (const Term argument : arguments) {
    result.cells.push_back(
        argument.is_interned()
            ? argument.bits()
            : offset_between(result.cells.size(), term.cell_of_variable[argument.value()]));
  }
}

}  // namespace packsem
