#include "parse/parser.h"

#include <algorithm>

namespace packsem {

using chart::Answer;
using chart::Call;
using chart::Item;
using chart::Link;
using chart::Waiter;

namespace {

// Shorter answers are not worth a shortcut.
constexpr Position kLongAnswer = 3;
// A left recursion that needs more tokens than are left may get them by pushback. If it lacks this
// many, it is taken to grow without end.
constexpr uint32_t kMostTokensFromPushback = 100;
// After a prefix any number of tokens may come. Past this many, a left recursion drops its key.
constexpr uint32_t kMostTokensOwedByPrefix = 12;
constexpr uint16_t kLargestLinkGroup = 8;

uint64_t hash_of(const void* call, const Key* key, uint32_t a, uint32_t b) {
  return mix(mix(reinterpret_cast<uintptr_t>(call) + 3 * reinterpret_cast<uintptr_t>(key),
                 uint64_t{a} << 32U | b),
             uint64_t{0});
}

Positions positions_for(const Tables& tables, const ParseJob& job) {
  std::array<Lookahead::Answers, 2> assumed;
  size_t count = 0;
  if (job.coverage == Coverage::kBeginning) assumed[count++] = tables.lookahead.at_end();
  if (job.reaches_every_goal) assumed[count++] = tables.lookahead.before_impure_goal();
  const State first_open = job.coverage == Coverage::kPrefix ? job.input.final_state() - 1 : kNone;
  return {job.input, tables.lookahead, {assumed.data(), count}, first_open};
}

// Does a token of a rule, which is ground, fit an arc that has variables?
bool fits(Term token, const Block& pattern, Heap& heap) {
  if (pattern.root(0).is_variable()) return true;
  const Heap::Scope scope(heap);
  return heap.unify(Term::at(heap.instantiate(pattern)), token);
}

}  // namespace

Parser::Parser(const Tables& tables, const ParseJob& job, Heap& heap, GroundStore& store,
               GoalRunner& runner)
    : tables_(tables),
      job_(job),
      positions_(positions_for(tables, job)),
      unifier_(tables, job, positions_, heap, store, runner),
      after_prefix_(is_prefix() ? job.input.final_state() : kNone),
      takes_shortcuts_(!tables.may_push_back && !tables.classification.tracks_everything),
      computes_(!job.is_shown && job.input.is_list()),
      agenda_(job.input.size()) {}

const Call* Parser::parse(size_t most_links) {
  try {
    const Key* key = unifier_.start_key(job_.start, job_.constrained, job_.constraints);
    start_ = &call({0, Automaton::kStart, key,
                    job_.coverage != Coverage::kBeginning && tables_.minds_its_tail[0]});
    for (; scheduled_ > 0; ++current_) {
      positions_.look_ahead_at(current_);
      while (const Item* item = agenda_[current_]) {
        agenda_[current_] = item->next_on_agenda;
        --scheduled_;
        process(*item);
        if (links_ > most_links) return nullptr;
      }
      frontier_.furthest = current_;
    }
    current_ = kNone;
    return start_;
  } catch (const BudgetExhausted&) {
    // Keys are to blame only if spans have several each, rather than the input being long.
    if (most_keys_ == kNone || keys_ < 2 * keys_on_span_.size()) throw;
    throw TooManyKeys(most_keys_);
  }
}

void Parser::process(const Item& item) {
  Budget::tick();
  if (item.position == after_prefix_ && !goes_on_after_prefix(item)) return;
  const Tables::Node& node = tables_.nodes[item.node];
  const Lookahead::Answers next = positions_.allows(item.position);
  const auto may_end = [&] {
    return next[Lookahead::follows(item.call->nonterminal)] &&
           (!item.call->must_end || positions_.is_at_end(item.position) ||
            item.position + 1 == after_prefix_);
  };
  // Goals are ahead, but the state has no slots for them: compute() has run them already.
  if (!node.others.empty() && item.state != nullptr && item.state->block.roots == kFirstSlot) {
    const uint32_t rule = node.others[0].rule;
    if (may_end()) finish(item, rule, unifier_.cut_down(rule, *item.state));
    return;
  }
  if (!node.endings.empty() && may_end()) {
    for (const Tables::Ending& ending : node.endings) {
      with_states(item, ending.rule, [&](const Key* state) { finish(item, ending.rule, state); });
    }
  }
  if (!node.words.empty()) scan_words(item, node);
  // Collecting the calls that the lookahead allows first needs no branch, which is quicker.
  viable_.clear();
  viable_.make_room(node.calls.size());
  for (const Tables::Edge& edge : node.calls) {
    *viable_.end() = &edge;
    viable_.extend(static_cast<size_t>(next[Lookahead::starts(edge.symbol)]) |
                   static_cast<size_t>(next[edge.empty_test]));
  }
  for (const Tables::Edge* edge : viable_) {
    with_states(item, edge->rule, [&](const Key* state) { wait(item, *edge, state); });
  }
  for (const Tables::Edge& edge : node.others) {
    with_states(item, edge.rule, [&](const Key* state) {
      if (state != nullptr) take_other_step(item, edge, *state);  // such rules always have one
    });
  }
}

// A call's first item stands for all its rules, and a rule with a key is entered from there.
template <class Then>
void Parser::with_states(const Item& item, uint32_t rule, const Then& then) {
  if (rule == kNone || item.state != nullptr) return then(item.state);
  const Key* first_state = tables_.keyed_rules[rule].first_state;
  if (first_state == nullptr || item.call->key == nullptr) return then(first_state);
  const KeyUnifier::Keys entered = unifier_.enter(rule, item.call->key);
  for (const Key* state : chart_.copy(entered.data(), entered.size())) then(state);
}

void Parser::scan_words(const Item& item, const Tables::Node& node) {
  positions_.for_each_arc(item.position, [&](const Automaton::Arc& arc) {
    Link link{&item, {}, nullptr};
    link.arc = &arc;
    for (const Tables::Edge& edge : arc.is_ground() ? node.edges_for(arc.token) : node.words) {
      if (!arc.is_ground() && !fits(edge.step->token, *arc.pattern, unifier_.heap())) continue;
      with_states(item, edge.rule, [&](const Key* state) {
        const Item reached{item.call, edge.target, arc.to, state};
        if (job_.input.is_list() || is_prefix()) {
          // Nothing else leads to this item, so it need not be looked up.
          schedule(reached)->links = chart_.make(link);
        } else {
          advance(reached, link);
        }
      });
    }
  });
}

void Parser::scan_pattern(const Item& item, const Tables::Edge& edge, const Key& state) {
  positions_.for_each_arc(item.position, [&](const Automaton::Arc& arc) {
    Link link{&item, {}, nullptr};
    link.arc = &arc;
    const uint32_t reader = item.position == item.call->origin ? item.call->nonterminal : kNone;
    advance_all(item, edge,
                is_prefix() && !arc.is_ground() ? unifier_.scan_next_token(edge.rule, state, reader)
                                                : unifier_.scan(edge.rule, state, arc),
                arc.to, link);
  });
}

void Parser::take_other_step(const Item& item, const Tables::Edge& edge, const Key& state) {
  if (edge.step->kind == Step::kTerminal) {
    scan_pattern(item, edge, state);
  } else if (tables_.rules.goals[edge.symbol].is_postponed) {
    advance_all(item, edge, unifier_.postpone(edge.rule, state), item.position,
                {&item, {}, nullptr});
  } else {
    is_prefix() ? take_goal_in_prefix(item, edge, state) : take_goal(item, edge, state);
  }
}

void Parser::take_goal(const Item& item, const Tables::Edge& edge, const Key& state) {
  for (chart::Solution& solution : unifier_.solve(edge, state, item)) {
    Budget::tick();
    if (solution.end == kNone) {
      frontier_.read_by_goals.push_back(solution.terms);
      continue;
    }
    Link link{&item, {}, nullptr};
    link.solution = &solution;
    advance_all(item, edge, unifier_.accept(edge.rule, state, solution), solution.end, link);
  }
}

void Parser::advance_all(const Item& item, const Tables::Edge& edge, KeyUnifier::Keys states,
                         Position to, const Link& link) {
  for (const Key* state : states) advance({item.call, edge.target, to, state}, link);
}

void Parser::wait(const Item& item, const Tables::Edge& edge, const Key* state) {
  Call wanted{edge.symbol, item.position, nullptr, false};
  if (state != nullptr) {
    wanted.must_end =
        item.call->must_end && edge.step->is_tail && tables_.minds_its_tail[edge.symbol];
    if (tables_.classification.keys[edge.symbol].at_call != Masks::kNothing) {
      wanted.key = unifier_.call_key(edge.rule, *state, edge.symbol);
      if (item.position == item.call->origin)
        wanted.tokens_owed = item.call->tokens_owed + tables_.nodes[edge.target].tokens_needed;
      if (!limit_growth(wanted)) return;
    }
  }
  Call& callee = call(wanted);
  callee.waiters = chart_.make(Waiter{&item, &edge, state, callee.waiters});
  for (Answer* answer = callee.answers; answer != nullptr; answer = answer->next) {
    resume(*callee.waiters, *answer);
  }
}

// Left recursion may make ever new keys, as in e(N) --> e(s(N)), [+]. But each level needs tokens
// after the call, and those run out. Returns false if they have.
bool Parser::limit_growth(Call& wanted) {
  const uint32_t tokens_left = job_.input.most_tokens_after(positions_.state_of(wanted.origin));
  if (wanted.tokens_owed <= tokens_left) return true;
  const uint32_t lacking = wanted.tokens_owed - tokens_left;
  if (!tables_.has_left_recursion && (is_prefix() || job_.reaches_every_goal)) return true;
  if (is_prefix()) {
    if (lacking <= kMostTokensOwedByPrefix) return true;
    wanted.key = unifier_.unknown_call_key(wanted.nonterminal);
    frontier_.has_assumed = true;
    return true;
  }
  if (tables_.may_push_back && lacking > kMostTokensFromPushback)
    throw EndlessGrowth(wanted.nonterminal);
  return tables_.may_push_back;
}

Call& Parser::call(const Call& wanted) {
  const auto same = [&](const Call* known) {
    return known->nonterminal == wanted.nonterminal && known->origin == wanted.origin &&
           known->key == wanted.key && known->must_end == wanted.must_end &&
           known->tokens_owed <= wanted.tokens_owed;
  };
  return *calls_.find_or_insert(hash_of(nullptr, wanted.key, wanted.nonterminal, wanted.origin),
                                same, [&] {
                                  Call* made = chart_.make(wanted);
                                  if (wanted.key != nullptr) count_key(*made, made->origin);
                                  schedule({made, wanted.nonterminal, wanted.origin, nullptr});
                                  return made;
                                });
}

void Parser::finish(const Item& item, uint32_t rule, const Key* state) {
  Call& finished = *item.call;
  const auto [answer, is_new] =
      answer_of(finished, item.position, unifier_.answer_key(finished.nonterminal, state));
  answer->completions = chart_.make(chart::Completion{&item, rule, answer->completions});
  if (!is_new) return;
  // A shortcut needs to know all waiters of the call. It does once the parser is past the origin.
  const bool is_long = takes_shortcuts_ && item.position >= finished.origin + kLongAnswer &&
                       item.position != after_prefix_;
  if (!is_long || !take_shortcut(*answer)) resume_waiters(*answer);
}

// Also says whether it is new.
std::pair<Answer*, bool> Parser::answer_of(Call& of, Position end, const Key* key) {
  const auto same = [&](const Answer* known) {
    return known->call == &of && known->end == end && known->key == key;
  };
  const Answer* const latest = of.answers;
  Answer* answer = answers_.find_or_insert(hash_of(&of, key, 0, end), same, [&] {
    if (key != nullptr) count_key(of, end);
    return of.answers = chart_.make(Answer{&of, end, kNone, key, of.answers});
  });
  return {answer, of.answers != latest};
}

void Parser::resume_waiters(Answer& answer) {
  for (const Waiter* waiter = answer.call->waiters; waiter != nullptr; waiter = waiter->next)
    resume(*waiter, answer);
}

// Keys that pile up on one span are the sign of a feature that grows without end.
void Parser::count_key(const Call& of, Position end) {
  ++keys_;
  const uint32_t count = ++keys_on_span_[{of.nonterminal, uint64_t{of.origin} << 32U | end}];
  if (count <= most_keys_count_) return;
  most_keys_count_ = count;
  most_keys_ = of.nonterminal;
}

inline void Parser::resume(const Waiter& waiter, Answer& answer) {
  Budget::tick();
  const Tables::Edge& edge = *waiter.edge;
  if (!positions_.allows(answer.end)[edge.target_test]) return;
  const Link link{waiter.item, {&answer}, nullptr};
  if (waiter.state == nullptr)
    return void(advance({waiter.item->call, edge.target, answer.end, nullptr}, link));
  if (edge.step == tables_.keyed_rules[edge.rule].computes_after && computes_ &&
      compute(waiter, answer))
    return;
  for (const Key* state : states_after(waiter, answer.key))
    advance({waiter.item->call, edge.target, answer.end, state}, link);
}

KeyUnifier::Keys Parser::states_after(const Waiter& waiter, const Key* answer) {
  if (waiter.state == nullptr) return {&waiter.state, 1};
  const Tables::Edge& edge = *waiter.edge;
  const bool is_tracked = tables_.keyed_rules[edge.rule].is_tracked;
  if (!tables_.has_slot(*edge.step, is_tracked)) return {&waiter.state, 1};
  if (!is_tracked && answer != nullptr && waiter.state->signature.clashes_with(answer->signature))
    return {};
  return unifier_.complete(edge.rule, *waiter.state, edge.symbol, answer);
}

inline Item* Parser::schedule(const Item& item) {
  Item* made = chart_.make(item);
  // After the parse, items are added only to be looked at.
  if (current_ == kNone) return made;
  const bool is_ahead = item.position > current_ && item.position < agenda_.size();
  made->next_on_agenda = std::exchange(agenda_[is_ahead ? item.position : current_], made);
  ++scheduled_;
  return made;
}

const Item& Parser::advance(const Item& reached, Link link) {
  const auto same = [&](const Item* known) {
    return known->call == reached.call && known->node == reached.node &&
           known->position == reached.position && known->state == reached.state;
  };
  // In an ambiguous sentence, a call mostly advances to the same item several times in a row.
  Item*& item = reached.call->last_advanced;
  if (item == nullptr || !same(item)) {
    item =
        items_.find_or_insert(hash_of(reached.call, reached.state, reached.node, reached.position),
                              same, [&] { return schedule(reached); });
  }
  ++links_;
  link.next = item->links;
  Link* room = item->links;
  if (item->links_to_spare == 0) {
    item->link_group = std::min<uint16_t>(item->link_group + 1, kLargestLinkGroup);
    item->links_to_spare = item->link_group;
    room = chart_.allocate<Link>(item->link_group) + item->link_group;
  }
  --item->links_to_spare;
  item->links = new (room - 1) Link(link);
  return *item;
}

}  // namespace packsem
