// The logic of the IFMA kernels, on a single plain lane, so that it runs on any processor; and the
// other kernels that sum rows, on the largest sums.
#include <intcodes/detail/algebra/signed_rows.hpp>
#include <intcodes/detail/crt/cofactor_table.hpp>
#include <intcodes/detail/kernels/residue_table.hpp>

#include "../support/naturals.hpp"

namespace intcodes::detail::portable {
#define INTCODES_LANES 1
#include <intcodes/detail/kernels/paired_sums.ipp>

#include <intcodes/detail/kernels/narrow_scale.ipp>
#include <intcodes/detail/kernels/paired_residues.ipp>
#include <intcodes/detail/kernels/paired_rows.ipp>
#undef INTCODES_LANES
}  // namespace intcodes::detail::portable

namespace test {
namespace {

namespace engine = ic::detail;
constexpr std::size_t width = engine::tile_width;

/// Rows of a tile. The first column is all zeros, and the second all ones.
word tile_below(generator& random, std::size_t height, unsigned bits) {
  word entries(height * width);
  for (std::size_t k = 0; k < entries.size(); ++k)
    entries[k] = (k % width == 0 ? 0 : k % width == 1 ? UINT64_MAX : random.next()) >> (64 - bits);
  return entries;
}

TEST(PairedKernels, SumRowsAsPlainArithmeticDoes) {
  generator random(120);
  for (const unsigned bits : {7U, 51U, 52U, 64U}) {
    for (const auto& [count, height] :
         {std::pair<std::size_t, std::size_t>{1, 1}, {2, 4}, {5, 13}, {168, 3}, {3, 52}}) {
      engine::row_table table(count, height, bits);
      std::vector<Int> numbers;
      for (std::size_t i = 0; i < count; ++i) {
        numbers.push_back(operand(random, height, static_cast<int>(count % 3 == 0 ? 1 : i % 3)));
        engine::copy_padded(nat(numbers[i]), {table.all()[i], height});
      }
      engine::paired_table paired(table.digits(), table.pairs());
      paired.fill([&](engine::paired_table& lines) { table.write_factors(lines); });
      const word inputs = tile_below(random, count, bits);
      word out(height * width);
      (table.splits_words()
           ? engine::portable::sum_paired_rows<true>
           : engine::portable::sum_paired_rows<false>)(paired.lines(), {inputs.data(), width},
                                                       count, {out.data(), width}, height);
      for (std::size_t c = 0; c < width; ++c) {
        Int sum;
        for (std::size_t i = 0; i < count; ++i) sum += numbers[i] * inputs[i * width + c];
        ASSERT_EQ(from_words(column(out, width, c)), sum & (two_to(64 * height) - 1))
            << bits << " bits, " << count << " rows";
      }
    }
  }
}

// More rows than the dense kernels take always go to the sparse one.
TEST(SparseTable, SumsShortSignedRowsAtAnyShift) {
  generator random(121);
  constexpr std::size_t height = 7;
  const Int period = two_to(64 * height);
  for (const std::size_t count : positions{1, 2, 15, engine::max_rows + 1}) {
    for (int signs = 0; signs < 3; ++signs) {  // positive, negative, mixed
      engine::row_table table(count, height, 64);
      std::vector<Int> numbers;
      for (std::size_t i = 0; i < count; ++i) {
        const Int size = operand(random, 1, signs == 2 ? 0 : 1) << random.between(0, 64 * height);
        const bool negative = signs == 2 ? i % 2 != 0 : signs == 1;
        numbers.emplace_back(negative ? Int(period - size % period) : size);
        engine::set_row(table, i, height, {nat(size), negative});
      }
      word inputs = tile_below(random, count, 64);
      std::fill_n(inputs.begin(), width, 1);
      const engine::sparse_table sparse(std::move(table), 0);
      on_all_kernels([&] {
        word out(height * width);
        sparse.combine_tile({inputs.data(), width}, {out.data(), width});
        for (std::size_t c = 0; c < width; ++c) {
          Int sum;
          for (std::size_t i = 0; i < count; ++i) sum += numbers[i] * inputs[i * width + c];
          ASSERT_EQ(from_words(column(out, width, c)), sum % period) << count << " rows";
        }
      });
    }
  }
}

// Column 1 and rows of all ones fill every run of products to the brim.
TEST(RowSums, DoNotOverflowAtAnyWidthOfCoefficient) {
  generator random(119);
  constexpr std::size_t height = 5;
  for (const unsigned bits : {46U, 47U, 60U, 61U, 62U, 63U, 64U}) {
    for (const std::size_t count : positions{1, 3, 4, 5, 15, 16, 17, engine::max_rows}) {
      engine::row_table table(count, height, bits, /*for_tiles=*/false);
      for (std::size_t i = 0; i < count; ++i) std::fill_n(table.all()[i], height - 2, UINT64_MAX);
      table.all()[count - 1][height - 1] = 1;
      table.copy_by_columns();
      const word inputs = tile_below(random, count, bits);
      word expected(height * width);
      for (std::size_t c = 0; c < width; ++c) {
        const word own = column(inputs, width, c);
        const Int sum =
            std::accumulate(own.begin(), own.end(), Int(0)) * (two_to(64 * (height - 2)) - 1) +
            own.back() * two_to(64 * (height - 1));
        for (std::size_t j = 0; j < height; ++j)
          expected[j * width + c] = static_cast<u64>(sum >> 64 * j & UINT64_MAX);
      }
      on_all_kernels([&] {
        word out(height * width);
        table.combine_tile({inputs.data(), width}, {out.data(), width}, width);
        ASSERT_EQ(out, expected) << bits << " bits, " << count << " rows";
      });
    }
  }
}

TEST(PairedKernels, ReduceAsPlainArithmeticDoes) {
  generator random(121);
  const u64 edge = u64{1} << 51;
  for (const word& moduli : {word{3, 5, 65537, edge - 1, edge - 3},
                             word{3, edge + 1, 2 * edge + 1, UINT64_MAX, UINT64_MAX / 2}}) {
    const std::vector<engine::word_modulus> prepared(moduli.begin(), moduli.end());
    const engine::residue_table table(prepared);
    engine::paired_table paired(table.sums(), 82);
    paired.fill([&](engine::paired_table& lines) {
      for (std::size_t i = 0; i < moduli.size(); ++i)
        table.set(lines, i, prepared[i], 0, 164, table.unit(prepared[i]));
    });
    for (const std::size_t height : positions{1, 2, 4, 51, 130}) {
      const word inputs = tile_below(random, height, 64);
      word out(moduli.size() * width);
      engine::portable::reduce_paired_digits(table.lines(paired), {inputs.data(), width}, height,
                                             2 * engine::ceil_div(64 * height, 102),
                                             {out.data(), width});
      for (std::size_t c = 0; c < width; ++c)
        ASSERT_EQ(column(out, width, c), residues(from_words(column(inputs, width, c)), moduli));
    }
  }
}

TEST(PairedKernels, ScaleNarrowResiduesAndEstimateFromAbove) {
  generator random(122);
  const word moduli{2, 3, 65537, (u64{1} << 50) + 1, (u64{1} << 51) - 1};
  std::vector<engine::narrow_term> terms;
  word inputs = tile_below(random, moduli.size(), 64);
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    terms.push_back(
        engine::narrow_term::of(engine::word_modulus(moduli[i]), moduli[i] - 1 - i % 2));
    for (std::size_t c = 0; c < width; ++c)
      inputs[i * width + c] = c == 1 ? moduli[i] - 1 : inputs[i * width + c] % moduli[i];
  }
  word y((moduli.size() + 1) * width);
  word estimates(width);
  const auto scale = [&] {
    return engine::portable::scale_narrow_tile(terms, {inputs.data(), width}, {y.data(), width}, 0,
                                               estimates.data());
  };
  ASSERT_EQ(scale(), 1U);
  for (std::size_t c = 0; c < width; ++c) {
    Int sum;
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      ASSERT_EQ(y[i * width + c], Int(inputs[i * width + c]) * terms[i].multiplier % moduli[i]);
      sum += product(moduli) / moduli[i] * y[i * width + c];
    }
    const Int excess = estimates[c] * product(moduli) - (sum << 48);
    ASSERT_TRUE(excess >= 0 && excess < 3 * moduli.size() * product(moduli));
  }
  inputs[width + 9] = 3;
  EXPECT_EQ(scale(), 0U);
}

}  // namespace
}  // namespace test
