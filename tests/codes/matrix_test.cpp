// Matrix codes on large moduli. The property tests compare small ones with brute force.
#include "../support/erasure_checks.hpp"

namespace test {
namespace {

using rows = std::vector<std::vector<Int>>;

TEST(MatrixCode, FollowsItsDefinition) {
  const word reduce{4, 4, 7, 9};
  const rows matrix{{1, 1, 0, -8}, {0, 0, 1, 1}};
  const ic::matrix_code<> code({4, 5, 7, 9}, {4, 7}, matrix, reduce);
  for (u64 a = 0; a < 4; ++a) {
    for (u64 b = 0; b < 7; ++b) {
      const Int message = code.message({a, b}).value();
      EXPECT_EQ(code.encode(message), word({a, a, b, (a + b) % 9}));
      EXPECT_EQ(code.digits(message), std::vector<Int>({a, b}));
    }
  }
  EXPECT_FALSE(code.message({4, 0}) || code.message({0, -1}));
  EXPECT_EQ(code.reduce(), reduce);
  EXPECT_EQ(code.rows()[0][3], 1);
  EXPECT_FALSE(ic::matrix_code<>::within(ic::cr_code<>({3, 5}, 3)));
}

TEST(MatrixCode, RefusesWhatIsNoCode) {
  const u64 p = primes(62, 1)[0];
  EXPECT_REJECTED(ic::matrix_code<>({p, p}, {p, 2}, {{1, 1}, {5, 5}}), "with the digits (5, 0)");
  EXPECT_REJECTED(ic::matrix_code<>({5, 7}, {36}, {{1, 1}}), "not one to one");
  EXPECT_REJECTED(ic::matrix_code<>({5, 7}, {3}, {{1, 1, 1}}), "rows[0]");
  EXPECT_REJECTED(ic::matrix_code<>({5, 7}, {3, 3}, {{1, 1}}), "limits");
  EXPECT_REJECTED(ic::matrix_code<>({5, 7}, {}, {}), "0 rows");
  EXPECT_REJECTED(ic::matrix_code<>({5, 7}, {3}, {{1, 1}}, {6, 7}), "reduce[0] = 6");
}

TEST(MatrixCode, HasExactParametersOnLongModuli) {
  // (a, b, c, a + b, a + c, b + c) has the distance 3, and each symbol two helpers.
  const word q = primes(62, 6);
  const ic::matrix_code<> code(q, {q[0], q[1], q[2]},
                               {{1, 0, 0, 1, 1, 0}, {0, 1, 0, 1, 0, 1}, {0, 0, 1, 0, 1, 1}});
  EXPECT_EQ(code.designed_distance(), 3U);
  EXPECT_EQ(ic::minimum_hamming_distance(code).value(), 3U);
  EXPECT_EQ(ic::minimum_distance(code).value(), weight(q, {0, 3, 4}));
  EXPECT_EQ(ic::find_helper_set(code, 0)->weight.value(), weight(q, {1, 3}));
  EXPECT_EQ(ic::find_helper_set(code, 5)->weight.value(), weight(q, {1, 2}));
  EXPECT_TRUE(ic::locality(code)->exact());
  generator random(60);
  check_corrects(code, random, 30);
  for (std::size_t i = 0; i < 6; ++i) {
    const auto plan = ic::plan_repair(code, {i});
    EXPECT_EQ(plan->reads().size(), 2U);
    check_plan(code, *plan, random, 35);
  }
  on_all_kernels([&] { check_batches(code, random, 200, {1}); });
}

// The lattices of this code's patterns have countless vectors that change no message.
TEST(MatrixCode, IsListedRatherThanSearchedIfItIsTiny) {
  const ic::matrix_code<> inner({21, 15}, {8, 9}, rows{{7, 7}, {0, 4}}, word{8, 15});
  const ic::concatenated_code code(ic::residue_code<>({9, 36, 3, 21}, 226), inner);
  const ic::set_list found = ic::minimal_information_sets(code);
  EXPECT_TRUE(found.complete);
  EXPECT_EQ(found.sets.size(), 14U);
}

TEST(MatrixCode, HoldsAReedSolomonCode) {
  const u64 p = primes(61, 1)[0];
  rows powers(6, std::vector<Int>(10, 1));
  for (std::size_t j = 1; j < 6; ++j) {
    for (std::size_t i = 0; i < 10; ++i) powers[j][i] = powers[j - 1][i] * (i + 1);
  }
  const ic::matrix_code<> code(word(10, p), std::vector<Int>(6, p), powers);
  EXPECT_EQ(code.designed_distance(), 5U);
  EXPECT_EQ(ic::plan_repair(code, {0})->reads().size(), 6U);
  generator random(61);
  check_corrects(code, random, 6);
  on_all_kernels([&] { check_recovers(code, {0, 2, 4, 9}, random, 200); });
}

TEST(MatrixCode, HoldsACrCodeOnModuliOfSeveralLimbs) {
  const std::vector<Int> moduli{two_to(89) - 1, two_to(107) - 1, two_to(127) - 1, two_to(130)};
  const std::vector<Int> reduce{moduli[0], moduli[1], moduli[2], two_to(61) - 1};
  const Int size = moduli[0] * 1'000'003;
  const ic::matrix_code<Int, Int> code(moduli, {size}, {{1, 1, 1, 1}}, reduce);
  generator random(62);
  std::vector<Int> sent(70);
  for (Int& message : sent) message = random.below(size);
  std::vector<Int> symbols(4 * sent.size(), -1);
  code.encode_batch(sent, symbols);
  for (std::size_t k = 0; k < symbols.size(); ++k)
    ASSERT_EQ(symbols[k], sent[k % sent.size()] % reduce[k / sent.size()]);
  std::vector<Int> back(sent.size());
  EXPECT_TRUE(code.decode_batch(symbols, back, {1, 2}));
  EXPECT_EQ(back, sent);
}

}  // namespace
}  // namespace test
