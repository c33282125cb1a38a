#include "../support/support.hpp"

#ifndef INTCODES_TEST_CORE_ONLY
#include <boost/multiprecision/tommath.hpp>
#include <intcodes/gmp.hpp>
#endif

namespace test {
namespace {

namespace mp = boost::multiprecision;

template <class Integer, class SymbolType, std::size_t ModulusBits, std::size_t Length>
struct backend {
  using integer = Integer;
  using symbol = SymbolType;
  static word moduli() { return primes(ModulusBits, Length); }
};

// Each fixed-width type is filled to its last bit.
using backends = testing::Types<
#if INTCODES_HAS_INT128
    backend<ic::detail::uint128, std::uint32_t, 16, 8>,
#endif
#ifndef INTCODES_TEST_CORE_ONLY
    backend<mp::mpz_int, u64, 62, 9>, backend<mp::mpz_int, mp::mpz_int, 64, 5>,
    backend<mp::tom_int, u64, 64, 7>,
#endif
    backend<Int, std::uint32_t, 32, 9>, backend<u64, u64, 8, 8>,
    backend<mp::uint128_t, std::uint32_t, 16, 8>, backend<mp::uint512_t, u64, 64, 8>,
    backend<mp::checked_int256_t, u64, 32, 8>>;

template <class To, class From>
std::vector<To> converted(const std::vector<From>& values) {
  std::vector<To> result;
  result.reserve(values.size());
  for (const From& x : values) result.push_back(ic::parse_integer<To>(Int(x).str()));
  return result;
}

template <class>
class Backend : public testing::Test {};
TYPED_TEST_SUITE(Backend, backends, );

TYPED_TEST(Backend, ReducesAndLiftsLikePlainArithmetic) {
  using integer = typename TypeParam::integer;
  using symbol = typename TypeParam::symbol;
  const word moduli = TypeParam::moduli();
  generator random(13);
  std::vector<Int> values{0, 1, product(moduli) - 1, two_to(bits_of(product(moduli)) - 1) - 1};
  while (values.size() < 37) values.push_back(random.below(product(moduli)));
  word expected(moduli.size() * values.size());
  for (std::size_t b = 0; b < values.size(); ++b)
    set_column(expected, b, residues(values[b], moduli));

  const ic::residue_map<integer, symbol> map(converted<symbol>(moduli));
  const std::vector<integer> xs = converted<integer>(values);
  std::vector<symbol> symbols(expected.size());
  std::vector<integer> back(xs.size(), 5);
  map.reduce_batch(xs, symbols);
  map.lift_batch(symbols, back);
  EXPECT_TRUE(symbols == converted<symbol>(expected));
  EXPECT_TRUE(back == xs);
  EXPECT_TRUE(map.lift(map.reduce(xs[2])) == xs[2]);
  EXPECT_TRUE(map.reduce(-1) == map.reduce(xs[2]));
  EXPECT_EQ(ic::to_string(map.amplitude()), product(moduli).str());
  if constexpr (requires { map.lift_signed(symbols); }) {
    EXPECT_TRUE(map.reduce(-xs[1]) == map.reduce(xs[2]));
    EXPECT_TRUE(map.lift_signed(map.reduce(xs[2])) == -1);
  }
}

TYPED_TEST(Backend, CorrectsAndRepairs) {
  using integer = typename TypeParam::integer;
  using symbol = typename TypeParam::symbol;
  const word moduli = TypeParam::moduli();
  const auto size = ic::parse_integer<integer>(product(moduli, moduli.size() - 3).str());
  const ic::cr_code<integer, symbol> code(converted<symbol>(moduli), size);
  const std::vector<symbol> sent = code.encode(size - 1);
  std::vector<symbol> received = sent;
  received[0] = 0;
  ic::plan_repair(code, {0})->apply(received);
  EXPECT_TRUE(received == sent);
  received[3] = sent[3] == 1 ? 2 : 1;
  const auto got = code.decode(received, {1});
  EXPECT_TRUE(got->message == size - 1);
  EXPECT_EQ(got->errors, positions{3});
  EXPECT_TRUE(ic::choose_moduli(20, size) ==
              ic::choose_moduli(20, product(moduli, moduli.size() - 3)));
}

TEST(FixedWidth, NeitherWrapsNorOverflowsMidway) {
  const word too_many{(u64{1} << 61) - 1, (u64{1} << 31) - 1, u64{1} << 40};
  EXPECT_REJECTED((ic::residue_map<mp::uint128_t>(too_many)), "needs 132 bits");
  EXPECT_REJECTED((ic::cr_code<mp::uint128_t>(too_many, 5)), "needs 132 bits");
  EXPECT_REJECTED(discard(ic::power(ic::cr_code<u64>({65521, 65519}, 9), 3)), "needs 96 bits");
  EXPECT_EQ(ic::residue_map<u64>({2147483647, 4294967291}).lift({1, 4294967290}),
            6148914678351615323U);
}

TEST(Expressions, AreEvaluatedOnTheWayInAndNeverReturned) {
  const auto [size, sent, message, text] = [] {
    const Int a = two_to(100);
    const Int b = 12345;
    const ic::cr_code<> code(ic::choose_moduli(60, a * b + 1, {.errors = 1}), a * b + 1);
    const ic::residue_map<> map(code.moduli());
    return std::tuple(code.size(), code.encode(a * 3 + 1), map.lift(map.reduce(a * b + 1)),
                      ic::to_string(a * b + 1));
  }();
  EXPECT_EQ(size, two_to(100) * 12345 + 1);
  EXPECT_EQ(message, size);
  EXPECT_EQ(text, size.str());
  EXPECT_EQ(sent, residues(two_to(100) * 3 + 1, ic::choose_moduli(60, size, {.errors = 1})));
}

}  // namespace
}  // namespace test
