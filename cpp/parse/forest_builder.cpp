#include "parse/forest_builder.h"

#include <algorithm>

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
        rules_(parser.tables().rules),
        input_(parser.input()),
        heap_(heap),
        freezer_(heap, store),
        forest_(forest),
        stretches_(stretches) {}

  NodeId build(Answer& top) {
    if (top.node == kNone) open({&top.node, &top, nullptr});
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
      if (*child.node == kOpen)
        throw EndlessAmbiguity(call_of(child).nonterminal, stretch_of(child));
      open(child);
    }
    return top.node;
  }

 private:
  static constexpr NodeId kOpen = kNone - 1;

  // The first steps of a rule, up to an item that can be reached in several ways.
  struct Beginning {
    const Item* item;
    uint32_t rule;
    uint32_t steps;
    NodeId node;
  };
  // An answer or a beginning, unless its node is there already.
  struct Child {
    NodeId* node;
    Answer* answer;
    const Beginning* beginning;
  };
  // One AND-node: the steps of a rule from `from` up to `to`. Its children are listed last first.
  struct Split {
    uint32_t rule;
    uint32_t from;
    uint32_t to;
    uint32_t end_of_children;
  };
  struct Task {
    Child made;
    uint32_t first_split;
    uint32_t first_child;
    uint32_t next_child;
  };

  static const chart::Call& call_of(const Child& child) {
    return *(child.answer != nullptr ? child.answer->call : child.beginning->item->call);
  }

  Stretch stretch_of(const Child& child) const {
    const Place end = child.answer != nullptr ? child.answer->end : child.beginning->item->place;
    return {input_[call_of(child).origin].index, input_[end].index};
  }

  void open(const Child& child) {
    *child.node = kOpen;
    tasks_.push_back({child, size32(splits_), size32(children_), size32(children_)});
    if (child.beginning != nullptr) {
      return add_splits(child.beginning->item, child.beginning->rule, child.beginning->steps);
    }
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
      add_splits(one->item, one->rule, size32(rules_.rules[one->rule].steps));
    }
  }

  // Goes back from an item over tokens and goals, and makes a split of each way into the next item.
  void add_splits(const Item* item, uint32_t rule, uint32_t to) {
    const Span<Step> steps = rules_.rules[rule].steps;
    const Item* fork = item;
    uint32_t fork_step = to;
    while (fork_step > 0 && fork->links->next == nullptr && !is_daughter(steps[fork_step - 1])) {
      fork = fork->links->previous;
      --fork_step;
    }
    const Link* way = fork->links;
    do {
      Budget::tick();
      uint32_t step = to;
      for (const Item* at = item; step > 0; --step) {
        if (step != fork_step && at->links->next != nullptr) {
          add_beginning(at, rule, step);
          break;
        }
        const Link& link = step == fork_step ? *way : *at->links;
        add_child(link, steps[step - 1]);
        at = link.previous;
      }
      splits_.push_back({rule, step, to, size32(children_)});
    } while (way != nullptr && (way = way->next) != nullptr);
  }

  bool is_daughter(const Step& step) const {
    return step.kind == Step::kNonterminal && !rules_.nonterminals[step.symbol].is_silent;
  }

  void add_beginning(const Item* item, uint32_t rule, uint32_t steps) {
    Beginning* beginning =
        beginnings_.find_or_insert({reinterpret_cast<uintptr_t>(item), rule}, [&] {
          return arena_.make(Beginning{item, rule, steps, kNone});
        });
    children_.push_back({&beginning->node, nullptr, beginning});
  }

  void add_child(const Link& link, const Step& step) {
    if (step.kind == Step::kNonterminal) {
      children_.push_back({&link.answer->node, link.answer, nullptr});
    } else if (step.root != 0) {
      add_fact(link, step);
    }
  }

  void add_fact(const Link& link, const Step& step) {
    NodeId* node = nullptr;
    if (link.fact != nullptr) {
      node = &link.fact->node;
      if (*node == kNone)
        *node = forest_.add_fact(forest_.keep(*link.fact->terms), {}, link.fact->weight);
    } else {
      // A token, or for a postponed goal a variable.
      const Cell cell =
          step.kind == Step::kTerminal ? input_[link.previous->place].token.bits() : 0;
      node = plain_facts_.find_or_insert(cell, [&] {
        return arena_.make(forest_.add_fact(forest_.keep({&cell, 1, 1}), {}, 0));
      });
    }
    children_.push_back({node, nullptr, nullptr});
  }

  void close(const Task& task) {
    alternatives_.clear();
    uint32_t first_child = task.first_child;
    const bool is_silent = rules_.nonterminals[call_of(task.made).nonterminal].is_silent;
    for (size_t index = task.first_split; index < splits_.size(); ++index) {
      const Split& split = splits_[index];
      nodes_.clear();
      nodes_.make_room(split.end_of_children - first_child);
      for (uint32_t child = split.end_of_children; child-- > first_child;)
        nodes_.add(*children_[child].node);
      first_child = split.end_of_children;
      const Block* constraint = constraint_of(split);
      alternatives_.push_back(is_silent ? forest_.add_fact(constraint, nodes_, 0)
                                        : forest_.add_and(constraint, nodes_));
    }
    *task.made.node = forest_.add_alternatives(alternatives_);
    if (stretches_ != nullptr) stretches_->resize(forest_.size(), stretch_of(task.made));
    splits_.shrink_to(task.first_split);
    children_.shrink_to(task.first_child);
  }

  const Block* constraint_of(const Split& split) {
    const Rule& rule = rules_.rules[split.rule];
    if (split.from == 0 && split.to == rule.steps.size()) return &rule.terms;
    return partial_constraints_.find_or_insert(
        {split.rule, uint64_t{split.from} << 32U | split.to}, [&] {
          const Heap::Scope scope(heap_);
          const Cell* cells = heap_.instantiate(rule.terms);
          Vector<Term> roots = {split.to == rule.steps.size()
                                    ? Term::at(cells)
                                    : shared_across(rule, cells, split.to)};
          if (split.from > 0) roots.push_back(shared_across(rule, cells, split.from));
          append_terms(rule, cells, split.from, split.to, roots);
          return forest_.keep(freezer_.freeze(roots));
        });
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
  const Rules& rules_;
  const Input& input_;
  Heap& heap_;
  Freezer freezer_;
  Forest& forest_;
  Vector<Stretch>* stretches_;

  Buffer<Task> tasks_;
  Buffer<Split> splits_;
  Buffer<Child> children_;
  Arena arena_;
  PairMap<Beginning*> beginnings_;
  WordMap<NodeId*> plain_facts_;
  PairMap<const Block*> partial_constraints_;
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
    if (answer->end == parser.input().end())
      parses.push_back({builder.build(*answer), answer->key});
  }
  return parses;
}

}  // namespace packsem
