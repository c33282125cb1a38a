// A few small odd moduli. At these lengths loops and set-up cost more than the arithmetic, so each
// length gets its own unrolled code. The twins are power_table and cofactor_table.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include <intcodes/arith/tile.hpp>
#include <intcodes/arith/word_modulus.hpp>

namespace intcodes::detail {

/// carry + the sum of a[i] * b[i], which must fit two words.
template <std::size_t Count>
[[gnu::always_inline]] inline limb_pair short_dot(const limb* a, const limb* b, limb carry) {
#ifdef __SIZEOF_INT128__
  uint128 sum = carry;
#pragma GCC unroll 16
  for (std::size_t i = 0; i < Count; ++i) sum += uint128{a[i]} * b[i];
  return {static_cast<limb>(sum), static_cast<limb>(sum >> limb_bits)};
#else
  limb_pair sum{carry, 0};
  for (std::size_t i = 0; i < Count; ++i) {
    const limb_pair next = mul_add(a[i], b[i], sum.low);
    sum = {next.low, next.high + sum.high};
  }
  return sum;
#endif
}

/// Overflow: (n + 1) q_max < 2^64, and every sum has at most n terms of a word times a number below
/// q_max. So it fits two words, and its high word leaves room to add one more modulus.
class short_basis {
 public:
  static constexpr std::size_t max_moduli = 11;
  static constexpr std::size_t max_reduced_limbs = 7;

  [[nodiscard]] static bool suits(limbs moduli) {
    const auto small = [&](limb q) {
      return q % 2 != 0 && mul_wide(q, moduli.size() + 1).high == 0;
    };
    return moduli.size() <= max_moduli && std::all_of(moduli.begin(), moduli.end(), small);
  }

  short_basis() = default;

  /// Row i of `cofactors` is N / q_i, and inverses[i] its inverse modulo q_i.
  short_basis(std::span<const word_modulus> moduli, limbs product, const_rows cofactors,
              const limb* inverses)
      : count_(moduli.size()),
        height_(product.size()),
        reduced_limbs_(std::min(height_, max_reduced_limbs)),
        lift_(lifts(std::make_index_sequence<max_moduli>())[count_ - 1]),
        units_((3 + height_) * (count_ + 1)),
        powers_(count_ * power_stride) {
    const rows units{units_.data(), count_ + 1};
    for (std::size_t i = 0; i < count_; ++i) {
      const word_modulus& q = moduli[i];
      const word_division high = q.divide({0, inverses[i]});
      units[0][i] = q.value();
      units[1][i] = q.divide({0, high.remainder}).quotient + 1;
      units[2][i] = high.quotient;
      std::array<limb, max_moduli> unit;
      multiply_by_word(unit.data(), {cofactors[i], height_}, inverses[i]);
      write_column(units.from(3), i, height_, {unit.data(), height_});

      limb* powers = &powers_[i * power_stride];
      powers[0] = q.value();
      powers[1] = inverse_mod_word(q.value());
      limb power = q.divide({0, q.value() - 1}).remainder;
      for (std::size_t j = 0; j < reduced_limbs_; ++j)
        powers[2 + j] = power = q.divide({0, power}).remainder;
    }
    write_column(units.from(3), count_, height_, product);
  }

  // Both return false, having done nothing of use, if the general code must take over.
  bool reduce(limbs x, limb* residues) const {
    static constexpr std::array by_size{reduce_unrolled<1>, reduce_unrolled<2>, reduce_unrolled<3>,
                                        reduce_unrolled<4>, reduce_unrolled<5>, reduce_unrolled<6>,
                                        reduce_unrolled<7>};
    static_assert(by_size.size() == max_reduced_limbs);
    if (x.size() - 1 >= reduced_limbs_) return false;
    by_size[x.size() - 1](*this, x.data(), residues);
    return true;
  }
  bool lift(const limb* residues, limb* x) const {
    return lift_ != nullptr && lift_(*this, residues, x);
  }

 private:
  static constexpr std::size_t power_stride = 2 + max_reduced_limbs;
  using lift_function = bool (*)(const short_basis&, const limb*, limb*);

  // Two Montgomery steps. The second, on a single word, gives minus the residue with no correction,
  // so the table holds -2^(64 (j + 2)).
  template <std::size_t Size>
  static void reduce_unrolled(const short_basis& self, const limb* x, limb* out) {
    const limb* powers = self.powers_.data();
    for (const limb* end = out + self.count_; out != end; powers += power_stride) {
      const limb_pair sum = short_dot<Size>(x, powers + 2, 0);
      const limb once = sum.high + powers[0] - mul_wide(sum.low * powers[1], powers[0]).high;
      *out++ = mul_wide(once * powers[1], powers[0]).high;
    }
  }

  // x is the sum of r_i E_i less t N, where E_i is 1 modulo q_i and 0 modulo the rest. The
  // fractions E_i / N, rounded up to 128 bits, give t or, for x just below N, t + 1. The result is
  // then below zero, and the carries do not cancel.
  template <std::size_t Count>
  static bool lift_unrolled(const short_basis& self, const limb* residues, limb* x) {
    const const_rows units{self.units_.data(), Count + 1};
#pragma GCC unroll 16
    for (std::size_t i = 0; i < Count; ++i) {
      if (residues[i] >= units[0][i]) return false;
    }
    limb_pair estimate;
    for (std::size_t j = 1; j < 3; ++j)
      estimate = short_dot<Count>(residues, units[j], estimate.high);
    limb carry = 0;
    limb owed = 0;
    const limb* column = units[3];
    for (const limb* end = x + self.height_; x != end; column += units.stride) {
      const limb_pair sum = short_dot<Count>(residues, column, carry);
      const limb_pair multiple = mul_add(estimate.high, column[Count], owed);
      *x++ = sum.low - multiple.low;
      owed = multiple.high + static_cast<limb>(sum.low < multiple.low);
      carry = sum.high;
    }
    if (carry != owed) self.restore(x - self.height_);
    return true;
  }

  [[gnu::noinline]] void restore(limb* x) const {
    std::array<limb, max_moduli> product;
    read_column({&units_[3 * (count_ + 1)], count_ + 1}, count_, {product.data(), height_});
    add_to({x, height_}, {product.data(), height_});
  }

  template <std::size_t... Less>
  static constexpr std::array<lift_function, max_moduli> lifts(
      std::index_sequence<Less...> /*counts*/) {
    return {lift_unrolled<Less + 1>...};
  }

  std::size_t count_ = 0;
  std::size_t height_ = 0;
  std::size_t reduced_limbs_ = 0;
  lift_function lift_ = nullptr;
  std::vector<limb> units_;   // rows: moduli, two of fractions, then limbs of E_i beside those of N
  std::vector<limb> powers_;  // for each modulus: itself, its inverse modulo 2^64, its powers
};

}  // namespace intcodes::detail
