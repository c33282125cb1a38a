// One Chinese remaindering on word-size moduli, with no table that a single use would not repay.
//
// Let N be the product of the moduli q_i. The cofactor of q_i is N / q_i.
//
// 1. S is the sum of the cofactors. It is found with N, by halving the list of moduli: the sums S'
//    and S" of two halves with the products N' and N" give S = S' N" + S" N'.
// 2. q_i divides every cofactor but its own, so S mod q_i is its cofactor modulo q_i.
// 3. That is inverted modulo q_i. It has no inverse exactly if q_i shares a factor with another
//    modulus, so coprimality is tested for nothing.
// 4. With y_i the residue times that inverse, the sum of y_i N / q_i has the right residues. It is
//    found as S was, and is below n N for n moduli, so one short division finishes.
//
// See von zur Gathen and Gerhard, "Modern Computer Algebra", section 10.3.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <vector>

#include <intcodes/detail/crt/power_table.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

/// O(M(n) log n) time for n moduli, where M(n) is the cost of a product of n limbs.
class single_lift {
 public:
  /// Up to this many moduli are taken one after another: their products are too short for vectors.
  static constexpr std::size_t max_run = 24;
  /// Up to this many moduli, dividing S by each is quicker than building a power_table.
  static constexpr std::size_t max_divided = 32;
  /// Up to this many limbs, a power_table beats another level of long division. That has no stored
  /// reciprocal here, so the limit is higher than that of word_basis.
  static constexpr std::size_t direct_reduction_limbs = 1100;
  static constexpr std::size_t portable_direct_reduction_limbs = 400;

  /// Needs at least one modulus, each at least 2. It borrows them, and leaves N in `product`.
  single_lift(limbs moduli, natural& product)
      : moduli_(moduli),
        product_(product),
        below_(2 * std::bit_ceil(ceil_div(moduli.size(), max_run)) - 2) {
    assert(!moduli.empty());
  }

  /// Residues may be any limbs. Returns false if two moduli share a factor.
  bool operator()(const limb* residues, natural& x) {
    const part all{0, 0, moduli_.size()};
    word_buffer y(all.size());
    std::fill_n(y.data(), all.size(), 1);
    if (!scale(all, cofactor_sum(all, y.data(), true), residues, y.data())) return false;
    x = cofactor_sum(all, y.data(), false) % product_;
    return true;
  }

 private:
  /// The moduli [first, last). The halves of node k are the nodes 2k + 1 and 2k + 2.
  struct part {
    std::size_t node;
    std::size_t first;
    std::size_t last;

    [[nodiscard]] std::size_t size() const { return last - first; }
    [[nodiscard]] part left() const { return {2 * node + 1, first, first + size() / 2}; }
    [[nodiscard]] part right() const { return {2 * node + 2, first + size() / 2, last}; }
  };

  natural& product(part p) { return p.node == 0 ? product_ : below_[p.node - 1]; }

  // The sum of y_i times the product of the other moduli of p. The first pass keeps the products.
  natural cofactor_sum(part p, const limb* y, bool first_pass) {
    if (p.size() <= max_run) return sum_of_run(p, y);
    const natural left = cofactor_sum(p.left(), y, first_pass);
    const natural right = cofactor_sum(p.right(), y, first_pass);
    if (first_pass) product(p) = product(p.left()) * product(p.right());
    return sum_of_products(left, product(p.right()), right, product(p.left()));
  }

  // Takes in one modulus at a time: the sum becomes sum q + y P, and then the product P becomes
  // P q. After k moduli the sum is at most k P, so one limb more than P has holds it.
  natural sum_of_run(part p, const limb* y) {
    natural result;
    limb* sum = result.overwrite(p.size() + 1).data();
    limb* so_far = product(p).overwrite(p.size()).data();
    so_far[0] = moduli_[p.first];
    sum[0] = y[p.first];
    sum[1] = 0;
    for (std::size_t k = 1; k < p.size(); ++k) {
      const limb q = moduli_[p.first + k];
      const limb factor = y[p.first + k];
      product_sum column;
      limb carry = 0;
      for (std::size_t j = 0; j < k; ++j) {
        column.add(sum[j], q);
        column.add(so_far[j], factor);
        sum[j] = column.pop();
        const limb_pair next = mul_add(so_far[j], q, carry);
        so_far[j] = next.low;
        carry = next.high;
      }
      so_far[k] = carry;
      column.add(sum[k], q);
      sum[k] = column.pop();
      sum[k + 1] = column.pop();
    }
    product(p).trim();
    result.trim();
    return result;
  }

  // Steps 2 and 3, and the y_i, for the moduli of p. `sum` is congruent to S modulo each of them.
  bool scale(part p, const natural& sum, const limb* residues, limb* y) {
    if (sum.size() > (vectors_active() ? direct_reduction_limbs : portable_direct_reduction_limbs))
      return scale(p.left(), sum % product(p.left()), residues, y) &&
             scale(p.right(), sum % product(p.right()), residues, y);
    const limbs own = moduli_.subspan(p.first, p.size());
    y += p.first;
    if (own.size() > max_divided) {
      const power_table powers(own, sum.bits(), /*one_number=*/true);
      powers.reduce(sum, 0, own.size(), y);
      return divide_residues(powers.moduli(), residues + p.first, y);
    }
    const std::vector<word_modulus> divisors(own.begin(), own.end());
    std::fill_n(y, own.size(), 0);
    // The moduli are the inner loop, so that their divisions overlap.
    for (std::size_t j = sum.size(); j-- != 0;) {
      for (std::size_t i = 0; i < own.size(); ++i)
        y[i] = divisors[i].divide({sum.view()[j], y[i]}).remainder;
    }
    return divide_residues(divisors, residues + p.first, y);
  }

  // y[i] = residues[i] / y[i] modulo moduli[i], unless some y[i] has no inverse.
  static bool divide_residues(std::span<const word_modulus> moduli, const limb* residues, limb* y) {
    invert_each(moduli, y);
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      if (y[i] == 0) return false;
      y[i] = moduli[i].mul(residues[i], y[i]);
    }
    return true;
  }

  limbs moduli_;
  natural& product_;
  std::vector<natural> below_;  // the products of the other nodes
};

}  // namespace intcodes::detail
