#include <cstring>

#include "pack/checker.h"
#include "query/stored_environment.h"

namespace packsem {
namespace {

// Reads the tables in their order. An entry refers only to earlier ones, so nothing is cyclic but
// the terms inside one remainder, which may be.
class EnvironmentReader {
 public:
  EnvironmentReader(std::string_view code, Span<const LoadedSymbol> symbols, GroundStore& store,
                    Environment& environment)
      : code_(code),
        symbols_(symbols),
        store_(store),
        environment_(environment),
        parts_(*environment.parts) {}

  void read() {
    environment_.has_integer_weights = code_.next_below(2) == 1;
    environment_.forest_size = {code_.next_below(kNone), code_.next_below(kNone),
                                code_.next_below(kNone)};
    read_table(terms_, &EnvironmentReader::read_ground_term);
    read_table(bags_, &EnvironmentReader::read_bag);
    read_table(weights_, &EnvironmentReader::read_weight);
    read_table(modes_, &EnvironmentReader::read_mode);
    read_table(remainders_, &EnvironmentReader::read_remainder);
    read_table(environment_.definitions, &EnvironmentReader::read_definition);
    require_in_code(code_.at_end() && !environment_.definitions.empty(), "it has the wrong length");
  }

 private:
  // The modes and flags of a definition and of its two callees, as numbers.
  using Context = std::array<uint32_t, 3>;
  struct KnownRemainder {
    const Remainder* remainder;
    Context checked_in = {};  // the last time
  };
  // What callers need of a definition, in few bytes.
  struct Summary {
    uint32_t kind;
    float readings;
  };

  template <class T>
  void read_table(Vector<T>& table, T (EnvironmentReader::*read_entry)()) {
    const uint32_t size = code_.next_count();
    table.reserve(size);
    while (table.size() < size) {
      Budget::tick();
      table.push_back((this->*read_entry)());
    }
  }

  template <class Table>
  static auto& entry_of(Table& table, uint64_t number) {
    require_in_code(number < table.size(), "a number is out of range");
    return table[number];
  }

  Term closed_term(uint64_t cell) const {
    const uint64_t payload = cell / stored::kCellKinds;
    if (cell % stored::kCellKinds == stored::kGroundTerm) return entry_of(terms_, payload);
    require_in_code(cell % stored::kCellKinds == stored::kSymbol, "a ground term is open");
    const Term constant(entry_of(symbols_, payload).cell);
    require_in_code(constant.tag() == kConstant, "a functor has no arguments");
    return constant;
  }

  const LoadedSymbol& functor_numbered(uint64_t number) const {
    const LoadedSymbol& symbol = entry_of(symbols_, number);
    require_in_code(tag_of(symbol.cell) == kFunctor, "a constant has arguments");
    return symbol;
  }

  Term read_ground_term() {
    const LoadedSymbol& functor = functor_numbered(code_.next());
    cells_.assign(1, functor.cell);
    for (uint32_t i = 0; i < arity_of(functor.cell); ++i)
      cells_.push_back(closed_term(code_.next()).bits());
    if (functor.arguments.empty()) return store_.intern(cells_.data());
    Vector<Cell> moved(1, functor.cell);
    for (const Term source : functor.arguments)
      moved.push_back(source.tag() == kLabel ? cells_[1 + source.value()] : source.bits());
    return store_.intern(moved.data());
  }

  Term read_bag() {
    const uint32_t kind = code_.next_below(stored::kBagKinds);
    if (kind == stored::kUnion) {
      const Term left = entry_of(bags_, code_.next());
      return Mark::union_of(left, entry_of(bags_, code_.next()), store_);
    }
    Mark mark{static_cast<Mark::Kind>(kind - stored::kFirstMark), Term()};
    if (mark.kind == Mark::kTally) mark.subject = closed_term(code_.next());
    return mark.bag(store_);
  }

  Weight read_weight() {
    const uint64_t bits = code_.next();
    Weight weight = 0;
    std::memcpy(&weight, &bits, sizeof(weight));
    require_in_code(weight != -kImpossible, "a weight is plus infinity");
    return weight;
  }

  Span<bool> read_mode() {
    const Span<bool> decides = allocate<bool>(code_.next_count());
    for (bool& is_decided : decides) is_decided = code_.next_below(2) == 1;
    return decides;
  }

  KnownRemainder read_remainder() {
    Remainder& remainder = *parts_.make(Remainder());
    if (const uint64_t bag = code_.next(); bag > 0) remainder.marks = entry_of(bags_, bag - 1);
    read_cells(remainder);
    remainder.equations = allocate<Equation>(code_.next_count());
    for (Equation& equation : remainder.equations)
      equation = {code_.next_below(kTermOperand), read_operand()};
    for (Span<Run>& runs : remainder.arguments) {
      runs = allocate<Run>(code_.next_count());
      for (Run& run : runs) run = {read_operand(), code_.next_below(kTermOperand)};
    }
    return {&remainder};
  }

  Operand read_operand() {
    const uint32_t number = code_.next_below(kNone);
    return number / 2 + (number % 2 == 0 ? 0 : kTermOperand);
  }

  // The roots come first, and then each functor with its arguments.
  void read_cells(Remainder& remainder) {
    const uint32_t size = code_.next_count();
    if (size == 0) return;
    Budget::tick(size);
    const uint32_t roots = code_.next_below(size + 1);
    numbers_.resize(size);
    for (uint64_t& number : numbers_) number = code_.next();
    const Span<Cell> cells = allocate<Cell>(size);
    lay_out_compounds(roots, cells);

    label_uses_.clear();
    for (uint32_t from = 0; from < size; ++from) {
      const uint32_t to = destinations_[from];
      if (to == kNone) continue;
      const uint64_t payload = numbers_[from] / stored::kCellKinds;
      switch (numbers_[from] % stored::kCellKinds) {
        case stored::kVariableAt:
          require_in_code(
              entry_of(destinations_, payload) != kNone && numbers_[payload] == numbers_[from],
              "a variable is missing");
          cells[to] = offset_between(to, destinations_[payload]);
          break;
        case stored::kParameter:
          require_in_code(from >= roots && payload < kTermOperand, "a parameter is out of place");
          label_uses_.push_back({to, static_cast<uint32_t>(payload)});
          break;
        case stored::kCompoundAt:
          require_in_code(tag_of(entry_of(cells, payload)) == kFunctor, "a compound is missing");
          cells[to] = offset_between(to, payload) | kCompound;
          break;
        default:
          cells[to] = closed_term(numbers_[from]).bits();
      }
    }
    remainder.terms = {cells.data(), size, roots};
    remainder.parameters_in_terms = parts_.copy(label_uses_);
  }

  // Fills in what the symbols fix. Leaves in destinations_ where each of the other cells goes.
  void lay_out_compounds(uint32_t roots, Span<Cell> cells) {
    std::fill(cells.begin(), cells.end(), 0);
    destinations_.assign(cells.size(), kNone);
    for (uint32_t root = 0; root < roots; ++root) destinations_[root] = root;
    for (uint32_t at = roots; at < cells.size(); at += 1 + arity_of(cells[at])) {
      require_in_code(numbers_[at] % stored::kCellKinds == stored::kSymbol, "a functor is missing");
      const LoadedSymbol& functor = functor_numbered(numbers_[at] / stored::kCellKinds);
      require_in_code(arity_of(functor.cell) < cells.size() - at, "a compound is cut off");
      cells[at] = functor.cell;
      for (uint32_t i = 0; i < arity_of(functor.cell); ++i) {
        const Term source = functor.arguments.empty() ? Term::label(i) : functor.arguments[i];
        if (source.tag() == kLabel) {
          destinations_[at + 1 + source.value()] = at + 1 + i;
        } else {
          cells[at + 1 + i] = source.bits();
        }
      }
    }
  }

  Definition read_definition() {
    const uint32_t mode = code_.next_below(modes_.size());
    const uint32_t flags = code_.next_below(stored::kAllFlags + 1);
    Definition definition{allocate<Alternative>(code_.next_count()), modes_[mode],
                          (flags & stored::kMayFail) != 0, (flags & stored::kHasTerms) != 0, 0};
    require_in_code(!definition.alternatives.empty(), "a definition is empty");
    Budget::tick(definition.alternatives.size() / 2);
    const Name name = size32(summaries_);
    const uint32_t kind = 1 + mode * (stored::kAllFlags + 1) + flags;
    KnownRemainder* known = nullptr;
    Weight weight = 0;
    for (Alternative& alternative : definition.alternatives) {
      if (const uint64_t number = code_.next(); number > 0 || known == nullptr) {
        known = &entry_of(remainders_, number - 1);
        weight = entry_of(weights_, code_.next());
      }
      alternative = {known->remainder, {kTrue, kTrue}, weight};
      Context context = {kind, 0, 0};
      float readings = 1;
      for (size_t call = 0; call < 2; ++call) {
        const uint32_t distance = code_.next_below(size_t{name} + 1);
        if (distance == 0) continue;
        alternative.calls[call] = name - distance;
        context[1 + call] = summaries_[name - distance].kind;
        readings *= summaries_[name - distance].readings;
      }
      definition.readings = std::min(definition.readings + readings, Definition::kManyReadings);
      const Context before = std::exchange(known->checked_in, context);
      if (before[0] == context[0] && before[1] == context[1] && before[2] == context[2]) continue;
      const char* fault = checker_.fault_in(alternative, definition);
      require_in_code(fault == nullptr, fault);
    }
    summaries_.push_back({kind, definition.readings});
    return definition;
  }

  template <class T>
  Span<T> allocate(size_t count) {
    return {parts_.allocate<T>(count), count};
  }

  CodeReader code_;
  Span<const LoadedSymbol> symbols_;
  GroundStore& store_;
  Environment& environment_;
  Arena& parts_;
  Checker checker_{environment_.definitions};

  Vector<Term> terms_;
  Vector<Term> bags_;
  Vector<Weight> weights_;
  Vector<Span<bool>> modes_;
  Vector<KnownRemainder> remainders_;
  Vector<Summary> summaries_;

  Vector<Cell> cells_;
  Vector<uint64_t> numbers_;
  Vector<uint32_t> destinations_;
  Vector<Freezer::LabelUse> label_uses_;
};

}  // namespace

std::shared_ptr<Environment> load_environment(std::string_view code,
                                              Span<const LoadedSymbol> symbols,
                                              const std::shared_ptr<GroundStore>& store) {
  auto environment = std::make_shared<Environment>();
  environment->parts = std::make_shared<Arena>();
  environment->store = store;
  EnvironmentReader(code, symbols, *store, *environment).read();
  return environment;
}

}  // namespace packsem
