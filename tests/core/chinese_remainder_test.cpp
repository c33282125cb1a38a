#include <intcodes/detail/crt/single_lift.hpp>

#include "../support/support.hpp"

namespace test {
namespace {

using ic::detail::single_lift;

void check_edges(const word& moduli) {
  SCOPED_TRACE(std::to_string(moduli.size()) + " moduli, the first " + std::to_string(moduli[0]));
  const Int amplitude = product(moduli);
  generator random(moduli.size());
  for (const Int& x : std::vector<Int>{0, amplitude - 1, amplitude / 2, amplitude / 2 - 1,
                                       random.below(amplitude)}) {
    const word symbols = residues(x, moduli);
    on_all_kernels([&] { ASSERT_EQ(ic::chinese_remainder(moduli, symbols), x); });
  }
}

TEST(ChineseRemainder, MatchesPlainArithmeticOnBothSidesOfEachLimit) {
  constexpr std::size_t run = single_lift::max_run;
  constexpr std::size_t divided = single_lift::max_divided;
  for (const std::size_t bits : positions{12, 32, 33, 60, 64}) {
    for (const std::size_t n :
         positions{1, 2, 3, 4, 5, run, run + 1, divided, divided + 1, 2 * run + 1, 4 * run + 1})
      check_edges(primes(bits, n));
  }
}

// N - k has the residues q - k, which spares the test its long divisions.
TEST(ChineseRemainder, MatchesWhereTheSumOfCofactorsIsFirstDivided) {
  const word all = primes(64, single_lift::direct_reduction_limbs + 2);
  on_all_kernels([&] {
    const std::size_t direct = ic::detail::vectors_active()
                                   ? single_lift::direct_reduction_limbs
                                   : single_lift::portable_direct_reduction_limbs;
    for (const std::size_t n : {direct, direct + 2}) {
      const word moduli(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(n));
      word symbols = moduli;
      for (u64& symbol : symbols) symbol -= 12345;
      EXPECT_EQ(ic::chinese_remainder(moduli, symbols), product(moduli) - 12345);
    }
  });
}

TEST(ChineseRemainder, TakesEvenAndCompositeModuli) {
  check_edges({2});
  check_edges({UINT64_MAX, UINT64_MAX - 1});
  word moduli = primes(40, 60);
  moduli.insert(moduli.begin() + 17, {u64{1} << 63, 3 * 3 * 5 * 7});
  check_edges(moduli);
}

TEST(ChineseRemainder, TakesEachResidueModuloItsModulus) {
  const word moduli = primes(20, 40);
  EXPECT_EQ(ic::chinese_remainder(moduli, word(40, UINT64_MAX)), UINT64_MAX);
  EXPECT_EQ(ic::chinese_remainder(std::vector<Int>{3, 5, 7}, {-1, two_to(100) * 5 - 1, 6}), 104);
  EXPECT_EQ(ic::chinese_remainder<int>(std::vector<std::uint32_t>{3, 5, 7}, {3, 5, 7}), 0);
}

TEST(ChineseRemainder, TakesLongModuli) {
  const std::vector<Int> moduli{two_to(100), 7, two_to(89) - 1};
  const Int x = two_to(190) + 12345;
  EXPECT_EQ(ic::chinese_remainder(moduli, {x % moduli[0], x % 7, x % moduli[2]}), x);
}

TEST(ChineseRemainder, SolvesOrRefusesModuliThatShareFactors) {
  EXPECT_EQ(ic::chinese_remainder({6, 10, 15}, {5, 3, 8}), 23);
  EXPECT_THROW(discard(ic::chinese_remainder({6, 10}, {5, 2})), std::domain_error);
  for (const std::size_t n : positions{3, 40, 200}) {
    word moduli = primes(64, n);
    const Int x = product(moduli, n - 1) - 1;
    moduli.back() = moduli.front();
    word symbols = residues(x, moduli);
    EXPECT_EQ(ic::chinese_remainder(moduli, symbols), x);
    symbols.back() = 0;
    EXPECT_THROW(discard(ic::chinese_remainder(moduli, symbols)), std::domain_error);
  }
}

TEST(ChineseRemainder, RefusesBadArguments) {
  EXPECT_REJECTED(discard(ic::chinese_remainder({}, {})), "moduli is empty");
  EXPECT_REJECTED(discard(ic::chinese_remainder({3, 1}, {0, 0})), "moduli[1] = 1");
  EXPECT_REJECTED(discard(ic::chinese_remainder({3, 5}, {1})), "has 1 entries; it needs 2");
  EXPECT_REJECTED(discard(ic::chinese_remainder<std::uint8_t>({17, 19}, {1, 1})), "needs 9 bits");
}

TEST(ChineseRemainder, MatchesThePlainLcmOnModuliWithManySharedPowers) {
  generator random(7);
  for (std::size_t round = 0; round < 120; ++round) {
    std::vector<Int> moduli(random.between(2, 70));
    Int multiple = 1;
    for (Int& q : moduli) {
      q = random.between(2, round % 2 == 0 ? 30 : 100'000);
      for (const int p : {2, 3, 7})
        q *= pow(Int(p), static_cast<unsigned>(random.between(0, round % 3 == 0 ? 70 : 6)));
      multiple = lcm(multiple, q);
    }
    for (const Int& x : {Int(multiple - 1), random.below(multiple)}) {
      std::vector<Int> symbols = moduli;
      for (Int& symbol : symbols) symbol = x % symbol;
      ASSERT_EQ(ic::chinese_remainder(moduli, symbols), x) << round;
    }
  }
}

// Gcds of all pairs would be 800 million. Each prime is in two moduli, which lie far apart.
TEST(ChineseRemainder, TakesFortyThousandModuliThatAllShareFactors) {
  const word factors = primes(24, 40'000);
  const u64 witness = 4'294'967'291;
  u64 multiple = 1;  // the lcm, modulo the witness
  word moduli;
  word symbols;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    moduli.push_back(factors[i] * factors[(i * 7919 + 1) % factors.size()]);
    symbols.push_back(moduli.back() - 12345);
    multiple = multiple * factors[i] % witness;
  }
  EXPECT_EQ((ic::chinese_remainder(moduli, symbols) + 12345) % witness, multiple);
}

}  // namespace
}  // namespace test
