#include "query/shapes.h"

namespace packsem {
namespace {

// Its place among the labels of the description that begins at `start`. Adds it if it is new.
uint32_t place_of(uint32_t label, Shapes::Words& words, size_t start) {
  const uint32_t* first = words.begin() + start + 1;
  const uint32_t* end = words.end();
  const auto place = static_cast<uint32_t>(std::find(first, end, label) - first);
  if (first + place == end) words.push_back(label);
  return place;
}

}  // namespace

// Blocks differ with the sharing of subterms, but ground terms do not. So the key of a shape is
// the term with numbers for its variables.
void Shapes::describe(Term term, Words& words) {
  variables_.clear();
  heap_.collect_variables(term, variables_);
  for (const Term variable : variables_) heap_.bind(variable, Term::label(next_label++));

  const Heap::Scope scope(heap_);
  const Block block = copy_block(freezer_.freeze({term}), heap_.arena());
  uses_ = freezer_.label_uses();
  Cell* numbered = heap_.instantiate(block);
  const size_t start = words.size();
  words.push_back(0);
  for (Freezer::LabelUse& use : uses_) {
    Budget::tick(1 + (words.size() - start) / 16);
    use.label = place_of(use.label, words, start);
    heap_.tuple({Term(), Term::constant(use.label)}).store_in(numbered + use.cell);
  }
  const Term key = (uses_.empty() ? block : freezer_.freeze({Term::at(numbered)})).root(0);
  if (!key.is_interned()) throw CyclicTerm();
  words[start] = shape_of_key_.find_or_insert(key.bits(), [&] {
    const auto variables = static_cast<uint32_t>(words.size() - start - 1);
    shapes_.push_back({copy_block(block, arena_), arena_.copy(uses_), variables});
    return size32(shapes_) - 1;
  });
}

void Shapes::describe(uint32_t shape, Span<const Term> values, Words& words) {
  const size_t start = words.size();
  const auto describe_anew = [&] {
    words.shrink_to(start);
    describe(instantiate(shape, values), words);
  };
  words.push_back(shape);
  instance_.clear();
  instance_.push_back(shape);
  for (Term value : values) {
    value = value.resolved();
    if (value.is_variable()) {
      heap_.bind(value, Term::label(next_label++));
      value = value.resolved();
    }
    if (value.tag() == kCompound) return describe_anew();
    if (value.tag() == kLabel)
      value = Term::label(place_of(static_cast<uint32_t>(value.value()), words, start));
    instance_.push_back(value.bits());
  }
  const bool only_renames = words.size() - start == instance_.size();
  if (only_renames) return;
  const uint32_t instance = instances_.number_of(instance_);
  if (instance == shape_of_instance_.size()) {
    describe_anew();
    shape_of_instance_.push_back(words[start]);
  }
  words[start] = shape_of_instance_[instance];
}

Term Shapes::instantiate(uint32_t shape, Span<const Term> values) {
  Cell* cells = heap_.instantiate(shapes_[shape].block);
  for (const Freezer::LabelUse use : shapes_[shape].uses)
    values[use.label].resolved().store_in(cells + use.cell);
  return Term::at(cells);
}

}  // namespace packsem
