#include "goals/keys.h"

#include <algorithm>

namespace packsem::goals {
namespace {

constexpr uint32_t kMostPaths = 48;
// The global variables count as this argument of a predicate.
constexpr uint32_t kGlobalsArgument = kNone - 1;
// In place of the functor of a step: it leads to an argument, or to an input of this node.
constexpr Cell kToArgument = 0;
Cell to_input_of(const Node& node) { return Term::constant(node.original).bits(); }

bool is_small(Term term) {
  for (uint32_t i = 0; i < term.arity(); ++i) {
    if (term.arg(i).is_compound() || is_hole(term.arg(i))) return false;
  }
  return true;
}

bool has_holes(Term term, Heap& heap) {
  Vector<Term> variables;
  heap.collect_variables(term, variables);
  return std::any_of(variables.begin(), variables.end(), is_hole);
}

}  // namespace

void Keys::begin_call(const State& caller, uint32_t own) {
  caller_ = &caller;
  own_ = own;
  revealed_.clear();
  holds_own_.clear();
}

void Keys::begin_key() {
  met_.clear();
  abstracted_.clear();
  stand_ins_.clear();
  variables_.clear();
  position_ = {0};
  mentions_unread_ = false;
}

uint32_t Keys::new_mask(uint32_t any_depth, PathStep step) {
  masks_.push_back({any_depth == kNone ? size32(masks_) : any_depth, step});
  return size32(masks_) - 1;
}

Keys::PathStep Keys::root(Predicate& predicate, uint32_t index) {
  if (predicate.hints.first_mask == kNone) predicate.hints.first_mask = new_mask(kNone);
  return {predicate.hints.first_mask, index, kToArgument};
}

// The mask that a step leads to, or kNone if it has not been learnt.
uint32_t Keys::follow(PathStep step) const {
  if (step.mask == kNone) return kNone;
  const uint32_t* mask = steps_.find(key_of(step.mask, step));
  const uint32_t any_depth = masks_[step.mask].any_depth;
  if (mask == nullptr && masks_[any_depth].paths >= kMostPaths)
    mask = steps_.find(key_of(any_depth, step));
  return mask == nullptr ? kNone : *mask;
}

// Whether the path to it has taken the same step before.
bool Keys::repeats(PathStep step) const {
  for (PathStep before = masks_[step.mask].step; before.mask != kNone;
       before = masks_[before.mask].step) {
    if (before.functor == step.functor && before.index == step.index) return true;
  }
  return false;
}

bool Keys::reveal(const Abstracted& argument) {
  const PathStep step = argument.step;
  // It was abstracted although its path is known, so it is told for this call alone.
  if (step.mask == kNone || follow(step) != kNone) {
    const bool is_new = !std::exchange(revealed_[argument.actual.bits()], true);
    return is_new && !is_unknown(argument.actual);
  }
  const bool is_root = tag_of(step.functor) != kFunctor;
  const uint32_t any_depth = is_root ? new_mask(kNone) : masks_[step.mask].any_depth;
  // Each path would cost a new start of the tables on all the nodes below.
  if (holds_own(argument.actual) && repeats(step)) masks_[any_depth].paths = kMostPaths;
  if (masks_[any_depth].paths >= kMostPaths) {
    steps_[key_of(any_depth, step)] = any_depth;
  } else {
    ++masks_[any_depth].paths;
    const uint32_t mask = new_mask(any_depth, step);
    steps_[key_of(step.mask, step)] = mask;
  }
  return true;
}

bool Keys::holds_own(Term term) const {
  if (term.tag() != kCompound) return is_own(term);
  const bool* known = holds_own_.find(term.bits());
  return known != nullptr && *known;
}

void Keys::find_own_holes(Term term) {
  const auto is_new = [&](Term part) {
    if (part.tag() != kCompound || holds_own_.find(part.bits()) != nullptr) return false;
    holds_own_[part.bits()] = false;
    return true;
  };
  if (own_ == kNone || !is_new(term)) return;
  for (visits_.assign(1, {term, 0}); !visits_.empty();) {
    Budget::tick();
    const auto [compound, index] = visits_.back();
    if (index == compound.arity()) {
      visits_.pop_back();
    } else if (const Term part = compound.arg(index); is_new(part)) {
      visits_.push_back({part, 0});
    } else {
      if (holds_own(part)) holds_own_[compound.bits()] = true;
      ++visits_.back().next;
    }
  }
}

Term Keys::arguments(Predicate& predicate, Term tuple, bool is_last) {
  const Term result = heap_.compound(tuple.functor());
  for (uint32_t i = 0; i < tuple.arity(); ++i) {
    const Term argument = tuple.arg(i);
    Zone zone = !has_own_holes(argument) ? Zone::kPlain : is_last ? Zone::kLastOwn : Zone::kOwn;
    if (own_ == kNone && is_told_whole(predicate, i, argument)) zone = Zone::kAll;
    set_argument(result, i, tell(argument, root(predicate, i), zone));
  }
  return result;
}

// Tokens are, and their position is noted. But what a rule has pushed back in front of the input
// is often a meaning, which is treated as any other argument.
bool Keys::is_told_whole(const Predicate& predicate, uint32_t index, Term argument) {
  const Tokens::Position position = index == predicate.hints.tokens
                                        ? tokens_.locate(argument)
                                        : Tokens::Position{tokens_.distance_of_rest(argument)};
  if (!position.is_known()) return false;
  position_.distance = std::max(position_.distance, position.distance);
  position_.is_foreign |= position.is_foreign;
  return tokens_.is_open() || position.is_foreign ||
         (argument.tag() == kGround && !argument.arg(0).is_compound());
}

Term Keys::globals(Predicate& predicate, Term term) {
  return term.is_compound() || term.is_variable()
             ? tell(term, root(predicate, kGlobalsArgument), Zone::kPlain)
             : term;
}

Term Keys::parameters(Predicate& predicate) {
  const Child& child = *caller_->children[own_];
  const Term result = heap_.compound(child.arguments.functor());
  for (uint32_t i = 0; i < result.arity(); ++i) {
    const Term given = child.arguments.arg(i);
    const PathStep step{root(predicate, i).mask, i, to_input_of(*child.node)};
    // Even which inputs are free, or the same, differs from caller to caller.
    if (child.node->is_input(i) && follow(step) == kNone) {
      abstracted_.push_back({given, step, {}});
      set_argument(result, i, stand_ins_.emplace_back(new_variable(heap_)));
      continue;
    }
    Zone zone = is_small(given) ? Zone::kAll : Zone::kBeyond;
    // A continuation is given the results of the goals before it. Without holes they are few.
    if (zone == Zone::kBeyond && predicate.is_continuation() && i >= child.node->abstracted &&
        !has_holes(given, heap_))
      zone = Zone::kPlain;
    set_argument(result, i, tell(given, step, zone));
  }
  return result;
}

Term Keys::abstracted_parameters() {
  const Child& child = *caller_->children[own_];
  const Term result = heap_.compound(child.arguments.functor());
  for (uint32_t i = 0; i < result.arity(); ++i) {
    if (child.node->is_input(i)) {
      abstracted_.push_back({child.arguments.arg(i), {}, {}});
      stand_ins_.push_back(result.arg(i));
    } else {
      set_argument(result, i, variables_.emplace_back(child.arguments.arg(i)));
    }
  }
  return result;
}

Term Keys::tell(Term term, PathStep step, Zone zone) {
  const Term result = new_variable(heap_);
  WalkLimit limit(term);
  for (pending_.assign(1, {term, step, zone, result.cell()}); !pending_.empty(); limit.step()) {
    const Pending next = pop(pending_);
    tell_top(next).store_in(next.target);
  }
  return result.resolved();
}

Term Keys::tell_top(const Pending& next) {
  const Term term = next.term;
  if (is_free(term) || is_own(term)) return variable(term);
  if (own_ == kNone) {
    if (const uint32_t length = tokens_.length_of_rest(term); length != kNone) {
      position_.distance = std::max(position_.distance, length);
      return term;
    }
    if (is_unread(term)) {
      assert(term == caller_->unread());
      mentions_unread_ = true;
      return term;
    }
  }
  const uint32_t mask = follow(next.step);
  const bool is_forced = revealed_.find(term.bits()) != nullptr;
  if ((mask == kNone || is_counter(next, mask)) && next.zone != Zone::kAll && !is_forced)
    return abstract(next, {});
  if (term.is_variable()) return abstract(next, abstraction_of(term, next.zone));
  if (next.zone == Zone::kBeyond && !is_small(term) && !is_forced)
    return abstract(next, {kAnyTerm, true});
  if (!term.is_compound() || (next.zone == Zone::kAll && term.is_interned())) return term;
  return tell_compound(next, mask);
}

// From its last argument to its first, since those after the last own hole are beyond.
Term Keys::tell_compound(const Pending& next, uint32_t mask) {
  const Term term = next.term;
  const Term copy = heap_.compound(term.functor());
  Zone zone = next.zone == Zone::kLastOwn ? Zone::kBeyond : next.zone;
  for (uint32_t i = term.arity(); i-- > 0;) {
    if (i > 0 && i % 2 == 0 && host_.is_dict(term.functor())) {
      set_argument(copy, i, term.arg(i));
      continue;
    }
    const bool is_last_own =
        next.zone == Zone::kLastOwn && zone == Zone::kBeyond && holds_own(term.arg(i));
    pending_.push_back({term.arg(i),
                        {mask, i, term.functor().cell()},
                        is_last_own ? Zone::kLastOwn : zone,
                        copy.cell() + 1 + i});
    if (is_last_own) zone = Zone::kOwn;
  }
  return copy;
}

// A walk's counter has many values, and most nodes only hand it on. So it is abstracted unless it
// has the first value that was seen there, and told only to the tables that demand it.
bool Keys::is_counter(const Pending& next, uint32_t mask) {
  if (own_ == kNone || next.step.functor != kToArgument || next.term.tag() != kConstant)
    return false;
  Term& usual = masks_[mask].usual;
  if (usual.is_nothing()) usual = next.term;
  return next.term != usual;
}

// For an unknown of the caller's, at a path that the table is going to inspect.
Abstraction Keys::abstraction_of(Term unknown, Zone zone) {
  return {own_ == kNone ? symbols_.of(unknown, *caller_) : kAnyTerm,
          own_ != kNone && belongs_to_caller(unknown, zone),
          tells_groundness_ && is_ground_in_all_readings(unknown, *caller_)};
}

// The alternative is to have the caller split a hole, or ask its own caller.
bool Keys::belongs_to_caller(Term unknown, Zone zone) const {
  if (is_abstracted(unknown)) {
    return caller_->table->runs_goals_on_node() ? caller_->abstraction_of(unknown).is_callers
                                                : zone == Zone::kBeyond;
  }
  const bool is_walked_past = zone != Zone::kPlain && zone != Zone::kAll;
  return is_walked_past || is_unread(unknown) || !caller_->child_of(unknown).is_shallow(unknown);
}

Term Keys::variable(Term term) {
  return met_.find_or_insert(term.bits(), [&] { return variables_.emplace_back(term); });
}

Term Keys::abstract(const Pending& next, Abstraction abstraction) {
  const auto add = [&] {
    abstracted_.push_back({next.term, next.step, abstraction});
    return stand_ins_.emplace_back(new_variable(heap_));
  };
  return next.term.is_variable() ? met_.find_or_insert(next.term.bits(), add) : add();
}

}  // namespace packsem::goals
