#include <cstring>

#include "query/marks.h"
#include "query/numbering.h"
#include "query/stored_environment.h"

namespace packsem {
namespace {

// Each table of the format grows as the definitions first use its entries.
class EnvironmentWriter {
 public:
  StoredEnvironment write(const Environment& environment, Name top) {
    const Vector<bool> reachable = environment.reachable_from(top);
    new_names_.resize(top + 1);
    for (Name name = 0; name <= top; ++name) {
      if (!reachable[name]) continue;
      new_names_[name] = definitions_.size++;
      write_definition(environment.definitions[name], new_names_[name]);
    }
    write_bags();
    CodeWriter& code = stored_.code;
    const ForestSize& forest = environment.forest_size;
    code.put(environment.has_integer_weights ? 1 : 0);
    for (const size_t count : {forest.leaves, forest.and_nodes, forest.or_nodes}) code.put(count);
    for (const Table* table : {&terms_, &bags_, &weights_, &modes_, &remainders_, &definitions_}) {
      code.put(table->size);
      code.append(table->code);
    }
    return std::move(stored_);
  }

 private:
  struct Table {
    uint32_t size = 0;
    CodeWriter code;
    WordMap<uint32_t> numbers;
  };

  // `write` adds the entry if it is new, and must not use this table's numbers.
  template <class Write>
  static uint32_t number_in(Table& table, uint64_t key, const Write& write) {
    return table.numbers.find_or_insert(key, [&] {
      write(table.code);
      return table.size++;
    });
  }

  void write_definition(const Definition& definition, Name name) {
    CodeWriter& code = definitions_.code;
    code.put(mode_number(definition.decides));
    code.put((definition.may_fail ? stored::kMayFail : 0) |
             (definition.has_terms ? stored::kHasTerms : 0));
    code.put(definition.alternatives.size());
    Budget::tick(definition.alternatives.size());
    const Alternative* previous = nullptr;
    for (const Alternative& alternative : definition.alternatives) {
      if (previous != nullptr && previous->shared == alternative.shared &&
          previous->weight == alternative.weight) {
        code.put(0);
      } else {
        code.put(1 + remainder_number(alternative.remainder()));
        code.put(weight_number(alternative.weight));
      }
      for (const Name call : alternative.calls)
        code.put(call == kTrue ? 0 : name - new_names_[call]);
      previous = &alternative;
    }
  }

  uint32_t mode_number(Span<const bool> decides) {
    return number_in(modes_, distinct_modes_.number_of(decides), [&](CodeWriter& code) {
      code.put(decides.size());
      for (const bool is_decided : decides) code.put(is_decided ? 1 : 0);
    });
  }

  uint32_t weight_number(Weight weight) {
    static_assert(std::numeric_limits<Weight>::is_iec559);
    uint64_t bits = 0;
    std::memcpy(&bits, &weight, sizeof(bits));
    return number_in(weights_, bits, [&](CodeWriter& code) { code.put(bits); });
  }

  uint32_t remainder_number(const Remainder& remainder) {
    return number_in(remainders_, reinterpret_cast<uintptr_t>(&remainder), [&](CodeWriter& code) {
      const auto put_operand = [&](Operand operand) {
        code.put(operand < kTermOperand ? 2 * uint64_t{operand}
                                        : 2 * uint64_t{operand - kTermOperand} + 1);
      };
      code.put(remainder.marks.is_nothing() ? 0 : 1 + marks_.number_of(remainder.marks));
      write_cells(remainder, code);
      code.put(remainder.equations.size());
      for (const Equation equation : remainder.equations) {
        code.put(equation.parameter);
        put_operand(equation.value);
      }
      for (const Span<Run> runs : remainder.arguments) {
        code.put(runs.size());
        for (const Run run : runs) {
          put_operand(run.first);
          code.put(run.length);
        }
      }
    });
  }

  void write_cells(const Remainder& remainder, CodeWriter& code) {
    const Block& block = remainder.terms;
    Budget::tick(1 + block.size);
    code.put(block.size);
    if (block.size == 0) return;
    code.put(block.roots);
    cells_.clear();
    for (uint32_t i = 0; i < block.size; ++i) {
      const Term term = Term::at(block.cells + i);
      if (term.is_variable() || term.tag() == kCompound) {
        cells_.push_back(cell_number(term.is_variable() ? stored::kVariableAt : stored::kCompoundAt,
                                     term.cell() - block.cells));
      } else {
        cells_.push_back(closed_cell_number(term));
      }
    }
    for (const Freezer::LabelUse use : remainder.parameters_in_terms)
      cells_[use.cell] = cell_number(stored::kParameter, use.label);
    for (const uint64_t cell : cells_) code.put(cell);
  }

  static uint64_t cell_number(stored::CellKind kind, uint64_t payload) {
    return payload * stored::kCellKinds + kind;
  }

  // Of a functor, a constant or a ground term.
  uint64_t closed_cell_number(Term term) {
    if (term.tag() == kGround) add_ground_term(term);
    return known_cell_number(term);
  }

  uint64_t known_cell_number(Term term) {
    if (term.tag() == kGround)
      return cell_number(stored::kGroundTerm, *terms_.numbers.find(term.bits()));
    return cell_number(stored::kSymbol, symbol_number(term.bits()));
  }

  uint32_t symbol_number(Cell symbol) {
    return symbol_numbers_.find_or_insert(symbol, [&] {
      stored_.symbols.push_back(symbol);
      return size32(stored_.symbols) - 1;
    });
  }

  // After its subterms.
  void add_ground_term(Term ground) {
    const auto is_missing = [&](Term term) {
      return term.tag() == kGround && terms_.numbers.find(term.bits()) == nullptr;
    };
    for (pending_.assign(1, ground); !pending_.empty();) {
      const Term term = pending_.back();
      const size_t waiting = pending_.size();
      const uint32_t arity = is_missing(term) ? term.arity() : 0;
      Budget::tick(1 + arity);
      for (uint32_t i = 0; i < arity; ++i) {
        if (is_missing(term.arg(i))) pending_.push_back(term.arg(i));
      }
      if (pending_.size() > waiting) continue;
      if (!is_missing(pop(pending_))) continue;
      terms_.code.put(symbol_number(term.functor().cell()));
      for (uint32_t i = 0; i < arity; ++i) terms_.code.put(known_cell_number(term.arg(i)));
      terms_.numbers[term.bits()] = terms_.size++;
    }
  }

  // The rule that a fault blames means nothing in another process.
  void write_bags() {
    bags_.size = size32(marks_.entries());
    for (const MarkTable::Entry& entry : marks_.entries()) {
      if (entry.is_union()) {
        bags_.code.put(stored::kUnion);
        for (const uint32_t part : entry.parts) bags_.code.put(part);
        continue;
      }
      const Mark mark = Mark::in(entry.bag);
      bags_.code.put(stored::kFirstMark + mark.kind);
      if (mark.kind == Mark::kTally) bags_.code.put(closed_cell_number(mark.subject));
    }
  }

  StoredEnvironment stored_;
  Table terms_;
  Table bags_;
  Table weights_;
  Table modes_;
  Table remainders_;
  Table definitions_;
  WordMap<uint32_t> symbol_numbers_;
  Numbering<bool> distinct_modes_;
  MarkTable marks_;
  Vector<Name> new_names_;

  Vector<uint64_t> cells_;
  Vector<Term> pending_;
};

}  // namespace

StoredEnvironment store_environment(const Environment& environment, Name top) {
  return EnvironmentWriter().write(environment, top);
}

}  // namespace packsem
