// decode_mode::nearest. The model test compares it with a list of all words too.
#include <intcodes/detail/code/tile_codec.hpp>

#include "../support/layouts.hpp"
#include "../support/random_codes.hpp"

namespace test {
namespace {

constexpr ic::decode_mode nearest = ic::decode_mode::nearest;

void expect_corrected(const any_code& code, const positions& wrong, const positions& erased,
                      generator& random) {
  const Int message = random.below(code.size());
  word received = code.encode(message);
  random.corrupt(received, code.moduli(), wrong);
  random.corrupt(received, code.moduli(), erased);
  const auto got = code.decode(received, erased, nearest);
  ASSERT_TRUE(got) << got.error() << ", at " << testing::PrintToString(wrong);
  EXPECT_EQ(got->message, message);
  EXPECT_EQ(got->errors, wrong);
}

positions one_in_each(std::size_t groups, std::size_t size, generator& random) {
  positions set;
  for (std::size_t g = 0; g < groups; ++g) set.push_back(g * size + random.between(0, size - 1));
  return set;
}

any_code partial_fractions(std::size_t n, std::size_t r, std::size_t d) {
  return ic::design({.length = n,
                     .locality = r,
                     .distance = d,
                     .family = ic::code_family::partial_fraction})
      ->code;
}

TEST(Nearest, CorrectsOneErrorInEachGroup) {
  generator random(70);
  const any_code code = partial_fractions(20, 4, 4);
  for (int round = 0; round < 200; ++round) {
    const positions set = one_in_each(4, 5, random);
    expect_corrected(code, set, {}, random);
    expect_corrected(code, {set[1]}, {set[0], set[2], set[3]}, random);
  }
  for (const auto& [groups, d] : std::map<std::size_t, std::size_t>{{11, 4}, {21, 6}}) {
    std::vector<word> moduli(5);
    const word all = primes(62, 5 * groups);
    for (std::size_t i = 0; i < all.size(); ++i) moduli[i / groups].push_back(all[i]);
    const any_code longer = *ic::partial_fraction_code(moduli, {.hamming = d});
    for (int round = 0; round < 3; ++round)
      expect_corrected(longer, one_in_each(5, groups, random), {}, random);
  }
}

TEST(Nearest, AMaximalCodeCorrectsAnyThreeErrors) {
  const any_code code = ic::design_maximal({20, 4, 6})->code;
  generator random(71);
  for (std::size_t i = 0; i < 20; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) expect_corrected(code, {k, j, i}, {}, random);
    }
  }
}

TEST(Nearest, WorksOnOtherFamilies) {
  generator random(72);
  const word q = primes(62, 30);
  const ic::cr_code<> cr(word(q.begin(), q.begin() + 10), product(q, 4));
  expect_corrected(cr, {0, 2, 4, 6, 8}, {}, random);
  expect_corrected(cr, {1, 2, 3}, {8, 9}, random);
  expect_corrected(ic::cr_code<>(q, product(q, 10)), random.choose(30, 11), {}, random);
  expect_corrected(ic::power(cr, 2), {0, 1, 2, 3, 10, 11, 12, 13, 14}, {}, random);
  expect_corrected(ic::puncture(ic::shorten(cr, {0}, {5}), {9}), {1, 2, 3, 4}, {}, random);
  expect_corrected(ic::local_parity_code(ic::cr_code<>(primes(61, 9), two_to(420)), 3), {0, 5, 10},
                   {}, random);
  expect_corrected(ic::design_from_checks(layouts::square(4))->code, {0, 5}, {}, random);
  expect_corrected(ic::design_from_checks(layouts::levels(24, {{6, 3}, {24, 6}}))->code,
                   {0, 6, 12, 18}, {}, random);
}

TEST(Nearest, ASymbolOutsideItsRangeCostsAnErasure) {
  const ic::cr_code<> code({101, 103, 107, 109, 113, 127}, 10000);
  word received = code.encode(9000);
  received[0] = received[2] = received[3] = received[5] = 500;
  EXPECT_FALSE(code.decode(received));
  EXPECT_EQ(code.decode(received, {}, nearest)->errors, positions({0, 2, 3, 5}));
  // Here the range is below the modulus.
  const ic::matrix_code<> twice({9, 9}, {5}, {{1, 1}}, {5, 5});
  EXPECT_EQ(twice.decode({7, 3}, {}, nearest)->message, 3);
}

TEST(Nearest, RefusesATieAndAPossibleAccident) {
  const word q = primes(62, 6);
  const ic::cr_code<> code(q, q[0]);
  word received = code.encode(1);
  std::fill_n(received.begin(), 3, 2);
  EXPECT_EQ(code.decode(received, {}, nearest).error().reason, ic::failure_reason::too_many_errors);
  // Three errors leave one symbol to spare, which on short moduli says too little.
  const ic::cr_code<> small({101, 103, 107, 109, 113, 127}, 10000);
  received = small.encode(9000);
  received[0] = received[1] = received[2] = 1;
  EXPECT_FALSE(small.decode(received, {}, nearest));
}

TEST(Nearest, NoiseNeverDecodes) {
  generator random(73);
  const word q = primes(62, 8);
  for (const any_code& code :
       {any_code(ic::cr_code<>(q, product(q, 3))), partial_fractions(10, 4, 4),
        ic::design_from_checks(layouts::square(3))->code}) {
    for (int round = 0; round < 5; ++round) {
      word noise(code.length());
      random.corrupt(noise, code.moduli(), random.choose(code.length(), code.length()));
      EXPECT_FALSE(code.decode(noise, {}, nearest));
    }
  }
}

// Two intact groups have symbols to spare, but those say nothing about the other two.
TEST(Nearest, NeverGivesAnotherWordForDamageThatIsCrowded) {
  const any_code code = ic::design_maximal({20, 4, 4})->code;
  generator random(74);
  for (int round = 0; round < 30; ++round) {
    word received = code.encode(random.below(code.size()));
    random.corrupt(received, code.moduli(), {0, 1, 2, 5, 6});
    EXPECT_FALSE(code.decode(received, {}, nearest));
  }
}

TEST(Nearest, SaysWhenItsBudgetEnds) {
  const word q = primes(62, 60);
  const ic::cr_code<> code(q, product(q, 20));
  generator random(75);
  word received = code.encode(1);
  random.corrupt(received, q, random.choose(60, 35));
  EXPECT_EQ(code.decode(received, {}, nearest).error().reason, ic::failure_reason::unfinished);
}

// Otherwise each try beyond the radius would search all sets within it, and take seconds in all.
TEST(Nearest, ACheckThatHasTheDistanceEndsTheSearchWithinTheRadius) {
  positions first(30);
  positions second(30);
  std::iota(first.begin(), first.end(), 0);
  std::iota(second.begin(), second.end(), 30);
  const any_code code =
      ic::design_from_checks({.length = 60, .checks = {{first, 9}, {second, 9}}})->code;
  word received = code.encode(123456789);
  std::fill_n(received.begin(), 5, 7);
  EXPECT_FALSE(code.decode(received));
  EXPECT_EQ(code.decode(received, {}, nearest)->message, 123456789);
}

TEST(Nearest, ABatchLearnsItsWrongRows) {
  const any_code code = partial_fractions(20, 4, 4);
  generator random(76);
  std::vector<Int> messages(200);
  word symbols(20 * messages.size());
  for (std::size_t b = 0; b < messages.size(); ++b) {
    word received = code.encode(random.below(code.size()));
    random.corrupt(received, code.moduli(), b % 50 == 7 ? positions{3} : positions{1, 7, 13, 19});
    set_column(symbols, b, received);
  }
  const ic::batch_report report = code.decode_batch(symbols, messages, {}, nearest);
  EXPECT_EQ(report.corrected.size(), messages.size());
  check_report(code, symbols, {}, nearest, messages, report);
  EXPECT_TRUE(ic::detail::borrow(code).tiles().settles({}, {1, 7, 13, 19}, nearest));
}

}  // namespace
}  // namespace test
