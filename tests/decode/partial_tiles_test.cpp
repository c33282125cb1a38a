// Batches whose last tile is not full, and batches on a few hundred moduli.
#include "../support/code_checks.hpp"
#include "../support/layouts.hpp"

namespace test {
namespace {

TEST(PartialTiles, GiveWhatSingleWordsDoInEveryFamily) {
  generator random(33);
  std::vector<any_code> codes{ic::design_from_checks(layouts::square(3))->code};
  for (const ic::code_family family :
       {ic::code_family::cr, ic::code_family::local_parity, ic::code_family::tamo_barg,
        ic::code_family::product, ic::code_family::concatenated, ic::code_family::partial_fraction})
    codes.push_back(ic::design({16, 3, 4, 40, 0, family})->code);
  on_all_kernels([&] {
    for (const any_code& code : codes) {
      // The patterns alternate, so that a reader that was kept for another would show.
      for (const std::size_t count : {2U, 3U, 15U, 16U, 31U, 35U, 48U}) {
        check_batches(code, random, count, {});
        check_batches(code, random, count, {0, 1, 2});
        check_batches(code, random, count, {5});
        check_plan(code, *ic::plan_repair(code, {0, 1, 2}), random, count);
      }
    }
  });
}

// Each group of these words passes its own check, so only the limits of the digits refuse them.
TEST(PartialTiles, WordsWithAGroupOfAnotherCodewordAreNotClean) {
  generator random(34);
  for (const std::size_t bits : {8U, 33U, 62U}) {
    const any_code code = ic::design({12, 3, 4, bits, 0, ic::code_family::partial_fraction})->code;
    constexpr std::size_t count = 96;
    word symbols(count * code.length());
    for (std::size_t b = 0; b < count; ++b) {
      word mixed = code.encode(b % 2 == 0 ? Int(code.size() - 1 - b) : random.below(code.size()));
      const word other = code.encode(b % 3 == 0 ? Int(b) : random.below(code.size()));
      std::copy_n(other.begin(), 4, mixed.begin());
      set_column(symbols, b, mixed);
    }
    std::vector<Int> messages(count);
    const auto mode = ic::decode_mode::detect_only;
    const ic::batch_report report = code.decode_batch(symbols, messages, {}, mode);
    check_report(code, symbols, {}, mode, messages, report);
    EXPECT_GT(report.failed.size(), count / 2);
  }
}

TEST(LongBatches, AgreeWithPlainArithmeticAtTheEdges) {
  generator random(35);
  for (const auto& [bits, n] : std::vector<std::pair<unsigned, std::size_t>>{
           {64, 129}, {12, 168}, {30, 336}, {51, 512}, {64, 510}, {62, 513}}) {
    word moduli = primes(bits, n);
    if (n == 168) moduli[3] = 1024;
    const Int all = product(moduli);
    constexpr std::size_t count = 7 * 32 + 20;  // the tables are built after a few tiles
    std::vector<Int> numbers;
    for (std::size_t b = 0; b < count; ++b) {
      const std::array<Int, 5> edges{b, all - 1 - b, two_to(bits_of(all) - 1) - 1, all / 2 + b,
                                     random.below(all)};
      numbers.push_back(edges[b % edges.size()]);
    }
    const ic::residue_map<Int> map(moduli);
    on_all_kernels([&, n = n] {
      word symbols(count * n);
      map.reduce_batch(numbers, symbols);
      const ic::cr_code<Int> code(moduli, all);
      word again(symbols.size());
      code.encode_batch(numbers, again);
      ASSERT_EQ(again, symbols);
      for (std::size_t b = count - 60; b < count; ++b) {
        for (std::size_t i = b % 16; i < n; i += 16)
          ASSERT_EQ(symbols[i * count + b], numbers[b] % moduli[i]);
      }
      std::vector<Int> back(count);
      map.lift_batch(symbols, back);
      ASSERT_EQ(back, numbers);
      symbols[(n - 1) * count + 200] = UINT64_MAX;
      ASSERT_EQ(code.decode_batch(symbols, back).failed.size(), 1U);
    });
  }
}

}  // namespace
}  // namespace test
