// Repair plans where the search runs out of its budget, or has to go beyond the usual ways.
#include "../support/erasure_checks.hpp"

namespace test {
namespace {

using ic::repair_policy;

/// A clean word is repaired, and so many wrong reads are refused or do no harm.
void check_checked_plan(const any_code& code, const ic::repair_plan<u64>& plan, std::size_t checks,
                        generator& random) {
  const word sent = code.encode(code.size() / 3);
  word received = sent;
  random.corrupt(received, code.moduli(), plan.lost());
  plan.apply(received);
  ASSERT_EQ(received, sent);
  for (std::size_t first = 0; first + checks <= plan.reads().size(); ++first) {
    received = sent;
    const auto wrong = plan.reads().begin() + static_cast<std::ptrdiff_t>(first);
    random.corrupt(received, code.moduli(), {wrong, wrong + static_cast<std::ptrdiff_t>(checks)});
    if (!plan.apply_batch(received).empty()) continue;
    for (const std::size_t i : plan.lost()) ASSERT_EQ(received[i], sent[i]);
  }
}

TEST(RepairBudget, ACheckedPlanIsRightWhenTheBudgetEndsAfterItWasFound) {
  const any_code code = ic::design({33, 4, 9})->code;
  const auto plan = ic::plan_repair(code, {18}, repair_policy().with_checks(2),
                                    {2, 5, 12, 16, 17, 19, 25, 30, 32});
  word received = code.encode(code.size() / 3);
  received[18] = 0;
  plan->apply(received);
  EXPECT_EQ(received[18], 1281236500531399957U);
}

TEST(RepairBudget, EveryBudgetGivesARightPlanOrSaysThatItWasTooSmall) {
  const any_code code = ic::design({32, 4, 7})->code;
  const positions unavailable{1, 9, 12, 20, 23, 26};
  generator random(41);
  std::size_t plans = 0;
  for (u64 budget = 0; budget <= 30'000'000; budget = 3 * budget + 1) {
    for (const std::size_t checks : positions{1, 3}) {
      SCOPED_TRACE(testing::Message() << "budget " << budget << ", checks " << checks);
      const auto plan = ic::plan_repair(code, {5}, repair_policy().with_checks(checks), unavailable,
                                        {.budget = budget});
      if (plan) {
        ++plans;
        ASSERT_NO_FATAL_FAILURE(check_checked_plan(code, *plan, checks, random));
      } else if (checks == 1) {
        EXPECT_EQ(plan.error().reason, ic::failure_reason::unfinished);
      }
    }
  }
  EXPECT_GE(plans, 3U);
}

TEST(RepairBudget, AWrongReadIsRefusedAtTheDefaultBudget) {
  const any_code code = ic::design({32, 4, 7})->code;
  const auto plan =
      ic::plan_repair(code, {5}, repair_policy().with_checks(3), {1, 9, 12, 20, 23, 26});
  word received = code.encode(code.size() / 3);
  received[2] ^= 1;
  ASSERT_EQ(std::count(plan->reads().begin(), plan->reads().end(), 2), 1);
  EXPECT_THROW(plan->apply(received), std::domain_error);
}

TEST(RepairBudget, ChecksMayRestOnTheGroupAndOnTheDecoderTogether) {
  const any_code code = ic::tamo_barg_code<>({{33, 25, 19, 23}, {8, 17, 7}}, {3, 0}, {39, 10});
  const auto plan =
      ic::plan_repair(code, {1}, repair_policy().with_checks(2), {}, {.budget = u64{1} << 60});
  generator random(42);
  check_checked_plan(code, *plan, 2, random);
}

TEST(RepairBudget, ACheckedPlanOnALongCodeReadsWhatItNeeds) {
  const word moduli = primes(60, 10'000);
  const ic::cr_code<> code(moduli, product(moduli, 5'000));
  EXPECT_EQ(ic::plan_repair(code, {7'000}, repair_policy().with_checks(2))->reads().size(), 5'002U);
}

TEST(RepairBudget, ABatchAndAPlanOnANestedCodeGiveWhatDecodeGives) {
  const any_code code = ic::local_parity_code(
      ic::design_maximal({.length = 6, .locality = 2, .distance = 4, .bits = 5})->code, 3, 3);
  const positions erased{0, 1, 2, 3, 5, 6, 9};
  generator random(43);
  check_recovers(code, erased, random, 64);
  check_plan(code, *ic::plan_repair(code, erased), random, 64);
}

}  // namespace
}  // namespace test
