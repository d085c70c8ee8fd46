// The interpreter by itself, on a host that is not Prolog.

#include <gtest/gtest.h>

#include "cpp/support/grammars.h"
#include "cpp/support/programs.h"

namespace packsem::test {
namespace {

Texts with_trees(Texts clauses) {
  clauses.insert(clauses.end(),
                 {"tree(x,cons(x,S),S)", "tree(t(A,B),S0,S) tree(A,S0,S1) tree(B,S1,S)",
                  "depth(x,0)", "depth(t(A,B),D) depth(A,I) depth(B,J) deeper(I,J,D)", "part(T,T)",
                  "part(P,t(A,B)) part(P,A)", "part(P,t(A,B)) part(P,B)",
                  "lacks(P,T) part(P,T) ! fail()", "lacks(P,T)"});
  return clauses;
}

goals::Options switched_on(bool goals::Options::*option) {
  goals::Options options;
  options.*option = true;
  return options;
}

Texts solutions_in_order(const Texts& clauses, const std::string& words, uint64_t skipped = 0) {
  return Interpretation(clauses, words, switched_on(&goals::Options::defers_faults))
      .in_order(skipped);
}

uint64_t steps_to_interpret(const Texts& clauses, const std::string& words) {
  const uint64_t before = Budget::steps_taken();
  EXPECT_TRUE(Interpretation(clauses, words).packed().has_value());
  return Budget::steps_taken() - before;
}

TEST(Interpreter, TablesLeftRecursion) {
  const Texts program = with_trees({"start(T,S) tree(T,S,nil)"});
  EXPECT_EQ(Interpretation(program, "x x x").sorted_readings(),
            (Texts{"t(t(x,x),x)", "t(x,t(x,x))"}));
  EXPECT_EQ(Interpretation(program, repeated("x", 20)).count(), Natural(1767263190));
  EXPECT_EQ(Interpretation(program, "x y").count(), Natural());
}

TEST(Interpreter, RunsARecursionOnAllReadingsAtOnce) {
  const Texts program = with_trees({"start(D,S) tree(T,S,nil) depth(T,D) at_most(D,5)"});
  EXPECT_EQ(Interpretation(program, "x x x x").sorted_readings(), (Texts{"2", "3", "3", "3", "3"}));
  EXPECT_EQ(Interpretation(program, repeated("x", 20)).count(), Natural(54746));
  EXPECT_LT(steps_to_interpret(program, repeated("x", 20)), 20'000'000U);
}

// Only the tree that leans to the left has no pair on a right branch.
TEST(Interpreter, NegatesASearchInEachReading) {
  const Texts program = with_trees({"start(T,S) tree(T,S,nil) lacks(t(A,t(B,C)),T)"});
  EXPECT_EQ(Interpretation(program, "x x x x").sorted_readings(), Texts{"t(t(t(x,x),x),x)"});
  EXPECT_EQ(Interpretation(program, repeated("x", 20)).count(), Natural(1));
}

TEST(Interpreter, ThePolicyChangesNoReading) {
  for (const char* goal : {"depth(T,R)", "part(t(x,R),T)", "lacks(t(t(A,B),x),T)",
                           "part(t(R,x),T) !", "part(t(A,B),T) depth(A,R) at_most(R,1)"}) {
    const Texts program =
        with_trees({"start(r(T,R),S) tree(T,S,nil) test(T,R)", std::string("test(T,R) ") + goal});
    const Texts readings = Interpretation(program, repeated("x", 6)).sorted_readings();
    EXPECT_FALSE(readings.empty()) << goal;
    EXPECT_EQ(Interpretation(program, repeated("x", 6), switched_on(&goals::Options::always_splits))
                  .sorted_readings(),
              readings)
        << goal;
  }
}

TEST(Interpreter, LeavesTheTailOfADifferenceListToItsCaller) {
  const Texts program = {"start(All,S) list(L,S,nil) append(L,cons(end,nil),All)",
                         "list(L,S0,S) piece(L,M,S0,S1) piece(M,nil,S1,S)",
                         "piece(cons(a,T),T,cons(x,S),S)",
                         "piece(cons(b,cons(c,T)),T,cons(x,S),S)",
                         "append(nil,L,L)",
                         "append(cons(X,Xs),L,cons(X,Ys)) append(Xs,L,Ys)"};
  Interpretation run(program, "x x", switched_on(&goals::Options::traces));
  EXPECT_EQ(run.sorted_readings(),
            (Texts{"cons(a,cons(a,cons(end,nil)))", "cons(a,cons(b,cons(c,cons(end,nil))))",
                   "cons(b,cons(c,cons(a,cons(end,nil))))",
                   "cons(b,cons(c,cons(b,cons(c,cons(end,nil)))))"}));
  EXPECT_GT(run.host().times("residual"), 0U);
}

TEST(Interpreter, ParsesAPhraseOnceForAllThatIsPassedDownToIt) {
  const Texts program = with_trees({"start(W,S0) tree(T,S0,cons(y,S)) wrap(T,W,S,nil)",
                                    "wrap(T,T,S,S)", "wrap(T,W,cons(y,S0),S) wrap(w(T),W,S0,S)"});
  const std::string words = repeated("x", 15) + repeated("y", 10);
  EXPECT_EQ(Interpretation(program, words).count(), Natural(2674440));
  EXPECT_LT(steps_to_interpret(program, words), 1'000'000U);
}

TEST(Interpreter, ACutKeepsTheFirstReadingOfALeftRecursion) {
  EXPECT_EQ(Interpretation(with_trees({"start(T,S) tree(T,S,nil) !"}), "x x x x").sorted_readings(),
            Texts{"t(x,t(x,t(x,x)))"});
}

TEST(Interpreter, APhraseBeforeACutTakesLinearTime) {
  const Texts program = {"start(ok,S) sum(S,nil)",
                         "sum(S0,S) factor(S0,S1) eq(S1,cons(+,S2)) ! sum(S2,S)",
                         "sum(S0,S) factor(S0,S)",
                         "factor(cons(<,S0),S) sum(S0,S1) eq(S1,cons(>,S))", "factor(cons(x,S),S)"};
  const auto steps = [&](size_t depth) {
    return steps_to_interpret(program, repeated("<", depth) + " x" + repeated(">", depth));
  };
  EXPECT_LT(steps(800), 6 * steps(200));
}

TEST(Interpreter, ListsSolutionsInTheOrderOfTheirClauses) {
  const Texts program = with_trees({"start(T,S) tree(T,S,nil)"});
  const Texts all = {"t(x,t(x,t(x,x)))", "t(x,t(t(x,x),x))", "t(t(x,x),t(x,x))", "t(t(x,t(x,x)),x)",
                     "t(t(t(x,x),x),x)"};
  EXPECT_EQ(solutions_in_order(program, "x x x x"), all);
  EXPECT_EQ(solutions_in_order(program, "x x x x", 3), Texts(all.begin() + 3, all.end()));
}

TEST(Interpreter, AnErrorComesAfterTheSolutionsBeforeIt) {
  const Texts program = with_trees(
      {"start(T,S) tree(T,S,nil) check(T)", "check(t(x,B))", "check(t(t(A,B),C)) raise(left)"});
  EXPECT_EQ(solutions_in_order(program, "x x x"), (Texts{"t(x,t(x,x))", "error(left)"}));
  EXPECT_THROW(Interpretation(program, "x x x").packed(), goals::GoalError);
}

TEST(Interpreter, GivesUpOnlyOnAGoalThatItReaches) {
  const Texts program = {"start(a,cons(a,nil))", "start(b,cons(b,nil)) give_up()"};
  EXPECT_EQ(Interpretation(program, "a").sorted_readings(), Texts{"a"});
  EXPECT_THROW(Interpretation(program, "b").packed(), goals::CannotFollow);
}

TEST(Interpreter, RefusesACycleOnlyInAParse) {
  const Texts program = {"start(T,S) loop(T,S,cons(b,nil))", "start(plain,cons(a,nil))",
                         "loop(a,cons(a,S),S)", "loop(f(T),S0,S) loop(T,S0,S)"};
  EXPECT_EQ(Interpretation(program, "a").sorted_readings(), Texts{"plain"});
  EXPECT_THROW(Interpretation(program, "a b").packed(), goals::EndlessPhrase);
}

TEST(Interpreter, GivesAllMemoryBackWhenItsBudgetRunsOut) {
  const Budget budget(size_t{1} << 20U, nullptr);
  const Texts program = with_trees({"start(D,S) tree(T,S,nil) depth(T,D)"});
  EXPECT_THROW(Interpretation(program, repeated("x", 40)).packed(), BudgetExhausted);
  EXPECT_EQ(Budget::bytes_in_use(), 0U);
}

}  // namespace
}  // namespace packsem::test
