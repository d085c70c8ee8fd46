// Unification, freezing, anti-unification and matching.

#include <gtest/gtest.h>

#include "cpp/support/dice.h"
#include "cpp/support/naive.h"
#include "pack/abbreviator.h"
#include "term/anti_unifier.h"
#include "term/freezer.h"
#include "term/matcher.h"

namespace packsem::test {
namespace {

constexpr uint32_t kTermSeeds = 2000;
constexpr size_t kDeep = 200000;

struct Terms : testing::Test {
  Term read(const std::string& text) { return read_term(heap, text); }

  // f(f(...)) or, with two arguments, a term of 2^depth leaves in `depth` compounds.
  Term nest(Term term, size_t depth, size_t arity) {
    const Functor f = functor("f", arity);
    for (; depth > 0; --depth) term = heap.compound(f, std::array{term, term}.data());
    return term;
  }

  // The solution of X = text.
  Term cycle(const std::string& text) {
    const std::vector<Term> sides = read_terms(heap, "X " + text);
    heap.bind(sides[0], sides[1]);
    return sides[1];
  }

  // The terms, with their ground parts in the store for every other seed.
  std::vector<Term> read_mixed(const std::string& text, uint32_t seed) {
    std::vector<Term> terms = read_terms(heap, text);
    if (seed % 2 == 0) return terms;
    const Cell* cells = heap.instantiate(freezer.freeze(terms));
    for (size_t i = 0; i < terms.size(); ++i) terms[i] = Term::at(cells + i);
    return terms;
  }

  Heap heap;
  GroundStore store;
  Freezer freezer{heap, store};
  AntiUnifier anti_unifier{heap, store};
  Matcher matcher{heap};
  Vector<std::pair<Term, Span<const Term>>> differences;

  // On the heap, with the variables that all terms share.
  Term generalise(Span<const Term> terms) {
    const Generalisation& general = anti_unifier.generalise(terms);
    const Cell* cells = heap.instantiate(general.block());
    differences.clear();
    for (size_t i = 0; i < general.variables.size(); ++i) {
      const Term variable = Term::at(cells + general.variables[i].cell);
      const Span<const Term> values = anti_unifier.values(i);
      if (std::equal(values.begin() + 1, values.end(), values.begin())) {
        heap.bind(variable, values[0]);
      } else {
        differences.emplace_back(variable, values);
      }
    }
    return Term::at(cells);
  }
  const Generalisation& as_pattern(Term term) { return anti_unifier.generalise({&term, 1}); }
};

using Unify = Terms;
using Freeze = Terms;
using AntiUnify = Terms;
using Match = Terms;

TEST_F(Unify, AgreesWithRobinsonAndIsUndoneByRewinding) {
  for (uint32_t seed = 0; seed < kTermSeeds; ++seed) {
    Dice dice(seed);
    const std::string a = dice.term(4, 4);
    std::string both = dice.term(4, 4);
    const naive::Unifier wanted = naive::unify(a, both);
    const bool are_identical = a == both;
    both += " " + a;
    SCOPED_TRACE(both);
    const std::vector<Term> terms = read_mixed(both, seed);
    ASSERT_EQ(heap.identical(terms[0], terms[1]), are_identical);
    if (wanted.outcome != naive::Unifier::kCyclic) {
      const Heap::Scope scope(heap);
      const bool unified = heap.unify(terms[0], terms[1]);
      ASSERT_EQ(unified, wanted.outcome == naive::Unifier::kUnified);
      ASSERT_EQ(unified ? show(terms[0]) : "", unified ? normal(wanted.term) : "");
      ASSERT_EQ(heap.identical(terms[0], terms[1]), unified);
    }
    ASSERT_EQ(show(terms[1]), normal(a));
  }
}

TEST_F(Unify, TellsAritiesAndConstantsApart) {
  EXPECT_FALSE(heap.unify(read("f(a)"), read("f(a,a)")));
  EXPECT_FALSE(heap.unify(read("f()"), read("f")));
}

TEST_F(Unify, VisitsSharedSubtermsOnce) {
  const Term variable = heap.variable();
  EXPECT_FALSE(heap.unify(nest(atom("a"), 200, 2), nest(atom("b"), 200, 2)));
  EXPECT_TRUE(heap.unify(nest(variable, 200, 2), nest(atom("a"), 200, 2)));
  EXPECT_EQ(show(variable), "a");
}

TEST_F(Unify, EndsOnCyclesOfDifferentLengths) {
  EXPECT_TRUE(heap.unify(cycle("f(X)"), cycle("f(f(f(X)))")));
  EXPECT_TRUE(heap.identical(cycle("g(a,X)"), cycle("g(a,g(a,X))")));
  EXPECT_FALSE(heap.unify(cycle("g(a,X)"), cycle("g(a,g(b,X))")));
}

TEST_F(Unify, CollectsEachVariableOnceFromLeftToRight) {
  const std::vector<Term> terms = read_terms(heap, "A B g(f(B),g(A,B))");
  Vector<Term> variables;
  heap.collect_variables(nest(terms[2], 200, 2), variables);
  EXPECT_EQ(variables, (Vector<Term>{terms[1], terms[0]}));
}

TEST_F(Freeze, GivesRenamedCopiesAndLeavesTheOriginal) {
  for (uint32_t seed = 0; seed < kTermSeeds; ++seed) {
    const std::string text = Dice(seed).term(8, 3);
    const Term term = read(text);
    const Term copy = Term::at(heap.instantiate(freezer.freeze({term})));
    ASSERT_EQ(show(copy), normal(text));
    ASSERT_EQ(show(term), normal(text));
    const bool is_ground = text.find_first_of("ABC") == std::string::npos;
    ASSERT_EQ(heap.identical(term, copy), is_ground) << text;
    ASSERT_EQ(copy.is_interned(), is_ground) << text;
  }
}

TEST_F(Freeze, VariantsAreOneKey) {
  BlockSet blocks;
  const auto key = [&](const char* text) {
    return blocks.intern(freezer.freeze(read_terms(heap, text)));
  };
  EXPECT_EQ(key("g(A,f(a)) B A"), key("g(Y,f(a)) X Y"));
  EXPECT_NE(key("g(A,f(a)) B A"), key("g(A,f(a)) A B"));
}

TEST_F(Freeze, KeepsSharing) {
  EXPECT_LE(freezer.freeze({nest(heap.variable(), 200, 2)}).size, 1 + 200 * 3U);
  EXPECT_EQ(freezer.freeze({nest(atom("a"), 200, 2)}).size, 1U);
}

TEST_F(Freeze, KeepsCycles) {
  const Term term = cycle("g(f(a),f(X))");
  const Term copy = Term::at(heap.instantiate(freezer.freeze({term})));
  EXPECT_EQ(copy.arg(1).arg(0), copy);
  EXPECT_TRUE(heap.identical(copy, term));
}

TEST_F(Freeze, FindsGroundTermsInAncestorStores) {
  const auto oldest = std::make_shared<GroundStore>();
  const Term known = Freezer(heap, *oldest).freeze({read("f(g(a,b))")}).root(0);
  GroundStore youngest(std::make_shared<GroundStore>(oldest));
  EXPECT_EQ(Freezer(heap, youngest).freeze({read("f(g(a,b))")}).root(0), known);
}

TEST_F(AntiUnify, AgreesWithPlotkinAndItsDifferencesRestoreEachTerm) {
  for (uint32_t seed = 0; seed < kTermSeeds; ++seed) {
    Dice dice(seed);
    Texts texts(1 + dice.roll(4));
    std::string all;
    for (std::string& text : texts) {
      text = "h(";
      for (const char* after : {",", ",", ",", ")"}) text += dice.term(2, 2) + after;
      all += text + " ";
    }
    SCOPED_TRACE(all);
    std::vector<Term> terms = read_mixed(all, seed);
    const Term general = generalise(terms);
    for (size_t i = 0; i < terms.size(); ++i) {
      const Heap::Scope scope(heap);
      for (const auto& [variable, values] : differences) {
        heap.bind(variable, values[i]);
      }
      ASSERT_TRUE(heap.identical(general, terms[i]));
    }
    // Shown beside the terms, so that it counts which of their variables are kept.
    terms.push_back(general);
    ASSERT_EQ(show(heap.tuple(terms)),
              show(heap.tuple(read_terms(heap, all + naive::generalise(texts)))));
  }
}

TEST_F(AntiUnify, EqualColumnsShareAVariableHoweverTheyAreStored) {
  const Term stored = freezer.freeze({read("f(a)")}).root(0);
  const std::array terms = {heap.tuple({stored, read("f(a)")}), heap.tuple({atom("b"), atom("b")})};
  EXPECT_EQ(show(generalise(terms)), "(A,A)");
}

TEST_F(AntiUnify, VisitsSharedSubtermsOnce) {
  const std::array terms = {nest(atom("a"), 200, 2), nest(atom("b"), 200, 2)};
  const Term general = generalise(terms);
  ASSERT_EQ(differences.size(), 1U);
  EXPECT_TRUE(heap.identical(general, nest(differences[0].first, 200, 2)));
}

TEST_F(AntiUnify, GeneralisesCyclesToACycle) {
  const Term general = generalise(std::array{cycle("g(a,X)"), cycle("g(b,X)")});
  ASSERT_EQ(differences.size(), 1U);
  EXPECT_TRUE(heap.unify(general, cycle("g(c,X)")));
  EXPECT_EQ(differences[0].first.resolved(), atom("c"));
}

TEST_F(Match, AgreesWithNaiveMatching) {
  uint32_t matches = 0;
  for (uint32_t seed = 0; seed < kTermSeeds; ++seed) {
    Dice dice(seed);
    const std::string pattern = "h(" + dice.term(3, 3) + ")";
    const std::string text = "h(" + dice.term(5, 2) + ")";
    SCOPED_TRACE(testing::Message() << pattern << " against " << text);
    const Term term = read_mixed(text, seed)[0];
    const std::optional<Texts> wanted = naive::match(pattern, text);
    const Generalisation& general = as_pattern(read(pattern));
    ASSERT_EQ(matcher.match(general, term), wanted.has_value());
    ASSERT_EQ(show(term), normal(text));
    if (!wanted) continue;
    ++matches;
    const Cell* cells = heap.instantiate(general.block());
    ASSERT_EQ(matcher.values().size(), wanted->size());
    for (size_t i = 0; i < wanted->size(); ++i) {
      heap.bind(Term::at(cells + general.variables[i].cell), matcher.values()[i]);
    }
    ASSERT_TRUE(heap.identical(Term::at(cells), term));
  }
  EXPECT_GT(matches, kTermSeeds / 10);
}

TEST_F(Match, ASharedPartOfThePatternMustFaceEqualTerms) {
  const Generalisation& general = as_pattern(nest(read("h(X)"), 200, 2));
  ASSERT_FALSE(general.repeated_compounds.empty());
  EXPECT_TRUE(matcher.match(general, nest(read("h(a)"), 200, 2)));
  const std::array halves = {nest(read("h(a)"), 199, 2), nest(read("h(b)"), 199, 2)};
  EXPECT_FALSE(matcher.match(general, heap.compound(read("f(a,a)").functor(), halves.data())));
}

TEST_F(Match, ACyclicPatternMatchesOnlyCycles) {
  const Generalisation& general = as_pattern(cycle("g(Y,X)"));
  EXPECT_TRUE(matcher.match(general, cycle("g(a,g(a,X))")));
  EXPECT_FALSE(matcher.match(general, read("g(a,g(a,a))")));
}

TEST_F(Terms, AnAbbreviationIsTheTermThatItStandsFor) {
  Abbreviator abbreviator(heap, freezer, 100);
  Arena blocks;
  const auto abbreviated = [&](const std::string& text) {
    const Block leaf = copy_block(freezer.freeze({read("n(" + text + ")")}), blocks);
    const Term term = Term::at(heap.instantiate(abbreviator.shorten(leaf))).arg(0);
    EXPECT_TRUE(term.is_abbreviation());
    return term;
  };
  const std::string man = "f(g(m,X),f(g(X,X),Y))";
  const std::string hill = "f(g(h,X),f(g(X,X),Y))";
  EXPECT_EQ(show(freezer.freeze({abbreviated(man)}).root(0)), normal(man));
  EXPECT_TRUE(heap.unify(abbreviated(man), read("f(g(m,a),Z)")));
  EXPECT_FALSE(heap.unify(abbreviated(man), abbreviated(hill)));
  EXPECT_EQ(show(generalise(std::array{abbreviated(man), abbreviated(hill)})),
            normal("f(g(Z,X),f(g(X,X),Y))"));
  EXPECT_TRUE(matcher.match(as_pattern(read("f(g(m,X),Y)")), abbreviated(man)));
  EXPECT_FALSE(matcher.match(as_pattern(read("f(g(m,X),Y)")), abbreviated(hill)));
}

TEST_F(Terms, DepthNeedsNoStack) {
  const std::array terms = {nest(atom("a"), kDeep, 1), nest(atom("b"), kDeep, 1)};
  const Term general = generalise(terms);
  ASSERT_TRUE(matcher.match(anti_unifier.generalise(terms), terms[1]));
  EXPECT_EQ(matcher.values()[0], atom("b"));
  EXPECT_TRUE(heap.unify(general, terms[0]));
  EXPECT_FALSE(heap.identical(general, terms[1]));
}

TEST_F(Terms, AnArityThatDoesNotFitIsRefused) {
  EXPECT_THROW(Functor(1, size_t{1} << Functor::kArityBits), std::length_error);
}

}  // namespace
}  // namespace packsem::test
