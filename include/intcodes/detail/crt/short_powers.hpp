// Reducing a short number modulo a few small odd moduli. At these sizes loops and set-up cost more
// than the arithmetic, so each size gets its own unrolled code. The twin is power_table.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <intcodes/detail/limbs/double_limb.hpp>
#include <intcodes/detail/limbs/limbs.hpp>
#include <intcodes/detail/limbs/word_modulus.hpp>

namespace intcodes::detail {

/// Overflow: (n + 1) q_max < 2^64, and every sum has at most n terms of a word times a number below
/// q_max. So it fits two words, and its high word leaves room to add one more modulus.
class short_powers {
 public:
  static constexpr std::size_t max_moduli = 11;
  static constexpr std::size_t max_limbs = 7;

  /// Moduli that do not suit give a table that declines every number.
  explicit short_powers(std::span<const word_modulus> moduli) {
    const auto suits = [&](const word_modulus& q) {
      return q.value() % 2 != 0 && mul_wide(q.value(), moduli.size() + 1).high == 0;
    };
    if (moduli.size() > max_moduli || !std::all_of(moduli.begin(), moduli.end(), suits)) return;
    count_ = moduli.size();
    limbs_ = std::min(count_, max_limbs);
    powers_.resize(count_ * stride);
    limb* powers = powers_.data();
    for (const word_modulus& q : moduli) {
      powers[0] = q.value();
      powers[1] = inverse_mod_word(q.value());
      limb power = q.divide({0, q.value() - 1}).remainder;
      for (std::size_t j = 0; j < limbs_; ++j)
        powers[2 + j] = power = q.divide({0, power}).remainder;
      powers += stride;
    }
  }

  /// Returns false, having done nothing, if the general code must take over.
  bool reduce(limbs x, limb* residues) const {
    static constexpr std::array by_size{unrolled<1>, unrolled<2>, unrolled<3>, unrolled<4>,
                                        unrolled<5>, unrolled<6>, unrolled<7>};
    static_assert(by_size.size() == max_limbs);
    if (x.size() - 1 >= limbs_) return false;
    by_size[x.size() - 1](*this, x.data(), residues);
    return true;
  }

 private:
  static constexpr std::size_t stride = 2 + max_limbs;

  // Two Montgomery steps. The second, on a single word, gives minus the residue with no correction,
  // so the table holds -2^(64 (j + 2)).
  template <std::size_t Size>
  static void unrolled(const short_powers& self, const limb* x, limb* out) {
    const limb* powers = self.powers_.data();
    for (const limb* end = out + self.count_; out != end; powers += stride) {
      double_limb sum{};
      INTCODES_UNROLL(8)
      for (std::size_t j = 0; j < Size; ++j) sum = sum + full_product(x[j], powers[2 + j]);
      const limb once =
          high_limb(sum) + powers[0] - mul_wide(static_cast<limb>(sum) * powers[1], powers[0]).high;
      *out++ = mul_wide(once * powers[1], powers[0]).high;
    }
  }

  std::size_t count_ = 0;
  std::size_t limbs_ = 0;
  std::vector<limb> powers_;  // for each modulus: itself, its inverse modulo 2^64, its powers
};

}  // namespace intcodes::detail
