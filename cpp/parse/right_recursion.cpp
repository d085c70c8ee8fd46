// The parser's shortcuts through right recursion (Leo 1991).
//
// If a call has one waiter, whose rule then ends, an answer leads to just one answer of its caller.
// A long chain of such calls would be climbed again for every token. Instead the answer goes
// straight to the top of the chain, and the steps between are filled in if a parse needs them.

#include "parse/parser.h"

namespace packsem {

using chart::Answer;
using chart::Call;
using chart::Waiter;

// The waiter's state after an answer, if that ends its rule and nothing else can come of it.
std::optional<const Key*> Parser::only_continuation(const Call& callee, const Key* answer) {
  const Waiter* waiter = callee.waiters;
  if (&callee == start_ || waiter == nullptr || waiter->next != nullptr) return std::nullopt;
  if (!tables_.nodes[waiter->edge->target].only_ends() || waiter->item->call->must_end)
    return std::nullopt;
  const KeyUnifier::Keys states = states_after(*waiter, answer);
  if (states.size() != 1) return std::nullopt;
  return states[0];
}

Parser::ChainLink Parser::top_of_chain(ChainLink bottom) {
  Vector<ChainLink> climbed;
  ChainLink top = bottom;
  const auto id = [](ChainLink one) {
    return std::pair<uint64_t, uint64_t>(reinterpret_cast<uintptr_t>(one.call),
                                         reinterpret_cast<uintptr_t>(one.key));
  };
  for (;;) {
    Budget::tick();
    if (const ChainLink* known = tops_.find(id(top))) {
      top = *known;
      break;
    }
    const std::optional<const Key*> state = only_continuation(*top.call, top.key);
    if (!state) break;
    climbed.push_back(top);
    top.call = top.call->waiters->item->call;
    top.key = unifier_.answer_key(top.call->nonterminal, *state);
  }
  for (const ChainLink one : climbed) tops_[id(one)] = top;
  return top;
}

// Returns false if the answer is not at the bottom of a chain, and must go to its waiters.
bool Parser::take_shortcut(Answer& answer) {
  const Waiter* waiter = answer.call->waiters;
  if (waiter == nullptr || waiter->next != nullptr) return false;
  const ChainLink top = top_of_chain({answer.call, answer.key});
  if (top.call == answer.call || top.call == waiter->item->call) return false;
  if (!positions_.allows(answer.end)[Lookahead::follows(top.call->nonterminal)]) return true;
  const auto [reached, is_new] = answer_of(*top.call, answer.end, top.key);
  reached->shortcuts = chart_.make(chart::Shortcut{&answer, reached->shortcuts});
  if (is_new) resume_waiters(*reached);
  return true;
}

void Parser::fill_in_shortcuts(Answer& top) {
  for (const chart::Shortcut* one = std::exchange(top.shortcuts, nullptr); one != nullptr;
       one = one->next) {
    // Climbs to the first item or answer that is there already, since the rest then is too.
    for (Answer* answer = one->from; answer != nullptr;) {
      Budget::tick();
      const Waiter& waiter = *answer->call->waiters;
      const Key* state = states_after(waiter, answer->key)[0];
      Call& caller = *waiter.item->call;
      const chart::Item& item =
          advance({&caller, waiter.edge->target, top.end, state}, {waiter.item, {answer}, nullptr});
      if (item.links->next != nullptr) break;
      const auto [above, is_new] =
          answer_of(caller, top.end, unifier_.answer_key(caller.nonterminal, state));
      for (const Tables::Ending& ending : tables_.nodes[item.node].endings) {
        above->completions = chart_.make(chart::Completion{&item, ending.rule, above->completions});
      }
      answer = is_new ? above : nullptr;
    }
  }
}

}  // namespace packsem
