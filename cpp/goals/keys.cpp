#include "goals/keys.h"

#include <algorithm>

namespace packsem::goals {
namespace {

constexpr uint32_t kMostPaths = 48;
// Their place among the arguments of a predicate.
constexpr uint32_t kGlobalsArgument = kNone - 1;
// In place of the functor of a step: it leads to an argument, or to the input of this node.
constexpr Cell kArgument = 0;
Cell input_of(const Node& node) { return Term::constant(node.original).bits(); }

std::pair<uint64_t, uint64_t> key_of(uint32_t mask, Keys::Step step) {
  return {uint64_t{mask} << 32U | step.index, step.functor};
}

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

bool is_ground_anyway(Term unknown, Span<const Slot* const> slots, Span<const uint64_t> secrets) {
  constexpr size_t kMostParts = 1000;
  Vector<Term> parts = {unknown};
  for (size_t next = 0; next < parts.size(); ++next) {
    const Term part = parts[next];
    if (is_free(part) || next == kMostParts) return false;
    if (is_secret(part) && (secrets[number_of(part)] & kGroundSecret) == 0) return false;
    for (uint32_t i = 0; part.tag() == kCompound && i < part.arity(); ++i)
      parts.push_back(part.arg(i));
    if (!is_hole(part)) continue;
    const Slot& slot = *slots[number_of(part)];
    if (!slot.node->is_closed) return false;
    for (uint32_t i = 0; i < slot.arguments.arity(); ++i) {
      if (slot.node->roles[i] == Role::kInput) parts.push_back(slot.arguments.arg(i));
    }
  }
  return true;
}

SymbolSetId Keys::symbols_of(Term unknown, Span<const Slot* const> slots,
                             Span<const uint64_t> secrets) {
  if (is_secret(unknown)) return static_cast<SymbolSetId>(secrets[number_of(unknown)] >> 32U);
  const Slot& slot = *slots[number_of(unknown)];
  return top_symbols_.of(*slot.node, slot.index_of(unknown));
}

void Keys::begin_call(Span<const Slot* const> slots, uint32_t own, Span<const uint64_t> secrets,
                      bool hands_back) {
  slots_ = slots;
  own_ = own;
  callers_secrets_ = secrets;
  caller_hands_back_ = hands_back;
  revealed_.clear();
  holds_own_.clear();
}

void Keys::begin_key() {
  met_.clear();
  secrets_.clear();
  stand_ins_.clear();
  variables_.clear();
  tokens_left_ = 0;
}

uint32_t Keys::new_mask(uint32_t any_depth, Step step) {
  masks_.push_back({any_depth == kNone ? size32(masks_) : any_depth, step});
  return size32(masks_) - 1;
}

Keys::Step Keys::root(Predicate& predicate, uint32_t index) {
  if (predicate.first_mask == kNone) predicate.first_mask = new_mask(kNone);
  return {predicate.first_mask, index, kArgument};
}

uint32_t Keys::follow(Step step) const {
  if (step.mask == kNone) return kNone;
  const uint32_t* mask = steps_.find(key_of(step.mask, step));
  const uint32_t any_depth = masks_[step.mask].any_depth;
  if (mask == nullptr && masks_[any_depth].paths >= kMostPaths)
    mask = steps_.find(key_of(any_depth, step));
  return mask == nullptr ? kNone : *mask;
}

// Whether the path to it has taken the same step before.
bool Keys::repeats(Step step) const {
  for (Step before = masks_[step.mask].step; before.mask != kNone;
       before = masks_[before.mask].step) {
    if (before.functor == step.functor && before.index == step.index) return true;
  }
  return false;
}

bool Keys::reveal(const Secret& secret) {
  const Step step = secret.step;
  if (step.mask == kNone || follow(step) != kNone) {
    const bool is_new = !std::exchange(revealed_[secret.actual.bits()], true);
    return is_new && !is_unknown(secret.actual);
  }
  const bool is_root = tag_of(step.functor) != kFunctor;
  const uint32_t any_depth = is_root ? new_mask(kNone) : masks_[step.mask].any_depth;
  // Each path would cost a new start of all the nodes below.
  if (holds_own(secret.actual) && repeats(step)) masks_[any_depth].paths = kMostPaths;
  if (masks_[any_depth].paths >= kMostPaths) {
    steps_[key_of(any_depth, step)] = any_depth;
  } else {
    ++masks_[any_depth].paths;
    const uint32_t mask = new_mask(any_depth, step);
    steps_[key_of(step.mask, step)] = mask;
  }
  return true;
}

bool Keys::is_looked_at(const Predicate& predicate, uint32_t argument) const {
  return follow({predicate.first_mask, argument, kArgument}) != kNone;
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
  for (walk_.assign(1, {term, 0}); !walk_.empty();) {
    Budget::tick();
    const auto [compound, index] = walk_.back();
    if (index == compound.arity()) {
      walk_.pop_back();
    } else if (const Term part = compound.arg(index); is_new(part)) {
      walk_.emplace_back(part, 0);
    } else {
      if (holds_own(part)) holds_own_[compound.bits()] = true;
      ++walk_.back().second;
    }
  }
}

Term Keys::arguments(Predicate& predicate, Term tuple, bool is_last) {
  const Term result = heap_.compound(tuple.functor());
  for (uint32_t i = 0; i < tuple.arity(); ++i) {
    const Term argument = tuple.arg(i);
    Zone zone = !has_own_holes(argument) ? Zone::kPlain : is_last ? Zone::kLastOwn : Zone::kOwn;
    if (i == predicate.tokens && own_ == kNone) {
      const uint32_t length = sentence_.measure(argument).length;
      if (length != kNone) tokens_left_ = std::max(tokens_left_, length);
      if (length != kNone && sentence_.is_open()) zone = Zone::kAll;
    }
    cut(argument, root(predicate, i), zone).store_in(result.cell() + 1 + i);
  }
  return result;
}

Term Keys::globals(Predicate& predicate, Term term) {
  return term.is_compound() || term.is_variable()
             ? cut(term, root(predicate, kGlobalsArgument), Zone::kPlain)
             : term;
}

Term Keys::parameters(Predicate& predicate) {
  const Term given = slots_[own_]->arguments;
  const Term result = heap_.compound(given.functor());
  const Node& node = *slots_[own_]->node;
  for (uint32_t i = 0; i < given.arity(); ++i) {
    const Step step{root(predicate, i).mask, i, input_of(node)};
    Term told;
    // Even which inputs are free, or the same, differs from caller to caller.
    if (node.roles[i] == Role::kInput && follow(step) == kNone) {
      secrets_.push_back({given.arg(i), step, 0});
      told = stand_ins_.emplace_back(new_variable(heap_));
    } else {
      // A remainder is given the results of the goals before it. Without holes they are few.
      const bool is_known = predicate.operation == Operation::kRemainder && i >= node.secrets &&
                            !has_holes(given.arg(i), heap_);
      const Zone zone = is_known ? Zone::kPlain : Zone::kBeyond;
      told = cut(given.arg(i), step, is_small(given.arg(i)) ? Zone::kAll : zone);
    }
    told.store_in(result.cell() + 1 + i);
  }
  return result;
}

Term Keys::secret_parameters() {
  const Slot& slot = *slots_[own_];
  const Term result = heap_.compound(slot.arguments.functor());
  for (uint32_t i = 0; i < result.arity(); ++i) {
    if (slot.node->roles[i] == Role::kInput) {
      secrets_.push_back({slot.arguments.arg(i), {}, 0});
      stand_ins_.push_back(result.arg(i));
    } else {
      variables_.push_back(slot.arguments.arg(i));
      variables_.back().store_in(result.cell() + 1 + i);
    }
  }
  return result;
}

Term Keys::cut(Term term, Step step, Zone zone) {
  const Term result = new_variable(heap_);
  Fuel fuel(term);
  for (pending_.assign(1, {term, step, zone, result.cell()}); !pending_.empty(); fuel.burn()) {
    const Pending next = pop(pending_);
    cut_top(next).store_in(next.target);
  }
  return result.resolved();
}

// In an argument that a goal walks along, what comes after the last of the own holes is beyond.
Term Keys::cut_top(const Pending& next) {
  const Term term = next.term;
  if (is_free(term) || is_own(term)) return variable(term);
  if (const uint32_t left = sentence_.length_of_rest(term); left != kNone && own_ == kNone) {
    tokens_left_ = std::max(tokens_left_, left);
    return term;
  }
  const uint32_t mask = follow(next.step);
  const bool is_forced = revealed_.find(term.bits()) != nullptr;
  if ((mask == kNone || is_counter(next, mask)) && next.zone != Zone::kAll && !is_forced)
    return hide(next, 0);
  if (term.is_variable()) {
    uint64_t flags = 0;
    if (own_ != kNone && belongs_to_caller(term, next.zone)) flags |= kBoundary;
    if (tells_groundness_ && is_ground_anyway(term, slots_, callers_secrets_))
      flags |= kGroundSecret;
    if (own_ == kNone) flags |= uint64_t{symbols_of(term, slots_, callers_secrets_)} << 32U;
    return hide(next, flags);
  }
  if (next.zone == Zone::kBeyond && !is_small(term) && !is_forced) return hide(next, kBoundary);
  if (!term.is_compound() || (next.zone == Zone::kAll && term.is_interned())) return term;
  const Term copy = heap_.compound(term.functor());
  Zone zone = next.zone == Zone::kLastOwn ? Zone::kBeyond : next.zone;
  for (uint32_t i = term.arity(); i-- > 0;) {
    if (i > 0 && i % 2 == 0 && host_.is_dict(term.functor())) {
      term.arg(i).store_in(copy.cell() + 1 + i);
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

// A counter has many values, and most nodes leave it alone.
bool Keys::is_counter(const Pending& next, uint32_t mask) {
  if (own_ == kNone || next.step.functor != kArgument || next.term.tag() != kConstant) return false;
  Term& usual = masks_[mask].usual;
  if (usual.is_nothing()) usual = next.term;
  return next.term != usual;
}

// The alternative is to have the caller split a hole, or ask its own caller.
bool Keys::belongs_to_caller(Term unknown, Zone zone) const {
  if (is_secret(unknown))
    return caller_hands_back_ ? (callers_secrets_[number_of(unknown)] & kBoundary) != 0
                              : zone == Zone::kBeyond;
  const bool is_walked_past = zone != Zone::kPlain && zone != Zone::kAll;
  return is_walked_past || !slots_[number_of(unknown)]->is_shallow(unknown);
}

Term Keys::variable(Term term) {
  return met_.find_or_insert(term.bits(), [&] { return variables_.emplace_back(term); });
}

Term Keys::hide(const Pending& next, uint64_t flags) {
  const auto add = [&] {
    secrets_.push_back({next.term, next.step, flags});
    return stand_ins_.emplace_back(new_variable(heap_));
  };
  return next.term.is_variable() ? met_.find_or_insert(next.term.bits(), add) : add();
}

}  // namespace packsem::goals
