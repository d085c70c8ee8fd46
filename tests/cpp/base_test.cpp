// Budget, Arena and Natural.

#include <gtest/gtest.h>

#include "base/arena.h"
#include "base/natural.h"
#include "cpp/support/dice.h"

namespace packsem::test {
namespace {

struct Interrupt {};
void interrupt() { throw Interrupt(); }

TEST(Budget, AllowsExactlyItsLimit) {
  const Budget budget(100, nullptr);
  Budget::charge(100);
  EXPECT_THROW(Budget::charge(1), BudgetExhausted);
  EXPECT_EQ(Budget::bytes_in_use(), 100U);
}

TEST(Budget, HugeChargeDoesNotWrapAround) {
  const Budget budget(100, nullptr);
  Budget::charge(50);
  EXPECT_THROW(Budget::charge(Budget::kUnlimited - 10), BudgetExhausted);
}

TEST(Budget, VectorsPayWhileTheyLive) {
  const Budget budget(1000, nullptr);
  {
    const Vector<uint64_t> words(100);
    EXPECT_EQ(Budget::bytes_in_use(), 800U);
    EXPECT_THROW(Vector<uint64_t>(100), BudgetExhausted);
  }
  EXPECT_EQ(Budget::bytes_in_use(), 0U);
}

TEST(Budget, FreeingAnOlderResultEarnsNoCredit) {
  Vector<char> older(500);
  const Budget budget(100, nullptr);
  older = Vector<char>();
  EXPECT_THROW(Budget::charge(101), BudgetExhausted);
}

TEST(Budget, ShareIsCappedByItsOwnerAndChargedToIt) {
  const Budget budget(100, nullptr);
  Budget::charge(60);
  {
    const Budget share(1000);
    EXPECT_THROW(Budget::charge(41), BudgetExhausted);
    Budget::charge(30);
  }
  EXPECT_EQ(Budget::bytes_in_use(), 90U);
}

TEST(Budget, NestedCallHasABudgetOfItsOwn) {
  const Budget budget(10, nullptr);
  {
    const Budget nested(1000, nullptr);
    Budget::charge(500);
  }
  EXPECT_EQ(Budget::bytes_in_use(), 0U);
}

struct Overdue {
  uint64_t used;
};

uint64_t stop(uint64_t used) { throw Overdue{used}; }

TEST(Budget, StepsRunOutAlsoInAShareButNotInANestedCall) {
  const uint64_t before = Budget::steps_taken();
  const Budget budget(100, nullptr, 10, stop);
  Budget::tick(10);
  {
    const Budget nested(100, nullptr);
    Budget::tick(1 << 20);
  }
  const Budget share(10);
  EXPECT_THROW(Budget::tick(1 << 20), Overdue);
  EXPECT_EQ(Budget::steps_taken() - before, 10 + (2 << 20));
}

TEST(Budget, AnOverdueCallGoesOnWithTheStepsThatItIsGiven) {
  const auto until_1000 = [](uint64_t used) {
    Budget::tick(1 << 20);
    return used > 1000 ? stop(used) : 1000;
  };
  const Budget budget(100, nullptr, 10, until_1000);
  for (int step = 0; step < 1000; ++step) Budget::tick();
  EXPECT_THROW(Budget::tick(), Overdue);
}

TEST(Budget, AllocationCountsAsWorkAndTowardsThePeak) {
  Budget::take_peak_bytes();
  const Budget budget(Budget::kUnlimited, nullptr, 100, stop);
  Budget::charge(1 << 20);
  Budget::refund(1 << 20);
  EXPECT_THROW(Budget::tick(), Overdue);
  EXPECT_EQ(Budget::take_peak_bytes(), 1 << 20);
  EXPECT_EQ(Budget::take_peak_bytes(), 0);
}

TEST(Budget, WorkLeadsToAPollUnlessUninterrupted) {
  const Budget budget(100, interrupt);
  {
    const Budget::Uninterrupted quiet;
    EXPECT_NO_THROW(Budget::tick(1000000));
  }
  const Budget share(10);
  EXPECT_THROW(Budget::tick(1000000), Interrupt);
}

TEST(Arena, ValuesSurviveGrowthAndMoves) {
  Arena arena;
  std::vector<const int*> values(50000);
  for (int i = 0; i < 50000; ++i) values[i] = arena.make(i);
  const Arena moved = std::move(arena);
  for (int i = 0; i < 50000; ++i) ASSERT_EQ(*values[i], i);
}

TEST(Arena, AlignsAfterOddSizes) {
  Arena arena;
  arena.allocate<char>(3);
  EXPECT_EQ(reinterpret_cast<uintptr_t>(arena.allocate<uint64_t>(1)) % alignof(uint64_t), 0U);
}

TEST(Arena, RewindingReusesMemoryAndKeepsWhatIsOlder) {
  Arena arena;
  const int* older = arena.make(7);
  const Arena::Position position = arena.position();
  const auto fill = [&] {
    for (const size_t size : {10, 100000, 3, 5000}) std::fill_n(arena.allocate<int>(size), size, 0);
    arena.rewind(position);
    return arena.bytes();
  };
  const size_t bytes = fill();
  EXPECT_EQ(fill(), bytes);
  EXPECT_EQ(*older, 7);
}

TEST(Arena, WorksOnAfterARefusalAndRefundsEverything) {
  const Budget budget(100000, nullptr);
  {
    Arena arena;
    EXPECT_THROW(arena.allocate<char>(200000), BudgetExhausted);
    EXPECT_EQ(*arena.make(1), 1);
  }
  EXPECT_EQ(Budget::bytes_in_use(), 0U);
}

TEST(Natural, HasNoLeadingZeros) {
  EXPECT_TRUE(Natural(0).is_zero());
  EXPECT_TRUE((Natural(5) * Natural()).is_zero());
  EXPECT_EQ(Natural(Vector<uint32_t>{5, 0, 0}), Natural(5));
}

TEST(Natural, CarriesAndBorrowsAcrossDigits) {
  const Natural largest(UINT64_MAX);
  EXPECT_EQ((largest * largest).digits(), (Vector<uint32_t>{1, 0, UINT32_MAX - 1, UINT32_MAX}));
  Natural sum = largest;
  sum.add_product(Natural(1), Natural(1));
  EXPECT_EQ(sum.digits(), (Vector<uint32_t>{0, 0, 1}));
  sum -= Natural(1);
  EXPECT_EQ(sum, largest);
}

TEST(Natural, AgreesWithMachineArithmetic) {
  Sequence random(1);
  for (int i = 0; i < 1000; ++i) {
    const uint64_t a = random();
    const uint64_t b = random() >> (i % 32);
    const uint64_t c = random();
    Natural sum(c);
    sum.add_product(Natural(a), Natural(b));
    ASSERT_EQ(sum, Natural(a * b + c));
    ASSERT_EQ(Natural(a * b) < Natural(b * c), a * b < b * c);
  }
}

TEST(Natural, LargeProductsDistributeOverSums) {
  Sequence random(2);
  const auto large = [&] {
    Vector<uint32_t> digits(1 + random() % 6);
    for (uint32_t& digit : digits) digit = random() % 2 == 0 ? UINT32_MAX : random();
    return Natural(digits);
  };
  for (int i = 0; i < 300; ++i) {
    const Natural a = large();
    const Natural b = large();
    const Natural c = large();
    Natural sum = b;
    sum.add_product(c, Natural(1));
    Natural product = a * sum;
    ASSERT_TRUE(a * b < product);
    product -= a * b;
    ASSERT_EQ(product, c * a);
  }
}

}  // namespace
}  // namespace packsem::test
