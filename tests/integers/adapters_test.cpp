// Adapted integer types, against the arithmetic of their own libraries.
#include "../support/support.hpp"

#include <intcodes/gmp.hpp>
#include <intcodes/json.hpp>
#include <sstream>

#include "../../examples/integers/ntl.hpp"

// Last, since FLINT 2 defines macros with common names.
#include "../../examples/integers/flint.hpp"

namespace test {

// One limb, no sign, and functions that argument-dependent lookup must not pick.
struct counter {
  u64 value = 0;
  bool operator==(const counter&) const = default;
};
void negate(counter&) = delete;
bool is_negative(const counter&) = delete;
double bits(const counter&) = delete;

struct half_signed : counter {};

}  // namespace test

template <>
struct intcodes::integer_adapter<test::counter> {
  static constexpr std::size_t max_bits = 40;
  static std::size_t limb_count(const test::counter& /*x*/) { return 3; }
  static void get_limbs(const test::counter& x, std::span<std::uint64_t> out) { out[0] = x.value; }
  static void set_limbs(test::counter& x, std::span<const std::uint64_t> in) { x.value = in[0]; }
};

template <>
struct intcodes::integer_adapter<test::half_signed> : integer_adapter<test::counter> {
  static bool is_negative(const test::half_signed& x);
};

namespace test {
namespace {

static_assert(ic::integer<counter> && !ic::integer<half_signed> && !ic::integer<mpq_class>);

// For each type: reading, printing and a remainder, by its own library.
void read(mpz_class& x, const std::string& text) { x = text; }
std::string print(const mpz_class& x) { return x.get_str(); }
u64 remainder_of(const mpz_class& x, u64 q) { return mpz_fdiv_ui(x.get_mpz_t(), q); }

void read(NTL::ZZ& x, const std::string& text) { std::istringstream(text) >> x; }
std::string print(const NTL::ZZ& x) { return (std::ostringstream() << x).str(); }
u64 remainder_of(const NTL::ZZ& x, u64 q) { return static_cast<u64>(x % static_cast<long>(q)); }

void read(flint_int& x, const std::string& text) { fmpz_set_str(x.get(), text.c_str(), 10); }
std::string print(const flint_int& x) {
  std::vector<char> text(fmpz_sizeinbase(x.get(), 10) + 2);
  return fmpz_get_str(text.data(), 10, x.get());
}
u64 remainder_of(const flint_int& x, u64 q) { return fmpz_fdiv_ui(x.get(), q); }

template <class T>
T make(const Int& value) {
  T x;
  read(x, value.str());
  return x;
}

/// Values of both signs at the edges of limbs, of FLINT's small integers, and of `bound`.
std::vector<Int> edges(const Int& bound) {
  std::vector<Int> values{0, 1, -1, bound, -bound};
  for (const std::size_t k : {62U, 63U, 64U, 128U, 192U}) {
    for (const int step : {-1, 0, 1}) {
      const Int x = two_to(k) + step;
      values.insert(values.end(), {x, -x});
    }
  }
  return values;
}

template <class T>
class Adapted : public testing::Test {};
using adapted_types = testing::Types<mpz_class, NTL::ZZ, flint_int>;
TYPED_TEST_SUITE(Adapted, adapted_types, );

TYPED_TEST(Adapted, AgreesWithItsOwnArithmetic) {
  using T = TypeParam;
  const word moduli = ic::choose_moduli(59, make<T>(two_to(201)), {.errors = 1});
  const Int product = ic::residue_map<>(moduli).amplitude();
  const ic::residue_map<T> map(moduli);
  const ic::signed_code<T> code(moduli, make<T>(two_to(200)));
  EXPECT_EQ(print(map.amplitude()), product.str());
  EXPECT_EQ(print(map.lift(map.reduce(make<T>(-1)))), Int(product - 1).str());

  std::vector<T> xs;
  for (const Int& value : edges(two_to(200))) {
    const T x = xs.emplace_back(make<T>(value));
    EXPECT_EQ(ic::to_string(x), value.str());
    EXPECT_TRUE(ic::parse_integer<T>(value.str()) == x) << value;
    word symbols = code.encode(x);
    for (std::size_t i = 0; i < moduli.size(); ++i)
      EXPECT_EQ(symbols[i], remainder_of(x, moduli[i])) << value;
    EXPECT_TRUE(map.lift_signed(symbols) == x) << value;
    symbols[1] ^= 1;
    EXPECT_TRUE(code.decode(symbols)->message == x) << value;
  }
  EXPECT_REJECTED(discard(code.encode(make<T>(-two_to(200) - 1))), "message");

  word batch(xs.size() * moduli.size());
  code.encode_batch(xs, batch);
  for (std::size_t k = 0; k < batch.size(); ++k)
    EXPECT_EQ(batch[k], remainder_of(xs[k % xs.size()], moduli[k / xs.size()]));
  batch[4] ^= 1;
  std::vector<T> back(xs.size(), make<T>(-two_to(300)));  // old signs and limbs must go
  EXPECT_EQ(code.decode_batch(batch, back).corrected.size(), 1U);
  EXPECT_TRUE(back == xs);
}

TEST(Adapters, GmpTakesExpressionsAndOtherLimbSizes) {
  const mpz_class a = mpz_class(1) << 70;
  EXPECT_EQ(ic::to_string(1 - a * a), Int(1 - two_to(140)).str());
  EXPECT_DOUBLE_EQ(ic::bits(a * a), 140);
  const ic::cr_code<mpz_class> code(ic::choose_moduli(60, a * 4 + 1), a * 4 + 1);
  EXPECT_TRUE(code.decode(code.encode(a * 3 + 1))->message == a * 3 + 1);

  // The library takes this path only where GMP's limbs have 32 bits.
  using adapter = ic::integer_adapter<mpz_class>;
  mpz_class x = -a - 5;
  word limbs(adapter::limb_count(x));
  adapter::get_limbs(x, limbs);
  EXPECT_EQ(limbs, (word{5, 64}));
  adapter::set_limbs(x, limbs);
  EXPECT_TRUE(x == a + 5);
}

TEST(Adapters, BoundedTypeIsNeverOverfilled) {
  const ic::cr_code<counter> code({101, 103, 107, 109}, {10000});
  EXPECT_EQ(code.encode({9999}), (word{0, 8, 48, 80}));
  EXPECT_EQ(code.decode({0, 8, 1, 80})->message.value, 9999U);
  EXPECT_DOUBLE_EQ(ic::rate(code), std::log(1e4) / std::log(101.0 * 103 * 107 * 109));
  EXPECT_REJECTED(ic::residue_map<counter>({1048583, 1048589}), "needs 41 bits");
  EXPECT_REJECTED(discard(ic::parse_integer<counter>("-1")), "unsigned");
}

// flint_int has no arithmetic, no order and no constructor from int.
TEST(Adapters, NothingElseIsAskedOfTheType) {
  using T = flint_int;
  const auto of = make<T>;
  const ic::cr_code<T, T> code({of(5), of(7), of(9), of(11)}, of(35));
  EXPECT_EQ(print(ic::minimum_distance(code).lower), "315");
  EXPECT_EQ(print(code.weighted_radius()),
            ic::cr_code<>({5, 7, 9, 11}, 35).weighted_radius().str());
  const std::vector<T> received{of(-1), of(-7), of(2), of(0)};
  EXPECT_EQ(print(ic::weighted_distance(code, received, {of(4), of(0), of(2), of(0)})), "7");
  EXPECT_EQ(ic::support(received), (positions{0, 1, 2}));
  EXPECT_EQ(print(ic::power(ic::puncture(code, {0}), 2).amplitude()), "480249");
  const auto stored = ic::read_code<T, T>(ic::write_code(code));
  EXPECT_TRUE(stored.encode(of(34)) == (std::vector{of(4), of(6), of(7), of(1)}));
  EXPECT_REJECTED((ic::cr_code<T, T>({of(-5)}, of(1))), "moduli[0]");
  EXPECT_REJECTED((ic::cr_code<T, T>({of(5), of(1)}, of(1))), "moduli[1]");
  EXPECT_EQ(ic::locality_ratio<T>().to_double(), 0);
  EXPECT_EQ(print(ic::fraction<T>().denominator), "1");

  const ic::residue_map<T> map({101, 103, 107});
  EXPECT_TRUE(ic::decode_fraction(map, {50, 51, 53}, of(9), of(9))->message ==
              (ic::fraction<T>{of(-1), of(2)}));
  const auto linear =
      ic::design_linear<T>({.length = 6, .locality = 2, .distance = 2, .bound = of(99)});
  const std::vector<T> entries(linear->blocks(), of(-99));
  EXPECT_TRUE(linear->decode(linear->encode(entries))->message == entries);
  ic::accumulator sum(ic::bounded_integer<T>{of(40)}, 0);
  sum.add(0, 101, 98);
  EXPECT_EQ(print(sum.try_finish()->value), "-3");
}

}  // namespace
}  // namespace test
