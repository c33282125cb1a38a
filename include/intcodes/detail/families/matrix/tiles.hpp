// Batches of a matrix code. Each short run of positions is a fixed linear form in the pieces of the
// digits, and is then reduced. Words are read by the complete erasure decoder.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/algebra/signed_rows.hpp>
#include <intcodes/detail/erasures/solving_tiles.hpp>
#include <intcodes/detail/families/matrix/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class matrix_tiles final : public solving_tiles {
 public:
  explicit matrix_tiles(const codec& matrix)
      : solving_tiles(matrix),
        digits_(own().numbering()),
        runs_(runs_of(own().facts(), run_length)) {
    for (const matrix_run& run : runs_) {
      const natural& product = run.map->product();
      row_table table(digits_.pieces().size(), ceil_div(sum_bits(run), limb_bits), limb_bits);
      std::size_t next = 0;
      for (const auto [j, shift] : digits_.pieces())
        set_row(table, next++, table.terms().row_size, (run.coefficients[j] << shift) % product);
      sums_.emplace_back(std::move(table), std::nullopt);
    }
  }

  void encode(const_rows messages, rows words, std::size_t count) const override {
    if (count < tile_width) return encode_part(messages, words, count);
    tile pieces(digits_.pieces().size() + 1);
    digits_.cut(messages, pieces.all());
    for (std::size_t k = 0; k < runs_.size(); ++k) {
      const matrix_run& run = runs_[k];
      tile sum(sums_[k].height());
      sums_[k].combine_tile(pieces.all(), sum.all());
      run.map->reduce_tile(sum.all(), sum_bits(run), words.from(run.first_row), count);
      for (std::size_t j = run.first_row + run.map->moduli().limb_count();
           j < moduli().offset(run.members.back() + 1); ++j)
        std::fill_n(words[j], count, 0);
    }
  }

  [[nodiscard]] tile_reader new_reader(const positions& erased,
                                       const positions& /*wanted*/) const override {
    return own().is_too_light(erased) ? tile_reader() : searching_reader(own().erasures(), erased);
  }

 private:
  /// The sum for a run is a limb longer than its moduli, and reducing it costs the square of that.
  static constexpr std::size_t run_length = 8;

  [[nodiscard]] const matrix_codec& own() const { return code<matrix_codec>(); }

  [[nodiscard]] std::size_t sum_bits(const matrix_run& run) const {
    return run.map->product().bits() + limb_bits + bit_length(limb{digits_.pieces().size()});
  }

  [[nodiscard]] bool trusts(const positions& erased, const positions& wrong) const override {
    return own().known().trust(own(), erased, wrong);
  }

  digit_tiles digits_;
  std::vector<matrix_run> runs_;
  std::vector<sparse_table> sums_;  // for each run, the coefficient of each piece
};

INTCODES_END_COLD
}  // namespace intcodes::detail
