// Linear combinations of fixed long numbers, with words as coefficients.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/arith/kernel_set.hpp>
#include <intcodes/arith/tile.hpp>

namespace intcodes::detail {

inline constexpr unsigned piece_bits = 22;
inline constexpr std::size_t max_pieces = 3;
/// The most terms that the vector kernels sum, for one result and for a tile of them.
inline constexpr std::size_t max_rows = 256;
inline constexpr std::size_t max_tile_rows = 136;

inline void split_pieces(limbs words, limb* pieces) {
  for (const limb word : words) {
    *pieces++ = word & low_mask(piece_bits);
    *pieces++ = word >> piece_bits & low_mask(piece_bits);
    *pieces++ = word >> 2 * piece_bits;
  }
}

/// The terms of one sum. A product is the case stride = -1: row i is one factor, moved up i limbs.
struct row_terms {
  const limb* pieces;
  std::size_t count;
  const limb* first_row;
  std::ptrdiff_t stride;
  std::size_t row_size;

  [[nodiscard]] const limb* row(std::size_t i) const {
    return first_row + static_cast<std::ptrdiff_t>(i) * stride;
  }
  /// The first row that reaches `column`.
  [[nodiscard]] std::size_t first_at(std::size_t column) const {
    return column < row_size ? 0 : column - row_size + 1;
  }
  /// The end of the rows that start before `column`.
  [[nodiscard]] std::size_t last_before(std::size_t column) const {
    return stride < 0 ? std::min(count, column) : count;
  }
};

}  // namespace intcodes::detail

#define INTCODES_KERNEL "row_sum.ipp"
#include <intcodes/arith/kernels/each_target.ipp>

namespace intcodes::detail {

/// `count` numbers of `height` limbs. Sums are taken modulo 2^(64 height), so a negative row is
/// stored as its two's complement. A sum costs O(count * height).
class row_table {
 public:
  /// Rows start as zero. Coefficients will be below 2^coefficient_bits.
  row_table(std::size_t count, std::size_t height, unsigned coefficient_bits)
      : count_(count),
        height_(height),
        stride_(round_up(height, height < vector_height ? 2 : max_lanes)),
        data_(count * stride_) {
    // The top piece may take any b bits with count * 2^(b + 32) <= 2^62.
    const unsigned top_bits = 30 - std::min(30U, bit_length(count - 1));
    while (pieces_ < max_pieces && coefficient_bits > top_bits + (pieces_ - 1) * piece_bits) {
      ++pieces_;
    }
  }

  [[nodiscard]] std::size_t height() const { return height_; }
  [[nodiscard]] std::span<limb> row(std::size_t i) { return {&data_[i * stride_], height_}; }

  /// out = sum of words[i] * row(i).
  void combine(const limb* words, limb* out) const {
    if (height_ < vector_height || count_ > max_rows || !vectors_active()) {
      return combine_portable(words, out);
    }
    std::array<limb, max_rows * max_pieces> pieces;
    split_pieces({words, count_}, pieces.data());
    [[maybe_unused]] const row_terms terms{pieces.data(), count_, data_.data(),
                                           static_cast<std::ptrdiff_t>(stride_), height_};
    INTCODES_ON_VECTORS(sum_rows(terms, out, height_));
  }

  /// The same for each of `columns` columns.
  void combine_tile(const_rows words, rows out, std::size_t columns) const {
    [[maybe_unused]] const const_rows table{data_.data(), stride_};
    if (columns < tile_width || count_ > max_tile_rows || !vectors_active()) {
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
  // Below this height, most lanes would be idle.
  static constexpr std::size_t vector_height = 12;

  void combine_portable(const limb* words, limb* out) const {
    product_sum sum;
    for (std::size_t j = 0; j < height_; ++j) {
      const limb* entry = &data_[j];
      for (std::size_t i = 0; i < count_; ++i) sum.add(words[i], entry[i * stride_]);
      out[j] = sum.pop();
    }
  }

  std::size_t count_;
  std::size_t height_;
  std::size_t stride_;
  std::size_t pieces_ = 1;
  std::vector<limb> data_;
};

}  // namespace intcodes::detail
