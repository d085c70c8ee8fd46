#include "query/enumerator.h"

namespace packsem {
namespace {

constexpr size_t kFailuresBeforeJumping = 2000;

}  // namespace

Enumerator::Enumerator(const Query& query)
    : query_(query),
      top_{&query.environment.definitions[query.name], query.arguments.data(), nullptr,
           query.environment.definitions[query.name].readings},
      start_(query.heap.checkpoint()) {}

// Replaces the first goal by the calls of one of its alternatives.
bool Enumerator::take(uint32_t choice) {
  Budget::tick();
  Heap& heap = query_.heap;
  assert(goals_ != nullptr && choice < goals_->definition->alternatives.size());
  const Goal& goal = *goals_;
  if (choice + 1 < goal.definition->alternatives.size()) {
    choice_points_.push_back({&goal, choice + 1, size32(path_), heap.checkpoint()});
  }
  path_.push_back(choice);
  const Alternative& alternative = goal.definition->alternatives[choice];
  CallArguments arguments;
  if (!alternative.apply(heap, goal.arguments, arguments)) {
    ++failures_;
    return false;
  }
  goals_ = goal.rest;
  for (size_t call = 2; call-- > 0;) {
    if (alternative.calls[call] == kTrue) continue;
    const Definition* callee = &query_.environment.definitions[alternative.calls[call]];
    const float readings =
        std::max(callee->readings, goals_ == nullptr ? 0 : goals_->most_readings);
    goals_ = heap.arena().make(Goal{callee, arguments[call].data(), goals_, readings});
  }
  return true;
}

bool Enumerator::backtrack() {
  while (!choice_points_.empty()) {
    const ChoicePoint point = choice_points_.pop();
    query_.heap.rewind(point.checkpoint);
    goals_ = point.goal;
    path_.shrink_to(point.path_length);
    if (take(point.next_choice)) return true;
  }
  return false;
}

bool Enumerator::next() {
  failures_ = 0;
  if (readings_ > 0 && !backtrack()) return false;
  while (goals_ != nullptr && goals_->most_readings > readings_left_out_) {
    if (failures_ > kFailuresBeforeJumping && may_jump_) {
      if (!jump()) return false;
    } else if (!take(0) && !backtrack()) {
      return false;
    }
  }
  ++readings_;
  return true;
}

void Enumerator::leave_out_calls(float readings) {
  if (top_.most_readings > readings && query_.cannot_fail()) readings_left_out_ = readings;
}

void Enumerator::restart() {
  query_.heap.rewind(start_);
  choice_points_.clear();
  path_.clear();
  goals_ = &top_;
}

void Enumerator::go_to(const Path& path) {
  restart();
  for (const uint32_t choice : path) {
    [[maybe_unused]] const bool applies = take(choice);
    assert(applies);
  }
}

// Returns false if there is no next reading.
bool Enumerator::jump() {
  const Path current(path_.begin(), path_.end());
  restart();
  try {
    if (!index_) {
      const Budget share(affordable_bytes(query_.environment));
      index_ = std::make_unique<Index>(query_);
    }
  } catch (const BudgetExhausted&) {
    may_jump_ = false;
    go_to(current);
    return true;
  }
  Natural index(readings_);
  const Vector<Natural> once(index_->graph.roots.size(), Natural(1));
  const std::optional<Path> path = find_reading(index_->graph, index_->counts, once, index);
  if (path) go_to(*path);
  return path.has_value();
}

}  // namespace packsem
