// Foreign predicates that parse and pack. Their terms are described in
// prolog/packsem/core/native_chart.pl.

#include "parse/parse.h"
#include "query/repack.h"
#include "query/within.h"
#include "swi/blobs.h"
#include "swi/forest_terms.h"
#include "swi/guard.h"
#include "swi/packing.h"
#include "swi/prolog_runner.h"
#include "swi/reader.h"
#include "swi/writer.h"

#undef PROLOG_MODULE
#define PROLOG_MODULE "packsem_native_chart"

namespace packsem::swi {
namespace {

// One attempt on a sentence: parse_job(Grammar, Level, Limit, Tokens, Call, Settings).
class Job {
 public:
  Job(term_t job, const Grammar& grammar)
      : tables_(tables_at(grammar, size_of(arg_of(job, 1)))),
        store_(std::make_shared<Store>(tables_.store)),
        token_list_(arg_of(job, 3)),
        tokens_(read_tokens(token_list_, heap_, *store_)),
        call_(read(arg_of(job, 4), heap_, *store_)),
        settings_(settings_of(arg_of(job, 5))),
        runner_(token_list_, tokens_.size(), *store_) {}

  bool pack_into(term_t outcome, size_t limit_for_queries) {
    settings_.memory_limit = limit_for_queries;
    const std::optional<Packed> packed = pack_sentence();
    if (!packed) return false;
    const Term semantics = packed->semantics.root(0);
    const bool has_goals_left =
        semantics.arg(1) != empty_list() || semantics.arg(0).arg(1) != empty_list();
    unify_packed(outcome, *packed, settings_, has_goals_left);
    return true;
  }

  bool forest_into(term_t outcome, bool start_is_plain) {
    Vector<Stretch> stretches;
    Sentence shown = sentence();
    shown.is_shown = true;
    const Forest forest = parse_sentence(shown, &stretches);
    if (forest.size() == 0) return false;
    const Vector<bool> used = nodes_in_readings(forest, store_);
    // At the highest level the root carries more than the start.
    const bool skips_root = start_is_plain && tables_.level != Level::kWholeCalls;
    return used.back() && write(outcome, term_of(forest, used, stretches, skips_root, heap_));
  }

 private:
  static const Tables& tables_at(const Grammar& grammar, size_t level) {
    const Budget apart(Budget::kUnlimited, handle_signals);
    return grammar.tables(static_cast<Level>(std::min(level, kLevelCount - 1)));
  }

  Sentence sentence() const {
    Sentence made{tokens_,      call_.arg(0),
                  call_.arg(2), call_.arg(3) == empty_list() ? Term() : call_.arg(3),
                  empty_list(), settings_.cycles};
    made.algorithm = static_cast<Algorithm>(settings_.table);
    return made;
  }
  Forest parse_sentence(const Sentence& given, Vector<Stretch>* stretches = nullptr) {
    return parse(tables_, given, call_.arg(1), heap_, *store_, runner_, stretches);
  }
  std::optional<Packed> pack_sentence() {
    Sentence narrow = sentence();
    narrow.margin = settings_.margin.value_or(narrow.margin);
    Forest forest = parse_sentence(narrow);
    if (forest.is_pruned) {
      std::optional<Packed> packed = pack_best_trees(forest, narrow.margin, store_);
      if (packed) return packed;
      forest = parse_sentence(sentence());
    }
    return forest.size() > 0 ? pack_with(settings_, forest, store_) : std::nullopt;
  }

  bool write(term_t outcome, Term term) {
    Writer(heap_).unify(outcome, term);
    return true;
  }

  const Tables& tables_;
  std::shared_ptr<Store> store_;
  Heap heap_;
  term_t token_list_;
  Vector<Term> tokens_;
  Term call_;
  Settings settings_;
  PrologRunner runner_;
};

// What keeps the attempt from succeeding is an outcome too: Prolog decides what to try next.
template <class Task>
foreign_t attempt(term_t job, term_t outcome, const Task& task) {
  const std::shared_ptr<const Grammar> grammar = grammar_of(arg_of(job, 0));
  const size_t limit = memory_limit(size_of(arg_of(job, 2)));
  const auto write = [&](term_t target, const auto& make_term) {
    const Budget apart(Budget::kUnlimited, nullptr);
    Heap heap;
    const Term term = make_term(heap);
    Writer(heap).unify(target, term);
    return true;
  };
  return guarded(limit, settings_of(arg_of(job, 5)).steps, [&] {
    try {
      Job running(job, *grammar);
      return task(running);
    } catch (const NeedsWholeTerms&) {
      return PL_unify_atom_chars(outcome, "needs_whole_terms") != 0;
    } catch (const Imprecise&) {
      return PL_unify_atom_chars(outcome, "imprecise") != 0;
    } catch (const TooManySolutions&) {
      return write(outcome, [&](Heap& heap) {
        return make(heap, "endless_goal", {integer(static_cast<int64_t>(limit))});
      });
    } catch (const EndlessAmbiguity& cycle) {
      return write(outcome, [&](Heap& heap) {
        return make(heap, "endless",
                    {grammar->rules().nonterminals[cycle.nonterminal].name,
                     integer(cycle.stretch.from), integer(cycle.stretch.to)});
      });
    } catch (const EndlessGrowth& growth) {
      return write(outcome, [&](Heap& heap) {
        return make(heap, "endless_growth",
                    {grammar->rules().nonterminals[growth.nonterminal].name});
      });
    } catch (const TooManyKeys& growth) {
      const term_t name = new_ref();
      write(name,
            [&](Heap& /*heap*/) { return grammar->rules().nonterminals[growth.nonterminal].name; });
      raise_memory_error(limit, name);
    }
  });
}

}  // namespace

// pack_sentence(+Job, +LimitForQueries, -Outcome)
PREDICATE(pack_sentence, 3) {
  collect_old_results();
  return attempt(raw(A1), raw(A3),
                 [&](Job& job) { return job.pack_into(raw(A3), size_of(raw(A2))); });
}

// sentence_forest(+Job, +StartIsPlain, -Outcome)
PREDICATE(sentence_forest, 3) {
  int is_plain = 0;
  check(PL_get_bool_ex(raw(A2), &is_plain));
  return attempt(raw(A1), raw(A3),
                 [&](Job& job) { return job.forest_into(raw(A3), is_plain != 0); });
}

}  // namespace packsem::swi
