#include "parse/forest_builder.h"

#include <algorithm>
#include <cmath>

#include "forest/knots.h"
#include "parse/phrases.h"

namespace packsem {
namespace {

using chart::Answer;
using chart::Item;
using chart::Link;

class ForestBuilder {
 public:
  ForestBuilder(Parser& parser, Heap& heap, GroundStore& store, Forest& forest,
                Vector<Stretch>* stretches)
      : parser_(parser),
        tables_(parser.tables()),
        rules_(tables_.rules),
        input_(parser.input()),
        cycles_(parser.sentence().cycles),
        is_binary_(!parser.sentence().is_shown && parser.links() > parser.sentence().many_links),
        heap_(heap),
        freezer_(heap, store),
        forest_(forest),
        stretches_(stretches) {}

  // kNone if all its trees are skipped.
  NodeId build(Answer& top) {
    const Child whole{&top.node, &top, nullptr, 0, 0};
    if (top.node == kNone) open(whole);
    while (!tasks_.empty()) {
      Budget::tick();
      Task& task = tasks_.back();
      while (task.next_child < children_.size() && *children_[task.next_child].node < kOpen)
        ++task.next_child;
      if (task.next_child == children_.size()) {
        close(tasks_.pop());
        continue;
      }
      const Child child = children_[task.next_child++];
      *child.node == kOpen ? meet_cycle(child) : open(child);
    }
    const NodeId node = top.node < Knots::kFirst ? top.node : untie(whole);
    return node == kSkipped ? kNone : node;
  }

 private:
  // The node of an answer or a beginning may also be a knot, or one of these.
  static constexpr NodeId kOpen = kNone - 1;
  static constexpr NodeId kSkipped = kNone - 2;

  // An answer, or a beginning: the first steps of a rule, up to an item. Neither for a fact.
  struct Child {
    NodeId* node;
    Answer* answer;
    const Item* item;
    uint32_t rule;
    uint32_t steps;
  };
  // The steps of a rule from `from` up to `to`.
  struct Piece {
    uint32_t from;
    const Block* constraint;
    Score score;
    uint32_t beginning;  // of the steps before; the same for all rules that begin alike
  };
  // One AND-node. Its children are listed last first.
  struct Split {
    const Piece* piece;
    uint32_t end_of_children;
  };
  struct Task {
    Child made;
    uint32_t first_split;
    uint32_t first_child;
    uint32_t next_child;
  };
  using Places = std::pair<Place, Place>;

  static const chart::Call& call_of(const Child& child) {
    return *(child.answer != nullptr ? child.answer->call : child.item->call);
  }

  static Places places_of(const Child& child) {
    return {call_of(child).origin, child.answer != nullptr ? child.answer->end : child.item->place};
  }

  Stretch stretch_of(const Child& child) const {
    const auto [from, to] = places_of(child);
    return {input_[from].index, input_[to].index};
  }

  void note_stretch(const Child& child) {
    if (stretches_ != nullptr) stretches_->resize(forest_.size(), stretch_of(child));
  }

  void open(const Child& child) {
    *child.node = kOpen;
    tasks_.push_back({child, size32(splits_), size32(children_), size32(children_)});
    if (child.answer == nullptr) return add_splits(child.item, child.rule, child.steps);
    if (child.answer->shortcuts != nullptr) parser_.fill_in_shortcuts(*child.answer);
    completions_.clear();
    for (const chart::Completion* one = child.answer->completions; one != nullptr;
         one = one->next) {
      completions_.push_back(one);
    }
    if (completions_.size() > 1) {
      std::stable_sort(completions_.begin(), completions_.end(),
                       [](auto* a, auto* b) { return a->rule < b->rule; });
    }
    for (const chart::Completion* one : completions_) {
      const Span<Step> steps = rules_.rules[one->rule].steps;
      if (tables_.nodes[one->item->node].finished_rules.empty()) {
        const Step* last_call = tables_.keyed_rules[one->rule].computes_after;
        add_splits(one->item, one->rule, static_cast<uint32_t>(last_call + 1 - steps.begin()),
                   one->item->state);
      } else {
        add_splits(one->item, one->rule, size32(steps));
      }
    }
  }

  // Goes back from an item over tokens and goals, and makes a split of each way into the next item.
  // `computed` is the last state of a rule whose goals the parser has skipped (computations.cpp).
  void add_splits(const Item* item, uint32_t rule, uint32_t to, const Key* computed = nullptr) {
    const Span<Step> steps = rules_.rules[rule].steps;
    const Item* fork = item;
    uint32_t fork_step = to;
    while (fork_step > 0 && fork->links->next == nullptr && !is_daughter(steps[fork_step - 1])) {
      fork = fork->links->previous;
      --fork_step;
    }
    const uint32_t cut = is_binary_ && item->state == nullptr ? binary_cut(steps, fork_step) : 0;
    const Piece* piece = nullptr;
    const Link* way = fork->links;
    do {
      Budget::tick();
      uint32_t step = to;
      const Item* at = item;
      for (; step > cut && (step == fork_step || at->links->next == nullptr); --step) {
        const Link& link = step == fork_step ? *way : *at->links;
        if (computed == nullptr || steps[step - 1].kind == Step::kNonterminal)
          add_child(link, steps[step - 1]);
        at = link.previous;
      }
      if (piece == nullptr || piece->from != step) {
        piece = piece_of(rule, step, to);
        if (computed != nullptr) piece = computed_piece(*piece, rules_.rules[rule], *computed);
      }
      if (step > 0) children_.push_back({node_of(*at, piece->beginning), nullptr, at, rule, step});
      splits_.push_back({piece, size32(children_)});
    } while (way != nullptr && (way = way->next) != nullptr);
  }

  // The steps before the last call, if there are several calls among them, or else 0.
  static uint32_t binary_cut(Span<Step> steps, uint32_t to) {
    uint32_t cut = 0;
    for (uint32_t step = to, calls = 0; step-- > 0;) {
      if (steps[step].kind != Step::kNonterminal) continue;
      if (++calls == 1) cut = step;
      if (calls == 3) return cut;
    }
    return 0;
  }

  bool is_daughter(const Step& step) const {
    return step.kind == Step::kNonterminal && !rules_.nonterminals[step.symbol].is_silent;
  }

  NodeId* node_of(const Item& item, uint32_t beginning) {
    if (item.beginning == kNone) item.beginning = beginning;
    if (item.beginning == beginning) return &item.beginning_node;
    return other_beginnings_.find_or_insert({reinterpret_cast<uintptr_t>(&item), beginning},
                                            [&] { return arena_.make(kNone); });
  }

  void add_child(const Link& link, const Step& step) {
    if (step.kind == Step::kNonterminal) {
      children_.push_back({&link.answer->node, link.answer, nullptr, 0, 0});
    } else if (step.root != 0) {
      add_fact(link, step);
    }
  }

  void add_fact(const Link& link, const Step& step) {
    NodeId* node = nullptr;
    if (link.fact != nullptr) {
      node = &link.fact->node;
      if (*node == kNone)
        *node = forest_.add_fact(forest_.keep(*link.fact->terms), {}, link.fact->score);
    } else {
      // A token, or for a postponed goal a variable.
      const Cell cell =
          step.kind == Step::kTerminal ? input_[link.previous->place].token.bits() : 0;
      node = plain_facts_.find_or_insert(cell, [&] {
        return arena_.make(forest_.add_fact(forest_.keep({&cell, 1, 1}), {}, 0));
      });
    }
    children_.push_back({node, nullptr, nullptr, 0, 0});
  }

  void close(const Task& task) {
    alternatives_.clear();
    uint32_t first_child = task.first_child;
    const bool is_silent = rules_.nonterminals[call_of(task.made).nonterminal].is_silent;
    // Above the first level, a phrase can contain itself under another key, without a cycle.
    bool is_knot = *task.made.node != kOpen ||
                   (cycles_ != Cycles::kError && tables_.level != Level::kFeatures);
    for (size_t index = task.first_split; index < splits_.size(); ++index) {
      const Split& split = splits_[index];
      nodes_.clear();
      nodes_.make_room(split.end_of_children - first_child);
      NodeId highest = 0;
      for (uint32_t child = split.end_of_children; child-- > first_child;) {
        NodeId node = *children_[child].node;
        if (node >= Knots::kFirst && !is_tied_to(task.made, node)) node = untie(children_[child]);
        highest = std::max(highest, node);
        nodes_.add(node);
      }
      first_child = split.end_of_children;
      const Piece& piece = *split.piece;
      if (highest < Knots::kFirst) {
        alternatives_.push_back(forest_.add_and(piece.constraint, nodes_, piece.score, is_silent));
        note_stretch(task.made);
      } else if (highest != kSkipped) {
        knots_.add_strand(piece.constraint, nodes_, piece.score, is_silent);
        is_knot = true;
      }
    }
    const NodeId node = alternatives_.empty() ? kNone : forest_.add_alternatives(alternatives_);
    note_stretch(task.made);
    if (is_knot) {
      define_knot(task.made, node);
    } else {
      *task.made.node = node == kNone ? kSkipped : node;
    }
    splits_.shrink_to(task.first_split);
    children_.shrink_to(task.first_child);
  }

  // ---- Cycles ----

  [[noreturn]] void report_cycle(const Child& child) const {
    throw EndlessAmbiguity(call_of(child).nonterminal, stretch_of(child));
  }

  void meet_cycle(const Child& child) {
    if (cycles_ == Cycles::kError) report_cycle(child);
    has_met_cycle_ = true;
    add_knot(child);
  }

  void add_knot(const Child& child) {
    *child.node = knots_.add();
    places_of_knots_.push_back(places_of(child));
    ++undefined_knots_;
  }

  void define_knot(const Child& child, NodeId others) {
    if (*child.node == kOpen) add_knot(child);
    --undefined_knots_;
    const bool is_in_doubt =
        cycles_ == Cycles::kSkip &&
        tables_.classification.keys[call_of(child).nonterminal].has_growing_filter;
    if (is_in_doubt && has_met_cycle_) report_cycle(child);
    const bool is_phrase = child.answer != nullptr && !is_in_doubt;
    knots_.define(*child.node, is_phrase ? phrases_.number_of(*child.answer) : kNone, others);
  }

  // Only pushback lets a cycle pass through other tokens.
  bool is_tied_to(const Child& mother, NodeId knot) const {
    return knot != kSkipped && (places_of_knots_[knot - Knots::kFirst] == places_of(mother) ||
                                (tables_.may_push_back && undefined_knots_ > 0));
  }

  NodeId untie(const Child& child) {
    if (*child.node == kSkipped) return kSkipped;
    const NodeId node = knots_.untie(*child.node);
    note_stretch(child);
    return node == kNone ? kSkipped : node;
  }

  // ---- Pieces of rules ----

  const Piece* piece_of(uint32_t index, uint32_t from, uint32_t to) {
    return pieces_.find_or_insert({index, uint64_t{from} << 32U | to}, [&] {
      const Rule& rule = rules_.rules[index];
      const bool is_last = to == rule.steps.size();
      Piece piece{from, &rule.terms, is_last ? rule.score : Score(), kNone};
      if (from > 0 || !is_last) piece.constraint = kept(constraint_of(rule, from, to));
      if (from > 0) piece.beginning = number_of(constraint_of(rule, 0, from));
      return arena_.make(piece);
    });
  }

  // The head is ground, and so only the calls are left to stand for their derivations.
  const Piece* computed_piece(const Piece& calls, const Rule& rule, const Key& state) {
    const auto make = [&] {
      const Heap::Scope scope(heap_);
      const Cell* cells = heap_.instantiate(*calls.constraint);
      Vector<Term> roots = {state.block.root(kHead)};
      for (uint32_t root = 1; root < calls.constraint->roots; ++root) {
        if (!Term::at(cells + root).is_variable()) roots.push_back(Term::at(cells + root));
      }
      return arena_.make(
          Piece{calls.from, forest_.keep(freezer_.freeze(roots)), rule.score, calls.beginning});
    };
    return computed_pieces_.find_or_insert(
        {reinterpret_cast<uintptr_t>(&calls), reinterpret_cast<uintptr_t>(&state)}, make);
  }

  uint32_t number_of(const Block& constraint) {
    const auto same = [&](uint32_t known) { return *constraints_[known] == constraint; };
    return constraint_numbers_.find_or_insert(hash_block(constraint), same, [&] {
      constraints_.push_back(forest_.keep(constraint));
      return size32(constraints_) - 1;
    });
  }

  const Block* kept(const Block& constraint) {
    const uint32_t number = number_of(constraint);
    return constraints_[number];
  }

  Block constraint_of(const Rule& rule, uint32_t from, uint32_t to) {
    const Heap::Scope scope(heap_);
    const Cell* cells = heap_.instantiate(rule.terms);
    Vector<Term> roots = {to == rule.steps.size() ? Term::at(cells)
                                                  : shared_across(rule, cells, to)};
    if (from > 0) roots.push_back(shared_across(rule, cells, from));
    append_terms(rule, cells, from, to, roots);
    return freezer_.freeze(roots);
  }

  static void append_terms(const Rule& rule, const Cell* cells, size_t from, size_t to,
                           Vector<Term>& terms) {
    for (size_t step = from; step < to; ++step) {
      if (rule.steps[step].root != 0) terms.push_back(Term::at(cells + rule.steps[step].root));
    }
  }

  // The variables of the first steps that also occur in the head or in later steps.
  Term shared_across(const Rule& rule, const Cell* cells, uint32_t steps) {
    Vector<Term> terms;
    Vector<Term> before;
    append_terms(rule, cells, 0, steps, terms);
    heap_.collect_variables(terms, before);
    Vector<Term> after;
    terms.assign(1, Term::at(cells));
    append_terms(rule, cells, steps, rule.steps.size(), terms);
    heap_.collect_variables(terms, after);

    const Heap::Checkpoint unmarked = heap_.checkpoint();
    for (const Term variable : after) heap_.bind(variable, Term());
    const auto is_local = [](Term variable) { return variable.resolved().is_variable(); };
    before.erase(std::remove_if(before.begin(), before.end(), is_local), before.end());
    heap_.rewind(unmarked);
    return heap_.tuple(before);
  }

  Parser& parser_;
  const Tables& tables_;
  const Rules& rules_;
  const Input& input_;
  Cycles cycles_;
  bool is_binary_;
  Heap& heap_;
  Freezer freezer_;
  Forest& forest_;
  Vector<Stretch>* stretches_;

  Knots knots_{forest_};
  Phrases phrases_{tables_, heap_, freezer_};
  Vector<Places> places_of_knots_;
  uint32_t undefined_knots_ = 0;
  bool has_met_cycle_ = false;

  Buffer<Task> tasks_;
  Buffer<Split> splits_;
  Buffer<Child> children_;
  Arena arena_;
  PairMap<NodeId*> other_beginnings_;
  WordMap<NodeId*> plain_facts_;
  PairMap<const Piece*> pieces_;
  PairMap<const Piece*> computed_pieces_;
  Vector<const Block*> constraints_;
  HashTable<uint32_t> constraint_numbers_;
  Vector<const chart::Completion*> completions_;
  Buffer<NodeId> alternatives_;
  Buffer<NodeId> nodes_;
};

}  // namespace

Vector<Parse> build_forest(Parser& parser, const chart::Call& start, Heap& heap, GroundStore& store,
                           Forest& forest, Vector<Stretch>* stretches) {
  ForestBuilder builder(parser, heap, store, forest, stretches);
  // Growing a large forest step by step would copy it, and most links become a node.
  forest.reserve(parser.links() + parser.links() / 8 + 2 * size_t{parser.input().end()});
  Vector<Parse> parses;
  for (Answer* answer = start.answers; answer != nullptr; answer = answer->next) {
    const NodeId node = answer->end == parser.input().end() ? builder.build(*answer) : kNone;
    if (node != kNone) parses.push_back({node, answer->key});
  }
  return parses;
}

}  // namespace packsem
