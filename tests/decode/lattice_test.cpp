#include <intcodes/fplll.hpp>

#include "../support/support.hpp"

namespace test {
namespace {

struct spoiled_batch {
  std::vector<Int> messages;
  word symbols;
};

template <class Code>
spoiled_batch spoil(const Code& code, std::vector<Int> messages, const positions& wrong,
                    generator& random) {
  word symbols(messages.size() * code.length());
  for (std::size_t b = 0; b < messages.size(); ++b) {
    word received = code.encode(messages[b]);
    random.corrupt(received, code.moduli(), wrong);
    set_column(symbols, b, received);
  }
  return {std::move(messages), symbols};
}

std::vector<Int> some_below(const Int& bound, std::size_t count, generator& random) {
  std::vector<Int> values(count);
  for (Int& x : values) x = random.below(bound);
  return values;
}

TEST(Interleaved, FourWordsSurviveThirtyOneBadPositions) {
  const word moduli = primes(30, 60);
  const ic::cr_code<> code(moduli, product(moduli, 20));
  int decoded = 0;
  for (u64 seed = 0; seed < 100; ++seed) {
    generator random(seed);
    const positions wrong = random.choose(60, 31);
    const spoiled_batch batch = spoil(code, some_below(code.size(), 4, random), wrong, random);
    const auto got = ic::decode_interleaved(code, batch.symbols);
    ASSERT_TRUE(!got || (got->message == batch.messages && got->errors == wrong));
    decoded += got ? 1 : 0;
  }
  EXPECT_GE(decoded, 99);
}

TEST(Interleaved, FindsLateErrorsReachesFurtherWithMoreWordsAndFailsCleanly) {
  generator random(36);
  const word moduli = primes(30, 30);
  const ic::cr_code<> code(moduli, product(moduli, 10));
  positions wrong = random.choose(27, 15);
  spoiled_batch batch = spoil(code, some_below(code.size(), 300, random), wrong, random);
  batch.symbols[27 * 300 + 250] += moduli[27];
  std::fill_n(batch.symbols.begin() + 29 * 300, 300, 0);
  wrong.push_back(27);
  const auto got = ic::decode_interleaved(code, batch.symbols, {29});
  EXPECT_EQ(got->message, batch.messages);
  EXPECT_EQ(got->errors, wrong);
  EXPECT_FALSE(ic::decode_interleaved(
      code, spoil(code, batch.messages, random.choose(30, 20), random).symbols));
  EXPECT_TRUE(ic::decode_interleaved(code, {})->message.empty());
  EXPECT_REJECTED(discard(ic::decode_interleaved(code, word(31))), "31 symbols");
  EXPECT_REJECTED(discard(ic::decode_interleaved(ic::power(code, 2), word(60))), "needs a CR code");
}

bool lists(const std::vector<ic::decoded<Int>>& list, const Int& message, const positions& wrong) {
  return std::any_of(list.begin(), list.end(), [&](const auto& got) {
    return got.message == message && got.errors == wrong;
  });
}

TEST(ListDecoding, ReachesFarBeyondTheUniqueRadius) {
  generator random(37);
  const word small{101, 103, 107, 109, 113, 127, 131, 137, 139, 149,
                   151, 157, 163, 167, 173, 179, 181, 191, 193, 197};
  const word large = primes(30, 64);
  for (const auto& [code, errors] : {std::pair(ic::cr_code<>(small, 1000000), 11U),
                                     std::pair(ic::cr_code<>(large, product(large, 8)), 38U)}) {
    for (const Int& message : {Int(0), Int(code.size() - 1), random.below(code.size())}) {
      const positions wrong = random.choose(code.length(), errors);
      EXPECT_TRUE(
          lists(*ic::list_decode(code, spoil(code, {message}, wrong, random).symbols, errors),
                message, wrong));
    }
    const std::size_t radius = *ic::list_radius(code);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "the reachable radius is " + std::to_string(radius),
                        ic::list_decode(code, code.encode(0), radius + 1).error().message);
  }
}

TEST(ListDecoding, EqualsBruteForceOnSmallCodes) {
  generator random(38);
  std::size_t longest = 0;
  for (int round = 0; round < 300; ++round) {
    const word moduli = random.coprime(random.between(5, 12), round % 2 == 0 ? 2 : 40, 120);
    const ic::cr_code<> code(moduli, random.between(1, 300));
    ic::list_options options{random.choose(moduli.size(), random.between(0, 1)), {}, 3'000'000};
    for (std::size_t i = 0; round % 3 == 0 && i < moduli.size(); ++i)
      options.confidence.push_back(static_cast<unsigned>(random.between(0, 3)));
    const std::vector<Int> sources = some_below(code.size(), 3, random);
    word received;
    for (const u64 q : moduli)
      received.push_back(static_cast<u64>(sources[random.between(0, 2)] % q));
    const std::size_t errors = ic::list_radius(code, options).value_or(0);
    const Int heaviest = two_to(errors * 5);
    const auto by_count = ic::list_decode(code, received, errors, options);
    const auto by_weight = ic::list_decode_weighted(code, received, heaviest, options);
    ASSERT_EQ(by_count.has_value(), ic::list_radius(code, options).has_value());
    std::array<std::size_t, 2> expected{};
    for (u64 m = 0; m < code.size(); ++m) {
      positions wrong;
      std::size_t count = 0;
      Int wrong_weight = 1;
      for (std::size_t i = 0; i < moduli.size(); ++i) {
        if (m % moduli[i] == received[i] || options.erased == positions{i}) continue;
        wrong.push_back(i);
        const unsigned times = options.confidence.empty() ? 1 : options.confidence[i];
        count += times;
        wrong_weight *= pow(Int(moduli[i]), times);
      }
      ASSERT_TRUE(!by_count || count > errors ||
                  (++expected[0] != 0 && lists(*by_count, m, wrong)));
      ASSERT_TRUE(!by_weight || wrong_weight > heaviest ||
                  (++expected[1] != 0 && lists(*by_weight, m, wrong)));
    }
    ASSERT_EQ(by_count ? by_count->size() : 0, expected[0]);
    ASSERT_EQ(by_weight ? by_weight->size() : 0, expected[1]);
    longest = std::max(longest, std::min(expected[0], expected[1]));
  }
  EXPECT_GE(longest, 2U);
}

TEST(ListDecoding, SoftDecisionsRecoverWhatHardOnesCannot) {
  generator random(39);
  const word moduli = primes(20, 24);
  const ic::cr_code<> code(moduli, product(moduli, 6));
  // Twelve doubtful positions, all wrong; twelve trusted ones, of which one is wrong too.
  positions wrong(13);
  std::iota(wrong.begin(), wrong.end(), 0);
  std::vector<unsigned> confidence(24, 5);
  std::fill_n(confidence.begin(), 12, 1);
  const word received = spoil(code, {123456789}, wrong, random).symbols;
  EXPECT_FALSE(code.decode(received));
  EXPECT_LT(ic::list_radius(code), wrong.size());
  const auto soft = ic::list_decode(code, received, 12 + 5, {.confidence = confidence});
  ASSERT_EQ(soft->size(), 1U);
  EXPECT_TRUE(lists(*soft, 123456789, wrong));
  EXPECT_REJECTED(discard(ic::list_decode(code, received, 1, {.confidence = {1, 2}})),
                  "confidence has 2 entries");
}

TEST(SignedMessages, WorkInTheLatticeDecoders) {
  generator random(40);
  const ic::signed_code<> code(primes(30, 30), two_to(140));
  const positions wrong = random.choose(30, 15);
  const spoiled_batch batch =
      spoil(code, {-two_to(140), -1, two_to(140), -two_to(99)}, wrong, random);
  EXPECT_EQ(ic::decode_interleaved(code, batch.symbols)->message, batch.messages);
  EXPECT_TRUE(lists(*ic::list_decode(code, column(batch.symbols, 4, 1), 15), -1, wrong));
}

}  // namespace
}  // namespace test
