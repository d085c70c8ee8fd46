#include "flat/splicer.h"

#include <algorithm>

namespace packsem {
namespace {

constexpr size_t kLongPlan = 4 * size_t{SkeletonMaker::kLongHead};

bool is_marker(Cell symbol) {
  return tag_of(symbol) == kFunctor && body_marked_by(symbol) < kManyBodies;
}

void replace_occurrences(Cell* body, Skeleton::Link link, Cell constant) {
  for (uint32_t at = link.last; at != link.first;)
    at -= distance_in(std::exchange(body[at], constant));
  body[link.first] = constant;
}

}  // namespace

inline bool Splicer::is_for_parts(const Plan& plan) const {
  return std::equal(parts_.begin(), parts_.end(), plan.blocks.begin(), plan.blocks.end(),
                    [](const Part& part, const Block* block) { return part.block == block; });
}

bool Splicer::splice() {
  if (plan_ == nullptr || !is_for_parts(*plan_)) {
    uint64_t hash = 0;
    for (const Part& part : parts_) hash = mix(hash, part.block);
    plan_ = plans_.find_or_insert(
        hash, [&](const Plan* known) { return is_for_parts(*known); }, [&] { return make_plan(); });
  }
  if (plan_->steps.empty()) return false;

  size_t room = plan_->steps.size();
  for (const Part& part : parts_)
    room += part.skeleton == nullptr ? 0 : part.skeleton->symbols.size();
  Budget::tick(4 + room / 64);
  symbols_.clear();
  symbols_.make_room(room);
  Cell* const symbols = symbols_.data();
  Occurrences* const variables = variables_.data();
  std::fill_n(variables, plan_->variables, Occurrences{kNone, kNone});
  const auto occurs = [&](uint32_t number, uint32_t first, uint32_t last) {
    Occurrences& variable = variables[number];
    symbols[first] = occurrence(first, variable.last);
    variable = {std::min(variable.first, first), last};
  };

  uint32_t position = 0;
  for (const Step* step = plan_->steps.begin(); step != plan_->steps.end(); ++step) {
    if (step->body == kNone) {
      symbols[position] = step->symbol;
      if (is_variable(step->symbol)) occurs(step->variable_or_part, position, position);
      ++position;
      continue;
    }
    const Skeleton& skeleton = *parts_[step->variable_or_part].skeleton;
    const Skeleton::Body& body = skeleton.bodies[step->body];
    position_of_body_[body_marked_by(step->symbol)] = position;
    std::copy(&skeleton.symbols[body.begin], &skeleton.symbols[body.end], symbols + position);
    const Skeleton::Link* link = skeleton.links.data() + body.first_link;
    for (uint32_t links = arity_of(step->symbol) - 1; links > 0; --links, ++link) {
      if (is_variable((++step)->symbol)) {
        occurs(step->variable_or_part, position + link->first, position + link->last);
      } else {
        replace_occurrences(symbols + position, *link, step->symbol);
      }
    }
    position += body.end - body.begin;
  }
  assert(skip_subterms({symbols, position}, 0, 1) == position && "the symbols are one term");
  symbols_.extend(position);
  return true;
}

bool Splicer::find_arguments(uint32_t part, Buffer<Row>& rows) const {
  const Numbers& numbers = plan_->numbers[part];
  const Vector<Skeleton::Arguments>& all = parts_[part].skeleton->arguments;
  rows.clear();
  rows.make_room(all.size());
  for (const auto& [first, count, body, offset] : all) {
    if (body != kNone) {
      rows.add({position_of_body_[numbers.of_first_body + body] + offset, count, {}});
      continue;
    }
    const Term value = first.is_interned() ? first : numbers.of_variables[offset];
    if (value.is_nothing()) return false;
    rows.add(value.is_interned() ? Row{0, 0, value} : Row{variables_[value.value()].first, 1, {}});
  }
  return true;
}

const Splicer::Plan* Splicer::make_plan() {
  const Heap::Scope scope(heap_);
  Plan& plan = *arena_.make(Plan());
  plan.blocks = {arena_.allocate<const Block*>(parts()), parts()};
  plan.numbers = {arena_.allocate<Numbers>(parts()), parts()};
  for (uint32_t part = 0; part < parts(); ++part) plan.blocks[part] = parts_[part].block;
  Vector<Vector<Term>> variables(parts());
  Buffer<Cell> head;
  if (!unify_parts(plan, variables, head) || !write_steps(plan, head)) return &plan;
  for (uint32_t part = 0; part < parts(); ++part) {
    const Span<Term> numbers = arena_.copy(variables[part]);
    for (Term& term : numbers) {
      term = term.resolved();
      if (term.tag() != kLabel && !term.is_interned()) term = Term();
    }
    plan.numbers[part].of_variables = numbers;
  }
  variables_.make_room(plan.variables);
  position_of_body_.make_room(plan.bodies);
  return &plan;
}

// Each body gets a marker of its own, so that it unifies with nothing but a variable.
bool Splicer::unify_parts(Plan& plan, Vector<Vector<Term>>& variables, Buffer<Cell>& head) {
  const Term mother = heap_.variable();
  Vector<Term> daughters(1, mother);
  for (uint32_t part = 0; part < parts(); ++part) {
    const auto [block, skeleton] = parts_[part];
    const Term daughter = pop(daughters);
    const Cell* cells = nullptr;
    plan.numbers[part].of_first_body = plan.bodies;
    if (skeleton == nullptr) {
      cells = heap_.instantiate(*block);
      for (uint32_t root = block->roots; root-- > 1;) daughters.push_back(Term::at(cells + root));
    } else {
      Vector<Cell> symbols(block->cells, block->cells + block->size);
      for (Cell& symbol : symbols) {
        if (is_marker(symbol))
          symbol = Functor(kFirstMarker + plan.bodies++, arity_of(symbol)).cell();
      }
      const Unflattened term(symbols);
      cells = heap_.instantiate({term.cells.data(), size32(term.cells), 1});
      for (const uint32_t cell : term.cell_of_variable)
        variables[part].push_back(Term::at(cells + cell));
    }
    if (!heap_.unify(Term::at(cells), daughter)) return false;
  }
  return flatten(heap_, mother, kLongPlan, head);
}

bool Splicer::write_steps(Plan& plan, Symbols head) {
  VariableNumbers numbering;
  numbering.number(head);
  Vector<Step> steps;
  Vector<bool> is_placed(plan.bodies);
  for (uint32_t position = 0; position < head.size(); ++position) {
    const Cell symbol = head[position];
    steps.push_back({symbol, is_variable(symbol) ? numbering.at[position] : kNone, kNone});
    if (!is_marker(symbol)) continue;
    const auto body = static_cast<uint32_t>(body_marked_by(symbol));
    // The occurrences inside a body stay linked as they are: its variables must remain distinct.
    for (uint32_t link = 1; link < arity_of(symbol); ++link) {
      const Cell linked = head[position + link];
      if (tag_of(linked) == kFunctor) return false;
      if (is_variable(linked) && linked != 0 && distance_in(linked) < link) return false;
    }
    if (is_placed[body]) return false;
    is_placed[body] = true;
    uint32_t part = parts() - 1;
    while (plan.numbers[part].of_first_body > body) --part;
    steps.back() = {symbol, part, body - plan.numbers[part].of_first_body};
  }
  if (std::find(is_placed.begin(), is_placed.end(), false) != is_placed.end()) return false;
  plan.steps = arena_.copy(steps);
  plan.variables = numbering.variables();
  return true;
}

}  // namespace packsem
