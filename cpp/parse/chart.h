// What the parser finds: calls of nonterminals, their answers, and how each answer came about.
// Everything lives in the parser's arena.
#pragma once

#include "forest/forest.h"
#include "parse/positions.h"
#include "parse/tables.h"

namespace packsem::chart {

struct Answer;
struct Item;
struct Waiter;

struct Call {
  uint32_t nonterminal;
  Position origin;
  const Key* key;
  bool must_end;  // its remainder is bound to []
  // Its callers at this position need at least this many tokens after it.
  uint32_t tokens_owed = 0;
  Waiter* waiters = nullptr;
  Answer* answers = nullptr;
  Item* last_advanced = nullptr;
};

// Of a goal.
struct Solution {
  // The goal's variables, the constraints that it was given, and those that it left.
  const Block* terms;
  Position end;     // kNone if it has read past a prefix; `terms` is then the next token
  uint32_t number;  // among the solutions of its call
  Score score;
  NodeId node = kNone;
};

// One way to reach an item: a step from an earlier one.
struct Link {
  const Item* previous;
  union {
    Answer* answer;
    Solution* solution;  // none for a goal that was stepped over
    const Automaton::Arc* arc;
  };
  const Link* next;
};

// Some rules of a call, parsed up to a node of the tables.
struct Item {
  Call* call;
  uint32_t node;
  Position position;
  const Key* state;
  Link* links = nullptr;
  const Item* next_on_agenda = nullptr;
  // The forest node for the steps up to this item, and its RulePieces::Piece::beginning.
  mutable uint32_t beginning = kNone;
  mutable NodeId beginning_node = kNone;
  // Its links are allocated in groups of growing size, so that reading them misses the cache less.
  uint16_t link_group = 0;
  uint16_t links_to_spare = 0;
};

// An item that goes on when a call has an answer.
struct Waiter {
  const Item* item;
  const Tables::Edge* edge;
  const Key* state;
  Waiter* next;
};

struct Completion {
  const Item* item;
  uint32_t rule;
  const Completion* next;
};

// An answer far down in a right recursion, which leads to another one.
struct Shortcut {
  Answer* from;
  const Shortcut* next;
};

struct Answer {
  Call* call;
  Position end;
  NodeId node;  // in the forest
  const Key* key;
  Answer* next;
  const Completion* completions = nullptr;
  const Shortcut* shortcuts = nullptr;
};

}  // namespace packsem::chart
