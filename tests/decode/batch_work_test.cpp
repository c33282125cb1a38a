// How many words of a damaged batch are left to the decoder of single words.
#include <intcodes/detail/border/batches.hpp>
#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/code/word_functions.hpp>

#include "../support/support.hpp"

namespace test {
namespace {

namespace engine = ic::detail;

/// Another codec, with a count of the calls of its decoder.
class counted_codec final : public engine::codec {
 public:
  explicit counted_codec(const engine::codec& cr)
      : codec(engine::word_functions_of<counted_codec>, "counted", cr.moduli(), cr.size()),
        inner(cr) {}

  void encode(engine::limbs message, engine::limb* out) const { inner.encode(message, out); }
  engine::decode_status decode(const engine::limb* received, const positions& erased,
                               ic::decode_mode mode, engine::decoding& out) const {
    ++decodes;
    return inner.decode(received, erased, mode, out);
  }
  [[nodiscard]] std::size_t designed_distance() const { return inner.designed_distance(); }

  const engine::codec& inner;
  mutable std::size_t decodes = 0;
};

/// It has the readers of the CR code within.
class counted_tiles final : public engine::tile_codec {
 public:
  using tile_codec::tile_codec;

  [[nodiscard]] engine::tile_reader reader(const positions& erased,
                                           const positions& wanted) const override {
    return engine::cr_tiles(code<counted_codec>().inner).reader(erased, wanted);
  }
  [[nodiscard]] engine::tile_reader guesser(const positions& erased) const override {
    return engine::cr_tiles(code<counted_codec>().inner).guesser(erased);
  }
};

constexpr std::size_t total = 128;

/// The single decodes for a batch in which word b is wrong at wrong(b).
std::size_t decodes_for(std::size_t n, const std::function<positions(std::size_t)>& wrong) {
  generator random(149);
  const ic::cr_code<> code(primes(30, n), two_to(100));
  std::vector<Int> sent(total);
  word symbols(n * total);
  for (std::size_t b = 0; b < total; ++b) {
    word received = code.encode(sent[b] = random.bits(100));
    random.corrupt(received, code.moduli(), wrong(b));
    set_column(symbols, b, received);
  }
  const counted_codec counted(*engine::access::engine(code));
  std::vector<Int> messages(total);
  ic::batch_report report;
  engine::decode_batch(counted_tiles(counted), {}, engine::source_of_symbols(symbols.data(), total),
                       engine::sink_of_numbers<Int>(messages), {}, ic::decode_mode::automatic, {},
                       report);
  EXPECT_EQ(messages, sent);
  return counted.decodes;
}

TEST(BatchWork, TwoWordsShowTheRowsThatAreWrongThroughout) {
  EXPECT_EQ(decodes_for(12, [](std::size_t) { return positions{}; }), 0U);
  for (const std::size_t n : positions{12, 257})
    EXPECT_EQ(decodes_for(n, [](std::size_t) { return positions{3, 7}; }), 2U);
}

TEST(BatchWork, ScatteredSingleErrorsTakeTheKernelsUpTo256Moduli) {
  for (const std::size_t n : positions{12, 256})
    EXPECT_LE(decodes_for(n, [n](std::size_t b) { return positions{5 * b % n}; }), 2U);
  EXPECT_GE(decodes_for(257, [](std::size_t b) { return positions{b}; }), total);
}

}  // namespace
}  // namespace test
