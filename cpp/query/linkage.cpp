#include "query/linkage.h"

#include <numeric>

namespace packsem {

void Partition::reset(uint32_t size) {
  parent_.resize(size);
  std::iota(parent_.begin(), parent_.end(), 0);
}

uint32_t Partition::add() {
  parent_.push_back(size32(parent_));
  return parent_.back();
}

uint32_t Partition::find(uint32_t member) {
  if (member == kNone) return kNone;
  while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
  return member;
}

uint32_t Partition::join(uint32_t a, uint32_t b) {
  if (a == kNone || b == kNone) return std::min(a, b);
  a = find(a);
  b = find(b);
  return parent_[std::max(a, b)] = std::min(a, b);
}

Linkage::Linkage(const Environment& environment, Name top, Heap& heap) : heap_(heap) {
  Partition parameters;
  WordMap<uint32_t> parameter_in_class;
  Vector<uint32_t> classes;
  for (Name name = 0; name <= top; ++name) {
    const Definition& definition = environment.definitions[name];
    parameters.reset(definition.arity());
    for (const Alternative& alternative : definition.alternatives) {
      const Heap::Scope scope(heap_);
      const Unfolded unfolded = alternative.unfold(heap_, definition.arity());
      begin(alternative, unfolded.arguments);
      classes.clear();
      for (const Term value : unfolded.parameters) classes.push_back(link(value));
      parameter_in_class.clear();
      for (uint32_t i = 0; i < definition.arity(); ++i) {
        if (classes[i] == kNone) continue;
        parameters.join(i,
                        parameter_in_class.find_or_insert(class_of(classes[i]), [&] { return i; }));
      }
    }
    representatives_.emplace_back(arena_.allocate<uint32_t>(definition.arity()),
                                  definition.arity());
    for (uint32_t i = 0; i < definition.arity(); ++i)
      representatives_[name][i] = parameters.find(i);
  }
}

void Linkage::begin(const Alternative& alternative, const CallArguments& arguments) {
  variables_.reset(0);
  member_of_.clear();
  for (size_t call = 0; call < alternative.call_count(); ++call) {
    const Span<const uint32_t> representatives = representatives_[alternative.calls[call]];
    Vector<uint32_t>& members = of_arguments_[call];
    members.resize(representatives.size());
    for (size_t i = 0; i < members.size(); ++i) {
      assert(representatives[i] <= i);
      members[i] = representatives[i] == i ? variables_.add() : members[representatives[i]];
      variables_.join(members[i], link(arguments[call][i]));
    }
  }
}

uint32_t Linkage::link(Term term) {
  Budget::tick();
  found_.clear();
  heap_.collect_variables(term, found_);
  uint32_t linked = kNone;
  for (const Term variable : found_) {
    const uint32_t member =
        member_of_.find_or_insert(variable.bits(), [&] { return variables_.add(); });
    linked = variables_.join(linked, member);
  }
  return linked;
}

}  // namespace packsem
