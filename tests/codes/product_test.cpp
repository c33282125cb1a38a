#include "../support/code_checks.hpp"

namespace test {
namespace {

TEST(CrCode, BatchesReportEachDamagedWordAndDecodeTheRest) {
  generator random(16);
  for (const std::size_t n : positions{6, 20, 90}) {
    const word moduli = primes(59, n);
    const ic::cr_code<> code(moduli, product(moduli, n / 2) - 5);
    on_all_kernels([&] {
      for (const std::size_t count : positions{0, 1, 71}) {
        for (const std::size_t erasures : positions{0, 1, n / 2, n}) {
          check_batches(code, random, count, random.choose(n, erasures));
        }
      }
    });
  }
}

TEST(CrCode, NamesTheCauseOfABadArgument) {
  EXPECT_REJECTED(ic::cr_code<>({11, 15, 13, 35}, 10),
                  "moduli[1] = 15 and moduli[3] = 35 share the factor 5; a CR code needs coprime "
                  "moduli (see residue_code)");
  EXPECT_REJECTED(ic::cr_code<>({5, 7}, 36), "size = 36 exceeds 35");
  EXPECT_REJECTED(ic::cr_code<>({5, 7}, 0), "size = 0");
  EXPECT_REJECTED(ic::cr_code<>({5, 7}, -3), "size = -3");
  const ic::cr_code<> code({5, 7}, 5);
  word symbols(6);
  EXPECT_REJECTED(discard(code.encode(5)), "message = 5; it must be at least 0 and below 5");
  EXPECT_REJECTED(discard(code.encode(-1)), "message = -1");
  EXPECT_REJECTED(code.encode_batch({1, two_to(64), 2}, symbols),
                  "messages[1] = 18446744073709551616");
  EXPECT_REJECTED(discard(code.decode({1, 1}, {2})), "erased names position 2");
  EXPECT_REJECTED(discard(code.decode({1})), "the word has 1 entries");
}

TEST(ProductCode, GivesTheLowDigitToTheFirstFactor) {
  const auto code =
      ic::product(ic::cr_code<u64, std::uint32_t>({5, 7}, 4), ic::cr_code<>({9, 10, 11}, 80));
  static_assert(std::same_as<decltype(code), const ic::product_code<Int, u64>>);
  EXPECT_EQ(code.size(), 320);
  EXPECT_EQ(code.amplitude(), 35 * 990);
  for (u64 m = 0; m < 320; ++m) {
    ASSERT_EQ(code.encode(m), (word{m % 4, m % 4, m / 4 % 9, m / 4 % 10, m / 4 % 11}));
  }
  EXPECT_REJECTED(discard(ic::power(code, 0)), "exponent = 0");
  EXPECT_REJECTED(ic::product_code<>(std::vector<any_code>{}), "factors is empty");
}

TEST(ProductCode, NestsAndDecodesEachFactorToItsOwnRadius) {
  generator random(17);
  const ic::cr_code<> block(primes(61, 7), two_to(180));
  const any_code nested =
      ic::product(ic::power(block, 5), ic::cr_code<>({101, 103, 107, 109, 113}, 99));
  check_corrects(nested, random, 100);
  check_batches(nested, random, 70, {});
  check_batches(nested, random, 70, {3, 9, 39});
  word received = nested.encode(nested.size() / 3);
  const positions two_a_block{0, 6, 7, 8, 15, 20, 21, 22, 30, 31, 35, 39};
  random.corrupt(received, nested.moduli(), two_a_block);
  EXPECT_EQ(nested.decode(received)->errors, two_a_block);
  EXPECT_EQ(nested.hamming_radius(), 2U);
  EXPECT_EQ(nested.hamming_radius({0, 7, 14}), 1U);
}

}  // namespace
}  // namespace test
