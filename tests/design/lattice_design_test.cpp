// Partial-fraction codes, designs on given moduli, the designer's order, and linear codes.
#include "../support/brute_force.hpp"

namespace test {
namespace {

double payload(std::size_t n, std::size_t r, std::size_t d, std::size_t bits = 62) {
  return ic::design({n, r, d, bits})->payload_bits;
}

void check_at_word_size(const any_code& code, std::size_t r, std::size_t d, generator& random,
                        bool has_groups = true) {
  ASSERT_GE(code.designed_distance(), d);
  check_corrects(code, random, 15);
  check_batches(code, random, 35, random.choose(code.length(), d - 1));
  check_batches(code, random, 35, {});
  for (std::size_t i = 0; i < code.length(); ++i) {
    // The helpers of a code without groups are found by a search.
    const auto plan = has_groups
                          ? ic::plan_repair(code, {i}, {}, {.budget = 1000})
                          : ic::plan_repair(code, {i}, ic::repair_policy().with_equal_costs());
    ASSERT_LE(plan->reads().size(), r);
    check_plan(code, *plan, random, 2);
  }
}

TEST(PartialFractions, MeetTheKnownShares) {
  struct row {
    std::size_t n, r, d, k;
    double share;
  };
  generator random(140);
  for (const auto& [n, r, d, k, share] : std::vector<row>{{10, 4, 4, 6, 99.7},
                                                          {14, 6, 4, 10, 99.9},
                                                          {16, 7, 4, 12, 99.9},
                                                          {15, 4, 5, 9, 99.3},
                                                          {24, 3, 3, 17, 99.2},
                                                          {35, 6, 5, 27, 99.7},
                                                          {64, 3, 4, 46, 98.7},
                                                          {40, 7, 12, 26, 95.7},
                                                          {47, 2, 15, 18, 100},
                                                          {26, 4, 3, 19, 99}}) {
    SCOPED_TRACE(n);
    const auto made = ic::design({n, r, d});
    EXPECT_GE(100 * made->payload_bits / (62.0 * static_cast<double>(k)), share);
    check_at_word_size(made->code, r, d, random);
  }
}

TEST(PartialFractions, SmallOnesAreConfirmedByBruteForce) {
  generator random(141);
  int confirmed = 0;
  for (int round = 0; round < 400; ++round) {
    const word moduli = random.coprime(random.between(4, 8), 2, 40);
    std::vector<word> groups(random.between(1, moduli.size() / 2));
    for (std::size_t i = 0; i < moduli.size(); ++i)
      groups[i < 2 * groups.size() ? i / 2 : random.between(0, groups.size() - 1)].push_back(
          moduli[i]);
    ic::distance_target<> target;
    if (round % 2 == 0) target.hamming = random.between(2, moduli.size());
    if (round % 2 != 0) target.weighted = product(moduli) / random.between(2, 3000) + 1;
    const auto code = ic::partial_fraction_code(groups, target);
    if (!code || code->size() > 400) continue;
    ++confirmed;
    const brute_force truth(*code);
    ASSERT_TRUE(truth.pairs[0] == 0 && truth.hamming >= target.hamming &&
                truth.distance >= target.weighted);
    ASSERT_EQ(ic::minimum_distance(*code).value(), truth.distance);
    std::size_t i = 0;
    for (const word& group : code->groups()) {
      const u64 mask = ((u64{1} << group.size()) - 1) << i;
      for (const std::size_t end = i + group.size(); i < end; ++i) {
        ASSERT_TRUE(truth.determines(mask ^ u64{1} << i, u64{1} << i));
        // With no budget, the lower end comes from the structure alone.
        ASSERT_LE(ic::find_helper_set(*code, i, {.budget = 1})->weight.lower,
                  truth.lightest(u64{1} << i, u64{1} << i));
      }
    }
    const ic::lattice_tamo_barg_code<> copy(code->groups(), code->basis(), code->limits(),
                                            code->multiplier());
    ASSERT_EQ(all_words(copy), all_words(*code));
    check_corrects(*code, random, 10);
  }
  EXPECT_GT(confirmed, 100);
  EXPECT_FALSE(ic::partial_fraction_code({{3, 5}, {7, 11}}, {.hamming = 5}));
  EXPECT_REJECTED(discard(ic::partial_fraction_code({{3, 5}, {7, 9}}, {.hamming = 2})),
                  "share the factor 3");
}

TEST(PartialFractions, TheirLocalityIsSettledByStructure) {
  for (const auto& [n, r, d] : std::vector<std::array<std::size_t, 3>>{
           {12, 3, 6}, {10, 4, 4}, {14, 6, 4}, {20, 4, 4}, {21, 4, 4}}) {
    const auto found = ic::locality(ic::design({n, r, d})->code, {.budget = 100'000});
    ASSERT_TRUE(found->exact()) << n;
    EXPECT_NEAR(found->upper.to_double(), static_cast<double>(r), 1e-9);
  }
}

/// log2 of the number of words that some window holds, for the best grouping: full groups from the
/// largest modulus down.
double estimate(word moduli, std::size_t r, std::size_t d) {
  std::sort(moduli.begin(), moduli.end());
  double bits = ic::bits(product(moduli, moduli.size() + 1 - d));
  double sum = 0;
  for (std::size_t end = moduli.size(); end != 0; end -= std::min(end, r + 1)) {
    bits -= std::log2(static_cast<double>(moduli[end - 1]));
    sum += 1 / static_cast<double>(moduli[end - 1]);
  }
  return bits - std::log2(sum);
}

TEST(GivenModuli, ComeWithinTwoBitsAGroupOfTheEstimate) {
  generator random(142);
  for (std::size_t round = 0; round < 18; ++round) {
    const std::size_t r = random.between(2, 5);
    const std::size_t m = 2 + round / 2;
    const std::size_t n = m * (r + 1) - random.between(0, r - 1);
    const std::size_t d = random.between(3, std::min<std::size_t>(6, n - m));
    word moduli = round % 3 == 0 ? primes(62, n) : random.coprime(n, u64{1} << 40, UINT64_MAX);
    for (std::size_t i = 0; round % 3 == 2 && i < n; ++i)
      moduli[i] = primes(random.between(20, 62), i + 1)[0];
    SCOPED_TRACE(round);
    const auto made = ic::design(moduli, r, d);
    EXPECT_TRUE(std::is_permutation(moduli.begin(), moduli.end(), made->code.moduli().begin(),
                                    made->code.moduli().end()));
    EXPECT_GE(made->payload_bits, estimate(moduli, r, d) - 2.0 * static_cast<double>(m));
    check_at_word_size(made->code, r, d, random);
  }
}

TEST(GivenModuli, AnyShapeGetsACode) {
  generator random(143);
  for (int round = 0; round < 150; ++round) {
    const word moduli = random.coprime(random.between(2, 9), 2, round % 2 == 0 ? 50 : 5000);
    const std::size_t r = random.between(1, 4);
    const std::size_t d = random.between(2, moduli.size());
    const auto [code, family, payload_bits, bound_bits] = *ic::design(moduli, r, d);
    ASSERT_TRUE(std::is_permutation(moduli.begin(), moduli.end(), code.moduli().begin(),
                                    code.moduli().end()));
    ASSERT_LE(payload_bits, bound_bits);
    const bool has_groups = family != ic::code_family::matrix && family != ic::code_family::listed;
    ASSERT_NO_FATAL_FAILURE(check_at_word_size(code, r, d, random, has_groups)) << round;
  }
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "distance = 4 is above 3",
                      ic::design({5, 7, 9}, 2, 4).error().message);
  EXPECT_REJECTED(discard(ic::design({5, 7, 15}, 2, 2)), "share the factor 5");
}

TEST(Design, NeverLosesToItself) {
  EXPECT_GE(payload(23, 2, 16), payload(23, 1, 16));
  EXPECT_GE(payload(23, 2, 16), payload(24, 2, 16) - 62);
  EXPECT_GE(payload(25, 5, 16), payload(24, 5, 16));
  EXPECT_GE(payload(25, 8, 15), payload(24, 8, 15));
  EXPECT_LE(ic::design({0, 3, 20, 8, 2000})->code.length(), 376U);
  generator random(144);
  for (int round = 0; round < 60; ++round) {
    const std::size_t bits = positions{4, 8, 13, 62}[static_cast<std::size_t>(round % 4)];
    const std::size_t n = random.between(5, bits <= 8 ? 300 : 20);
    const std::size_t r = random.between(2, 6);
    const std::size_t d = random.between(2, std::min<std::size_t>(n - 1, 16));
    const double own = payload(n, r, d, bits) + 1e-8;
    EXPECT_GE(own, std::max({payload(n - 1, r, d, bits), payload(n, r - 1, d, bits),
                             payload(n, r, d + 1, bits)}))
        << n << ' ' << r << ' ' << d << ' ' << bits;
  }
}

TEST(LinearCode, MultipliesInFourBlocksAndSurvivesAnyThreeFailures) {
  const auto code = *ic::design_linear<Int>({20, 4, 4, two_to(200)});
  ASSERT_EQ(code.blocks(), 4U);
  generator random(145);
  // A is 4 x 2, with a row in each block, and B is 2 x 33.
  constexpr std::size_t columns = 33;
  std::vector<Int> a(8);
  std::vector<Int> b(2 * columns);
  for (Int& x : a) x = random.bits(100) - two_to(99);
  for (Int& x : b) x = random.bits(100) - two_to(99);
  std::vector<Int> expected;
  for (std::size_t k = 0; k < 4 * columns; ++k)
    expected.emplace_back(a[k / columns * 2] * b[k % columns] +
                          a[k / columns * 2 + 1] * b[columns + k % columns]);
  const word shards = code.encode_batch(a);
  word replies;
  for (std::size_t k = 0; k < 20 * columns; ++k) {
    const std::size_t w = k / columns;
    replies.push_back(
        residues(shards[2 * w] * b[k % columns] + shards[2 * w + 1] * b[columns + k % columns],
                 {code.moduli()[w]})[0]);
  }
  ASSERT_EQ(replies, code.encode_batch(expected));
  std::vector<Int> got(expected.size());
  for (std::size_t i = 0; i < 20; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        word left = replies;
        for (const std::size_t w : {i, j, k}) std::fill_n(&left[w * columns], columns, 1);
        ASSERT_TRUE(code.decode_batch(left, got, {i, j, k}) && got == expected);
      }
    }
    const auto plan = ic::plan_repair(code.words(), {i});
    word lost = shards;
    lost[2 * i] = lost[2 * i + 1] = 0;
    ASSERT_TRUE(plan->reads().size() == 4 && plan->apply_batch(lost).empty() && lost == shards);
    lost = column(replies, columns, 0);
    lost[i] ^= 1;
    ASSERT_EQ(code.decode(lost, {(i + 1) % 20})->errors, positions{i});
  }
}

TEST(LinearCode, HoldsItsBoundAndRefusesMore) {
  for (const std::size_t bits : positions{12, 20, 33, 62, 64}) {
    const auto code = *ic::design_linear<Int>(
        {.length = 11, .locality = 3, .distance = 3, .bound = 5, .bits = bits});
    for (u64 signs = 0; signs >> code.blocks() == 0; ++signs) {
      std::vector<Int> corner;
      for (std::size_t j = 0; j < code.blocks(); ++j)
        corner.push_back((signs >> j & 1) != 0 ? code.bound() : Int(-code.bound()));
      ASSERT_EQ(code.decode(code.encode(corner), {0, 1})->message, corner);
      corner.back() = (signs & 1) != 0 ? Int(code.bound() + 1) : Int(-code.bound() - 1);
      EXPECT_REJECTED(discard(code.encode(corner)), "bits beside its sign");
    }
    EXPECT_EQ(code.encode(std::vector<Int>(code.blocks())), word(11));
    code.require_within(code.bound());
    EXPECT_REJECTED(code.require_within(two_to(999)), "needs 1000 bits");
  }
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "need 301 bits",
                      ic::design_linear<Int>({20, 4, 4, two_to(300)}).error().message);
  EXPECT_FALSE(ic::design_linear<Int>({7, 1, 2, 1}));
}

}  // namespace
}  // namespace test
