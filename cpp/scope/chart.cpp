#include "scope/chart.h"

#include <numeric>

#include "scope/fragment_sets.h"
#include "term/freezer.h"

namespace packsem {
namespace {

// Takes a free fragment off a set, and finds the connected parts that are left.
class Splitter {
 public:
  struct Part {
    // Its fragments less their holes. What fills a hole has one fragment more than holes.
    int64_t surplus;
    HoleRange allowed;
  };

  explicit Splitter(Span<const Fragment> fragments) : fragments_(fragments) {
    for (uint32_t upper = 0; upper < fragments.size(); ++upper) {
      surplus_.push_back(1 - static_cast<int64_t>(fragments[upper].holes.size()));
      for (const Fragment::Dominance& dominance : fragments[upper].dominances) {
        add(uppers_[dominance.lower], upper);
        add(neighbours_[dominance.lower], upper);
        add(neighbours_[upper], dominance.lower);
      }
    }
  }

  // False if `root` is not free in the set: something there has to be above it, or one part would
  // have to be under two of its holes.
  bool split(FragmentSet set, uint32_t root) {
    if (overlap(uppers_[root], set)) return false;
    const FragmentSet rest = scratch_[0];
    std::copy(set.begin(), set.end(), rest.begin());
    flip(rest, root);
    parts_.clear();
    members_.reset(0);
    for (uint32_t seed = next_in(rest); seed != kNone; seed = next_in(rest, seed)) {
      const FragmentSet members = members_.add_empty();
      Part part{move_connected(seed, rest, members), {0, size32(fragments_[root].holes)}};
      for (const auto& [lower, holes] : fragments_[root].dominances) {
        if (!has(members, lower)) continue;
        part.allowed = {std::max(part.allowed.first, holes.first),
                        std::min(part.allowed.last, holes.last)};
        if (part.allowed.first >= part.allowed.last) return false;
      }
      parts_.push_back(part);
    }
    return true;
  }

  Span<const Part> parts() const { return parts_; }
  FragmentSet members(size_t part) const { return members_[part]; }
  int64_t whole_surplus() const {
    return std::accumulate(surplus_.begin(), surplus_.end(), int64_t{0});
  }

 private:
  // Returns the surplus of what it has moved.
  int64_t move_connected(uint32_t seed, FragmentSet from, FragmentSet to) {
    const FragmentSet frontier = scratch_[1];
    int64_t surplus = 0;
    size_t moved = 0;
    flip(from, seed);
    flip(frontier, seed);
    for (uint32_t next = seed; next != kNone; next = next_in(frontier), ++moved) {
      flip(frontier, next);
      flip(to, next);
      surplus += surplus_[next];
      const FragmentSet neighbours = neighbours_[next];
      for (size_t word = 0; word < from.size(); ++word) {
        frontier[word] |= neighbours[word] & from[word];
        from[word] &= ~neighbours[word];
      }
    }
    Budget::tick(moved * from.size());
    return surplus;
  }

  Span<const Fragment> fragments_;
  Vector<int64_t> surplus_;
  FragmentSets uppers_{fragments_.size(), fragments_.size()};
  FragmentSets neighbours_{fragments_.size(), fragments_.size()};
  FragmentSets scratch_{fragments_.size(), 2};
  FragmentSets members_{fragments_.size(), 0};
  Vector<Part> parts_;
};

class Chart {
 public:
  explicit Chart(Span<const Fragment> fragments) : fragments_(fragments) {
    fillers_.reset(1);
    for (uint32_t fragment = 0; fragment < fragments.size(); ++fragment) add(fillers_[0], fragment);
    number_of(fillers_[0]);
    const bool may_have_reading = splitter_.whole_surplus() == 1 && can_be_taken_apart();
    for (uint32_t set = 0; set < sets_.size(); ++set) {
      if (may_have_reading) add_splits(set);
      split_ends_.push_back(size32(splits_));
    }
  }

  // `rules` has the constraint for each fragment.
  void add_nodes(Span<const Block* const> rules, Forest& forest) const {
    const Vector<uint32_t> order = smallest_first();
    Vector<bool> is_solvable(order.size());
    const auto for_each_good_split = [&](uint32_t set, const auto& visit) {
      for (uint32_t at = set == 0 ? 0 : split_ends_[set - 1]; at < split_ends_[set];) {
        Budget::tick();
        const uint32_t root = splits_[at++];
        const Span<const uint32_t> fillers(splits_.data() + at, fragments_[root].holes.size());
        at += size32(fillers);
        if (std::all_of(fillers.begin(), fillers.end(), [&](uint32_t s) { return is_solvable[s]; }))
          visit(root, fillers);
      }
    };
    for (const uint32_t set : order)
      for_each_good_split(set,
                          [&](uint32_t /*root*/, auto /*fillers*/) { is_solvable[set] = true; });

    Vector<bool> is_used(order.size());
    is_used[0] = is_solvable[0];
    for (auto set = order.rbegin(); set != order.rend(); ++set) {
      if (!is_used[*set]) continue;
      for_each_good_split(*set, [&](uint32_t /*root*/, Span<const uint32_t> fillers) {
        for (const uint32_t filler : fillers) is_used[filler] = true;
      });
    }

    Vector<NodeId> node_of(order.size());
    Vector<NodeId> alternatives;
    Vector<NodeId> children;
    for (const uint32_t set : order) {
      if (!is_used[set]) continue;
      alternatives.clear();
      for_each_good_split(set, [&](uint32_t root, Span<const uint32_t> fillers) {
        children.clear();
        for (const uint32_t filler : fillers) children.push_back(node_of[filler]);
        alternatives.push_back(forest.add_and(rules[root], children));
      });
      node_of[set] = forest.add_alternatives(alternatives);
    }
  }

 private:
  // If there is a reading, every set has a free fragment. So taking off any one at a time finds a
  // contradiction in polynomial time (Bodirsky, Duchier, Niehren and Miele 2004).
  bool can_be_taken_apart() {
    FragmentSets pending(fragments_.size(), 1);
    add_all(pending[0], sets_[0]);
    for (uint32_t set = 0; set < pending.size(); ++set) {
      uint32_t root = next_in(pending[set]);
      while (root != kNone && !splitter_.split(pending[set], root))
        root = next_in(pending[set], root + 1);
      if (root == kNone) return false;
      for (size_t part = 0; part < splitter_.parts().size(); ++part)
        add_all(pending.add_empty(), splitter_.members(part));
    }
    return true;
  }

  void add_splits(uint32_t set) {
    for (uint32_t root = next_in(sets_[set]); root != kNone; root = next_in(sets_[set], root + 1)) {
      if (!splitter_.split(sets_[set], root)) continue;
      const Span<const Splitter::Part> parts = splitter_.parts();
      const size_t holes = fragments_[root].holes.size();
      if (holes == 0 && !parts.empty()) continue;
      hole_of_.clear();
      surplus_in_.assign(holes, 0);
      for (const Splitter::Part& part : parts) {
        hole_of_.push_back(part.allowed.first);
        surplus_in_[part.allowed.first] += part.surplus;
      }
      do {
        if (std::all_of(surplus_in_.begin(), surplus_in_.end(), [](int64_t n) { return n == 1; }))
          add_split(root);
      } while (deal_again(parts));
    }
  }

  // Turns the holes of the parts like the wheels of an odometer.
  bool deal_again(Span<const Splitter::Part> parts) {
    Budget::tick(parts.size());
    for (size_t i = 0; i < parts.size(); ++i) {
      uint32_t& hole = hole_of_[i];
      surplus_in_[hole] -= parts[i].surplus;
      const bool has_next = ++hole < parts[i].allowed.last;
      if (!has_next) hole = parts[i].allowed.first;
      surplus_in_[hole] += parts[i].surplus;
      if (has_next) return true;
    }
    return false;
  }

  void add_split(uint32_t root) {
    fillers_.reset(surplus_in_.size());
    for (size_t part = 0; part < hole_of_.size(); ++part)
      add_all(fillers_[hole_of_[part]], splitter_.members(part));
    splits_.push_back(root);
    for (uint32_t hole = 0; hole < fillers_.size(); ++hole)
      splits_.push_back(number_of(fillers_[hole]));
  }

  uint32_t number_of(FragmentSet set) {
    return numbers_.find_or_insert(
        mix(hash_words(set.data(), set.size()), uint64_t{0}),
        [&](uint32_t known) { return std::equal(set.begin(), set.end(), sets_[known].begin()); },
        [&] {
          add_all(sets_.add_empty(), set);
          return sets_.size() - 1;
        });
  }

  Vector<uint32_t> smallest_first() const {
    Vector<uint32_t> start(fragments_.size() + 2);
    for (uint32_t set = 0; set < sets_.size(); ++set) ++start[size_of(sets_[set]) + 1];
    std::partial_sum(start.begin(), start.end(), start.begin());
    Vector<uint32_t> order(sets_.size());
    for (uint32_t set = 0; set < sets_.size(); ++set) order[start[size_of(sets_[set])]++] = set;
    return order;
  }

  Span<const Fragment> fragments_;
  Splitter splitter_{fragments_};
  FragmentSets sets_{fragments_.size(), 0};  // the first has all fragments
  HashTable<uint32_t> numbers_;
  // A split is its root, and then the number of a set for each hole.
  Vector<uint32_t> splits_;
  Vector<uint32_t> split_ends_;

  Vector<uint32_t> hole_of_;
  Vector<int64_t> surplus_in_;
  FragmentSets fillers_{fragments_.size(), 0};
};

}  // namespace

Forest pluggings(Span<const Fragment> fragments, Term shared, Heap& heap, GroundStore& store) {
  Forest forest;
  Freezer freezer(heap, store);
  Vector<const Block*> rules;
  Vector<Term> roots;
  const auto with_shared = [&](Term term) {
    return shared.is_nothing() ? term : heap.tuple({term, shared});
  };
  for (const Fragment& fragment : fragments) {
    roots.assign(1, with_shared(fragment.formula));
    for (const Term hole : fragment.holes) roots.push_back(with_shared(hole));
    rules.push_back(forest.keep(freezer.freeze(roots)));
  }
  Chart(fragments).add_nodes(rules, forest);
  return forest;
}

}  // namespace packsem
