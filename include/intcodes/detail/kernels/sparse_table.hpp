// A row_table of signed rows that skips their zeros. The rows of a local code are mostly short
// numbers moved up by some limbs, so few of their halves of 32 bits are not zero.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/kernels/row_table.hpp>

namespace intcodes::detail {

/// One half of the absolute value of a row.
struct sparse_term {
  std::size_t row;
  limb factor;
};

/// The terms of one half of the sum. They start where those of the half below end.
struct sparse_half {
  std::size_t first_negative;
  std::size_t end;
  limb constant;
};

}  // namespace intcodes::detail

#define INTCODES_KERNEL "sparse_sum.ipp"
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

class sparse_table {
 public:
  /// Takes a table whose rows are set. The coefficient of the row `constant` must always be 1.
  INTCODES_COLD sparse_table(row_table dense, std::optional<std::size_t> constant)
      : dense_(std::move(dense)) {
    const row_terms all = dense_.terms();
    const auto is_negative = [&](std::size_t i) {
      return all.table[i][all.row_size - 1] >> 63 != 0;
    };
    const auto half_of = [](const limb* x, std::size_t t) {
      return x[t / 2] >> t % 2 * 32 & low_mask(32);
    };
    std::vector<limb> sizes(all.count * all.row_size);  // the absolute values
    for (std::size_t i = 0; i < all.count && all.row_size != 0; ++i) {
      const std::span<limb> size(&sizes[i * all.row_size], all.row_size);
      (is_negative(i) ? subtract_from : add_to)(size, {all.table[i], all.row_size});
    }
    for (std::size_t t = 0; t < 2 * all.row_size; ++t) {
      const auto add_terms = [&](bool negative) {
        for (std::size_t i = 0; i < all.count; ++i) {
          const limb factor = half_of(&sizes[i * all.row_size], t);
          if (factor != 0 && i != constant && is_negative(i) == negative)
            terms_.push_back({i, factor});
        }
        return terms_.size();
      };
      halves_.push_back(
          {add_terms(false), add_terms(true), constant ? half_of(all.table[*constant], t) : 0});
    }
  }

  [[nodiscard]] std::size_t height() const { return halves_.size() / 2; }

  /// As row_table::combine_tile, for a full tile.
  void combine_tile(const_rows words, rows out) const {
    if (!vectors_active() || !pays()) return dense_.combine_tile(words, out, tile_width);
    INTCODES_ON_VECTORS(sum_sparse_tile(halves_, terms_.data(), words, out));
  }

 private:
  /// A term takes about 9 vector instructions. A limb of a dense row takes about 12, or 7 with
  /// IFMA. The dense kernels take at most max_rows rows.
  [[nodiscard]] bool pays() const {
    const std::size_t count = dense_.terms().count;
    return count > max_rows || 9 * terms_.size() < (ifma_active() ? 7 : 12) * count * height();
  }

  row_table dense_;
  std::vector<sparse_term> terms_;
  std::vector<sparse_half> halves_;
};

}  // namespace intcodes::detail
