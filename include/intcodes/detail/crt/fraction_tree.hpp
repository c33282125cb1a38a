// Remainders of one long number by products of word-size moduli, without dividing. The method is
// known as a scaled remainder tree.
//
// In place of x mod P, a node P gets the fractional part of x / P. If P = L R, then multiplying
// that by R and dropping the integer part gives the fractional part of x / L. At the bottom,
// multiplying by P and rounding gives x mod P. A step down takes one product, where a division
// takes two, and both children share the transform of the fraction.
//
// A fraction is held as an integer y of p limbs, which stands for y / B^p, with B = 2^64. It may be
// off by a few units, modulo 1. The errors stay small:
//
// 1. A child keeps at least as many limbs fewer than its parent as R has. So in the child's units,
//    the error of the parent has not grown.
// 2. The product y R is taken modulo B^n - 1, for some n >= p. What wraps round is below R, and
//    so below one of the child's units. Dropping the low limbs costs two more.
// 3. A node at the bottom has one limb more than P. So after multiplying by P, the error is far
//    below 1/2, and rounding removes it.
//
// Since n is a power of two, the nodes at the bottom are as long as fits one, and each left child
// has a power of two of them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <vector>

#include <intcodes/detail/limbs/tile.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// For L limbs in all, it takes about 6 L limbs for each level. Threads may share it.
class fraction_tree {
 public:
  using visitor = function_ref<void(std::size_t first, std::size_t last, const natural&)>;

  /// The longest fraction at the bottom.
  static constexpr std::size_t bottom_limbs = 128;
  /// The longest product of all the moduli.
  static constexpr std::size_t max_limbs = std::size_t{1} << 17;

  /// Needs a product of more than bottom_limbs limbs.
  explicit fraction_tree(limbs moduli)
      : root_(make_node(moduli, cuts_of(moduli))),
        reciprocal_(natural::power_of_two((root_->precision + size()) * limb_bits) /
                    root_->product),
        reciprocal_transform_(transform_for(reciprocal_, reciprocal_.size() + size())) {}

  /// Calls visit(first, last, x mod the product of those moduli) for ranges that cover them all.
  /// Each starts at a multiple of max_lanes. Needs x below the product of all.
  void remainders(const natural& x, visitor visit) const {
    buffer<1> fraction(root_->precision);
    multiply_window(fraction.all(), size(), reciprocal_.size() + size(), {x},
                    {reciprocal_, &reciprocal_transform_});
    descend(*root_, fraction.all(), visit);
  }

 private:
  using kept_transform = std::unique_ptr<stored_transform>;

  struct node {
    std::size_t first = 0;
    std::size_t last = 0;
    natural product;
    std::size_t precision = 0;  // p
    std::array<std::unique_ptr<node>, 2> children;
    kept_transform for_sibling;   // of the product, with its parent's n
    kept_transform for_rounding;  // of the product, at the bottom
  };

  [[nodiscard]] std::size_t size() const { return root_->product.size(); }

  static kept_transform keep(limbs x, std::size_t size) {
    return std::make_unique<stored_transform>(transform_for(x, size));
  }

  static std::size_t rounding_limbs(const node& at) {
    return std::max(at.precision + at.product.size(), bottom_limbs);
  }

  // Where the nodes at the bottom start, and where the last one ends.
  static std::vector<std::size_t> cuts_of(limbs moduli) {
    std::vector<std::size_t> cuts{0};
    for (std::size_t i = 0, bits = 0; i < moduli.size(); ++i) {
      bits += bit_length(moduli[i]);
      if (bits <= (bottom_limbs - 1) * limb_bits) continue;
      cuts.push_back(i / max_lanes * max_lanes);
      bits = 0;
      for (std::size_t j = cuts.back(); j <= i; ++j) bits += bit_length(moduli[j]);
    }
    cuts.push_back(moduli.size());
    return cuts;
  }

  static std::unique_ptr<node> make_node(limbs moduli, std::span<const std::size_t> cuts) {
    auto made = std::make_unique<node>();
    made->first = cuts.front();
    made->last = cuts.back();
    if (cuts.size() == 2) {
      made->product =
          product_of(cuts[0], cuts[1], [moduli](std::size_t i) { return moduli.subspan(i, 1); });
      made->precision = made->product.size() + 1;
      made->for_rounding = keep(made->product, rounding_limbs(*made));
      return made;
    }
    const std::size_t middle = std::bit_ceil(cuts.size() - 1) / 2;
    auto& [left, right] = made->children;
    left = make_node(moduli, cuts.first(middle + 1));
    right = make_node(moduli, cuts.subspan(middle));
    made->product = left->product * right->product;
    made->precision =
        std::max(left->precision + right->product.size(), right->precision + left->product.size());
    for (const auto& child : made->children)
      child->for_sibling = keep(child->product, std::bit_ceil(made->precision));
    return made;
  }

  static void descend(const node& at, limbs fraction, visitor visit) {
    if (!at.children[0]) return visit(at.first, at.last, remainder_at(at, fraction));
    const std::size_t n = std::bit_ceil(at.precision);
    const stored_transform shared = transform_for(fraction, n);
    for (std::size_t k = 0; k < 2; ++k) {
      const node& sibling = *at.children[1 - k];
      buffer<1> next(at.children[k]->precision);
      multiply_window(next.all(), at.precision - next.size(), n, {fraction, &shared},
                      {sibling.product, sibling.for_sibling.get()});
      descend(*at.children[k], next.all(), visit);
    }
  }

  static natural remainder_at(const node& at, limbs fraction) {
    // The integer part of the fraction times P, and one limb after the point.
    buffer<bottom_limbs> top(at.precision);
    multiply_window(top.all(), at.precision - 1, rounding_limbs(at), {fraction},
                    {at.product, at.for_rounding.get()});
    natural rounded(top.all().subspan(1));
    rounded += top[0] >> (limb_bits - 1);
    return rounded == at.product ? natural() : rounded;
  }

  std::unique_ptr<node> root_;
  natural reciprocal_;
  stored_transform reciprocal_transform_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
