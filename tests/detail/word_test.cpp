#include <intcodes/detail/limbs/primes.hpp>

#include "../support/naturals.hpp"

namespace test {
namespace {

using ic::detail::word_modulus;

word edge_words() {
  word edges{2, 3, 4, 6, 4294967291, UINT64_MAX - 58, UINT64_MAX - 1, UINT64_MAX};
  generator random(1);
  for (unsigned bits = 2; bits < 64; ++bits) {
    const u64 power = u64{1} << bits;
    edges.insert(edges.end(), {power - 1, power, power + 1, power + random.next() % power});
  }
  return edges;
}

TEST(Word, DividesTwoWordsByOneAtTheEdges) {
  const word edges = edge_words();
  for (const u64 d : edges) {
    for (const u64 low : edges) {
      for (const u64 high : {u64{0}, d / 2, d - 1, low % d})
        ASSERT_EQ(ic::detail::div_wide({low, high}, d), ((Int(high) << 64) + low) / d);
    }
  }
}

TEST(WordModulus, MatchesPlainArithmeticAtTheEdges) {
  const word edges = edge_words();
  for (const u64 q : edges) {
    const word_modulus modulus(q);
    for (const u64 a : edges) {
      for (const u64 b : {u64{0}, u64{1}, q / 2, q - 1, (a * 31) % q}) {
        const auto expected = static_cast<u64>(Int(a) * b % q);
        ASSERT_EQ(modulus.mul(a, b), expected) << a << " * " << b << " mod " << q;
        ASSERT_EQ(ic::detail::word_multiplier(b, modulus)(a), expected);
        ASSERT_EQ(modulus.add(a % q, b), (Int(a) + b) % q);
      }
    }
  }
}

TEST(WordModulus, InvertsExactlyTheUnits) {
  word values = edge_words();
  for (u64 small = 2; small < 100; ++small) values.push_back(small);
  for (const u64 q : values) {
    for (const u64 a : values) {
      const u64 inverse = word_modulus(q).inverse(a % q);
      ASSERT_LT(inverse, q);
      ASSERT_EQ(Int(a) * inverse % q, std::gcd(a, q) == 1 ? 1 : 0) << a << " mod " << q;
    }
  }
}

TEST(Primes, AgreeWithTrialDivisionAndRejectStrongPseudoprimes) {
  for (u64 n = 0; n < 20000; ++n) {
    bool prime = n >= 2;
    for (u64 d = 2; d * d <= n; ++d) prime = prime && n % d != 0;
    ASSERT_EQ(ic::detail::is_prime(n), prime) << n;
  }
  EXPECT_FALSE(ic::detail::is_prime(u64{149491} * 747451 * 34233211));
  EXPECT_EQ(ic::detail::prime_below(UINT64_MAX), UINT64_MAX - 58);
}

}  // namespace
}  // namespace test
