#include "../support/brute_force.hpp"

namespace test {
namespace {

TEST(Syndrome, IsZeroOnCodewordsAndGivesTheErrorWord) {
  const word moduli{5, 7, 9, 11, 13};
  const ic::cr_code<> code(moduli, 20);
  for (u64 x = 0; x < 45045; ++x) {
    const word received = residues(x, moduli);
    const Int syndrome = ic::syndrome(code, received);
    ASSERT_EQ(syndrome, x / 20);
    ASSERT_EQ(ic::is_codeword(code, received), x < 20);
    const auto sent = code.decode(received, {}, ic::decode_mode::weighted);
    const Int e = sent ? weight(moduli, sent->errors) : Int(45045);
    if (2 * e * e * 19 >= 45045) continue;
    const auto error = ic::decode_syndrome(code, syndrome);
    ASSERT_EQ(error->errors, sent->errors);
    ASSERT_EQ(error->message, residues(x - sent->message, moduli));
  }
  EXPECT_FALSE(ic::is_codeword(code, {5, 0, 0, 0, 0}));
  EXPECT_REJECTED(discard(ic::syndrome(code, {5, 0, 0, 0, 0})), "not below its modulus");
  EXPECT_REJECTED(discard(ic::decode_syndrome(code, 2253)), "below 2253");
}

TEST(BaseExtension, MatchesPlainArithmetic) {
  generator random(41);
  const ic::residue_map<> from(primes(60, 5));
  const ic::residue_map<> to({2, 1000, UINT64_MAX});
  word batch(5 * 40);
  word expected(3 * 40);
  for (std::size_t b = 0; b < 40; ++b) {
    const Int x = b == 0 ? Int(from.amplitude() - 1) : random.below(from.amplitude());
    set_column(batch, b, residues(x, from.moduli()));
    set_column(expected, b, residues(x, to.moduli()));
  }
  EXPECT_EQ(ic::extend_base(from, to, column(batch, 40, 0)), column(expected, 40, 0));
  EXPECT_EQ(ic::extend_base_batch(from, to, batch), expected);
}

TEST(SignedCode, CorrectsTheResiduesOfNegativeNumbers) {
  generator random(42);
  for (const word& moduli : {word{101, 103, 107, 109, 113}, word{35, 77, 55, 385, 385}}) {
    const ic::signed_code<> code(moduli, 150);
    std::vector<Int> messages;
    for (int m = -150; m <= 150; ++m) {
      messages.emplace_back(m);
      word received = code.encode(m);
      ASSERT_EQ(received, residues(m, moduli));
      ASSERT_TRUE(ic::is_codeword(code, received));
      const positions wrong = random.choose(5, 1);
      random.corrupt(received, moduli, wrong);
      ASSERT_EQ(code.decode(received)->message, m);
      ASSERT_EQ(code.decode(received)->errors, wrong);
    }
    word symbols(5 * messages.size());
    std::vector<Int> back(messages.size());
    code.encode_batch(messages, symbols);
    symbols[3] += moduli[0];
    EXPECT_EQ(code.decode_batch(symbols, back, {4}).corrected.size(), 1U);
    EXPECT_EQ(back, messages);
    EXPECT_REJECTED(discard(code.encode(-151)), "message = -151 is beyond the bound 150");
    EXPECT_EQ(code.unsigned_code().size(), 301);
    EXPECT_EQ(code.unsigned_code().encode(300), residues(300, moduli));
  }
  const ic::signed_code<> code({101, 103, 107, 109, 113}, 150);
  EXPECT_EQ(ic::decode_syndrome(code, ic::syndrome(code, {100, 102, 0, 108, 112}))->message,
            (word{0, 0, 1, 0, 0}));
  const ic::signed_code<Int, Int> wide({two_to(89) - 1, two_to(107) - 1, two_to(127) - 1}, 9);
  EXPECT_EQ(wide.decode({two_to(89) - 8, 5, two_to(127) - 8})->message, -7);
  EXPECT_REJECTED(ic::signed_code<>({2, 5}, 5), "not below half of 10");
}

TEST(Fractions, SurviveABadPrime) {
  const ic::residue_map<> map({101, 103, 107, 109, 113});
  const auto got = ic::decode_fraction(map, {32, 62, 0, 81, 100}, 30, 30);
  EXPECT_EQ(got->message, (ic::fraction<>{22, 7}));
  EXPECT_EQ(got->errors, positions{2});
  EXPECT_EQ(ic::decode_fraction(map, {32, 62, 0, 81, 100}, 30, 30, {0, 1, 2, 3}).error().reason,
            ic::failure_reason::too_many_erasures);
  EXPECT_REJECTED(discard(ic::decode_fraction(ic::residue_map<>({6, 10}), {1, 1}, 1, 1)),
                  "coprime");
}

TEST(Fractions, EqualBruteForceOnEveryWord) {
  const word moduli{2, 3, 5, 7, 11};
  const ic::residue_map<> map(moduli);
  for (const auto& [top, bottom] :
       {std::pair(3, 3), std::pair(1, 7), std::pair(9, 1), std::pair(30, 38)}) {
    for (int x = 0; x < 2310; ++x) {
      std::optional<ic::fraction<>> expected;
      for (int a = -top; a <= top; ++a) {
        for (int b = 1; b <= bottom; ++b) {
          const int e = 2310 / std::gcd(b * x - a, 2310);
          if (std::gcd(a, b) == 1 && e < 99 && 2 * top * bottom * e * e < 2310) expected = {a, b};
        }
      }
      const auto got = ic::decode_fraction(map, residues(x, moduli), top, bottom);
      ASSERT_EQ(got ? std::optional(got->message) : std::nullopt, expected) << x;
    }
  }
}

TEST(SharedFactors, EqualBruteForceOnEveryWord) {
  for (const auto& [moduli, size] : std::vector<std::pair<word, u64>>{
           {{6, 10, 15, 30}, 30}, {{4, 8, 6, 12, 3}, 12}, {{6, 10, 14, 21}, 9}}) {
    const ic::residue_code<> code(moduli, size);
    const brute_force truth(code);
    ASSERT_EQ(code.designed_distance(), truth.hamming);
    for (u64 index = 0; index < product(moduli); ++index) {
      word received;
      for (u64 rest = index; const u64 q : moduli)
        received.push_back(std::exchange(rest, rest / q) % q);
      const u64 erased = index % 3 == 0 ? 2 : 0;
      Int expected = -1;
      for (u64 m = 0; m < size; ++m) {
        const std::size_t errors = members(differing(code.encode(m), received) & ~erased).size();
        if (2 * errors + erased / 2 < truth.hamming) expected = m;
      }
      const auto got = code.decode(received, members(erased), ic::decode_mode::hamming);
      ASSERT_EQ(got ? got->message : -1, expected) << index;
    }
  }
}

TEST(SharedFactors, CorrectHalfTheirDistanceAtTheLcmAtWordSize) {
  generator random(43);
  const word factors = primes(15, 12);
  for (int round = 0; round < 30; ++round) {
    word moduli(40, 1);
    for (u64& q : moduli) {
      for (const std::size_t j : random.choose(12, 3))
        q *= j == 0 ? factors[j] * factors[j] : factors[j];
      if (round % 2 == 0 && q >> 45 == 0) q *= factors[0];
    }
    // Two codewords are closest when they differ by lcm / p: at the holders of the top power of p.
    const Int period = ic::residue_map<>(moduli).lcm();
    std::size_t distance = 40;
    for (const u64 p : factors) {
      if (period % p == 0)
        distance = std::min(distance, ic::support(residues(period / p, moduli)).size());
    }
    const ic::residue_code<> code(moduli, period);
    ASSERT_EQ(code.designed_distance(), distance);
    check_corrects(code, random, 30);
  }
}

TEST(SharedFactors, AGraphCodeRepairsFromNeighboursAndCorrectsWithSpareEdges) {
  generator random(44);
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t v = 0; v < 30; ++v) edges.emplace_back(v, (v + 1) % 30);
  for (std::size_t v = 0; v < 15; ++v) edges.emplace_back(v, v + 15);
  const word moduli = ic::graph_moduli(edges, 21);
  const ic::residue_code<> full(moduli, product(primes(21, 45)));
  const auto plan = ic::plan_repair(full, {7});
  EXPECT_EQ(plan->reads(), (positions{6, 8, 22}));
  EXPECT_TRUE(plan->is_lightest());
  check_plan(full, *plan, random);
  EXPECT_EQ(ic::minimum_hamming_distance(full).value(), 2U);
  const ic::residue_code<> spare(moduli, two_to(21 * 33));
  EXPECT_EQ(spare.designed_distance(), 8U);
  check_corrects(spare, random, 300);
  EXPECT_REJECTED(discard(ic::graph_moduli(edges, 22)), "needs 66 bits");
  EXPECT_REJECTED(discard(ic::graph_moduli({{0, 2}, {2, 3}}, 20)), "vertex 1 has no edge");
}

}  // namespace
}  // namespace test
