// Long batches, signs, plain limbs and base conversion, beside plain arithmetic.
#include "../support/support.hpp"

namespace test {
namespace {

/// Enough tiles for the IFMA tables to be filled, and a part of one more.
constexpr std::size_t long_batch = 6 * 32 + 5;

/// Both ends and the middle of [0, N), again and again, among random and small numbers.
std::vector<Int> around_the_edges(generator& random, const Int& period) {
  const std::vector<Int> edges{
      0, 1, period - 1, period / 2 - 1, period / 2, (period / 2 + 1) % period};
  std::vector<Int> xs(long_batch);
  for (std::size_t b = 0; b < xs.size(); ++b) {
    const std::size_t gap = b / 32 == 5 ? 1 : b / 32 == 3 ? 4 : 11;
    xs[b] = b % gap == 0 ? edges[b / gap % edges.size()] : random.below(period);
  }
  return xs;
}

word batch_of(const std::vector<Int>& xs, const word& moduli) {
  word symbols(xs.size() * moduli.size());
  for (std::size_t b = 0; b < xs.size(); ++b) set_column(symbols, b, residues(xs[b], moduli));
  return symbols;
}

std::vector<Int> centred(std::vector<Int> xs, const Int& period) {
  for (Int& x : xs) x -= 2 * x > period ? period : 0;
  return xs;
}

std::vector<word> threshold_moduli() {
  return {{7},
          {2, 9, 25},
          primes(30, 5),
          primes(30, 6),
          primes(32, 8),
          primes(32, 9),
          primes(33, 5),
          primes(33, 6),
          primes(51, 4),
          primes(51, 8),
          primes(52, 9),
          primes(61, 7),
          primes(64, 3),
          primes(64, 8),
          primes(60, 20),
          primes(60, 21),
          primes(24, 45),
          {u64{1} << 50, 3, (u64{1} << 51) - 1},
          primes(62, 128),
          primes(20, 129)};
}

TEST(Batches, ReduceAndLiftWithSigns) {
  generator random(123);
  for (const word& moduli : threshold_moduli()) {
    const std::vector<Int> xs = around_the_edges(random, product(moduli));
    const std::vector<Int> signed_xs = centred(xs, product(moduli));
    const word expected = batch_of(xs, moduli);
    on_all_kernels([&] {
      const ic::residue_map<> map(moduli);
      word symbols(expected.size());
      std::vector<Int> back = signed_xs;
      for (const auto* input : {&xs, &signed_xs}) {
        map.reduce_batch(*input, symbols);
        ASSERT_EQ(symbols, expected) << moduli.size() << " moduli";
      }
      map.lift_batch(expected, back);
      ASSERT_EQ(back, xs);
      map.lift_signed_batch(expected, back);
      ASSERT_EQ(back, signed_xs);
      for (std::size_t b = 0; b < 70; ++b)
        ASSERT_EQ(map.lift(column(expected, xs.size(), b)), xs[b]);
    });
  }
}

TEST(Batches, SignedCodesReachBothBounds) {
  generator random(124);
  const word moduli = primes(50, 7);
  for (const Int& bound :
       {Int(0), Int(5), two_to(63), Int(two_to(128) - 1), Int(product(moduli) / 2)}) {
    const ic::signed_code<> code(moduli, bound);
    std::vector<Int> xs = around_the_edges(random, 2 * bound + 1);
    for (Int& x : xs) x = std::max<Int>(x, 0) % (2 * bound + 1) - bound;
    on_all_kernels([&] {
      word symbols(xs.size() * moduli.size());
      code.encode_batch(xs, symbols);
      ASSERT_EQ(symbols, batch_of(xs, moduli));
      std::vector<Int> back(xs.size(), -1);
      ASSERT_TRUE(code.decode_batch(symbols, back).corrected.empty() && back == xs);
    });
    xs[40] = -bound - 1;
    word symbols(xs.size() * moduli.size());
    EXPECT_REJECTED(code.encode_batch(xs, symbols), "is beyond the bound");
  }
}

TEST(Batches, AShortValueOnManyModuliIsCheckedOnAll) {
  const word moduli = primes(60, 420);
  const Int period = product(moduli);
  const ic::residue_map<> map(moduli);
  // The last ones look short on the first moduli only.
  const std::vector<Int> sizes{0,
                               1,
                               two_to(515),
                               two_to(517),
                               two_to(2070),
                               two_to(2080),
                               product(moduli, 9) + 5,
                               product(moduli, 419) + 5};
  for (const Int& x : sizes) {
    EXPECT_EQ(map.lift(residues(x, moduli)), x);
    EXPECT_EQ(map.lift(residues(-x, moduli)), (period - x) % period);
  }
  for (const std::size_t k : positions{1, 136, 137}) {
    const ic::cr_code<> code(moduli, product(moduli, k));
    for (const Int& message : {Int(0), Int(code.size() - 1)}) {
      word received = residues(message, moduli);
      for (const positions& erased : {positions{}, positions{0, 400}, positions{0, 1, 2, 3, 4}})
        EXPECT_EQ(code.decode(received, erased)->message, message);
      received[419] ^= 1;
      EXPECT_EQ(code.decode(received)->errors, positions{419});
    }
  }
}

TEST(Limbs, GoInAndOutWithStrides) {
  generator random(125);
  for (const word& moduli : {word{101, 103, 107, 109}, primes(60, 4), primes(60, 19)}) {
    const ic::residue_map<> map(moduli);
    const ic::cr_code<> code(moduli, product(moduli, moduli.size() - 2));
    const std::vector<Int> xs = around_the_edges(random, code.size());
    const std::size_t n = moduli.size();
    const std::size_t room = map.limb_count() + 1;
    constexpr u64 untouched = 0xABAB;
    word numbers(xs.size() * (room + 2), untouched);
    word expected(n * (xs.size() + 3), untouched);
    for (std::size_t b = 0; b < xs.size(); ++b) {
      for (std::size_t j = 0; j < room; ++j)
        numbers[b * (room + 2) + j] = static_cast<u64>(xs[b] >> 64 * j & UINT64_MAX);
      set_column(expected, b, residues(xs[b], moduli));
    }
    const auto as_numbers = [&](word& limbs) {
      return ic::matrix_view<u64>(limbs, xs.size(), room, room + 2);
    };
    const auto as_symbols = [&](word& symbols) {
      return ic::matrix_view<u64>(symbols, n, xs.size(), xs.size() + 3);
    };
    word symbols(expected.size(), untouched);
    word back(numbers.size(), untouched);
    map.reduce_limbs_batch(as_numbers(numbers), as_symbols(symbols));
    map.lift_limbs_batch(as_symbols(expected), as_numbers(back));
    ASSERT_TRUE(symbols == expected && back == numbers);

    symbols.assign(symbols.size(), untouched);
    back.assign(back.size(), untouched);
    code.encode_limbs_batch(as_numbers(numbers), as_symbols(symbols));
    ASSERT_EQ(symbols, expected);
    symbols[50] ^= 1;
    EXPECT_EQ(code.decode_limbs_batch(as_symbols(symbols), as_numbers(back)).corrected.at(0).index,
              50U);
    ASSERT_EQ(back, numbers);

    const auto x = std::span(numbers).subspan(7 * (room + 2), room);
    word one(n);
    word limbs(room, untouched);
    map.reduce_limbs(x, one);
    map.lift_limbs(one, limbs);
    EXPECT_TRUE(one == residues(xs[7], moduli) && from_words(limbs) == xs[7]);
    code.encode_limbs(x, one);
    one[1] ^= 1;
    limbs.assign(code.limb_count(), untouched);
    EXPECT_TRUE(code.decode_limbs(one, limbs)->errors == positions{1} &&
                from_words(limbs) == xs[7]);

    x.back() = 1;
    map.reduce_limbs_batch(as_numbers(numbers), as_symbols(symbols));
    EXPECT_EQ(column(symbols, xs.size() + 3, 7),
              residues(from_words({x.begin(), x.end()}), moduli));
    EXPECT_REJECTED(code.encode_limbs_batch(as_numbers(numbers), as_symbols(symbols)),
                    "messages[7] = ");
    EXPECT_REJECTED(code.encode_limbs(x, one), "message = ");
    EXPECT_REJECTED(map.lift_limbs(one, x.first(room - 2)), "has room for");
    EXPECT_REJECTED(discard(code.decode_limbs(one, {})), "has room for 0 limbs");
    EXPECT_REJECTED(map.reduce_limbs_batch(as_numbers(numbers), {symbols, n, 3}),
                    "the symbols have");
    EXPECT_REJECTED(discard(ic::matrix_view<u64>(one, 2, n)), "do not fit");
  }
}

TEST(BaseConverter, IsExactInBothRanges) {
  generator random(126);
  const std::vector<word> targets{
      {107, 109}, {3, UINT64_MAX, u64{1} << 51 | 1}, {5, 16}, primes(50, 5)};
  std::size_t round = 0;
  for (const word& from : threshold_moduli()) {
    const word& to = targets[round++ % targets.size()];
    const std::vector<Int> xs = around_the_edges(random, product(from));
    const word symbols = batch_of(xs, from);
    for (const auto range : {ic::representative::nonnegative, ic::representative::centred}) {
      const word expected =
          batch_of(range == ic::representative::centred ? centred(xs, product(from)) : xs, to);
      on_all_kernels([&] {
        const ic::base_converter<> converter(from, to);
        word out(expected.size());
        for (int pass = 0; pass < 2; ++pass) {
          converter.convert_batch(symbols, out, range);
          ASSERT_EQ(out, expected) << from.size() << " moduli";
        }
        word one(to.size());
        for (std::size_t b = 0; b < 70; b += 11) {
          converter.convert(column(symbols, xs.size(), b), one, range);
          ASSERT_EQ(one, column(expected, xs.size(), b));
        }
      });
    }
  }
}

TEST(BaseConverter, TakesAnyModuliAndSymbols) {
  std::vector<std::uint32_t> narrow(2);
  ic::base_converter<std::uint32_t>({97, 101, 103}, {107, 109})
      .convert({92, 96, 98}, narrow, ic::representative::centred);
  EXPECT_EQ(narrow, (std::vector<std::uint32_t>{102, 104}));

  std::vector<Int> wide(1);
  ic::base_converter<Int>({two_to(80), 3}, {two_to(100) + 1})
      .convert({-5, -5}, wide, ic::representative::centred);
  EXPECT_EQ(wide[0], two_to(100) - 4);

  const ic::base_converter<> shared({12, 18}, {100});
  word out(1);
  shared.convert({5, 11}, out);
  EXPECT_EQ(out[0], 29U);
  EXPECT_THROW(shared.convert_batch(word{5, 10}, out), std::domain_error);
  EXPECT_REJECTED(shared.convert_batch(word{5, 10, 1}, out), "the batch has 3 symbols");

  generator random(127);
  std::vector<Int> xs(600);
  for (Int& x : xs) x = random.bits(230);
  EXPECT_EQ(ic::extend_base_batch(ic::residue_map<>(primes(60, 4)),
                                  ic::residue_map<>(primes(40, 3)), batch_of(xs, primes(60, 4))),
            batch_of(xs, primes(40, 3)));
}

}  // namespace
}  // namespace test
