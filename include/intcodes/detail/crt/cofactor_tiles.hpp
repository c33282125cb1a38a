// Lifts a tile on more moduli than one cofactor_table takes, by the same four steps.
//
// The tables of the leaves of a product tree give the y_i and their shares. The sum has too many
// terms for one pass of a kernel, so it is taken in parts, which are then added.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <intcodes/detail/crt/cofactor_table.hpp>

namespace intcodes::detail {

class cofactor_tiles {
 public:
  /// Time and memory grow as the square. The tables have 7 MiB here, and the tree is catching up.
  static constexpr std::size_t max_moduli = 512;

  INTCODES_COLD cofactor_tiles(std::span<const word_modulus> moduli, const natural& product)
      : height_(product.size()), rows_(moduli.size() + 1) {
    limb largest = rows_;  // bounds t
    for (const word_modulus& q : moduli) largest |= q.value();
    const std::size_t count = ceil_div(rows_, max_rows);
    for (std::size_t k = 0, i = 0; k < count; ++k) {
      const std::size_t terms = (rows_ - i) / (count - k);
      const rows table = parts_.emplace_back(terms, height_, bit_length(largest)).all();
      for (std::size_t j = 0; j < terms; ++j, ++i) {
        if (i < moduli.size()) {
          divide_by_word(table[j], product, moduli[i]);
        } else {
          subtract_from({table[j], height_}, product);
        }
      }
    }
  }

  /// As cofactor_table::lift_tile. The `leaves` hold all the moduli, in order.
  column_mask lift(std::span<const cofactor_table> leaves, const_rows residues, rows out) const {
    tile y(rows_);
    std::array<limb, tile_width> total{};
    column_mask outside = 0;
    std::size_t first = 0;
    for (const cofactor_table& leaf : leaves) {
      std::array<limb, tile_width> estimates;
      leaf.scale(residues.from(first), y.all().from(first), 0, estimates.data());
      outside |= columns_above(estimates.data(), outside_flag - 1, tile_width);
      for (std::size_t c = 0; c < tile_width; ++c) total[c] += estimates[c] % outside_flag;
      first += leaf.size();
    }
    for (std::size_t c = 0; c < tile_width; ++c) y[first][c] = total[c] >> 2 * share_bits;

    parts_[0].combine_tile(y.all(), out, tile_width);
    tile part(height_);
    first = 0;
    for (std::size_t k = 1; k < parts_.size(); ++k) {
      first += parts_[k - 1].terms().count;
      parts_[k].combine_tile(y.all().from(first), part.all(), tile_width);
      add(part.all(), out);
    }
    const row_terms last = parts_.back().terms();
    cofactor_table::fix_signs(total.data(), {last.table[last.count - 1], height_}, out);
    return outside;
  }

 private:
  void add(const_rows part, rows sum) const {
    std::array<limb, tile_width> carries{};
    for (std::size_t j = 0; j < height_; ++j) {
      for (std::size_t c = 0; c < tile_width; ++c) {
        const limb first = part[j][c] + carries[c];
        const limb second = first + sum[j][c];
        carries[c] = static_cast<limb>(first < carries[c]) + static_cast<limb>(second < first);
        sum[j][c] = second;
      }
    }
  }

  std::size_t height_;
  std::size_t rows_;              // a cofactor for each modulus, and last -N
  std::vector<row_table> parts_;  // those rows, in order
};

}  // namespace intcodes::detail
