#include "../support/random_codes.hpp"

namespace test {
namespace {

using tamo_barg = ic::tamo_barg_code<>;
constexpr std::nullopt_t unlimited = std::nullopt;

/// The definition: all coefficient lists in order, kept if they fit the rooms and the ceiling.
std::vector<word> words_by_definition(const std::vector<word>& groups, const word& lambda,
                                      const word& limits, const Int& ceiling) {
  word moduli;
  word targets;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    moduli.insert(moduli.end(), groups[g].begin(), groups[g].end());
    targets.insert(targets.end(), groups[g].size(), lambda[g]);
  }
  const Int generator = ic::residue_map<>(moduli).lift(targets);
  std::vector<word> words;
  for (u64 index = 0; index < product(limits); ++index) {
    const auto value_at = [&](const Int& x) {
      Int value = 0;
      u64 rest = index;
      for (unsigned j = 0; j < limits.size(); rest /= limits[j++])
        value += rest % limits[j] * pow(x, j);
      return value;
    };
    bool fits = value_at(generator) % product(moduli) < ceiling;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      fits = fits && value_at(lambda[g]) <
                         product(groups[g]) / *std::max_element(groups[g].begin(), groups[g].end());
    }
    if (fits) words.push_back(residues(value_at(generator), moduli));
  }
  return words;
}

TEST(TamoBarg, NumbersExactlyTheWordsOfTheDefinition) {
  generator random(23);
  for (int round = 0; round < 200; ++round) {
    const word q = random.coprime(9, 3, 40);
    const std::vector<word> groups{{q[0], q[1], q[2]}, {q[3], q[4], q[5], q[6]}, {q[7], q[8]}};
    const word lambda{random.between(0, 2), random.between(7, 300), random.between(3, 6)};
    word limits(random.between(1, 3));
    for (u64& limit : limits) limit = random.between(1, limits.size() == 3 ? 8 : 30);
    const Int ceiling = product(q) / (round % 3 == 0 ? 3 : 1);
    const tamo_barg code(groups, lambda, {limits.begin(), limits.end()},
                         round % 3 == 0 ? std::optional(ceiling) : unlimited);
    ASSERT_EQ(all_words(code), words_by_definition(groups, lambda, limits, ceiling));
    for (Int m = 0; m < code.size(); ++m) ASSERT_EQ(code.rank(code.unrank(m)), m);
    ASSERT_FALSE(code.rank({limits.begin(), limits.end()}));
  }
}

struct table_entry {
  word lambda;
  int limit;
  int size;
};

void check_table_row(const std::vector<word>& groups, int distance, double locality,
                     const std::vector<table_entry>& halves) {
  generator random(24);
  for (const auto& [lambda, limit, size] : halves) {
    const tamo_barg code(groups, lambda, {unlimited, limit});
    EXPECT_EQ(code.size(), size);
    EXPECT_EQ(ic::minimum_distance(code).value(), distance);
    EXPECT_NEAR(ic::locality(code)->value().to_double(), locality, 5e-5);
    EXPECT_EQ(code.designed_distance(), 3U);
    check_corrects(code, random, 300);
  }
}

TEST(TamoBarg, ReproducesBothHalvesOfTheTable) {
  const std::vector<word> first{{37, 41, 47}, {23, 31, 50}};
  check_table_row(first, 35650, 2.3429, {{{1, 3}, 23, 15640}, {{32, 0}, 37, 24313}});
  check_table_row({{59, 71, 79}, {61, 67, 73}}, 298351, 2.1170,
                  {{{252, 1}, 6, 21252}, {{1, 0}, 59, 241133}});
  check_table_row({{97, 107, 113}, {101, 103, 109}}, 1133927, 2.0548,
                  {{{161, 1}, 3, 30654}, {{0, 1}, 97, 1004135}});
  EXPECT_EQ(ic::minimum_distance(tamo_barg(first, {1, 3}, {unlimited, 24})).value(), 1550);
  EXPECT_EQ(tamo_barg(first, {1, 3}, {unlimited, 23}, Int(37 * 41 * 47)).size(),
            23 * 31);  // only b = 0
  const tamo_barg small({{73, 97, 103}, {79, 85, 109}}, {1, 0}, {3357, 54});
  EXPECT_EQ(small.size(), 181278);
  EXPECT_EQ(ic::minimum_hamming_distance(small).value(), 3U);
}

std::vector<word> dealt(const word& moduli, std::size_t count) {
  std::vector<word> groups(count);
  for (std::size_t i = 0; i < moduli.size(); ++i) groups[i % count].push_back(moduli[i]);
  return groups;
}

TEST(TamoBarg, WorksAtWordSizeWithoutEnumerating) {
  generator random(25);
  const std::vector<std::pair<tamo_barg, std::size_t>> codes{
      {tamo_barg(dealt(primes(62, 6), 2), {1, 0}, {unlimited, two_to(61)}), 3},
      {tamo_barg(dealt(primes(62, 12), 3), {5, 0, 2}, {unlimited, unlimited}), 6},
      {tamo_barg(dealt(primes(62, 29), 9), {0, 1, 2, 3, 4, 5, 6, 7, 8},
                 {two_to(120), two_to(110), two_to(100)}),
       14},
      {tamo_barg(dealt(primes(62, 8), 2), {1, 2}, {unlimited, 1000}, two_to(490)), 4}};
  for (const auto& [code, distance] : codes) {
    EXPECT_EQ(code.designed_distance(), distance);
    EXPECT_GE(ic::minimum_hamming_distance(code).lower, distance);
    EXPECT_GE(ic::lrc_bound(code).value, ic::minimum_distance(code).lower);
    check_corrects(code, random, 200);
    check_batches(code, random, 40, {1});
    const auto local = ic::plan_repair(code, {1});
    EXPECT_LT(local->reads().back(), code.groups()[0].size());
    check_plan(code, *local, random);
    check_plan(code, *ic::plan_repair(code, {0, 1}), random);
  }
}

TEST(TamoBarg, FindsErrorsThatTheFirstPrimeHides) {
  const tamo_barg code(dealt(primes(62, 21), 7), {0, 1, 2, 3, 4, 5, 6},
                       {two_to(120), two_to(110), two_to(100)});
  word received = code.encode(12345);
  const word shifted = code.encode(Int(12345) + (UINT64_MAX - 58));
  std::copy_n(shifted.begin(), 3, received.begin());
  EXPECT_EQ(code.decode(received)->message, 12345);
}

TEST(TamoBarg, NamesTheCauseOfABadArgument) {
  const std::vector<word> groups{{5, 7}, {9, 11}};
  EXPECT_REJECTED(tamo_barg(groups, {1}, {2}), "lambda has 1 entries; it needs 2");
  EXPECT_REJECTED(tamo_barg(groups, {1, 1}, {2}), "lambda lists 1 twice");
  EXPECT_REJECTED(tamo_barg(groups, {1, 2}, {2, 2, 2}), "limits has 3 entries");
  EXPECT_REJECTED(tamo_barg(groups, {1, 2}, {0}), "a limit = 0");
  EXPECT_REJECTED(tamo_barg({{5, 7}, {9, 10}}, {1, 2}, {2}), "share the factor 5");
  EXPECT_REJECTED(tamo_barg({{5, 7}, {9}}, {1, 2}, {2}), "groups[1] has one modulus");
  EXPECT_REJECTED(tamo_barg(dealt(primes(62, 9), 3), {0, 1, 2}, {unlimited, unlimited, unlimited}),
                  "box fits the rooms");
}

}  // namespace
}  // namespace test
