#include "../support/brute_force.hpp"

namespace test {
namespace {

TEST(Measures, FollowTheDefinitions) {
  const ic::cr_code<> code({5, 7, 9}, 35);
  EXPECT_EQ(ic::support({0, 3, 4}), (positions{1, 2}));
  EXPECT_EQ(ic::weight(code, {2, 0}), 45);
  EXPECT_EQ(ic::word_weight(code, {0, 3, 4}), 63);
  EXPECT_EQ(ic::weighted_distance(code, {1, 3, 4}, {2, 3, 5}), 45);
  EXPECT_EQ(ic::hamming_distance({1, 3, 4}, {2, 3, 5}), 2U);
  EXPECT_EQ(ic::amplitude(code), 315);
  EXPECT_DOUBLE_EQ(ic::rate(code), std::log(35) / std::log(315));
  EXPECT_DOUBLE_EQ(ic::relative_distance(code).value(), std::log(35) / std::log(315));
  EXPECT_EQ(ic::lrc_gap(code).value(), 0);
  EXPECT_REJECTED(discard(ic::weight(code, {3})), "position 3");
  EXPECT_REJECTED(discard(ic::is_helper_set(code, 1, {0, 1})), "contains position 1");
  EXPECT_REJECTED(discard(ic::minimum_distance(ic::cr_code<>({5}, 1))), "two codewords");
  EXPECT_REJECTED(discard(ic::lrc_bound({5, 7}, 36, {4, 2})), "size = 36 exceeds 35");
}

TEST(Measures, DistanceDistributionCountsEveryPair) {
  const ic::residue_code<> code({4, 6, 3, 8, 5}, 100);
  const brute_force truth(code);
  std::map<std::pair<Int, std::size_t>, u64> expected;
  for (u64 mask = 0; mask <= truth.everything; ++mask) {
    if (truth.pairs[mask] != 0)
      expected[{truth.weights[mask], members(mask).size()}] += truth.pairs[mask];
  }
  decltype(expected) got;
  for (const auto& entry : *ic::distance_distribution(code))
    got[{entry.weighted, entry.hamming}] = entry.pairs;
  EXPECT_EQ(got, expected);
  EXPECT_EQ(ic::distance_distribution(ic::cr_code<>(primes(60, 2), two_to(64))).error().reason,
            ic::failure_reason::unfinished);
}

TEST(Locality, RatiosCompareExactly) {
  using ratio = ic::locality_ratio<>;
  const Int q = two_to(200);
  EXPECT_TRUE((ratio{25, 5}) == (ratio{49, 7}));
  EXPECT_TRUE((ratio{6, 2}) == (ratio{36, 4}));
  EXPECT_TRUE((ratio{q * q - 1, q}) < (ratio{9, 3}));
  EXPECT_TRUE((ratio{q * q + 1, q}) > (ratio{9, 3}));
}

TEST(Bounds, AreTheClassicalOneOnEqualModuli) {
  for (unsigned n = 4; n < 20; ++n) {
    for (unsigned r = 1; r < 5; ++r) {
      for (unsigned k = 1; k + (k + r - 1) / r <= n; ++k) {
        const Int q = (u64{1} << 61) - 1;
        const unsigned d = n - k - (k + r - 1) / r + 2;
        const auto bound = ic::lrc_bound(std::vector<Int>(n, q), pow(q, k), {two_to(r), 2});
        ASSERT_EQ(bound.value, pow(q, d)) << n << ' ' << r << ' ' << k;
      }
    }
  }
}

TEST(HugeCodes, AreAnsweredByStructure) {
  const word moduli = primes(62, 64);
  const ic::cr_code<> code(moduli, product(moduli, 33));
  const auto big = ic::power(code, 20);
  const auto distance = ic::minimum_distance(big);
  EXPECT_EQ(distance.value(), product(moduli, 32));
  EXPECT_EQ(
      ic::weighted_distance(big, distance.witness.codewords[0], distance.witness.codewords[1]),
      distance.upper);
  EXPECT_EQ(ic::locality(big)->value().weight, product(moduli, 34) / moduli[0]);
  EXPECT_EQ(ic::find_helper_set(big, 64 + 40)->weight.value(), code.size());
  EXPECT_GE(ic::lrc_bound(big).value, distance.upper);
  EXPECT_EQ(ic::is_degenerate(big), ic::verdict::no);
  EXPECT_EQ(ic::shortening_walk(code)->bound, product(moduli) / product(moduli, 32));
}

TEST(HugeCodes, ThirtyArbitraryModuliAreSettledExactly) {
  generator random(21);
  for (const word& moduli : {primes(62, 30), random.coprime(30, 2, UINT64_MAX)}) {
    const positions planted = random.choose(30, 14);
    const ic::cr_code<> code(moduli, weight(moduli, planted) - 1);
    std::size_t outside = 0;
    while (std::count(planted.begin(), planted.end(), outside) != 0) ++outside;
    EXPECT_EQ(ic::find_helper_set(code, outside)->helpers, planted);
    EXPECT_EQ(ic::minimum_distance(ic::cr_code<>(moduli, code.size() + 2)).value(),
              product(moduli) / weight(moduli, planted));
  }
}

TEST(HugeCodes, AHopelessSearchGivesAnIntervalAndCanBeStopped) {
  generator random(22);
  const ic::cr_code<> code(random.coprime(120, u64{1} << 40, u64{1} << 62), two_to(2000));
  const auto distance = ic::minimum_distance(code, {.budget = 1'000'000});
  EXPECT_GT(distance.lower * code.size(), code.amplitude());
  EXPECT_LT(distance.lower, distance.upper);
  EXPECT_LT(distance.upper, 2 * distance.lower);
  EXPECT_THROW(discard(distance.value()), std::logic_error);
  EXPECT_FALSE(ic::minimal_information_sets(code, {.budget = 100'000}).complete);

  ic::stop_source source;
  int calls = 0;
  const auto stop_soon = [&](double) { return ++calls == 3 && source.request_stop(); };
  const auto locality = ic::locality(code, {UINT64_MAX, stop_soon, source.get_token()});
  EXPECT_EQ(calls, 3);
  EXPECT_TRUE(locality->lower < locality->upper);
  EXPECT_FALSE(
      ic::detail::double_bits(ic::lrc_bound(code, {.budget = 1'000'000}).log2).is_extreme());
}

/// (m, m + shift) on Z/modulus, for `words` messages.
struct own_type {
  u64 modulus;
  u64 words;
  u64 shift;
  [[nodiscard]] std::array<u64, 2> moduli() const { return {modulus, modulus}; }
  [[nodiscard]] u64 size() const { return words; }
  [[nodiscard]] std::array<u64, 2> encode(u64 m) const {
    return {m % modulus, m % modulus + shift};
  }
};

TEST(OwnTypes, AreCheckedAndNeverEnumeratedBeyondTheBudget) {
  EXPECT_EQ(ic::minimum_distance(own_type{7, 5, 2}).value(), 49);
  EXPECT_REJECTED(discard(ic::minimum_distance(own_type{7, 5, 3})), "symbol 1 of encode(4) = 7");
  EXPECT_REJECTED(discard(ic::minimum_distance(own_type{7, 8, 0})), "one to one");
  const own_type huge{u64{1} << 62, u64{1} << 61, 0};
  EXPECT_EQ(ic::minimum_distance(huge).lower, two_to(62));
  EXPECT_EQ(ic::minimum_distance(huge).upper, two_to(124));
  EXPECT_EQ(ic::is_information_set(huge, {0}), ic::verdict::unknown);
  EXPECT_EQ(ic::locality(huge).error().reason, ic::failure_reason::unfinished);
  EXPECT_EQ(any_code(huge).decode({1, 1}).error().reason, ic::failure_reason::out_of_reach);
}

}  // namespace
}  // namespace test
