#include "pack/solution_packer.h"

namespace packsem {

void SolutionPacker::add(Term solution, const Score& score) {
  batch_.terms.push_back(solution);
  batch_.scores.push_back(score);
  ++size_.leaves;
  has_integer_weights_ &= !score.is_float();
  if (batch_.terms.size() == kBatchSize) add_result(pack_batch(), 0);
}

std::optional<Packed> SolutionPacker::finish() {
  if (size_.leaves == 0) return std::nullopt;
  if (size_.leaves > 1) {
    // What is left of each level goes to the end of the next, until one result is left.
    if (!batch_.terms.empty()) add_result(pack_batch(), 0);
    for (size_t level = 0; level < levels_.size(); ++level) {
      take_batch_from(levels_[level]);
      const bool is_root = level + 1 == levels_.size() && batch_.terms.size() == 1;
      if (!is_root && !batch_.terms.empty()) add_result(pack_batch(), level + 1);
    }
  }
  assert(batch_.terms.size() == 1);
  Packed packed = finish_root(batch_.terms[0], batch_.calls, batch_.scores[0]);
  packed.environment->has_integer_weights = has_integer_weights_;
  packed.environment->forest_size = size_;
  return packed;
}

// Leaves the batch and the heap empty.
Result SolutionPacker::pack_batch() {
  const Generalisation& general = anti_unifier_.generalise(batch_.terms);
  disjunction_.begin(size32(general.variables));
  for (size_t i = 0; i < batch_.terms.size(); ++i) {
    Budget::tick(1 + general.variables.size());
    const Span<const Call> calls =
        batch_.calls.empty() ? Span<const Call>() : Span<const Call>(&batch_.calls[i], 1);
    add_column(general, i, calls, batch_.scores[i], kNone);
  }
  Result result = store_general(general);
  ++size_.or_nodes;
  ++NodesPacked::by_this_thread().general;
  batch_.terms.clear();
  batch_.calls.clear();
  batch_.scores.clear();
  heap_.rewind({});
  return result;
}

void SolutionPacker::take_batch_from(Vector<Result>& results) {
  assert(batch_.terms.empty());
  for (const Result& result : results) {
    const Cell* cells = heap_.instantiate({result.cells.data(), size32(result.cells), 0});
    batch_.terms.push_back(Term::at(cells));
    batch_.calls.push_back({result.name, cells + result.arguments});
    batch_.scores.push_back({});
  }
  results.clear();
}

void SolutionPacker::add_result(Result result, size_t level) {
  for (;; ++level) {
    if (level == levels_.size()) levels_.emplace_back();
    levels_[level].push_back(std::move(result));
    if (levels_[level].size() < kBatchSize) return;
    take_batch_from(levels_[level]);
    result = pack_batch();
  }
}

}  // namespace packsem
