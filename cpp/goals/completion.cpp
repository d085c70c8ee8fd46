// The outcomes of tables, and the completion of those that depend on each other.
//
// A call of an incomplete table waits for its results. The oldest table of such a group leads it,
// and publishes the shortest phrases first, so that each is whole when it is first used. One that
// turns out not to be is published again with the rest, which costs time and loses nothing.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {
namespace {

// How often, beyond once for each table of its group, a phrase is published before it is endless.
constexpr uint32_t kMostVersions = 100;

// For each variable of the key, kNone unless it is an output of the node.
Vector<uint32_t> heights_of_variables(const Table& table) {
  if (table.node == nullptr) return {};
  const Node& node = *table.beginning().node;
  const Term parameters = table.key->root(Table::kParameters);
  WordMap<uint32_t> of_outputs;
  for (uint32_t i = 0; i < parameters.arity(); ++i) {
    if (node.roles[i] != Role::kInput) of_outputs[parameters.arg(i).bits()] = node.height_of(i);
  }
  const Term variables = table.key->root(Table::kVariables);
  Vector<uint32_t> heights;
  for (uint32_t i = 0; i < variables.arity(); ++i) {
    const uint32_t* height = of_outputs.find(variables.arg(i).bits());
    heights.push_back(height != nullptr ? *height : kNone);
  }
  return heights;
}

}  // namespace

Machine::Next Machine::finish() {
  const Table& table = *state_.table;
  if (table.kind == Table::kSplit) {
    const Term value = Term::at(state_.key + Table::kVariables).arg(table.looked_at);
    if (is_hole(value)) return wait_for(value, Next::kSplit);
  }
  if (table.kind == Table::kFirstSolution) {
    // A search is better run together with the test of its solutions.
    if (table.paused != nullptr && table.paused->handed_back.empty())
      return give_up_table(Table::kNeedsWholeGuard, kNone);
    // Where there is nothing to bind, all solutions are alike.
    const Node& node = *table.beginning().node;
    const size_t outputs = std::count_if(node.roles.begin(), node.roles.end(),
                                         [](Role role) { return role != Role::kInput; });
    if (!node.is_closed || table.key->root(Table::kVariables).arity() > outputs)
      return hand_back(Result(), nullptr);
  }
  emit(Result());
  return abandon();
}

// Null if the outcome is a cycle.
Outcomes* Machine::emit(Result result, Span<const Frame> handed_back) {
  Table& table = *state_.table;
  const Term variables = key_variables();
  result.has_effects = state_.has_effects && table.kind == Table::kPhrase;
  words_.assign({result.is_failure, result.after_commit, result.has_effects, result.awaited.first,
                 result.awaited.second});
  goals_.clear();
  terms_.clear();
  for (const Frame& frame : handed_back) {
    goals_.push_back(frame.goal);
    terms_.push_back(frame.arguments);
    frame.goal.append_to(words_);
  }
  const Term values = heap_.tuple({Term::at(state_.key + Table::kSecrets), variables,
                                   table.kind == Table::kTop ? host_.empty_list : state_.globals,
                                   heap_.tuple(terms_)});
  if (table.kind == Table::kSplit) {
    const Term value = variables.arg(table.looked_at);
    words_.push_back(is_secret(value)      ? value.cell()[-1]
                     : value.is_variable() ? 0
                                           : symbol_of(value));
  } else if (table.kind == Table::kPhrase) {
    const Term arguments = Term::at(state_.key + Table::kFirstGoal);
    const uint32_t rest = table.goals[0].predicate->tokens + 1;
    for (uint32_t i = 0; i < variables.arity(); ++i) {
      const Term value = variables.arg(i);
      const bool is_rest = rest < arguments.arity() && value == arguments.arg(rest);
      const uint32_t left =
          is_rest ? sentence_.measure(value).length : sentence_.length_of_rest(value);
      words_.push_back(left);
      if (left != kNone) result.tokens_left = std::max(result.tokens_left, left);
    }
    if (skips_cycles_ && !find_phrases(result)) return nullptr;
  }
  result.kind = blocks_.intern({words_.data(), size32(words_), 0});
  const uint32_t index =
      table.outcomes_by_kind.find_or_insert(reinterpret_cast<uintptr_t>(result.kind), [&] {
        result.handed_back = parts_.copy(goals_);
        result.phrases = parts_.copy(result.phrases.data(), result.phrases.size());
        table.outcomes.emplace_back(result);
        return size32(table.outcomes) - 1;
      });

  const bool is_word = table.kind == Table::kPhrase && state_.slots.empty();
  terms_.assign(1, folds_ && is_word ? folded(values) : values);
  children_.clear();
  for (const Slot* slot : state_.slots) {
    terms_.push_back(slot->arguments);
    children_.push_back(slot->node);
  }
  trace_.clear();
  for (const Link<uint32_t>* item = state_.trace; item != nullptr; item = item->previous)
    trace_.push_back(item->value);
  if (table.kind == Table::kAllSolutions) trace_.push_back(kEndOfSegment);
  std::reverse(trace_.begin(), trace_.end());
  if (table.node != nullptr) {
    const Span<const uint32_t> earlier = table.node->alternatives[state_.origin].trace;
    trace_.insert(trace_.begin(), earlier.begin(), earlier.end());
  }
  table.outcomes[index].add(freezer_.freeze(terms_), children_, trace_, state_.score,
                            state_.origin);
  return &table.outcomes[index];
}

// The values of an outcome, with a hole for each large one that shares no variable with the rest.
// Every phrase above would hold a copy of it in each alternative.
Term Machine::folded(Term values) {
  constexpr uint32_t kLeastCells = 24;
  const Term variables = as_tuple(heap_, values.arg(1));
  const Term result = heap_.tuple({values.arg(0), variables, values.arg(2), values.arg(3)});
  const auto count_variables = [&](Term term) {
    variables_.clear();
    heap_.collect_variables(term, variables_);
    return variables_.size();
  };
  for (uint32_t i = 0; i < variables.arity(); ++i) {
    const Term value = variables.arg(i);
    const Block block = freezer_.freeze({heap_.tuple({value})});
    if (block.size < kLeastCells) continue;
    const size_t all = count_variables(result);
    const Term hole = new_variable(heap_);
    hole.store_in(variables.cell() + 1 + i);
    if (count_variables(result) + count_variables(value) != all + 1) {
      value.store_in(variables.cell() + 1 + i);
      continue;
    }
    Node node;
    node.is_folded = has_folded_ = true;
    add_leaf(node, block, heap_.tuple({hole}));
  }
  return result;
}

void Machine::stop_folding() {
  folds_ = false;
  if (std::exchange(has_folded_, false)) throw Unfolding();
}

// Returns false if the phrase is among those that it holds over the same tokens. Its features are
// the arguments that its rules have looked at.
bool Machine::find_phrases(Result& result) {
  const Table& table = *state_.table;
  const Predicate& predicate = *table.goals[0].predicate;
  const Term arguments = Term::at(state_.key + Table::kFirstGoal);
  Vector<Cell> own = {reinterpret_cast<uintptr_t>(&predicate),
                      reinterpret_cast<uintptr_t>(table.key)};
  for (uint32_t i = 0; i < arguments.arity(); ++i)
    own.push_back(arguments.arg(i).is_variable() ? 0 : symbol_of(arguments.arg(i)));
  Vector<const Block*> phrases = {blocks_.intern({own.data(), size32(own), 0})};
  for (const Slot* slot : state_.slots) {
    if (slot->result == nullptr || slot->node->tokens_left.from != table.tokens_left ||
        slot->node->tokens_left.to != result.tokens_left)
      continue;
    for (const Block* phrase : slot->result->phrases) {
      bool is_same = phrase->cells[0] == own[0];
      for (uint32_t i = 0; is_same && i < arguments.arity(); ++i) {
        const bool has_depth =
            table.key->root(Table::kFirstGoal).arg(i).is_compound() && i != predicate.tokens;
        is_same = !keys_.is_looked_at(predicate, i) || (phrase->cells[2 + i] == own[2 + i] &&
                                                        (!has_depth || phrase->cells[1] == own[1]));
      }
      if (is_same) return false;
      phrases.push_back(phrase);
    }
  }
  words_.push_back(reinterpret_cast<uintptr_t>(phrases[0]));
  std::sort(phrases.begin(), phrases.end());
  phrases.erase(std::unique(phrases.begin(), phrases.end()), phrases.end());
  for (const Block* phrase : phrases) words_.push_back(reinterpret_cast<uintptr_t>(phrase));
  result.phrases = heap_.arena().copy(phrases);
  return true;
}

void Machine::suspend(Table& table, const Caller& caller) {
  state_.table->leader = std::min(state_.table->leader, table.leader);
  State waiting = state_;
  waiting.goals = caller.rest;
  trace_.clear();
  for (const Link<uint32_t>* item = state_.trace; item != nullptr; item = item->previous)
    trace_.push_back(item->value);
  const Consumer* consumer =
      parts_.make(Consumer{state_, save(waiting, caller, {}), parts_.copy(trace_)});
  table.consumers.push_back(consumer);
  for (const Result* result : table.results) tasks_.push_back({consumer, &table, result});
}

Machine::Next Machine::resume(const Consumer& consumer, Table& table, const Result& result) {
  Caller caller;
  state_ = consumer.state;
  restore(consumer.saved, state_, caller, {});
  for (size_t i = consumer.trace.size(); i-- > 0;) note_choice(consumer.trace[i]);
  return accept(table, result, caller);
}

uint32_t Machine::leader_of(uint32_t number) const {
  for (size_t later = incomplete_.size(); later-- > number;)
    number = std::min(number, incomplete_[later]->leader);
  return number;
}

// The state is the caller's, and its call is the next goal.
Machine::Next Machine::complete(Table& leader) {
  leader.leader = leader_of(leader.number);
  if (leader.leader < leader.number) return Next::kGoOn;
  while (tasks_.size() == leader.first_task && publish_next(leader)) continue;
  if (tasks_.size() > leader.first_task) {
    push_choice(Choice::kReturn).table = &leader;
    const Task task = pop(tasks_);
    return resume(*task.consumer, *task.table, *task.result);
  }
  while (incomplete_.size() > leader.number) {
    Table& table = *pop(incomplete_);
    table.status = Table::kComplete;
    table.outcomes = Vector<Outcomes>();
    table.outcomes_by_kind = WordMap<uint32_t>();
    table.consumers = Vector<const Consumer*>();
  }
  return Next::kGoOn;
}

bool Machine::publish_next(const Table& leader) {
  if (incomplete_.back() == &leader && leader.consumers.empty()) {
    for (Outcomes& outcomes : incomplete_.back()->outcomes) publish(*incomplete_.back(), outcomes);
    return false;
  }
  Table* owner = nullptr;
  Outcomes* shortest = nullptr;
  for (size_t number = incomplete_.size(); number-- > leader.number;) {
    Budget::tick(incomplete_[number]->outcomes.size());
    for (Outcomes& outcomes : incomplete_[number]->outcomes) {
      if (outcomes.empty() ||
          (shortest != nullptr && outcomes.result.tokens_left <= shortest->result.tokens_left))
        continue;
      owner = incomplete_[number];
      shortest = &outcomes;
    }
  }
  if (shortest == nullptr) return false;
  if (++shortest->times_packed > kMostVersions + incomplete_.size() - leader.number) {
    const uint32_t length = std::max(sentence_.length(), owner->tokens_left);
    throw EndlessPhrase(
        owner->goals[0].predicate->label,
        {length - owner->tokens_left, length - std::min(length, shortest->result.tokens_left)});
  }
  publish(*owner, *shortest);
  return true;
}

void Machine::publish(Table& table, Outcomes& outcomes) {
  Node like;
  if (table.node != nullptr) {
    like = *table.node;
    like.base = table.node;
    like.is_whole = table.kind != Table::kAllSolutions && table.outcomes.size() == 1;
    like.has_had_remainder |=
        std::any_of(outcomes.result.handed_back.begin(), outcomes.result.handed_back.end(),
                    [](Goal goal) { return goal.predicate->operation == Operation::kRemainder; });
    like.segments += table.kind == Table::kAllSolutions ? 1 : 0;
  } else {
    like.nonterminal = table.kind == Table::kPhrase ? table.goals[0].predicate : nullptr;
    like.tokens_left = {table.tokens_left, outcomes.result.tokens_left};
  }
  Result* result = parts_.make(outcomes.result);
  result->pauses = outcomes.pauses(parts_);
  result->answer = outcomes.pack(nodes_, like, table.looked_at, heights_of_variables(table));
  table.results.push_back(result);
  for (const Consumer* consumer : table.consumers) tasks_.push_back({consumer, &table, result});
}

// The table has not been told enough. Its whole group starts again, and the caller tells it more.
Machine::Next Machine::give_up_table(Table::Status why, uint32_t needed) {
  Table& table = *state_.table;
  uint32_t number = table.number;
  // A table that has returned without completing is led by one that has not.
  for (;; choices_.pop_back()) {
    const Choice& choice = choices_.back();
    if (choice.kind != Choice::kReturn || choice.table->number > number) continue;
    number = leader_of(choice.table->number);
    if (number == choice.table->number) break;
  }
  const Choice choice = pop(choices_);
  heap_.rewind(choice.checkpoint);
  state_ = choice.state;
  tasks_.resize(choice.table->first_task);
  while (incomplete_.size() > number) {
    Table& undone = *pop(incomplete_);
    undone.status = Table::kNew;
    undone.results.clear();
    undone.outcomes = Vector<Outcomes>();
    undone.outcomes_by_kind = WordMap<uint32_t>();
    undone.consumers.clear();
  }
  table.status = why;
  table.needed = needed;
  return Next::kGoOn;
}

}  // namespace packsem::goals
