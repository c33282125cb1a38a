// Codes from layouts of checks. Small ones are among the random codes of the property tests too.
#include <intcodes/json.hpp>

#include "../support/erasure_checks.hpp"
#include "../support/layouts.hpp"

namespace test {
namespace {

/// How many patterns of that size the code recovers. Every hundredth of those is also decoded.
std::size_t count_recovered(const any_code& code, std::size_t losses) {
  generator random(losses);
  std::size_t count = 0;
  std::vector<char> lost(code.length());
  std::fill_n(lost.begin(), losses, 1);
  do {
    positions erased;
    for (std::size_t i = 0; i < lost.size(); ++i) {
      if (lost[i] != 0) erased.push_back(i);
    }
    const ic::verdict found = ic::is_recoverable(code, erased);
    EXPECT_NE(found, ic::verdict::unknown);
    if (found == ic::verdict::yes && count++ % 100 == 0) check_recovers(code, erased, random, 33);
  } while (std::prev_permutation(lost.begin(), lost.end()));
  return count;
}

class SevenLayouts : public testing::TestWithParam<std::size_t> {};

TEST_P(SevenLayouts, HaveTheirPayloadsAndPatterns) {
  const layouts::named_layout row = layouts::seven()[GetParam()];
  const auto made = ic::design_from_checks(row.layout);
  EXPECT_GE(made->payload_bits, 0.995 * row.payload_bits);
  EXPECT_LE(made->payload_bits, made->bound_bits);
  const any_code code = ic::read_code(ic::write_code(made->code));
  EXPECT_EQ(code.designed_distance(), row.distance);
  EXPECT_EQ(ic::matrix_code<>::within(code)->checks(), row.layout.checks);
  generator random(50);
  check_corrects(code, random, 9);
  check_recovers(code, {0, 5}, random, 70);
  const std::multimap<std::size_t, std::pair<std::size_t, std::size_t>> counts{
      {2, {3, 560}}, {2, {4, 1568}}, {4, {4, 1820 - 36}}, {5, {3, 2300}}, {6, {6, 5005}}};
  for (const auto& [index, expected] : counts) {
    if (index != GetParam()) continue;
    EXPECT_EQ(count_recovered(code, expected.first), expected.second);
  }
}

INSTANTIATE_TEST_SUITE_P(FromChecks, SevenLayouts, testing::Range<std::size_t>(0, 7));

TEST(FromChecks, RepairReadsTheSmallestCheckThatWillDo) {
  const any_code code =
      ic::design_from_checks(layouts::levels(24, {{6, 3}, {12, 4}, {24, 6}}))->code;
  generator random(51);
  const ic::search_options brief{.budget = 300'000};
  for (const auto& [lost, reads] : std::map<positions, std::size_t>{
           {{6, 7}, 4}, {{0, 23}, 8}, {{0, 1, 2}, 9}, {{0, 1, 2, 3}, 19}}) {
    const auto plan = ic::plan_repair(code, lost, {}, brief);
    EXPECT_LE(plan->reads().size(), reads);
    check_plan(code, *plan, random, 33);
  }
  EXPECT_EQ(ic::plan_repair(code, {6, 7})->reads(), positions({8, 9, 10, 11}));
  const auto checked = ic::plan_repair(code, {6}, ic::repair_policy().with_checks(1), {}, brief);
  EXPECT_EQ(checked->reads(), positions({7, 8, 9, 10, 11}));
  word received = code.encode(12345);
  received[9] ^= 1;
  EXPECT_THROW(checked->apply(received), std::domain_error);
}

TEST(FromChecks, ADistanceCostsLessThanEveryPattern) {
  ic::check_layout layout = layouts::azure();
  const double maximal = ic::design_from_checks(layout)->payload_bits;
  layout.maximal = false;
  const auto made = ic::design_from_checks(layouts::with_distance(layout, 4));
  EXPECT_EQ(made->code.designed_distance(), 4U);
  EXPECT_GT(made->payload_bits, maximal);
  EXPECT_GT(ic::design_from_checks(layout)->payload_bits, made->payload_bits);
}

TEST(FromChecks, KeepsTheUsersModuliInTheirOrder) {
  const word moduli{1009, 256, 997, 243, 991, 625};
  const any_code code = ic::design_from_checks(layouts::levels(6, {{3, 2}, {6, 3}}), moduli)->code;
  EXPECT_EQ(code.moduli(), moduli);
  EXPECT_GE(ic::minimum_hamming_distance(code).lower, 3U);
}

TEST(FromChecks, AProvenDistanceIsTrueOnSmallModuli) {
  ic::check_layout layout = layouts::with_distance(layouts::levels(6, {{3, 2}, {6, 4}}), 5);
  const any_code code = ic::design_from_checks(layout, {23, 29, 31, 37, 41, 43})->code;
  EXPECT_GE(brute_force(code).hamming, 5U);
  EXPECT_GT(code.size(), 20);
}

TEST(FromChecks, ServesLinearJobs) {
  const ic::linear_code<> code(ic::design_from_checks(layouts::square(3))->code, 1'000'000);
  std::vector<Int> entries(code.blocks(), -1000);
  entries[0] = 77;
  word symbols = code.encode(entries);
  for (std::size_t i = 0; i < 9; ++i)
    symbols[i] = static_cast<u64>(Int(symbols[i]) * 999 % code.moduli()[i]);
  for (Int& entry : entries) entry *= 999;
  const word right = symbols;
  symbols[4] = 1;
  EXPECT_EQ(code.decode(symbols)->message, entries);
  ic::plan_repair(code.words(), {4})->apply(symbols);
  EXPECT_EQ(symbols, right);
  EXPECT_REJECTED(ic::linear_code<>(ic::matrix_code<>({9, 9}, {9}, {{1, 1}}), 1), "coprime");
  EXPECT_REJECTED(ic::linear_code<>(ic::cr_code<>({9, 11}, 9), 1), "matrix_code");
}

TEST(FromChecks, AMalformedLayoutIsNamed) {
  const auto design = [](const std::vector<ic::parity_check>& checks) {
    discard(ic::design_from_checks({.length = 4, .checks = checks}));
  };
  EXPECT_REJECTED(design({{{0, 1, 3}, 2}}), "position 2 is in none");
  EXPECT_REJECTED(design({{{0, 1}, 2}, {{2, 3}, 3}}), "checks[1] has the distance 3");
  EXPECT_REJECTED(design({{{0, 1, 2, 3}, 0}}), "checks[0] has the distance 0");
  EXPECT_REJECTED(design({{{0, 1, 2, 3}, 2}, {{}, 1}}), "checks[1] has no position");
  EXPECT_REJECTED(design({{{0, 1, 2, 3, 4}, 2}}), "checks[0] names position 4");
  EXPECT_REJECTED(design({{{0, 1, 2, 3, 3}, 2}}), "checks[0] names a position twice");
}

TEST(FromChecks, SaysWhatCannotBeHad) {
  const auto why = [](const ic::check_layout& layout) {
    return ic::design_from_checks(layout).error().message;
  };
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "positions 0, 1, 4, 5",
                      why(layouts::with_distance(layouts::square(4), 5)));
  ic::check_layout large = layouts::levels(120, {{12, 2}, {120, 9}});
  large.maximal = true;
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "too long", why(large));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "no payload",
                      why({.length = 3, .checks = {{{0, 1}, 2}, {{0, 1, 2}, 3}}}));
  const ic::stop_source source;
  source.request_stop();
  EXPECT_EQ(ic::design_from_checks(layouts::azure(), {.stop = source.get_token()}).error().reason,
            ic::failure_reason::unfinished);
}

TEST(FromChecks, AStoredClaimIsProvenAgain) {
  auto text =
      nlohmann::json::parse(ic::write_code(ic::design_from_checks(layouts::square(3))->code));
  auto boastful = text;
  boastful["distance"] = 5;
  EXPECT_REJECTED(discard(ic::read_code(boastful.dump())), "only 4 could be proven");
  text["checks"][2]["distance"] = 3;
  EXPECT_REJECTED(discard(ic::read_code(text.dump())), "checks[2] does not prove");
}

}  // namespace
}  // namespace test
