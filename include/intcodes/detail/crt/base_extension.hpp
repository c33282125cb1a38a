// From residues on a few words to residues on other words, without forming the integer.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/crt/cofactor_table.hpp>

#define INTCODES_KERNEL "base_extension.ipp"
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

/// Takes the sum of cofactor_table modulo each new modulus. There is then no sign to show when t is
/// one too large, so the columns with a tiny fraction are left to the caller.
class base_extension {
 public:
  /// Borrows the table, which may be null. Outside the kernel's limits, it handles no column.
  base_extension(const cofactor_table* from, limbs moduli) : from_(from), targets_(moduli.size()) {
    if (from == nullptr || (from->size() + 1) * digits_per_word > max_terms ||
        std::any_of(moduli.begin(), moduli.end(), [](limb p) { return p % 2 == 0; })) {
      return;
    }
    for (const limb value : moduli) {
      const word_modulus p(value);
      constants_.insert(constants_.end(), {value, inverse_mod_word(value)});
      for (std::size_t i = 0; i <= from->size(); ++i) {
        limb weight =
            i < from->size()
                ? divide_by_word(nullptr, {from->cofactors()[i], from->product().size()}, p)
                : p.negate(divide_by_word(nullptr, from->product(), p));
        for (std::size_t j = 0; j < digits_per_word; ++j) {
          constants_.push_back(
              weight = p.mul(limb{1} << (j == 0 ? montgomery_bits : digit_bits), weight));
        }
      }
    }
  }

  /// Returns the columns that it did not handle.
  column_mask extend_tile(const_rows residues, [[maybe_unused]] rows out, std::size_t count) const {
    if (constants_.empty() || count < tile_width || !vectors_active())
      return static_cast<column_mask>(low_mask(count));
    tile y(from_->size() + 1);
    std::array<limb, tile_width> estimates;
    from_->scale(residues, y.all(), estimates.data());
    for (std::size_t k = 0; k < targets_; ++k) {
      INTCODES_ON_VECTORS(extend_row(y.all(), from_->size() + 1,
                                     &constants_[k * constants_.size() / targets_], out[k]));
    }
    // Taking the estimate's error bound away borrows from a fraction that is below it.
    constexpr limb fraction = low_mask(2 * share_bits);
    for (limb& estimate : estimates) estimate = (estimate & fraction) - (fraction >> 14);
    return columns_above(estimates.data(), fraction, tile_width);
  }

 private:
  const cofactor_table* from_;
  std::size_t targets_;
  std::vector<limb>
      constants_;  // for each new modulus: itself, its inverse, and three weights a row
};

}  // namespace intcodes::detail
