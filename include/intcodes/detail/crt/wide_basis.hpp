// Reducing and lifting where some modulus is longer than one limb, by a product tree alone.
//
// With N the product of the moduli, the integer with the residues r_i is the sum of y_i N / q_i
// modulo N. Here y_i is r_i times a multiplier, the inverse of the cofactor N / q_i modulo q_i.
#pragma once

#include <cassert>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/number_theory.hpp>
#include <intcodes/detail/numbers/product_tree.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Residues lie end to end, each in as many limbs as its modulus has.
class wide_basis {
 public:
  explicit wide_basis(std::vector<natural> moduli) : moduli_(std::move(moduli)), tree_(moduli_, 0) {
    for (const natural& q : moduli_) offsets_.push_back(offsets_.back() + q.size());
    // q_i divides every cofactor but its own. So reducing the sum of all cofactors gives each
    // modulo its modulus. It has no inverse exactly if q_i shares a factor with another modulus.
    const natural sum = tree_.cofactor_sum([](std::size_t) { return natural(1); });
    tree_.remainders(sum, [this](std::size_t i, std::size_t, const natural& cofactor) {
      multipliers_.push_back(inverse_mod(cofactor, moduli_[i]).value_or(0));
      if (multipliers_.back().is_zero()) sharing_.push_back(i);
    });
  }

  [[nodiscard]] const natural& product() const { return tree_.product(); }

  /// The positions whose modulus shares a factor with another. Lifts need there to be none.
  [[nodiscard]] const std::vector<std::size_t>& sharing() const { return sharing_; }

  INTCODES_NOINLINE void reduce(limbs x, limb* residues) const {
    tree_.remainders(natural(x), [&](std::size_t i, std::size_t, const natural& residue) {
      copy_padded(residue, {residues + offsets_[i], moduli_[i].size()});
    });
  }

  /// Writes product().size() limbs. Returns whether every residue was below its modulus.
  INTCODES_NOINLINE bool lift(const limb* residues, limb* x) const {
    assert(sharing_.empty());
    bool inside = true;
    const natural sum = tree_.cofactor_sum([&](std::size_t i) {
      const natural residue(limbs(residues + offsets_[i], moduli_[i].size()));
      inside &= residue < moduli_[i];
      return residue * multipliers_[i] % moduli_[i];
    });
    copy_padded(sum, {x, product().size()});
    return inside;
  }

 private:
  std::vector<natural> moduli_;
  product_tree tree_;
  std::vector<std::size_t> offsets_{0};
  std::vector<natural> multipliers_;
  std::vector<std::size_t> sharing_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
