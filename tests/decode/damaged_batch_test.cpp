// However a batch finds its damage, it gives what decode gives word by word.
#include "../support/code_checks.hpp"
#include "../support/random_codes.hpp"

namespace test {
namespace {

void expect_as_word_by_word(const any_code& code, const word& symbols, const positions& erased,
                            ic::decode_mode mode, ic::batch_report& report,
                            std::size_t threads = 1) {
  std::vector<Int> messages(symbols.size() / code.length());
  code.decode_batch_into(symbols, messages, report, erased, mode, {threads});
  check_report(code, symbols, erased, mode, messages, report);
}

/// Stretches with faulty rows, with scattered errors, with both and with none. Some faulty symbols
/// are those of another codeword, and some are out of range.
word damaged_batch(const any_code& code, generator& random, std::size_t count) {
  std::vector<Int> messages(count);
  for (std::size_t b = 0; b < count; ++b)
    messages[b] = b % 9 == 0   ? Int(0)
                  : b % 9 == 1 ? Int(code.size() - 1)
                               : random.below(code.size());
  word symbols(count * code.length());
  code.encode_batch(messages, symbols);
  const word clean = symbols;
  positions rows;
  bool scattered = false;
  for (std::size_t b = 0; b < count; ++b) {
    if (b % 110 == 0) {
      rows = random.choose(code.length(),
                           random.between(0, std::min(code.length(), code.hamming_radius() + 1)));
      scattered = random.between(0, rows.empty() ? 1 : 5) == 0 || b == 110;
      if (b == 110) rows.clear();
    }
    positions wrong = rows;
    if (scattered || b % 37 == 0) wrong.push_back(random.between(0, code.length() - 1));
    for (const std::size_t i : wrong) {
      const u64 q = code.moduli()[i];
      symbols[i * count + b] = b % 13 == 0  ? random.next()
                               : b % 2 == 0 ? clean[i * count + (b + 1) % count]
                                            : random.next() % q;
    }
  }
  return symbols;
}

TEST(DamagedBatch, OnSmallCodesOfEveryKindInEveryMode) {
  generator random(130);
  ic::batch_report report;
  for (int round = 0; round < 240; ++round) {
    SCOPED_TRACE(round);
    const word moduli = random.coprime(7, 2, round % 4 == 0 ? 3000 : 40);
    const any_code cr = ic::cr_code<>(moduli, 2 + random.below(30));
    const any_code code = round % 3 == 0   ? code_maker(random).make(round / 3 % code_maker::kinds)
                          : round % 6 == 1 ? any_code(ic::power(cr, 2))
                                           : cr;
    const auto mode = static_cast<ic::decode_mode>(round % 7 < 4 ? round % 7 : 0);
    ASSERT_NO_FATAL_FAILURE(
        expect_as_word_by_word(code, damaged_batch(code, random, 300),
                               random.choose(code.length(), random.between(0, 1)), mode, report));
  }
}

TEST(DamagedBatch, OnCodesOfWordSize) {
  generator random(131);
  const auto cr = [](std::size_t bits, std::size_t n, std::size_t k) {
    return ic::cr_code<>(primes(bits, n), product(primes(bits, n), k));
  };
  const std::vector<any_code> codes{cr(60, 8, 4),
                                    cr(64, 3, 1),
                                    cr(30, 16, 14),
                                    cr(50, 33, 24),
                                    ic::power(cr(60, 6, 3), 2),
                                    ic::local_parity_code(cr(60, 9, 5), 3),
                                    ic::design({12, 3, 6})->code,
                                    ic::design({14, 6, 6})->code};
  ic::batch_report report;
  for (const any_code& code : codes) {
    SCOPED_TRACE(code.length());
    const word symbols = damaged_batch(code, random, 450);
    on_all_kernels(
        [&] { expect_as_word_by_word(code, symbols, {}, ic::decode_mode::automatic, report); });
    expect_as_word_by_word(code, symbols, {1}, ic::decode_mode::hamming, report);
  }
  expect_as_word_by_word(codes[3], damaged_batch(codes[3], random, 2100), {},
                         ic::decode_mode::automatic, report, 2);
}

}  // namespace
}  // namespace test
