#include "query/fact_router.h"

#include <algorithm>
#include <tuple>

#include "query/fixed_arguments.h"

namespace packsem {
namespace {

// The top bits of a label say who decides its variable: the caller (0), nobody, or a call. A global
// variable is one that the query leaves unbound, and has the same label everywhere.
constexpr uint32_t kGlobal = 1U << 29U;
constexpr uint32_t kLocal = 1U << 30U;
constexpr uint32_t kFirstCall = 2U << 30U;
// In an open fact, a local variable that occurs nowhere else.
constexpr uint32_t kAnonymous = kFirstCall - 1;

uint32_t decided_label(size_t call, uint32_t parameter) {
  return kFirstCall + static_cast<uint32_t>(call) * kLocal + parameter;
}
bool is_global(uint32_t label) { return label >= kGlobal && label < kLocal; }
bool is_decided(uint32_t label) { return label >= kFirstCall; }
size_t call_of(uint32_t label) { return (label - kFirstCall) / kLocal; }
uint32_t index_of(uint32_t label) { return label % kLocal; }

// The ends of a list. A broken one is no error yet: the readings that have it may not be wanted.
Functor ended() { return Functor::tuple(0); }
Functor broken() { return Functor::tuple(1); }

bool has_functor(Term term, Functor functor) {
  return term.is_compound() && term.functor() == functor;
}

}  // namespace

FactRouter::FactRouter(const Query& query, Term list, ListSymbols symbols)
    : query_(query), heap_(query.heap), list_(list), symbols_(symbols) {
  Vector<Term> globals;
  {
    const Heap::Scope scope(heap_);
    for (size_t i = 0; i < query.arguments.size(); ++i) {
      if (query.environment.definitions[query.name].decides[i])
        heap_.bind(query.arguments[i].resolved(), Term());
    }
    heap_.collect_variables(heap_.tuple({heap_.tuple(query.arguments), list}), globals);
  }
  for (uint32_t i = 0; i < globals.size(); ++i) heap_.bind(globals[i], Term::label(kGlobal + i));
  fixed_ = fixed_arguments(query, arena_);
}

Span<const uint32_t> FactRouter::top_request() {
  static constexpr std::array<uint32_t, 5> kWords = {kTrue, 0, 1, 0, Watch::kElements};
  return kWords;
}

void FactRouter::route(Request request, const Alternative& alternative, Inquiries& inquiries) {
  inquiries_ = &inquiries;
  enter(request, alternative);
  for (size_t call = 0; call < 2; ++call) accept_answer(call);
  for (size_t call = 0; call < 2; ++call) label_decided(call);
  find_answer(request);

  facts_.clear();
  const Span<const uint32_t> given = request.facts();
  for (const uint32_t* fact = given.begin(); fact != given.end(); fact = labels_of(fact).end()) {
    values_.clear();
    for (const uint32_t label : labels_of(fact))
      values_.push_back(is_global(label) ? Term::label(label) : parameters_[label]);
    shapes_.describe(*fact, values_, facts_);
  }
  for (const Term element : elements_) shapes_.describe(element, facts_);
  Budget::tick(1 + parameters_.size() + facts_.size());
  sort_facts();
  for (size_t call = 0; call < 2; ++call) make_request(call);
}

void FactRouter::enter(Request request, const Alternative& alternative) {
  if (request.name() == kTrue) {
    parameters_.assign(1, list_);
    arguments_ = {heap_.arena().copy(query_.arguments.data(), query_.arguments.size()), {}};
  } else {
    const Definition& definition = query_.environment.definitions[request.name()];
    parameters_.resize(definition.arity() + request.externals());
    const Span<Term> fixed = fixed_[request.name()];
    for (uint32_t i = 0; i < parameters_.size(); ++i) {
      if (i < fixed.size() && definition.decides[i]) {
        parameters_[i] = heap_.variable();
      } else {
        parameters_[i] = i < fixed.size() && !fixed[i].is_nothing() ? fixed[i] : Term::label(i);
      }
    }
    alternative.apply(heap_, parameters_.data(), arguments_);  // succeeds: the query cannot fail
  }
  for (size_t call = 0; call < 2; ++call) {
    calls_[call].name = alternative.calls[call];
    calls_[call].arity = size32(arguments_[call]);
  }
}

// What a label in an answer or an open fact of a call stands for.
Term FactRouter::value_of(size_t index, uint32_t label) {
  const Call& call = calls_[index];
  if (label < call.arity) return arguments_[index][label];
  if (label < kGlobal) return call.externals[label - call.arity];
  if (label < kLocal) return Term::label(label);
  return label == kAnonymous ? heap_.variable() : call.locals[index_of(label)];
}

void FactRouter::accept_answer(size_t call) {
  Inquiry& inquiry = (*inquiries_)[call];
  calls_[call].locals.clear();
  if (inquiry.answered == 0) return;
  const uint32_t* answer = descriptions_[inquiry.answer].data();
  values_.clear();
  for (const uint32_t label : labels_of(answer)) {
    if (label >= kLocal) calls_[call].locals.push_back(heap_.variable());
    values_.push_back(value_of(call, label));
  }
  calls_[call].answers = shapes_.instantiate(*answer, values_);
  for (uint32_t i = 0; i < inquiry.answered; ++i) {
    Watch& one = inquiry.watches[i];
    if (one.kind == Watch::kValue) {
      heap_.unify(arguments_[call][one.parameter], calls_[call].answers.arg(i));
    } else {
      one.kind = Watch::kEnd;  // until the list is found to lead there again
    }
  }
}

void FactRouter::label_decided(size_t call) {
  if (calls_[call].name == kTrue) return;
  const Definition& callee = query_.environment.definitions[calls_[call].name];
  const Vector<Watch>& watches = (*inquiries_)[call].watches;
  const Watch* answered = watches.data() + (*inquiries_)[call].answered;
  for (uint32_t i = 0; i < calls_[call].arity; ++i) {
    const auto has_value = [&](Watch one) {
      return one.parameter == i && one.kind == Watch::kValue;
    };
    if (callee.decides[i] && std::none_of(watches.data(), answered, has_value))
      heap_.bind(arguments_[call][i].resolved(), Term::label(decided_label(call, i)));
  }
}

// Returns where the list leaves this alternative. That is ended() also if it runs into a call that
// has yet to answer.
Term FactRouter::follow(Term list, bool collects) {
  Term seen;  // Brent's test for a cycle
  for (size_t steps = 1;; ++steps) {
    Budget::tick();
    list = list.resolved();
    if (list == seen) throw CyclicTerm();  // or just an open end that the caller has aliased
    if ((steps & (steps - 1)) == 0) seen = list;
    if (has_functor(list, symbols_.cell)) {
      if (collects) elements_.push_back(list.arg(0));
      list = list.arg(1);
      continue;
    }
    if (list.tag() != kLabel) break;
    const auto label = static_cast<uint32_t>(list.value());
    if (is_global(label)) return heap_.compound(ended());
    if (!is_decided(label)) return list;
    const size_t call = call_of(label);
    const uint32_t index =
        watch(call, {index_of(label), collects ? Watch::kElements : Watch::kEnd});
    if (index >= (*inquiries_)[call].answered) return heap_.compound(ended());
    list = calls_[call].answers.arg(index);
  }
  const bool has_ended = list.is_variable() || list == symbols_.empty || has_functor(list, ended());
  return heap_.compound(has_ended ? ended() : broken());
}

// The local variables of the answer get the first labels, in their order.
void FactRouter::find_answer(Request request) {
  elements_.clear();
  values_.clear();
  for (uint32_t i = 0; i < request.watches(); ++i) {
    const Watch one = request.watch(i);
    const Term value = parameters_[one.parameter].resolved();
    values_.push_back(one.kind == Watch::kValue ? value
                                                : follow(value, one.kind == Watch::kElements));
  }
  if (request.name() == kTrue && has_functor(values_[0], broken())) throw NotAList();
  shapes_.next_label = kLocal;
  answer_ = kNone;
  if (!values_.empty()) {
    words_.clear();
    shapes_.describe(heap_.tuple(values_), words_);
    if (!watch_values(labels_of(words_.data()))) answer_ = descriptions_.number_of(words_);
  }
  first_anonymous_ = shapes_.next_label;
}

// Returns whether a call decides any of them.
bool FactRouter::watch_values(Span<const uint32_t> labels) {
  bool found = false;
  for (const uint32_t label : labels) {
    if (!is_decided(label)) continue;
    watch(call_of(label), {index_of(label), Watch::kValue});
    found = true;
  }
  return found;
}

// Returns its place among the call's watches.
uint32_t FactRouter::watch(size_t call, Watch wanted) {
  Vector<Watch>& watches = (*inquiries_)[call].watches;
  Budget::tick(watches.size());
  for (uint32_t i = 0; i < watches.size(); ++i) {
    if (watches[i].parameter != wanted.parameter) continue;
    if ((watches[i].kind == Watch::kValue) != (wanted.kind == Watch::kValue)) continue;
    watches[i].kind = std::max(watches[i].kind, wanted.kind);
    return i;
  }
  watches.push_back(wanted);
  return size32(watches) - 1;
}

// A fact that needs both calls waits for the values of the call that has fewer to give.
void FactRouter::sort_facts() {
  own_facts_.clear();
  for (Call& call : calls_) {
    call.facts.clear();
    call.shared.clear();
  }
  for (const uint32_t* fact = facts_.begin(); fact != facts_.end(); fact = labels_of(fact).end()) {
    std::array<bool, 2> needs = {};
    for (const uint32_t label : labels_of(fact)) {
      if (is_decided(label)) needs[call_of(label)] = true;
    }
    if (!needs[0] || !needs[1]) {
      Vector<uint32_t>& place = needs[0] == needs[1] ? own_facts_ : calls_[needs[0] ? 0 : 1].facts;
      place.push_back(static_cast<uint32_t>(fact - facts_.begin()));
      continue;
    }
    for (const uint32_t label : labels_of(fact)) {
      if (is_decided(label)) calls_[call_of(label)].shared.push_back(label);
    }
  }
  for (Call& call : calls_) {
    std::sort(call.shared.begin(), call.shared.end());
    call.shared.erase(std::unique(call.shared.begin(), call.shared.end()), call.shared.end());
  }
  watch_values(calls_[calls_[1].shared.size() < calls_[0].shared.size() ? 1 : 0].shared);
}

// The facts are put in an order of their own, so that most callers make the same request.
void FactRouter::make_request(size_t index) {
  Call& call = calls_[index];
  const auto before = [&](uint32_t a, uint32_t b) {
    const Span<const uint32_t> these = labels_of(&facts_[a]);
    const Span<const uint32_t> those = labels_of(&facts_[b]);
    return std::tuple(*std::max_element(these.begin(), these.end()), facts_[a], a) <
           std::tuple(*std::max_element(those.begin(), those.end()), facts_[b], b);
  };
  if (!std::is_sorted(call.facts.begin(), call.facts.end(), before))
    std::sort(call.facts.begin(), call.facts.end(), before);

  const Vector<Watch>& watches = (*inquiries_)[index].watches;
  call.request.clear();
  call.request.make_room(3 + 2 * watches.size() + facts_.size());
  for (const uint32_t word : {call.name, 0U, size32(watches)}) call.request.add(word);
  for (const Watch one : watches) {
    call.request.add(one.parameter);
    call.request.add(one.kind);
  }
  call.externals.clear();
  external_of_.clear();
  const auto external = [&](uint32_t label) {
    if (is_global(label)) return label;
    return external_of_.find_or_insert(label, [&] {
      call.externals.push_back(Term::label(label));
      return call.arity + size32(call.externals) - 1;
    });
  };
  for (const uint32_t fact : call.facts) {
    call.request.add(facts_[fact]);
    for (const uint32_t label : labels_of(&facts_[fact]))
      call.request.add(is_decided(label) ? index_of(label) : external(label));
  }
  call.request[1] = size32(call.externals);
}

void FactRouter::hand_up(size_t index, Span<const uint32_t> open_facts,
                         Buffer<FactGraph::Fate>& fates) {
  Budget::tick(open_facts.size());
  for (const uint32_t number : open_facts) {
    const uint32_t* fact = descriptions_[number].data();
    values_.clear();
    for (const uint32_t label : labels_of(fact)) values_.push_back(value_of(index, label));
    words_.clear();
    shapes_.describe(*fact, values_, words_);
    if (!watch_values(labels_of(words_.data()))) fates.push_back(fate_of(words_.data()));
  }
}

void FactRouter::add_own_fates(Buffer<FactGraph::Fate>& fates) {
  for (const uint32_t fact : own_facts_) fates.push_back(fate_of(&facts_[fact]));
}

FactGraph::Fate FactRouter::fate_of(uint32_t* description) {
  const uint32_t shape = *description;
  const size_t variables = shapes_.variables_in(shape);
  bool is_open = false;
  for (uint32_t& label : Span<uint32_t>(description + 1, variables)) {
    if (label >= first_anonymous_) label = kAnonymous;
    is_open = is_open || (label != kAnonymous && !is_global(label));
  }
  if (is_open) return descriptions_.number_of({description, variables + 1});
  if (shape >= fact_of_shape_.size()) fact_of_shape_.resize(shape + 1, kNone);
  if (fact_of_shape_[shape] == kNone) {
    fact_of_shape_[shape] = size32(closed_shapes_);
    closed_shapes_.push_back(shape);
  }
  return FactGraph::kClosed + fact_of_shape_[shape];
}

bool FactRouter::agrees(uint32_t answer, const Inquiry& inquiry) {
  if (inquiry.answered == 0) return true;
  const Heap::Scope scope(heap_);
  const uint32_t* description = descriptions_[answer].data();
  values_.clear();
  for (const uint32_t label : labels_of(description)) values_.push_back(Term::label(label));
  const Term all = shapes_.instantiate(*description, values_);
  values_.clear();
  for (uint32_t i = 0; i < inquiry.answered; ++i) values_.push_back(all.arg(i));
  words_.clear();
  shapes_.describe(heap_.tuple(values_), words_);
  return descriptions_.number_of(words_) == inquiry.answer;
}

Vector<Block> FactRouter::closed_facts(Arena& arena) {
  Vector<Block> blocks;
  for (const uint32_t shape : closed_shapes_) {
    const Heap::Scope scope(heap_);
    values_.resize(shapes_.variables_in(shape));
    for (Term& value : values_) value = heap_.variable();
    const Term fact = shapes_.instantiate(shape, values_);
    blocks.push_back(copy_block(freezer_.freeze({fact}), arena));
  }
  return blocks;
}

}  // namespace packsem
