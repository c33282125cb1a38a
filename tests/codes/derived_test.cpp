#include "../support/random_codes.hpp"

namespace test {
namespace {

word outside(const word& symbols, const positions& set) {
  word rest;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    if (std::count(set.begin(), set.end(), i) == 0) rest.push_back(symbols[i]);
  }
  return rest;
}

TEST(DerivedCodes, HoldTheWordsOfTheDefinitionInOrder) {
  generator random(26);
  code_maker maker(random);
  for (int round = 0; round < 500; ++round) {
    const any_code code = maker.make(round % code_maker::kinds);
    positions set = random.choose(code.length(), random.between(0, code.length() - 1));
    std::reverse(set.begin(), set.end());
    const word through = code.encode(random.below(code.size()));
    word symbols;
    for (const std::size_t i : set) symbols.push_back(through[i]);
    std::vector<word> punctured;
    std::vector<word> shortened;
    std::vector<word> both;
    for (const word& w : all_words(code)) {
      if (std::count(punctured.begin(), punctured.end(), outside(w, set)) == 0)
        punctured.push_back(outside(w, set));
      if ((differing(w, through) & mask_of(set)) != 0) continue;
      shortened.push_back(w);
      both.push_back(outside(w, set));
    }
    ASSERT_EQ(all_words(ic::puncture(code, set)), punctured);
    ASSERT_EQ(all_words(ic::shorten(code, set, symbols)), shortened);
    ASSERT_EQ(all_words(ic::shorten_and_puncture(code, set, symbols)), both);
  }
}

TEST(DerivedCodes, KeepTheirStructureAtWordSize) {
  generator random(27);
  const word moduli = primes(62, 24);
  const auto square = ic::power(ic::cr_code<>(moduli, product(moduli, 17)), 2);
  const any_code shortened = ic::shorten(square, {0, 30}, {5, 7});
  EXPECT_EQ(shortened.size(), square.size() / moduli[0] / moduli[6]);
  EXPECT_EQ(ic::minimum_hamming_distance(shortened).value(), 8U);
  const ic::tamo_barg_code<> grouped({primes(60, 3), primes(61, 3), primes(62, 3)}, {0, 1, 2},
                                     {std::nullopt, two_to(50)});
  for (const any_code& code :
       {shortened, ic::puncture(square, {3, 4}), ic::puncture(grouped, {4})}) {
    EXPECT_GE(code.designed_distance(), 5U);
    check_corrects(code, random, 50);
    check_plan(code, *ic::plan_repair(code, {0, 1}), random);
  }
  EXPECT_REJECTED(discard(ic::shorten(grouped, {0}, {1})), "limit is 2^23 words");
  EXPECT_REJECTED(discard(ic::shorten(ic::cr_code<>({5, 7}, 3), {1}, {4})), "would be empty");
  EXPECT_REJECTED(discard(ic::shorten(square, {0}, {UINT64_MAX})), "symbols[0]");
  EXPECT_REJECTED(discard(ic::puncture(ic::cr_code<>({5, 7}, 3), {0, 1})), "all 2 positions");
}

TEST(ConcatenatedCode, PutsBigOuterModuliOverWordSizeOnes) {
  generator random(28);
  std::vector<Int> big;
  for (const u64 p : primes(60, 12)) big.emplace_back(Int(p) * p);
  const ic::cr_code<Int, Int> outer(big, two_to(1000));
  const ic::cr_code<> inner(primes(62, 4), two_to(123));
  const ic::concatenated_code code(outer, inner);
  static_assert(std::same_as<decltype(code), const ic::concatenated_code<Int, u64>>);
  const word sent = code.encode(two_to(999) + 1);
  EXPECT_EQ(word(sent.begin() + 4, sent.begin() + 8),
            residues((two_to(999) + 1) % big[1], inner.moduli()));
  EXPECT_EQ(code.designed_distance(), 3U * 4);
  EXPECT_EQ(ic::minimum_distance(code, {.budget = 100'000}).lower,
            pow(product(inner.moduli(), 3), 4));
  EXPECT_EQ(ic::locality(code)->value(), ic::locality(inner)->value());
  check_corrects(code, random, 300);
  check_batches(code, random, 40, {0, 1, 2, 9});
  EXPECT_EQ(ic::plan_repair(code, {5}, {}, {.budget = 100'000})->reads(), (positions{4, 6}));
  check_plan(code, *ic::plan_repair(code, {4, 5, 6}, {}, {.budget = 100'000}), random);

  // The worst case for a decoder that trusts its blocks: two of them close to wrong inner words.
  word received = sent;
  const word other = code.encode(12345);
  for (const std::size_t i : positions{0, 1, 2, 4, 5}) received[i] = other[i];
  EXPECT_EQ(code.decode(received)->errors, (positions{0, 1, 2, 4, 5}));
}

TEST(Puncturing, BeyondTheDistanceLeavesARadiusOfNoErrors) {
  const any_code base = ic::design_maximal({.length = 10, .locality = 4, .distance = 4})->code;
  const any_code code = ic::puncture(base, {0, 1, 5, 6});
  ASSERT_EQ(code.designed_distance(), 1U);
  EXPECT_EQ(code.hamming_radius({}), 0U);
  EXPECT_EQ(code.weighted_radius({}), Int(1));
  EXPECT_EQ(code.hamming_radius({0}), std::nullopt);
}

TEST(ListedCodes, NameTheCauseOfABadArgument) {
  const ic::cr_code<> small({2, 3}, 3);
  EXPECT_REJECTED(ic::explicit_code<>({2, 3}, {{0, 0}, {1, 2}, {0, 0}}),
                  "entries 0 and 2 have the same codeword");
  EXPECT_REJECTED(ic::explicit_code<>({2, 3}, {{0, 0}, {1, 3}}), "codewords[1][1] = 3");
  EXPECT_REJECTED(ic::explicit_code<>({2, 3}, {{0, 0}, {1}}), "codewords[1] has 1 entries");
  EXPECT_REJECTED(ic::explicit_code<>({2, 3}, {}), "empty");
  EXPECT_REJECTED(ic::residue_code<>({6, 10}, 31), "exceeds 30, the least common multiple");
  EXPECT_REJECTED(ic::residue_code<>::on({6, 10}, {1, 31}), "same codeword");
  EXPECT_REJECTED(ic::concatenated_code(ic::cr_code<>({5, 7}, 5), small), "needs at least 7");
  EXPECT_REJECTED(ic::concatenated_code<>(small, small, {0, 1, 1}), "lists 1 twice");
}

}  // namespace
}  // namespace test
