// Linear combinations of fixed long numbers, with words as coefficients.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/kernels/dispatch.hpp>
#include <intcodes/detail/limbs/tile.hpp>

namespace intcodes::detail {

inline constexpr unsigned piece_bits = 22;
inline constexpr std::size_t max_pieces = 3;
/// The most terms that the vector kernels sum.
inline constexpr std::size_t max_rows = 168;

/// Piece p of word i goes to pieces[p * max_rows + i].
inline void split_pieces(limbs words, limb* pieces) {
  for (const limb word : words) {
    pieces[0] = word & low_mask(piece_bits);
    pieces[max_rows] = word >> piece_bits & low_mask(piece_bits);
    pieces++ [2 * max_rows] = word >> 2 * piece_bits;
  }
}

/// The terms of one sum. Each row is followed by zeros, up to a whole vector.
struct row_terms {
  const limb* pieces;
  std::size_t count;
  const_rows table;
  std::size_t row_size;
};

}  // namespace intcodes::detail

#define INTCODES_KERNEL "row_sum.ipp"
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

/// `count` numbers of `height` limbs. Sums are taken modulo 2^(64 height), so a negative row is
/// stored as its two's complement. A sum costs O(count * height).
class row_table {
 public:
  /// Rows start as zero. Coefficients will be below 2^coefficient_bits.
  row_table(std::size_t count, std::size_t height, unsigned coefficient_bits)
      : count_(count),
        height_(height),
        stride_(round_up(height, max_lanes)),
        data_(count * stride_) {
    // The top piece may take any b bits with count * 2^(b + 32) <= 2^63.
    const unsigned top_bits = 31 - std::min(31U, bit_length(count - 1));
    while (pieces_ < max_pieces && coefficient_bits > top_bits + (pieces_ - 1) * piece_bits) {
      ++pieces_;
    }
  }

  [[nodiscard]] rows all() { return {data_.data(), stride_}; }
  /// The terms for a vector kernel, which must add the pieces.
  [[nodiscard]] row_terms terms() const {
    return {nullptr, count_, {data_.data(), stride_}, height_};
  }

  /// out = sum of words[i] * row i.
  void combine(const limb* words, limb* out) const {
    const const_rows table = terms().table;
    const std::size_t count = count_;
    product_sum sum;
    for (std::size_t j = 0; j < height_; ++j) {
#pragma GCC unroll 2
      for (std::size_t i = 0; i < count; ++i) sum.add(words[i], table[i][j]);
      out[j] = sum.pop();
    }
  }

  /// The same for each of `columns` columns.
  void combine_tile(const_rows words, rows out, std::size_t columns) const {
    [[maybe_unused]] const const_rows table = terms().table;
    if (columns < tile_width || count_ > max_rows || !vectors_active()) {
      by_column(words, count_, out, height_, columns, [this](const limb* in, limb* sum) {
        combine(in, sum);
        return true;
      });
    } else if (pieces_ == 1) {
      INTCODES_ON_VECTORS(sum_rows_tile<1>(table, count_, words, out, height_));
    } else if (pieces_ == 2) {
      INTCODES_ON_VECTORS(sum_rows_tile<2>(table, count_, words, out, height_));
    } else {
      INTCODES_ON_VECTORS(sum_rows_tile<3>(table, count_, words, out, height_));
    }
  }

 private:
  std::size_t count_;
  std::size_t height_;
  std::size_t stride_;
  std::size_t pieces_ = 1;
  aligned_limbs data_;
};

}  // namespace intcodes::detail
