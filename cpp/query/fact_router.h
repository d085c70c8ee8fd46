// Sorts out, for one alternative, which facts and lists go to which of its calls.
//
// What is asked of a definition is a Request. Its readings are then grouped by their answer: the
// values of the watched parameters. An alternative finds out step by step what it has to watch in
// its calls, since one answer may show that a list goes on in the other call, or in the same again.
// Not thread-safe.
#pragma once

#include "query/fact_graph.h"
#include "query/shapes.h"

namespace packsem {

struct Watch {
  enum Kind : uint8_t {
    kValue,
    kEnd,       // of a list: a parameter that is only read, or nothing
    kElements,  // as kEnd, and its elements are facts
  };
  uint32_t parameter;
  Kind kind;
};

// A view of the words: the name, the number of externals and of watches, the watches, the facts.
// The label of a variable is the number of a parameter, or counts on from there for the externals,
// which are the variables of the facts that the definition does not decide.
class Request {
 public:
  explicit Request(Span<const uint32_t> words) : words_(words) {}

  Name name() const { return words_[0]; }
  uint32_t externals() const { return words_[1]; }
  uint32_t watches() const { return words_[2]; }
  Watch watch(uint32_t index) const {
    return {words_[kHeader + 2 * index], static_cast<Watch::Kind>(words_[kHeader + 2 * index + 1])};
  }
  // Descriptions, one after the other.
  Span<const uint32_t> facts() const {
    const size_t first = kHeader + size_t{2} * watches();
    return {words_.data() + first, words_.size() - first};
  }
  bool is_empty() const { return words_.size() == kHeader; }

 private:
  static constexpr size_t kHeader = 3;
  Span<const uint32_t> words_;
};

// What has been asked of a call so far, and the answer to the first `answered` of those watches.
struct Inquiry {
  Vector<Watch> watches;
  uint32_t answered = 0;
  uint32_t answer = kNone;

  bool is_answered() const { return answered == watches.size(); }
};

class FactRouter {
 public:
  using Inquiries = std::array<Inquiry, 2>;

  FactRouter(const Query& query, Term list, ListSymbols symbols);

  // The request for the list itself, which is to be put to an alternative that calls the query.
  static Span<const uint32_t> top_request();

  // Works on the heap, which the caller rewinds. Adds the watches that it finds missing.
  void route(Request request, const Alternative& alternative, Inquiries& inquiries);

  // The rest are about the last alternative routed. Answers and open facts are numbers.
  Span<const uint32_t> request_for(size_t call) const { return calls_[call].request; }
  uint32_t answer() const { return answer_; }
  // These append fates, in which an open fact is its number. The first may add watches instead.
  void hand_up(size_t index, Span<const uint32_t> open_facts, Buffer<FactGraph::Fate>& fates);
  void add_own_fates(Buffer<FactGraph::Fate>& fates);

  // Is `answer` one of the refinements of what the inquiry knows?
  bool agrees(uint32_t answer, const Inquiry& inquiry);
  Vector<Block> closed_facts(Arena& arena);

 private:
  struct Call {
    Name name = kTrue;
    uint32_t arity = 0;
    Term answers;         // a tuple
    Vector<Term> locals;  // the variables that its answer has brought in
    Vector<Term> externals;
    Vector<uint32_t> facts;   // where they begin in facts_
    Vector<uint32_t> shared;  // the parameters that it decides for facts of both calls
    Shapes::Words request;
  };

  void enter(Request request, const Alternative& alternative);
  Term value_of(size_t index, uint32_t label);
  void accept_answer(size_t call);
  void label_decided(size_t call);
  Term follow(Term list, bool collects);
  void find_answer(Request request);
  bool watch_values(Span<const uint32_t> labels);
  uint32_t watch(size_t call, Watch wanted);
  void sort_facts();
  void make_request(size_t index);
  FactGraph::Fate fate_of(uint32_t* description);
  Span<const uint32_t> labels_of(const uint32_t* description) const {
    return {description + 1, shapes_.variables_in(*description)};
  }

  const Query& query_;
  Heap& heap_;
  Term list_;
  Heap::Scope scope_{heap_};
  ListSymbols symbols_;
  Arena arena_;
  Vector<Span<Term>> fixed_;
  Freezer freezer_{heap_, query_.store};
  Shapes shapes_{heap_, freezer_};
  Numbering<uint32_t> descriptions_;
  Vector<uint32_t> closed_shapes_;
  Vector<uint32_t> fact_of_shape_;

  Inquiries* inquiries_ = nullptr;
  Vector<Term> parameters_;  // and then the externals
  CallArguments arguments_;
  std::array<Call, 2> calls_;
  uint32_t answer_ = kNone;
  uint32_t first_anonymous_ = 0;  // the first label of a local variable that is not in the answer
  Vector<Term> elements_;
  Shapes::Words facts_;
  Vector<uint32_t> own_facts_;

  Vector<Term> values_;
  Shapes::Words words_;
  WordMap<uint32_t> external_of_;
};

}  // namespace packsem
