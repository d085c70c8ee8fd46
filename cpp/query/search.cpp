#include "query/search.h"

namespace packsem {

Search::Search(const Query& query)
    : query_(query),
      top_{&query.environment.definitions[query.name], query.arguments.data(), nullptr,
           query.environment.definitions[query.name].readings},
      start_(query.heap.checkpoint()) {}

// Replaces the first goal by the calls of one of its alternatives.
bool Search::take(uint32_t choice) {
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
  if (!alternative.apply(heap, goal.arguments, arguments)) return false;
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

bool Search::backtrack() {
  while (!choice_points_.empty()) {
    ++retries_;
    const ChoicePoint point = choice_points_.pop();
    query_.heap.rewind(point.checkpoint);
    goals_ = point.goal;
    path_.shrink_to(point.path_length);
    if (take(point.next_choice)) return true;
  }
  return false;
}

Search::Outcome Search::next(uint64_t limit) {
  if (is_at_reading() && !backtrack()) return kNoMore;
  while (!is_at_reading()) {
    if (retries_ >= limit) return kPaused;
    if (!take(0) && !backtrack()) return kNoMore;
  }
  return kReading;
}

void Search::leave_out_calls(float readings) {
  if (top_.most_readings > readings && query_.cannot_fail()) readings_left_out_ = readings;
}

void Search::restart() {
  query_.heap.rewind(start_);
  choice_points_.clear();
  path_.clear();
  goals_ = &top_;
}

void Search::go_to(const Path& path) {
  restart();
  for (const uint32_t choice : path) {
    [[maybe_unused]] const bool applies = take(choice);
    assert(applies);
  }
}

}  // namespace packsem
