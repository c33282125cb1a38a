#include "../support/random_codes.hpp"

namespace test {
namespace {

using family = ic::code_family;

void check_guarantees(const any_code& code, const ic::design_request& request) {
  ASSERT_EQ(code.length(), request.length);
  ASSERT_GE(code.designed_distance(), request.distance);
  for (const u64 q : code.moduli()) ASSERT_LE(bits_of(q), request.bits);
}

/// Every pattern of d - 1 erasures or a sample, errors up to half of d, and every single loss.
void check_at_word_size(const any_code& code, const ic::design_request& request,
                        generator& random) {
  check_guarantees(code, request);
  const std::size_t n = code.length();
  const std::vector<Int> messages{0, code.size() - 1, random.below(code.size())};
  for (u64 round = 0; round < (n <= 12 ? u64{1} << n : 150); ++round) {
    const positions erased = n <= 12 ? members(round) : random.choose(n, request.distance - 1);
    for (std::size_t k = 0; k < messages.size() && erased.size() + 1 == request.distance; ++k) {
      word received = code.encode(messages[k]);
      random.corrupt(received, code.moduli(), erased);
      ASSERT_EQ(code.decode(received, erased)->message, messages[k]);
    }
  }
  check_corrects(code, random, 60);
  on_all_kernels([&] {
    check_batches(code, random, 67, {});
    check_batches(code, random, 35, random.choose(n, random.between(1, request.distance - 1)));
  });
  for (const std::size_t i : random.choose(n, std::min<std::size_t>(n, 24))) {
    const auto plan = ic::plan_repair(code, {i}, {}, {.budget = 20'000});
    ASSERT_LE(plan->reads().size(), request.locality);
    check_plan(code, *plan, random, 2);
  }
}

TEST(Design, BeatsEachRowOfTheFreeModuliTable) {
  generator random(31);
  const std::vector<std::pair<ic::design_request, double>> table{
      {{6, 2, 3}, 185.0},          {{9, 2, 5}, 245.0},  {{12, 2, 5}, 356.9},
      {{15, 2, 5}, 0.95 * 62 * 8}, {{12, 3, 6}, 368.0}, {{16, 3, 6}, 535.7},
      {{12, 5, 4}, 495.0},         {{18, 5, 5}, 735.5}, {{24, 5, 8}, 897.1}};
  for (const auto& [request, payload] : table) {
    SCOPED_TRACE(payload);
    const auto made = ic::design(request);
    EXPECT_TRUE(made->family == family::tamo_barg || made->family == family::partial_fraction);
    EXPECT_GE(ic::bits(made->code.size()), payload);
    EXPECT_NEAR(made->bound_bits, 62 * std::ceil(payload / 62), 0.01);
    EXPECT_EQ(ic::minimum_hamming_distance(made->code).value(), request.distance);
    check_at_word_size(made->code, request, random);
  }
}

TEST(Design, EveryFamilyKeepsItsGuaranteesAtWordSize) {
  generator random(32);
  for (const std::size_t bits : positions{16, 31, 62, 64}) {
    for (int kind = 0; kind <= static_cast<int>(family::partial_fraction); ++kind) {
      for (const std::size_t r : positions{1, 3}) {
        const ic::design_request request{12, r, 4 + bits % 2, bits, 0, static_cast<family>(kind)};
        SCOPED_TRACE(std::to_string(bits) + " bits, r " + std::to_string(r) + ", family " +
                     std::to_string(kind));
        check_at_word_size(ic::design(request)->code, request, random);
      }
    }
  }
  for (const ic::design_request& request : std::vector<ic::design_request>{
           {7, 1, 4}, {30, 2, 6}, {36, 2, 24}, {64, 10, 9}, {1000, 7, 12}}) {
    check_at_word_size(ic::design(request)->code, request, random);
  }
}

TEST(Design, SmallInstancesOfEachFamilyAreConfirmedByBruteForce) {
  generator random(33);
  std::map<family, int> confirmed;
  for (int round = 0; round < 1500; ++round) {
    const std::size_t n = random.between(2, 10);
    const ic::design_request request{
        n, random.between(1, 3),          random.between(2, n), random.between(3, 9),
        0, static_cast<family>(round % 7)};
    const auto made = ic::design(request);
    if (!made || made->code.size() > 1000) continue;
    ++confirmed[made->family];
    check_guarantees(made->code, request);
    const brute_force truth(made->code);
    ASSERT_GE(truth.hamming, made->code.designed_distance());
    ASSERT_EQ(ic::minimum_distance(made->code).value(), truth.distance);
    for (std::size_t i = 0; i < n; ++i) {
      const auto sets = truth.minimal_sets(u64{1} << i, u64{1} << i);
      ASSERT_TRUE(std::any_of(sets.begin(), sets.end(),
                              [&](const positions& s) { return s.size() <= request.locality; }));
    }
    check_corrects(made->code, random, 20);
  }
  for (int kind = 0; kind < 7; ++kind) EXPECT_GE(confirmed[static_cast<family>(kind)], 5) << kind;
}

TEST(Design, ATamoBargCodeWithTwoDigitsIsConfirmedByEnumeration) {
  const any_code code = ic::design({6, 2, 3, 7, 0, family::tamo_barg})->code;
  ASSERT_GT(code.size(), 128 * 128 * 4);
  const ic::explicit_code<> listed(code.moduli(), all_words(code));
  EXPECT_EQ(ic::minimum_hamming_distance(listed).value(), 3U);
  for (std::size_t i = 0; i < 6; ++i) EXPECT_EQ(ic::find_helper_set(listed, i)->helpers.size(), 2U);
}

TEST(Design, AnswersEveryLengthAndLocality) {
  generator random(34);
  for (std::size_t n = 4; n <= 64; ++n) {
    for (std::size_t r = 1; r <= 10; ++r) {
      const ic::design_request request{n, r, std::min(n, random.between(2, 4))};
      const auto made = ic::design(request);
      check_guarantees(made->code, request);
      const std::size_t spare = n + 2 - request.distance;
      const std::size_t symbols = spare - (spare + r) / (r + 1);
      const auto optimum = static_cast<double>(symbols);
      ASSERT_GT(made->payload_bits, 62 * (optimum - 2) - 0.01) << n << ' ' << r;
      ASSERT_LE(made->payload_bits, 62 * optimum);
      ASSERT_LE(ic::plan_repair(made->code, {n - 1}, {}, {.budget = 1})->reads().size(), r);
    }
  }
}

TEST(Design, FindsTheShortestLengthForAPayload) {
  for (const std::size_t payload : positions{1, 61, 62, 200, 1000, 20000}) {
    const auto made = ic::design({.locality = 4, .distance = 5, .payload_bits = payload});
    EXPECT_GE(made->code.size(), two_to(payload));
    const auto shorter = ic::design({made->code.length() - 1, 4, 5});
    EXPECT_TRUE(!shorter || shorter->code.size() < two_to(payload));
  }
}

TEST(Design, NamesTheLimitAndTheNearestRequest) {
  const auto refusal = [](const ic::design_request& request) {
    EXPECT_TRUE(ic::design(ic::nearest_request(request)));
    return ic::design(request).error().message;
  };
  EXPECT_EQ(refusal({6, 2, 7}),
            "distance = 7 is above 6, since two words differ in at most all their positions; the "
            "nearest request that works is "
            "length 6, locality 2, distance 6, bits 62");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "locality = 0 is below 1", refusal({6, 0, 3}));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "bits = 65 is above 64", refusal({6, 2, 3, 65}));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "length 4,",
                      refusal({3, 3, 2, 62, 0, family::partial_fraction}));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "more than 10000 symbols",
                      refusal({0, 3, 3, 16, 10'000'000}));
}

TEST(GivenModuli, FindsTheBetterHalfOfTheTable) {
  const auto expect = [](const word& moduli, int distance, int size) {
    const auto best = ic::best_tamo_barg(moduli, 3, distance);
    EXPECT_GE(best->size(), size);
    EXPECT_GE(ic::minimum_distance(ic::explicit_code<>(best->moduli(), all_words(*best))).value(),
              distance);
  };
  expect({37, 41, 47, 23, 31, 50}, 35650, 24313);
  expect({59, 71, 79, 61, 67, 73}, 298351, 241133);
  expect({97, 107, 113, 101, 103, 109}, 1133927, 1004135);
  const word large = primes(62, 12);
  const auto best = ic::best_tamo_barg(large, 3, product(large, 4), {.budget = 5'000'000});
  EXPECT_GT(best->size(), two_to(360));
  EXPECT_EQ(best->designed_distance(), 4U);
  EXPECT_FALSE(ic::best_tamo_barg({5, 7, 9, 11}, 2, 3466));
  EXPECT_REJECTED(discard(ic::best_tamo_barg({5, 7, 9, 11}, 3, 2)), "divide the length 4");
}

TEST(LocalParityCode, AddsTheLiftOfEachRunModuloNewModuli) {
  const ic::cr_code<> base({5, 7, 9, 11, 13}, 300);
  const ic::local_parity_code code(base, 3, 3);
  EXPECT_EQ(code.moduli(), (word{5, 7, 9, 11, 13, 11, 13, 15, 17}));
  EXPECT_EQ(code.encode(299), (word{4, 5, 2, 2, 0, 2, 0, 13, 13}));
  EXPECT_EQ(ic::plan_repair(code, {0, 1})->reads().size(), 3U);
  EXPECT_REJECTED(ic::local_parity_code<>(base, {{5, {12}}}), "smaller than a member");
  EXPECT_REJECTED(ic::local_parity_code<>(base, {{5, {15}}}), "must be coprime");
  EXPECT_REJECTED(ic::local_parity_code<>(base, {{4, {17}}}), "cover 4 positions");
  EXPECT_REJECTED(ic::local_parity_code(base, 2, 1), "local_distance = 1");

  // A batch takes its parities from an estimate, which is in doubt for lifts near 0 and the
  // product.
  const word moduli = primes(60, 3);
  const ic::local_parity_code wide(ic::cr_code<>(moduli, product(moduli)), 3);
  for (unsigned shift = 0; shift < 180; ++shift) {
    std::vector<Int> messages(32, wide.size() / 2);
    messages[shift % 32] = wide.size() - two_to(shift);
    word symbols(4 * 32);
    wide.encode_batch(messages, symbols);
    ASSERT_EQ(column(symbols, 32, shift % 32), residues(messages[shift % 32], wide.moduli()));
  }
}

}  // namespace
}  // namespace test
