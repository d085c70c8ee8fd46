#include "scope/description.h"

#include "base/hash_table.h"

namespace packsem {
namespace {

// A label or a hole.
struct Place {
  Term name;
  Term slot;              // the variable that stands for it in the piece around it
  Vector<Term> contents;  // of a label; none for a hole
  Vector<uint32_t> inner;
  bool is_inside = false;

  uint32_t fragment = kNone;  // stays so for the top
  HoleRange holes;            // at or below it
  uint32_t entered = 0;       // the times of a walk from the root of the fragment
  uint32_t left = 0;

  bool is_label() const { return !contents.empty(); }
};

class Assembler {
 public:
  Assembler(const WrittenDescription& description, Heap& heap)
      : description_(description), heap_(heap) {}

  Vector<Fragment> run() {
    for (const auto& piece : description_.pieces) {
      const uint32_t label = place_named(piece.label);
      places_[label].contents.push_back(piece.content);
    }
    const uint32_t labels = size32(places_);
    for (const auto& constraint : description_.constraints) place_named(constraint.upper);
    for (uint32_t label = 0; label < labels; ++label) {
      for (Term& content : places_[label].contents) content = with_slots(content, places_[label]);
    }
    for (uint32_t label = 0; label < labels; ++label) {
      if (!places_[label].is_inside) add_fragment(label);
    }
    for (uint32_t label = 0; label < labels; ++label) {
      if (places_[label].fragment == kNone) raise_cycle_above(label);
    }
    for (const auto& constraint : description_.constraints) add_constraint(constraint);
    return std::move(fragments_);
  }

 private:
  uint32_t place_named(Term name) {
    Budget::tick();
    return numbers_.find_or_insert(name.bits(), [&] {
      Place& place = places_.emplace_back();
      place.name = name;
      place.slot = heap_.variable();
      return size32(places_) - 1;
    });
  }

  Term slot_of(uint32_t number, Place& around) {
    Place& place = places_[number];
    if (std::exchange(place.is_inside, true)) {
      throw MalformedDescription(place.is_label() ? MalformedDescription::kRepeatedLabel
                                                  : MalformedDescription::kRepeatedHole,
                                 place.name);
    }
    around.inner.push_back(number);
    return place.slot;
  }

  // The content with a slot for each name. A compound without names is walked once however it is
  // shared, and one with names is an error the second time.
  Term with_slots(Term content, Place& label) {
    struct Frame {
      Term source;
      uint32_t next;
      size_t names_before;
    };
    Vector<Frame> frames;
    Vector<Term> done;
    const auto enter = [&](Term term) {
      Budget::tick();
      if (const uint32_t* number = numbers_.find(term.bits())) {
        done.push_back(slot_of(*number, label));
      } else if (term.is_compound() && nameless_.find(term.bits()) == nullptr) {
        frames.push_back({term, 0, label.inner.size()});
      } else {
        done.push_back(term);
      }
    };
    for (enter(content); !frames.empty();) {
      const auto [source, next, names_before] = frames.back();
      if (next < source.arity()) {
        ++frames.back().next;
        const bool is_key = next % 2 == 0 && description_.is_dict(source.functor());
        is_key ? done.push_back(source.arg(next)) : enter(source.arg(next));
        continue;
      }
      frames.pop_back();
      const size_t first = done.size() - next;
      const bool has_names = label.inner.size() > names_before;
      const Term copy = has_names ? heap_.compound(source.functor(), &done[first]) : source;
      if (!has_names) nameless_[source.bits()] = true;
      done.resize(first);
      done.push_back(copy);
    }
    return done.back();
  }

  Term conjoined(const Vector<Term>& contents) {
    Term all = contents.back();
    for (size_t i = contents.size() - 1; i-- > 0;)
      all = heap_.compound(description_.conjunction, std::array{contents[i], all}.data());
    return all;
  }

  void add_fragment(uint32_t root) {
    Fragment fragment;
    Vector<uint32_t> pending = {root};
    for (uint32_t time = 0; !pending.empty(); ++time) {
      Budget::tick();
      Place& place = places_[pending.back()];
      if (place.fragment != kNone) {
        place.holes.last = size32(fragment.holes);
        place.left = time;
        pending.pop_back();
        continue;
      }
      place.fragment = size32(fragments_);
      place.holes.first = size32(fragment.holes);
      place.entered = time;
      place.is_label() ? heap_.bind(place.slot, conjoined(place.contents))
                       : fragment.holes.push_back(place.slot);
      pending.insert(pending.end(), place.inner.rbegin(), place.inner.rend());
    }
    fragment.formula = places_[root].slot.resolved();
    fragments_.push_back(std::move(fragment));
  }

  // A label that no root leads to is on a cycle or below one.
  [[noreturn]] void raise_cycle_above(uint32_t label) const {
    Vector<uint32_t> around(places_.size());
    for (uint32_t number = 0; number < places_.size(); ++number) {
      for (const uint32_t inner : places_[number].inner) around[inner] = number;
    }
    for (size_t step = 0; step < places_.size(); ++step) label = around[label];
    throw MalformedDescription(MalformedDescription::kCyclicLabel, places_[label].name);
  }

  void add_constraint(const WrittenDescription::Constraint& constraint) {
    const uint32_t* label = numbers_.find(constraint.label.bits());
    if (label == nullptr || !places_[*label].is_label())
      throw MalformedDescription(MalformedDescription::kMissingLabel, constraint.label);
    const Place& lower = places_[*label];
    const Place& upper = places_[place_named(constraint.upper)];
    const bool holds_anyway =
        upper.fragment == kNone || (upper.fragment == lower.fragment &&
                                    upper.entered <= lower.entered && lower.left <= upper.left);
    if (!holds_anyway)
      fragments_[upper.fragment].dominances.push_back({lower.fragment, upper.holes});
  }

  const WrittenDescription& description_;
  Heap& heap_;
  Vector<Place> places_;  // labels first
  WordMap<uint32_t> numbers_;
  WordMap<bool> nameless_;
  Vector<Fragment> fragments_;
};

}  // namespace

Vector<Fragment> fragments_of(const WrittenDescription& description, Heap& heap) {
  return Assembler(description, heap).run();
}

}  // namespace packsem
