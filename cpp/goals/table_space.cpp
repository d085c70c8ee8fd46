#include "goals/table_space.h"

#include <algorithm>

namespace packsem::goals {
namespace {

// For each variable of the key, kNone unless it is an output of the node.
Vector<uint32_t> heights_of_variables(const Table& table) {
  if (table.node == nullptr) return {};
  const Node& node = table.first_node();
  const Term parameters = table.frozen_key().parameters();
  const Term variables = table.frozen_key().variables();
  // Only a term with many holes is worth a map.
  constexpr uint32_t kFew = 16;
  WordMap<uint32_t> indices;
  for (uint32_t i = 0; variables.arity() > kFew && i < variables.arity(); ++i)
    indices[variables.arg(i).bits()] = i;
  Vector<uint32_t> heights(variables.arity(), kNone);
  for (uint32_t output = 0; output < parameters.arity(); ++output) {
    if (node.is_input(output)) continue;
    uint32_t index = variables.arity() > kFew ? indices[parameters.arg(output).bits()] : 0;
    while (variables.arg(index) != parameters.arg(output)) ++index;
    heights[index] = node.height_of(output);
  }
  return heights;
}

}  // namespace

// A word is hidden in any case. Of other phrases only an unambiguous one is, since the part that
// its readings share is what lets goals on an ambiguous one run for all of them at once.
void Outcomes::add(const Node::Alternative& alternative, uint64_t large) {
  are_leaves_ &= alternative.children.empty();
  hidden_ = empty() || are_leaves_ ? hidden_ | large : 0;
  alternatives_.push_back(alternative);
  cells_.insert(cells_.end(), alternative.terms.cells,
                alternative.terms.cells + alternative.terms.size);
}

template <class T>
Span<const T> Outcomes::take(Vector<T>& all, Arena& arena) {
  if (all.empty()) return {};
  all.resize(alternatives_.size());
  return arena.copy(std::exchange(all, {}));
}

Result Outcomes::pack(Nodes& nodes, Node like, Nodes::Advice advice) {
  const Cell* cells = cells_.data();
  for (Node::Alternative& alternative : alternatives_)
    alternative.terms.cells = std::exchange(cells, cells + alternative.terms.size);
  like.alternatives = alternatives_;
  advice.hidden = std::exchange(hidden_, 0);
  Result packed = result;
  packed.suspensions = take(suspensions_, nodes.arena());
  packed.failure_points = take(failure_points_, nodes.arena());
  packed.answer = nodes.generalise(like, advice);
  alternatives_ = Vector<Node::Alternative>();
  cells_ = Vector<Cell>();
  are_leaves_ = true;
  return packed;
}

void TableSpace::clear() {
  tasks_.clear();
  incomplete_.clear();
  by_key_ = PairMap<Table*>();
  tables_.clear();
}

void TableSpace::begin(Table& table) {
  assert(table.status == Table::kNew && table.results.empty());
  table.status = Table::kIncomplete;
  table.number = size32(incomplete_);
  Evaluation& evaluation = incomplete_.emplace_back();
  evaluation.table = &table;
  evaluation.leader = table.number;
  evaluation.first_task = size32(tasks_);
}

// The size of `outcomes` if the kind is new.
uint32_t TableSpace::index_of(Evaluation& evaluation, const Block* kind) {
  constexpr uint32_t kFew = 8;
  const uint32_t count = size32(evaluation.outcomes);
  for (uint32_t index = 0; index < std::min(count, kFew); ++index) {
    if (evaluation.outcomes[index].kind == kind) return index;
  }
  if (count < kFew) return count;
  return evaluation.outcomes_by_kind.find_or_insert(word_of(kind), [&] { return count; });
}

// They are about to get one more.
Outcomes* TableSpace::queued(Evaluation& evaluation, uint32_t index) {
  Outcomes& outcomes = evaluation.outcomes[index];
  if (outcomes.is_endless) return nullptr;
  evaluation.has_fault |= outcomes.result.ending == Result::kFault;
  if (outcomes.empty()) {
    evaluation.unpublished.push_back({outcomes.result.distance, index});
    std::push_heap(evaluation.unpublished.begin(), evaluation.unpublished.end());
  }
  return &outcomes;
}

void TableSpace::add_consumer(Table& table, const Consumer* consumer, const Table& waiting) {
  Evaluation& producer = incomplete_[table.number];
  incomplete_[waiting.number].leader = std::min(evaluation_of(waiting).leader, producer.leader);
  table.is_left_recursive = has_met_left_recursion_ = true;
  producer.consumers.push_back(consumer);
  for (const Result* result : table.results) tasks_.push_back({consumer, &table, result});
}

uint32_t TableSpace::leader_of(uint32_t number) const {
  for (size_t later = incomplete_.size(); later-- > number;)
    number = std::min(number, incomplete_[later].leader);
  return number;
}

std::optional<TableSpace::Task> TableSpace::next_task(const Table& table) {
  const uint32_t first_task = evaluation_of(table).first_task;
  const uint32_t leader = incomplete_[table.number].leader = leader_of(table.number);
  if (leader < table.number) return std::nullopt;
  while (tasks_.size() == first_task && publish_next(table)) continue;
  if (tasks_.size() > first_task) return pop(tasks_);
  for (; incomplete_.size() > leader; incomplete_.pop_back()) {
    incomplete_.back().table->status = Table::kComplete;
    incomplete_.back().table->lasting_effects = context_.lasting_effects;
  }
  return std::nullopt;
}

// Returns false if there is nothing more for any consumer.
bool TableSpace::publish_next(const Table& leader) {
  // Versions beyond one for each table of the component, after which a phrase counts as endless.
  constexpr uint32_t kVersionsBeforeMarking = 8;
  constexpr uint32_t kVersionsBeforeRefusing = 100;
  if (Evaluation& last = incomplete_.back(); last.table == &leader && last.consumers.empty()) {
    last.table->results.reserve(last.outcomes.size());
    for (Outcomes& outcomes : last.outcomes) publish(last, outcomes);
    return false;
  }
  Evaluation* owner = nullptr;
  Budget::tick(incomplete_.size() - leader.number);
  for (size_t number = incomplete_.size(); number-- > leader.number;) {
    const Vector<Unpublished>& waiting = incomplete_[number].unpublished;
    if (!waiting.empty() &&
        (owner == nullptr || waiting[0].distance > owner->unpublished[0].distance))
      owner = &incomplete_[number];
  }
  if (owner == nullptr) return false;
  std::pop_heap(owner->unpublished.begin(), owner->unpublished.end());
  Outcomes& shortest = owner->outcomes[pop(owner->unpublished).index];
  const Tokens& tokens = context_.tokens;
  const bool refuses = refuses_endless_ || tokens.lattice() != nullptr;
  shortest.is_endless =
      ++shortest.times_published > (refuses ? kVersionsBeforeRefusing : kVersionsBeforeMarking) +
                                       incomplete_.size() - leader.number;
  if (shortest.is_endless && refuses) {
    throw EndlessPhrase(owner->table->predicate().label, tokens.index_at(owner->table->distance),
                        tokens.index_at(shortest.result.distance));
  }
  publish(*owner, shortest);
  return true;
}

void TableSpace::publish(Evaluation& evaluation, Outcomes& outcomes) {
  Table& table = *evaluation.table;
  Node like;
  if (table.node != nullptr) {
    const Span<const Goal> residual = outcomes.result.residual;
    like = *table.node;
    like.base = table.node;
    like.is_whole = table.kind != Table::kAllSolutions && evaluation.outcomes.size() == 1;
    like.has_had_continuation |= std::any_of(residual.begin(), residual.end(), [](Goal goal) {
      return goal.predicate->is_continuation();
    });
    like.segments += table.kind == Table::kAllSolutions ? 1 : 0;
  } else {
    like.nonterminal = table.kind == Table::kPhrase ? &table.predicate() : nullptr;
    like.extent = {table.distance, outcomes.result.distance};
  }
  const Vector<uint32_t> heights = heights_of_variables(table);
  Result* result = context_.nodes.arena().make(
      outcomes.pack(context_.nodes, like, {table.demanded, 0, heights}));
  if (outcomes.is_endless) result->answer = endless_answer(result->answer);
  ambiguous_results_ += result->answer.node->alternatives.size() > 1 ? 1 : 0;
  if (table.kind == Table::kPhrase && table.speculation == Table::kCertain)
    note_readings(*result->answer.node);
  if (context_.options.traces && table.kind != Table::kTop) trace(table, *result);
  table.results.push_back(result);
  for (const Consumer* consumer : evaluation.consumers)
    tasks_.push_back({consumer, &table, result});
}

void TableSpace::note_readings(const Node& phrase) {
  constexpr float kMostReadings = 1e15;
  const float readings = std::min(phrase.readings, kMostReadings);
  if (readings < readings_worth_noting_) return;
  readings_worth_noting_ = 4 * readings;
  context_.host.note_readings(static_cast<uint64_t>(readings), context_.heap);
}

// Shows the table's first goal, or for a split the demanded value, as the caller gets it back.
void TableSpace::trace(const Table& table, const Result& result) {
  Heap& heap = context_.heap;
  const Heap::Scope scope(heap);
  const Cell* cells = instantiate(heap, result.answer.terms);
  context_.nodes.make_holes(*result.answer.node, Term::at(cells + 1), 0);
  const Values values{Term::at(cells)};
  if (table.kind == Table::kSplit)
    return context_.trace("part", nullptr, values.variables().arg(table.demanded));
  const Key key(instantiate(heap, *table.key));
  for (uint32_t i = 0; i < key.abstracted().arity(); ++i) {
    heap.bind(key.abstracted().arg(i), new_unknown(heap, Unknown::kAbstracted, i));
    heap.bind(values.abstracted().arg(i), key.abstracted().arg(i));
  }
  for (uint32_t i = 0; i < key.variables().arity(); ++i)
    heap.bind(key.variables().arg(i), values.variables().arg(i));
  constexpr std::array kEvents = {"result", "no solution", "fault"};
  context_.trace(kEvents[result.ending], &table.predicate(), key.arguments());
}

// It stands for this version and all later ones, and so keeps only where the phrase ends. Nothing
// comes of that unless it is demanded or lies in a parse, and then the interpreter starts again.
Answer TableSpace::endless_answer(const Answer& latest) {
  Heap& heap = context_.heap;
  const Heap::Scope scope(heap);
  const Values values{Term::at(heap.instantiate(latest.terms))};
  Vector<Term> outputs = {heap.variable()};
  const Term variables = as_tuple(heap, values.variables());
  for (uint32_t i = 0; i < variables.arity(); ++i) {
    if (context_.tokens.length_of_rest(variables.arg(i)) == kNone)
      set_argument(variables, i, outputs.emplace_back(heap.variable()));
  }
  const Values vague =
      Values::of(heap, values.abstracted(), variables, outputs[0], values.residual());
  const Term arguments = heap.tuple(outputs);
  const Node* leaf = context_.nodes.add_leaf(context_.freezer.freeze({arguments}), Node::kEndless);
  return {context_.nodes.keep(context_.freezer.freeze({vague.tuple, arguments})), leaf};
}

void TableSpace::discard_from(const Table& leader) {
  tasks_.resize(evaluation_of(leader).first_task);
  for (const uint32_t number = leader.number; incomplete_.size() > number; incomplete_.pop_back()) {
    incomplete_.back().table->status = Table::kNew;
    incomplete_.back().table->results.clear();
  }
}

}  // namespace packsem::goals
