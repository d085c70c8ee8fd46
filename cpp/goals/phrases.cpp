#include "goals/phrases.h"

#include <algorithm>

namespace packsem::goals {

bool Phrases::may_be_nonterminal(const Frame& call) {
  return !call.predicate().is_helper && !call.predicate().name.is_nothing() &&
         call.goal.from == nullptr;
}

uint32_t Phrases::distance_of(const Frame& call) {
  const uint32_t index = call.predicate().hints.tokens;
  return index == kNone ? kNone : tokens_.locate(call.arguments.arg(index)).distance;
}

bool Phrases::is_phrase(const Frame& call) {
  if (!may_be_nonterminal(call)) return false;
  const Hints& hints = call.predicate().hints;
  if (hints.tokens == kNone) find_tokens(call);
  if (hints.tokens == kNone) return false;
  const Tokens::Position position = tokens_.locate(call.arguments.arg(hints.tokens));
  if (!position.is_known()) return false;
  if (hints.is_always_tabled) return true;
  if (position.is_foreign) return hints.is_recursive && !has_packed_or_open_parts(call);
  // The empty list is as likely to be the end of a list that a walk builds.
  if (position.distance > 0 || !hints.is_recursive) return true;
  for (uint32_t i = 0; i < call.arguments.arity(); ++i) {
    if (is_hole(call.arguments.arg(i))) return false;
  }
  return true;
}

void Phrases::find_tokens(const Frame& call) {
  const Term arguments = call.arguments;
  for (uint32_t i = 0; i < arguments.arity(); ++i) {
    const bool is_where_dcgs_have_them = i + 2 == arguments.arity();
    const uint32_t distance = tokens_.distance_of_rest(arguments.arg(i));
    // A cycle or an ambiguity has to be seen in its own phrase, also at the end of the input.
    const bool wants_all = context_.options.skips_cycles || context_.options.records_all_clauses;
    const bool is_rest =
        distance != kNone && (distance > 0 || (wants_all && is_where_dcgs_have_them));
    if (is_rest || (tokens_.is_open() && is_where_dcgs_have_them &&
                    tokens_.locate(arguments.arg(i)).distance == tokens_.distance_of_start())) {
      call.predicate().hints.tokens = i;
      return;
    }
  }
}

bool Phrases::has_packed_or_open_parts(const Frame& call) {
  variables_.clear();
  context_.heap.collect_variables(call.arguments.arg(call.predicate().hints.tokens), variables_);
  if (!variables_.empty()) return true;
  context_.heap.collect_variables(call.arguments, variables_);
  return std::any_of(variables_.begin(), variables_.end(), is_hole);
}

// An effect has to be shared by all loops that come to it.
bool Phrases::continues_loop(const Frame& call, const State& state) {
  const Table& table = *state.table;
  if (table.kind != Table::kPhrase || &table.predicate() != call.goal.predicate ||
      state.has_branched || !state.children.empty() || context_.has_had_effects ||
      !context_.options.is_compact || context_.options.skips_cycles)
    return false;
  const Frame* rest = call.next;
  for (uint32_t seen = 0; rest != nullptr; rest = rest->next) {
    constexpr uint32_t kMostUnifications = 4;
    if (rest->goal.operation() != Operation::kUnify || ++seen > kMostUnifications) return false;
  }
  const Frame* earlier = call.parent;
  while (earlier != nullptr && earlier->goal.predicate != call.goal.predicate)
    earlier = earlier->parent;
  return earlier != nullptr && distance_of(call) < distance_of(*earlier);
}

bool Phrases::learns_to_table(const Frame& call) {
  Hints& hints = call.predicate().hints;
  if (!hints.is_recursive || hints.is_always_tabled || !may_be_nonterminal(call)) return false;
  if (const uint32_t index = left_recursive_argument(call); index != kNone) {
    hints.tokens = index;
    hints.is_always_tabled = true;
    return true;
  }
  if (hints.tokens != kNone) return false;
  hints.tokens = repeated_list(call);
  return hints.tokens != kNone;
}

// The list that a very deep call shares with an earlier call of its predicate, or kNone.
uint32_t Phrases::left_recursive_argument(const Frame& call) {
  constexpr uint32_t kVeryDeep = 256;
  constexpr uint32_t kMostLevels = 64;
  if (call.depth <= kVeryDeep) return kNone;
  const Frame* earlier = call.parent;
  for (uint32_t up = 0; earlier != nullptr && earlier->goal.predicate != call.goal.predicate;)
    earlier = ++up < kMostLevels ? earlier->parent : nullptr;
  const uint32_t known = call.predicate().hints.tokens;
  for (uint32_t i = 0; earlier != nullptr && i < call.arguments.arity(); ++i) {
    const Term list = call.arguments.arg(i);
    if (list != earlier->arguments.arg(i) || is_free(list)) continue;
    const bool is_likely = i + 2 == call.arguments.arity() || list == context_.host.empty_list;
    if (known != kNone ? i == known : is_likely && tokens_.locate(list).is_known()) return i;
  }
  return kNone;
}

// A list that the predicate is given again and again, each time newly built, or kNone. It is
// enough to sample the calls, since the repeats that matter are exponentially many.
uint32_t Phrases::repeated_list(const Frame& call) {
  constexpr size_t kCallsBeforeSampling = 512;
  constexpr size_t kCallsPerSample = 16;
  constexpr uint32_t kMostRepeats = 8;
  constexpr uint32_t kShortest = 3;
  constexpr uint32_t kLongest = 1000;
  const size_t calls = call.predicate().costs.calls;
  if (calls < kCallsBeforeSampling || calls % kCallsPerSample != 0) return kNone;
  for (uint32_t i = 0; i < call.arguments.arity(); ++i) {
    uint32_t length = 0;
    Term rest = call.arguments.arg(i);
    for (; rest.tag() == kCompound && context_.host.is_list_cell(rest) &&
           rest.arg(0).is_interned() && length < kLongest;
         rest = rest.arg(1))
      ++length;
    if (length < kShortest || rest != context_.host.empty_list) continue;
    const Term stored = context_.freezer.freeze({call.arguments.arg(i)}).root(0);
    if (++times_sampled_[{word_of(call.goal.predicate), stored.bits()}] > kMostRepeats) return i;
  }
  return kNone;
}

Term Phrases::unknown_end(const Frame& call) const {
  const Hints& hints = call.predicate().hints;
  if (!hints.is_always_tabled) return {};
  const Term end = tokens_.spine_of(call.arguments.arg(hints.tokens)).end;
  return is_hole(end) || is_abstracted(end) ? end : Term();
}

}  // namespace packsem::goals
