// Words at the edges of the decoders' promises.
#include <intcodes/fplll.hpp>

#include "../support/code_checks.hpp"

namespace test {
namespace {

TEST(DecoderEdges, TwoRadiiThatDisagreeAreReported) {
  const auto square = ic::power(ic::cr_code<>({6, 5, 1877, 7}, 6), 2);
  const word near_both{0, 0, 0, 0, 0, 0, 4, 0};
  ic::decoded<Int> got = *square.decode(near_both);
  EXPECT_TRUE(got.message == 24 && got.ambiguous);
  EXPECT_EQ(square.decode(near_both, {}, ic::decode_mode::hamming)->message, 0);
  EXPECT_FALSE(square.decode(near_both, {}, ic::decode_mode::weighted)->ambiguous);
  EXPECT_FALSE(square.decode_into(square.encode(3), got) || got.ambiguous);

  const ic::cr_code<> small({3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61}, 105);
  const word received{0, 0, 1, 4, 2, 15, 15, 15, 15, 15, 0, 0, 0, 0, 0, 0, 0};
  EXPECT_TRUE(small.decode(received)->message == 0 && small.decode(received)->ambiguous);
  EXPECT_EQ(small.decode(received, {}, ic::decode_mode::hamming)->message, 15);

  const ic::signed_code<> centred({6, 5, 1877, 7}, 2);
  EXPECT_TRUE(centred.decode({4, 3, 2, 5})->ambiguous);
}

TEST(DecoderEdges, InterleavingCountsPositions) {
  const auto got = ic::decode_interleaved(ic::cr_code<>({3, 4, 5, 7, 11}, 2), {1, 1, 1, 0, 0});
  EXPECT_EQ(got->message, std::vector<Int>{1});
}

TEST(DecoderEdges, ANegativeSymbolIsACentredResidue) {
  const std::vector<Int> moduli{101, 103, 107, 109, 113};
  const ic::signed_code<Int, Int> code(moduli, 5000);
  std::vector<Int> received(5, -17);
  EXPECT_TRUE(code.decode(received)->message == -17 && code.decode(received)->errors.empty());
  std::vector<Int> message(1);
  EXPECT_TRUE(code.decode_batch(received, message).corrected.empty() && message[0] == -17);
  const std::vector<Int> zero{0, -103, 0, 0, 0};
  EXPECT_EQ(code.decode(zero)->errors, positions{1});

  const ic::cr_code<Int, Int> plain(moduli, 10000);
  std::vector<Int> centred{100 - 101, 100 - 103, 0, 100, 100 - 113};
  ic::plan_repair(plain, {2})->apply(centred);
  EXPECT_EQ(centred[2], 100);
  EXPECT_EQ(ic::weighted_distance(plain, centred, plain.encode(100)), 1);

  const ic::residue_map<Int, Int> map({101, 103, 107});
  EXPECT_EQ(ic::decode_fraction(map, {-33, 35, -35}, 7, 7)->message, (ic::fraction<>{2, 3}));
  EXPECT_REJECTED((ic::explicit_code<Int, Int>({5}, {{-1}})), "codewords[0][0] = -1");
}

TEST(DecoderEdges, ZeroIsFoundWhenItIsTheOnlyFraction) {
  const auto got = ic::decode_fraction(ic::residue_map<>({2, 3}), {1, 2}, 0, 1);
  EXPECT_TRUE(got->message == ic::fraction<>{} && got->errors == (positions{0, 1}));
}

TEST(DecoderEdges, AParityOfAShortMessageIsOneOfItsResidues) {
  const std::vector<ic::parity_group<>> run{{2, {27}}};
  const ic::local_parity_code<> small(ic::cr_code<>({8, 25}, 6), run);
  EXPECT_EQ(small.decode({0, 0, 5}, {0, 1})->message, 5);

  const word moduli = primes(62, 8);
  const any_code large = ic::local_parity_code(ic::cr_code<>(moduli, product(moduli, 2)), 8);
  const positions erased{0, 1, 2, 3, 4, 5, 6};
  EXPECT_EQ(large.decode(large.encode(two_to(120)), erased)->message, two_to(120));
  generator random(104);
  check_plan(large, *ic::plan_repair(large, erased), random);
  check_batches(large, random, 40, erased);
}

TEST(DecoderEdges, ASignedCodeThatWasMovedFromStaysWhole) {
  ic::signed_code<> first({101, 103, 107}, 50);
  const auto second = std::move(first);                     // NOLINT(performance-move-const-arg)
  EXPECT_EQ(first.decode(second.encode(-7))->message, -7);  // NOLINT(bugprone-use-after-move)
}

// If the time doubled with each level, this depth would never end.
TEST(DecoderEdges, NestingDoesNotMultiplyTheWork) {
  generator random(105);
  const any_code base = ic::cr_code<>({101, 103, 107}, 100);
  any_code parities = base;
  any_code doubles = base;
  any_code outer = base;
  for (int depth = 0; depth < 48; ++depth) {
    parities = ic::local_parity_code(parities, parities.length());
    doubles = ic::local_parity_code(doubles, doubles.length(), 3);
    outer = ic::concatenated_code(outer, ic::cr_code<>({127}, 127));
  }
  for (const any_code& code : {parities, doubles, outer}) {
    for (std::size_t round = 0; round < 12; ++round) {
      word received = code.encode(42);
      random.corrupt(received, code.moduli(),
                     random.choose(code.length(), round < 6 ? 3 : code.length()));
      const auto got = code.decode(received, random.choose(code.length(), round % 3));
      EXPECT_TRUE(!got || got->message != 42);
    }
    check_corrects(code, random, 6);
    EXPECT_GE(ic::minimum_hamming_distance(code, {.budget = 100'000}).lower, 3U);
  }
}

TEST(DecoderEdges, ALongCycleFillsItsErasures) {
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t i = 0; i < 300; ++i) edges.emplace_back(i, (i + 1) % 300);
  const any_code code = ic::residue_code<>(ic::graph_moduli(edges, 30), two_to(8900));
  generator random(106);
  const Int message = random.below(code.size());
  for (const positions& erased : {positions{7}, positions{7, 8}, positions{0, 100, 299}})
    EXPECT_EQ(code.decode(code.encode(message), erased)->message, message);
  check_batches(code, random, 33, {7, 8});
}

}  // namespace
}  // namespace test
