// Sets up a paired_table so that the IFMA kernel of paired_residues.ipp gives, for each of some odd
// moduli, a sum of inputs times weights modulo it.
//
// A factor of the table has 51 bits. If all the moduli fit that, each has one sum. Otherwise the
// table is "wide": a weight is cut into its low 51 bits and the rest, and each modulus has a sum
// for each.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <intcodes/detail/kernels/paired_table.hpp>
#include <intcodes/detail/limbs/word_modulus.hpp>

namespace intcodes::detail {

/// More inputs could overflow the kernel's sums.
inline constexpr std::size_t max_paired_terms = 640;

/// What the kernel reads.
struct residue_lines {
  paired_lines lines;
  limbs moduli;  // each is followed by its inverse modulo 2^64
  bool wide;     // a weight has two pieces, and so a modulus two sums
};

/// The constants of the moduli, and the places of their weights. The caller owns the paired_table.
class residue_table {
 public:
  residue_table() = default;
  explicit residue_table(std::span<const word_modulus> moduli) : constants_(2 * moduli.size()) {
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      const limb q = constants_[2 * i] = moduli[i].value();
      constants_[2 * i + 1] = inverse_mod_word(q);
      wide_ = wide_ || q >> paired_bits != 0;
    }
  }

  [[nodiscard]] std::size_t sums() const {
    return wide_ ? constants_.size() : constants_.size() / 2;
  }
  [[nodiscard]] residue_lines lines(const paired_table& table) const {
    return {table.lines(), constants_, wide_};
  }

  /// 2^103 mod q if wide, else 2^104. A weight must carry this factor, which the reduction takes
  /// away.
  [[nodiscard]] limb unit(const word_modulus& q) const {
    return q.mul(limb{1} << (wide_ ? 51 : 52), q.reduce(limb{1} << 52));
  }

  /// Gives modulus i the weights w, w 2^51, w 2^102, ... for `count` inputs from `first` on.
  void set(paired_table& table, std::size_t i, const word_modulus& q, std::size_t first,
           std::size_t count, limb w) const {
    for (std::size_t input = first; input < first + count; ++input) {
      table.set(wide_ ? 2 * i : i, input, w & low_mask(paired_bits));
      if (wide_) table.set(2 * i + 1, input, w >> paired_bits);
      w = q.mul(limb{1} << paired_bits, w);
    }
  }

 private:
  std::vector<limb> constants_;
  bool wide_ = false;
};

}  // namespace intcodes::detail

#define INTCODES_KERNEL "paired_residues.ipp"
#include <intcodes/detail/kernels/each_target.ipp>
