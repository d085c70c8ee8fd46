// From a call to its table, and from the results of a table back into the caller.

#include <algorithm>

#include "goals/machine.h"

namespace packsem::goals {
namespace {

// A recursion this deep is tabled on any list, in case it is on the left.
constexpr uint32_t kDeep = 256;
// Calls at one place, beyond one for each token, after which their arguments count as endless.
constexpr uint32_t kMostNesting = 1000;

bool has_hole(Term arguments) {
  for (uint32_t i = 0; i < arguments.arity(); ++i) {
    if (is_hole(arguments.arg(i))) return true;
  }
  return false;
}

}  // namespace

bool Machine::is_phrase(const Frame& frame) {
  Predicate& predicate = *frame.goal.predicate;
  if (predicate.is_helper || predicate.name.is_nothing() || frame.goal.from != nullptr)
    return false;
  const Term arguments = frame.arguments;
  for (uint32_t i = 0; i < arguments.arity() && predicate.tokens == kNone; ++i) {
    const uint32_t left = sentence_.length_of_rest(arguments.arg(i));
    const bool may_be_tokens = i + 2 == arguments.arity() || left == 0;
    // A cycle has to be seen at its first turn, also at the end of the sentence.
    const bool may_cycle = skips_cycles_ && i + 2 == arguments.arity();
    const bool is_open_sentence = sentence_.is_open() && i + 2 == arguments.arity() &&
                                  sentence_.measure(arguments.arg(i)).length == sentence_.length();
    if ((left != kNone && (left > 0 || may_cycle)) || is_open_sentence ||
        (frame.depth > kDeep && may_be_tokens &&
         sentence_.measure(arguments.arg(i)).length != kNone))
      predicate.tokens = i;
  }
  if (predicate.tokens == kNone) return false;
  const Sentence::Tokens tokens = sentence_.measure(arguments.arg(predicate.tokens));
  if (tokens.length == kNone) return false;
  // A rule may use a DCG of its own, to walk a packed term.
  const bool is_doubtful =
      tokens.are_foreign || (tokens.length == 0 && predicate.is_recursive && has_hole(arguments));
  return !is_doubtful || frame.depth > kDeep;
}

Machine::Next Machine::call_phrase(const Frame& frame) {
  if (state_.table->node != nullptr) return Next::kGoOn;
  return call_table(Table::kPhrase, {{}, {}, frame.next});
}

// A guard is run depth first, unless that does not end. Then it starts again, as a table.
Machine::Next Machine::check_left_recursion(const Frame& frame) {
  constexpr uint32_t kRepeats = 3;
  const auto tokens_of = [&](const Frame& call) {
    const uint32_t index = call.goal.predicate->tokens;
    return index == kNone ? kNone : sentence_.measure(call.arguments.arg(index)).length;
  };
  const uint32_t here = tokens_of(frame);
  uint32_t repeats = 0;
  const Frame* ancestor = frame.parent;
  for (; ancestor != nullptr; ancestor = ancestor->parent) {
    if (const uint32_t there = tokens_of(*ancestor); there != kNone && there != here) break;
    if (ancestor->goal.predicate == frame.goal.predicate && ++repeats == kRepeats) break;
  }
  if (repeats < kRepeats) return Next::kGoOn;
  const Frame* guard = ancestor;
  while (guard != nullptr && !guard->goal.predicate->is_guard) guard = guard->parent;
  if (guard == nullptr) return Next::kGoOn;
  guard->goal.predicate->is_left_recursive_guard = true;
  go_back_to(*guard->next->barrier);
  return Next::kGoOn;
}

// The goals from the current one up to `caller.rest` are the table's. `given_up` has gone on from
// a pause of the same call, and shows what that will lack.
Machine::Next Machine::call_table(Table::Kind kind, Caller caller, Term looked_at,
                                  const Table* given_up) {
  keys_.begin_call(state_.slots, caller.slot, state_.table->secrets,
                   state_.table->runs_goals_on_node());
  Table* table = &table_for(kind, caller, looked_at);
  for (;; table = &table_for(kind, caller, looked_at)) {
    if (given_up != nullptr && table->key == given_up->key) {
      table->status = given_up->status;
      table->needed = std::exchange(given_up, nullptr)->needed;
    }
    if (table->status != Table::kNeedsSecret) break;
    const Keys::Secret& secret = keys_.secrets()[table->needed];
    if (!keys_.reveal(secret) && is_unknown(secret.actual))
      return wait_for(secret.actual, Next::kSplit);
  }
  switch (table->status) {
    case Table::kNew:
      return start(*table);
    case Table::kNeedsWholeGuard:
      state_.goals->goal.predicate->needs_whole_guard = true;
      return Next::kGoOn;
    case Table::kIncomplete:
      if (kind != Table::kPhrase)
        throw CannotFollow(CannotFollow::kCutInLeftRecursion, state_.goals->goal.predicate->label);
      suspend(*table, caller);
      return Next::kFail;
    default:
      break;
  }
  if (kind == Table::kLeftRecursiveGuard) return take_first_solution(*table, caller);
  if (kind == Table::kSplit && state_.goals != nullptr && table->results.size() > 1)
    state_.goals->goal.predicate->splits += table->results.size() - 1;
  return table->results.empty() ? Next::kFail : take_result(*table, 0, caller);
}

Table& Machine::table_for(Table::Kind kind, Caller& caller, Term looked_at) {
  keys_.begin_key();
  goals_.clear();
  terms_.assign(Table::kFirstGoal, host_.empty_list);
  const Frame* last = nullptr;
  const Frame* with_holes = nullptr;
  for (const Frame* frame = state_.goals; frame != caller.rest; frame = frame->next) {
    if (keys_.has_own_holes(frame->arguments)) with_holes = frame;
    if (frame->goal.predicate->is_recursive) last = with_holes;
  }
  for (const Frame* frame = state_.goals; frame != caller.rest; frame = frame->next) {
    goals_.push_back(frame->goal);
    terms_.push_back(keys_.arguments(*frame->goal.predicate, frame->arguments, frame == last));
  }
  const Node* node = caller.slot == kNone ? nullptr : state_.slots[caller.slot]->node;
  uint32_t index = kNone;
  if (kind == Table::kSplit) {
    terms_[Table::kParameters] = keys_.secret_parameters();
    index = std::find(keys_.variables().begin(), keys_.variables().end(), looked_at) -
            keys_.variables().begin();
  } else {
    terms_[Table::kGlobals] = keys_.globals(*goals_[0].predicate, state_.globals.resolved());
    if (node != nullptr) terms_[Table::kParameters] = keys_.parameters(*goals_[0].predicate);
  }
  terms_[Table::kSecrets] = heap_.tuple(keys_.stand_ins());
  terms_[Table::kVariables] = caller.variables = heap_.tuple(keys_.variables());
  variables_.clear();
  words_.clear();
  for (const Keys::Secret& secret : keys_.secrets()) {
    variables_.push_back(secret.actual);
    words_.push_back(secret.flags);
  }
  caller.secrets = heap_.tuple(variables_);
  words_.insert(words_.end(), {kind, reinterpret_cast<uintptr_t>(node), index});
  for (const Goal goal : goals_) goal.append_to(words_);
  const Block* shape = blocks_.intern({words_.data(), size32(words_), 0});
  const Block* key = blocks_.intern(freezer_.freeze(terms_));
  Table*& table =
      table_by_key_[{reinterpret_cast<uintptr_t>(shape), reinterpret_cast<uintptr_t>(key)}];
  if (table == nullptr) {
    table = &tables_.emplace_back();
    table->kind = kind;
    table->key = key;
    table->goals = parts_.copy(goals_);
    table->secrets = {shape->cells, variables_.size()};
    table->node = node;
    table->looked_at = index;
    table->tokens_left = keys_.tokens_left();
  }
  // A phrase that only stands for goals with effects, such as gensym/2, runs them for each use.
  const auto is_for_one_use = [&](const Result* result) {
    return result->has_effects && result->tokens_left == table->tokens_left;
  };
  if (kind == Table::kPhrase && table->status == Table::kComplete && !table->results.empty() &&
      std::all_of(table->results.begin(), table->results.end(), is_for_one_use))
    return *std::exchange(table, nullptr);
  return *table;
}

// When the table is done, the caller makes its call again.
Machine::Next Machine::start(Table& table) {
  if (table.kind == Table::kPhrase) {
    const Table& caller = *state_.table;
    table.nesting = caller.tokens_left <= table.tokens_left ? caller.nesting + 1 : 0;
    if (table.nesting > kMostNesting + sentence_.length())
      throw CannotFollow(CannotFollow::kEndlessGrowth, table.goals[0].predicate->label);
  }
  table.status = Table::kIncomplete;
  table.number = table.leader = size32(incomplete_);
  table.first_task = size32(tasks_);
  incomplete_.push_back(&table);
  push_choice(Choice::kReturn).table = &table;
  state_ = State();
  state_.table = &table;
  state_.key = open_key(table);
  state_.globals = Term::at(state_.key + Table::kGlobals);
  for (size_t i = table.goals.size(); i-- > 0;) {
    state_.goals =
        new_frame({table.goals[i], Term::at(state_.key + Table::kFirstGoal + i), state_.goals,
                   nullptr, 0, table.node == nullptr && table.kind != Table::kTop});
  }
  return table.node == nullptr ? Next::kGoOn : start_alternative(table, 0);
}

const Cell* Machine::open_key(const Table& table) {
  const Cell* key = instantiate(heap_, *table.key);
  mark_secrets(key);
  return key;
}

void Machine::mark_secrets(const Cell* key) {
  const Term secrets = Term::at(key + Table::kSecrets);
  for (uint32_t i = 0; i < secrets.arity(); ++i)
    heap_.bind(secrets.arg(i), new_unknown(heap_, Mark::kSecret, i));
}

Machine::Next Machine::start_alternative(Table& table, uint32_t number) {
  if (number + 1 < table.node->alternatives.size()) {
    Choice& choice = push_choice(Choice::kAlternatives);
    choice.table = &table;
    choice.next = number + 1;
  }
  const Node& node = *table.beginning().node;
  const Node::Alternative& alternative =
      source_of(table.node, &table.node->alternatives[number], &node);
  const Cell* cells = instantiate(heap_, alternative.terms);
  const auto count = size32(alternative.children);
  const Slot** slots = heap_.arena().allocate<const Slot*>(count);
  for (uint32_t i = 0; i < count; ++i) {
    slots[i] = heap_.arena().make(Slot{alternative.children[i], Term::at(cells + 1 + i)});
    nodes_.make_holes(*slots[i]->node, slots[i]->arguments, i);
  }
  pass_arguments(heap_, node, Term::at(cells), Term::at(state_.key + Table::kParameters));
  state_.slots = {slots, count};
  state_.score = alternative.score;
  state_.origin = number;
  if (table.wants_first()) {
    State failed = state_;
    failed.goals = new_frame({{&no_solution_}, heap_.tuple({})});
    state_.retry = heap_.arena().make(Retry{failed, {&no_solution_}});
  }
  return table.paused == nullptr ? Next::kGoOn : restore_choices(table, number);
}

Machine::Next Machine::take_result(Table& table, uint32_t number, const Caller& caller) {
  if (number + 1 < table.results.size()) {
    Choice& choice = push_choice(Choice::kResults);
    choice.table = &table;
    choice.next = number + 1;
    choice.caller = caller;
  }
  return accept(table, *table.results[number], caller);
}

Machine::Next Machine::take_first_solution(const Table& table, const Caller& caller) {
  const Result* best = nullptr;
  const Derivation* first = nullptr;
  for (const Result* result : table.results) {
    const Derivation* own = order_.nth(*result->answer.node, 0);
    if (first != nullptr && !order_.precedes(*own, *first)) continue;
    best = result;
    first = own;
  }
  if (best == nullptr) return Next::kFail;
  const Cell* cells = instantiate(heap_, best->answer.terms);
  state_.score.add(spell_out(heap_, freezer_.store(), *first, Term::at(cells + 1)),
                   freezer_.store());
  link(table, Term::at(cells), caller);
  state_.goals = caller.rest;
  ++state_.steps;
  return Next::kGoOn;
}

Machine::Next Machine::accept(Table& table, const Result& result, const Caller& caller) {
  const Node& node = *result.answer.node;
  if (result.is_failure && !result.pauses.empty()) failure_ = &result;
  if (!result.is_failure && !result.pauses.empty()) leave_retry(table, result, caller);
  const Cell* cells = instantiate(heap_, result.answer.terms);
  Slot slot{&node, Term::at(cells + 1)};
  if (caller.slot != kNone) {
    const Slot& previous = *state_.slots[caller.slot];
    slot.splits = table.kind == Table::kSplit ? previous.splits + 1 : 0;
    slot.result = previous.result;
  } else {
    slot.result = &result;
    state_.is_amid_effects = state_.has_parted_effects = false;
  }
  const uint32_t index = add_slot(slot, caller.slot);
  nodes_.make_holes(node, slot.arguments, index);
  const Term values = Term::at(cells);
  link(table, values, caller);
  state_.has_effects |= result.has_effects;
  if (result.is_failure) return Next::kFail;
  const Frame* parent =
      table.kind == Table::kSplit || result.handed_back.empty() ? nullptr : state_.goals->parent;
  state_.goals = caller.rest;
  if (table.kind == Table::kSplit) return Next::kGoOn;
  for (size_t i = result.handed_back.size(); i-- > 0;) {
    Frame frame{result.handed_back[i], values.arg(3).arg(i), state_.goals, parent};
    if (frame.goal.predicate == &commit_) frame.barrier = state_.retry;
    state_.goals = new_frame(frame);
  }
  ++state_.steps;
  note_choice(kChildItem + index);
  note_choice(node.segments - 1);
  return Next::kGoOn;
}

void Machine::link(const Table& table, Term values, const Caller& caller) {
  for (uint32_t i = 0; i < caller.secrets.arity(); ++i)
    heap_.bind(values.arg(0).arg(i), caller.secrets.arg(i));
  for (uint32_t i = 0; i < caller.variables.arity(); ++i) {
    const Term variable = caller.variables.arg(i);
    const Term value = values.arg(1).arg(i);
    if (variable == value) {
      // An input was bound to the very hole that stands for it.
      if (state_.retry != nullptr) throw CannotFollow(CannotFollow::kGoal, Term());
      if (is_hole(variable)) heap_.bind(variable, new_variable(heap_));
    } else if (is_free(variable) && is_free(value)) {
      bind(value, variable);
    } else {
      bind(variable, value);
    }
  }
  if (table.kind != Table::kSplit) state_.globals = values.arg(2);
}

// At `index`, or at the end if that is kNone.
uint32_t Machine::add_slot(const Slot& slot, uint32_t index) {
  const uint32_t old_count = size32(state_.slots);
  if (index == kNone) index = old_count;
  const size_t count = std::max(old_count, index + 1);
  const Slot** slots = heap_.arena().allocate<const Slot*>(count);
  std::copy(state_.slots.begin(), state_.slots.end(), slots);
  slots[index] = heap_.arena().make(slot);
  state_.slots = {slots, count};
  return index;
}

// The variables of `outputs` become the holes of a new node with one reading.
void Machine::add_leaf(Node like, const Block& values, Term outputs) {
  Vector<Role> roles(outputs.arity(), Role::kDeep);
  Node::Alternative alternative;
  alternative.terms = values;
  like.roles = roles;
  like.alternatives = {&alternative, 1};
  const Node* added = nodes_.add(like);
  nodes_.make_holes(*added, outputs, add_slot({added, outputs}, kNone));
}

}  // namespace packsem::goals
