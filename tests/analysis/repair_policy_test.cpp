// Repair plans with costs, and with checks.
#include "../support/erasure_checks.hpp"
#include "../support/random_codes.hpp"

namespace test {
namespace {

using ic::repair_policy;

TEST(RepairPolicy, SmallCodesAgreeWithBruteForce) {
  generator random(31);
  code_maker maker(random);
  for (int round = 0; round < 30 * code_maker::kinds; ++round) {
    const int kind = round % code_maker::kinds;
    const any_code code = maker.make(kind, 8, 100);
    const brute_force truth(code);
    word costs(code.length());
    for (u64& cost : costs) cost = random.between(0, 5);
    const positions lost = random.choose(code.length(), random.between(1, 1 + code.length() / 4));
    SCOPED_TRACE(testing::Message() << "round " << round);
    ASSERT_NO_FATAL_FAILURE(check_costed_plan(code, truth, lost, costs, 0, true, random));
    // With checks, a code of groups reads within them or decodes, unless neither will do.
    const bool complete = kind <= 3 || kind == 8;
    ASSERT_NO_FATAL_FAILURE(
        check_costed_plan(code, truth, lost, costs, random.between(1, 2), complete, random));
  }
}

TEST(RepairPolicy, EqualCostsKeepTheLocalityOfADesign) {
  const word moduli{251, 241, 239, 233, 229, 227, 4294967291, 4294967279, 4294967231};
  const any_code code = ic::design(moduli, 2, 4)->code;
  generator random(32);
  for (std::size_t i = 0; i < code.length(); ++i) {
    const auto plan = ic::plan_repair(code, {i}, repair_policy().with_equal_costs());
    EXPECT_LE(plan->reads().size(), 2U);
    check_plan(code, *plan, random, 3);
  }
}

TEST(RepairPolicy, ADearGroupIsAvoided) {
  const any_code code = ic::design({20, 4, 4})->code;
  generator random(33);
  word costs(20, 1);
  const auto local = ic::plan_repair(code, {0}, repair_policy().with_costs(costs));
  EXPECT_EQ(local->reads(), positions({1, 2, 3, 4}));
  EXPECT_TRUE(local->is_lightest());
  costs[1] = costs[2] = 100;
  const auto global = ic::plan_repair(code, {0}, repair_policy().with_costs(costs));
  EXPECT_EQ(global->reads().size(), 14U);
  EXPECT_EQ(global->reads().front(), 3U);
  check_plan(code, *global, random, 40);
  // Four losses in one group are too many, so one of the dear ones must be read after all.
  EXPECT_LE(ic::plan_repair(code, {0}, repair_policy().with_costs(costs), {3})->reads().front(),
            2U);
}

TEST(RepairPolicy, EveryWrongReadIsNoticed) {
  const any_code code = ic::design({.length = 10, .locality = 4, .distance = 4, .bits = 16})->code;
  generator random(34);
  const word sent = code.encode(random.below(code.size()));
  for (const std::size_t checks : positions{1, 2}) {
    const auto plan = ic::plan_repair(code, {0}, repair_policy().with_checks(checks));
    check_plan(code, *plan, random, 40);
    for (const std::size_t i : plan->reads()) {
      for (const std::size_t j : checks == 1 ? positions{i} : plan->reads()) {
        word received = sent;
        received[0] = 7;
        random.corrupt(received, code.moduli(), i == j ? positions{i} : positions{i, j});
        EXPECT_THROW(plan->apply(received), std::domain_error);
        EXPECT_EQ(received[0], 7U);
      }
    }
  }
  const auto refused = ic::plan_repair(code, {0}, repair_policy().with_checks(3));
  EXPECT_EQ(refused.error().reason, ic::failure_reason::too_many_erasures);
}

TEST(RepairPolicy, ChecksStayLocalWhereAGroupHasSymbolsToSpare) {
  const any_code code = ic::local_parity_code(ic::cr_code<>(primes(30, 12), two_to(268)), 3, 3);
  const auto plan = ic::plan_repair(code, {5}, repair_policy().with_checks(1));
  EXPECT_EQ(plan->reads(), positions({6, 7, 8, 9}));
}

TEST(RepairPolicy, BadCostsAreRefused) {
  const ic::cr_code<> code({5, 7, 9}, 35);
  EXPECT_REJECTED(discard(ic::plan_repair(code, {0}, repair_policy().with_costs({1, 1}))), "costs");
  EXPECT_REJECTED(
      discard(ic::plan_repair(code, {0}, repair_policy().with_costs({1, 1, 1'000'000'001}))),
      "costs[2]");
  EXPECT_TRUE(ic::plan_repair(code, {0}, {}));  // still the list of unavailable positions
}

}  // namespace
}  // namespace test
