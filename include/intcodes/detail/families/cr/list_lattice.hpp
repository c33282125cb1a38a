// Finds all messages that agree with a received word in enough positions, as the roots of one
// polynomial. The method is from Guruswami, Sahai and Sudan, "'Soft-decision' decoding of Chinese
// remainder codes", IEEE Symposium on Foundations of Computer Science, 2000.
//
// Position i has the modulus q_i and the received symbol r_i. Give it a *multiplicity* z_i, larger
// where the symbol is trusted more.
//
// 1. Take the integer polynomials f that, for each i, are a sum of multiples of
//    q_i^(z_i - j) (x - r_i)^j, with j from 0 to z_i. Those of degree below some *dimension* form a
//    lattice.
// 2. If the message m agrees with the word at i, then q_i divides m - r_i, and so q_i^(z_i) divides
//    f(m). Call log2 of the product of those powers the *agreement* of m.
// 3. Lattice reduction finds an f with small coefficients, so that |f(m)| is small for all m < K.
// 4. If the agreement of m exceeds log2 |f(m)|, then f(m) = 0. So all such m are among its roots.
//
// Larger multiplicities and dimensions reach more errors, at a fast-growing cost. list_planner
// picks the cheapest that will do.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/integer_roots.hpp>
#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/cr/lattice_decoders.hpp>

namespace intcodes::detail {

/// With fplll's parameters, the first vector of a reduced basis of dimension d is no longer than
/// 2^(this (d - 1)) times the d-th root of the determinant.
inline constexpr double lll_bits_per_dimension = 0.114;

struct lattice_shape {
  std::size_t dimension;
  positions multiplicities;  // z_i, for each position
};

/// Floating point picks the shape, with a margin. That the shape sufficed is then checked on the
/// polynomial that the reduction returns.
class list_planner {
 public:
  /// A larger lattice would add little to the radius, and is far beyond the default budget.
  static constexpr std::size_t max_dimension = 64;

  /// An error at i costs costs[i]; at 0, the position is ignored.
  list_planner(const cr_codec& code, std::vector<double> costs, std::uint64_t budget)
      : costs_(std::move(costs)),
        message_bits_(log2_estimate((code.size() >> 1) + 1)),
        budget_(static_cast<double>(budget)) {
    for (std::size_t i = 0; i < costs_.size(); ++i)
      bits_.push_back(log2_estimate(code.moduli().modulus(i)));
  }

  /// The cheapest lattice that is sure of every message whose errors cost at most `allowance`.
  [[nodiscard]] std::optional<lattice_shape> shape_for(double allowance) const {
    std::optional<lattice_shape> best;
    double best_steps = budget_;
    // `top` is the largest multiplicity.
    for (std::size_t top = 1; top < max_dimension / 2; ++top) {
      for (const positions& z : {proportional(top, true), proportional(top, false)}) {
        double determinant_bits = 0;
        double entry_bits = 0;
        for (std::size_t i = 0; i < z.size(); ++i) {
          determinant_bits += bits_[i] * static_cast<double>(z[i] * (z[i] + 1)) / 2;
          entry_bits += bits_[i] * static_cast<double>(z[i]);
        }
        const double agreement = least_agreement(z, allowance);
        for (std::size_t dimension = top + 1; dimension <= max_dimension; ++dimension) {
          const auto d = static_cast<double>(dimension);
          // A rough model of the time that the reduction takes, in steps of the budget.
          const double steps = d * d * d * entry_bits * (1 + entry_bits / 8000) / 6;
          // A bound on log2 |f(m)|: the root of the determinant, what LLL may lose on it, and a
          // factor sqrt(d) from the length of the vector to the sum of its entries.
          const double value_bits = determinant_bits / d +
                                    (d - 1) * (message_bits_ / 2 + lll_bits_per_dimension) +
                                    std::log2(d) / 2;
          if (steps >= best_steps || value_bits + 2 * margin(agreement) >= agreement) continue;
          best = {dimension, z};
          best_steps = steps;
        }
      }
    }
    return best;
  }

  /// A lower bound on the agreement of any message whose errors cost at most `allowance`. The worst
  /// errors take the positions that give the most agreement for their cost, and a part of the last.
  [[nodiscard]] double least_agreement(const positions& z, double allowance) const {
    std::vector<std::pair<double, double>> yields;
    for (std::size_t i = 0; i < z.size(); ++i) {
      if (z[i] != 0)
        yields.emplace_back(static_cast<double>(z[i]) * bits_[i] / costs_[i], costs_[i]);
    }
    std::sort(yields.rbegin(), yields.rend());
    double agreement = 0;
    for (const auto& [yield, cost] : yields) {
      const double taken = std::min(cost, allowance);
      allowance -= taken;
      agreement += yield * (cost - taken);
    }
    return agreement;
  }

  /// Far more than rounding can have moved a sum of this many bits.
  static double margin(double bits) { return 1e-6 + bits * 1e-9; }

 private:
  /// Multiplicities from 0 to `top`, in proportion to the costs, or to the costs per bit of
  /// modulus.
  [[nodiscard]] positions proportional(std::size_t top, bool per_bit) const {
    std::vector<double> worth = costs_;
    for (std::size_t i = 0; per_bit && i < worth.size(); ++i) worth[i] /= bits_[i];
    const double most = std::max(*std::max_element(worth.begin(), worth.end()), 1e-300);
    positions z;
    for (const double w : worth)
      z.push_back(static_cast<std::size_t>(std::lround(static_cast<double>(top) * w / most)));
    return z;
  }

  std::vector<double> costs_;
  std::vector<double> bits_;  // of each modulus
  double message_bits_;       // of the largest |m - K/2|
  double budget_;
};

/// Messages among which are all those whose agreement is at least `agreement_bits`.
inline std::vector<natural> list_candidates(const cr_codec& code, const limb* word,
                                            const lattice_shape& shape, double agreement_bits,
                                            lattice_reducer reduce) {
  const alphabet& moduli = code.moduli();
  const positions& z = shape.multiplicities;
  positions used = moduli.all();
  std::erase_if(used, [&](std::size_t i) { return z[i] == 0; });
  const natural half = code.size() >> 1;
  const natural radius = half + 1;
  natural lifted;
  code.map().lift(word, lifted);
  const natural centre = (bigint(lifted) - half).mod(moduli.weight(used));

  // Work in y = x - K/2, which is at most `radius` in size; the word then stands at y = centre. Row
  // j is (y - centre)^j times each q_i^(z_i - j) with z_i > j. Once no such modulus is left,
  // further rows need only a further factor y. Coefficient k is scaled by radius^k, so that a short
  // vector is a polynomial with small values.
  bigint_matrix vectors(shape.dimension, std::vector<bigint>(shape.dimension));
  polynomial power_of_y{1};
  for (std::size_t j = 0; j < shape.dimension; ++j) {
    natural scale = 1;
    for (const std::size_t i : used) scale *= power(moduli[i], z[i] - std::min(z[i], j));
    const bool lacking = scale != 1;
    for (std::size_t k = 0; k <= j; ++k, scale *= radius) vectors[j][k] = power_of_y[k] * scale;
    power_of_y.insert(power_of_y.begin(), 0);
    for (std::size_t k = 0; lacking && k <= j; ++k) power_of_y[k] += -power_of_y[k + 1] * centre;
  }
  reduce(vectors);

  // Undo the scaling. The sum of the scaled coefficients bounds |f(m)| for every message.
  polynomial f = vectors[0];
  natural largest_value;
  natural scale = 1;
  for (bigint& c : f) {
    largest_value += c.abs();
    c = c / std::exchange(scale, scale * radius);
  }
  if (log2_estimate(largest_value) + list_planner::margin(agreement_bits) >= agreement_bits) {
    throw std::runtime_error("the lattice reduction gave a longer vector than it promises");
  }
  translate(f, -bigint(half));
  return root_candidates(f, code.size());
}

}  // namespace intcodes::detail
