// Brings many fractions with one denominator d to lowest terms, without a long gcd for each.
//
// Powers of two are counted directly, so let m be the odd part of d. For a batch of numerators:
// 1. Multiply them all modulo m, and let g be the gcd of m and that product.
// 2. For each numerator a, gcd(a, m) divides both m and the product, and so divides g. Since g
//    divides m, that makes gcd(a, m) = gcd(a, g).
// 3. As a rule g is 1 or small, and then so is the cost of gcd(a, g).
// So an entry costs about one product modulo m.
#pragma once

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/candidate.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

/// Entries wait here until a batch is full, and then go to `out` in the order in which they came.
class lowest_terms {
 public:
  explicit lowest_terms(candidate& out) : out_(out) {}

  /// Sets d for the entries that follow. Needs d >= 1.
  void set_denominator(const natural& d) {
    assert(!d.is_zero());
    flush();
    denominator_ = d;
    twos_ = trailing_zeros(d);
    odd_ = d >> twos_;
    inverse_ = 0 - inverse_mod_word(odd_.low());
  }

  /// An entry whose denominator is left empty is over d. Any other must be in lowest terms already.
  void add(const candidate::entry& x) {
    const bool shared = x.denominator.empty();
    // What needs no work, and has nothing ahead of it, does not wait.
    if (waiting_.size() == 0 && (!shared || denominator_.bits() == 1))
      return out_.push_back(
          {x.negative, x.numerator, shared ? denominator_ : x.denominator, x.shared_bits});
    if (shared && !x.numerator.empty()) multiply_in(x.numerator);
    waiting_.push_back(x);
    if (waiting_.size() == batch_size) flush();
  }

  /// Passes on the entries that wait. Call it after the last one.
  void flush() {
    if (waiting_.size() == 0) return;
    const natural suspects = gcd(odd_, std::exchange(product_, 1));  // g
    const word_modulus short_suspects(suspects.low());  // g, if that is one word; it is odd
    const natural one = 1;
    natural top;
    natural bottom;
    waiting_.drain([&](const candidate::entry& x) {
      if (!x.denominator.empty()) return out_.push_back(x);
      if (x.numerator.empty()) return out_.push_back({false, {}, one});
      natural common = suspects.bits() == 1 ? one
                       : suspects.size() == 1
                           ? natural(std::gcd(divide_by_word(nullptr, x.numerator, short_suspects),
                                              suspects.low()))
                           : gcd(natural(x.numerator), suspects);
      if (const std::size_t twos = std::min(twos_, trailing_zeros(x.numerator)); twos != 0)
        common = common << twos;
      const auto pass_on = [&](limbs a, limbs b) {
        out_.push_back({x.negative, a, b, x.shared_bits});
      };
      if (common.bits() == 1) return pass_on(x.numerator, denominator_);
      if (common.size() > 1) return pass_on(natural(x.numerator) / common, denominator_ / common);
      const word_modulus divisor(common.low());
      const auto quotient = [&](limbs whole, natural& into) {
        divide_by_word(into.overwrite(whole.size()).data(), whole, divisor);
        into.trim();
        return into.view();
      };
      pass_on(quotient(x.numerator, top), quotient(denominator_, bottom));
    });
  }

 private:
  /// Enough to make the batch's one long gcd cheap beside its products. In a larger batch, more of
  /// the small factors of m would divide some numerator, and g would grow.
  static constexpr std::size_t batch_size = 256;
  /// Montgomery's product is quadratic and keeps its quotient on the stack, so it serves only this
  /// far. From 2 to 32 limbs it makes this class 1.3 to 1.6 times as fast as a product and a
  /// division do.
  static constexpr std::size_t most_montgomery_limbs = 32;

  /// Multiplies product_ by y modulo m, and perhaps by a power of 1/2, which changes no gcd with m.
  ///
  /// It is the product of P. L. Montgomery, "Modular multiplication without trial division",
  /// Mathematics of Computation 44 (1985). With x = product_ and k limbs in y, it finds the q of k
  /// limbs for which x y + q m ends in k zero limbs, and drops those. What is left is below 2m,
  /// since x <= m. The sum is formed column by column, and limb i of q is chosen to make column i
  /// zero.
  void multiply_in(limbs y) {
    const limbs m = odd_;
    const std::size_t n = m.size();
    const std::size_t k = y.size();
    if (std::max(n, k) > most_montgomery_limbs) {
      product_ = product_ * natural(y) % odd_;
      return;
    }
    limb* x = product_.widen(n + 1).data();
    limb q[most_montgomery_limbs];
    product_sum sum;
    for (std::size_t column = 0; column < n + k; ++column) {
      for (std::size_t i = column < n ? 0 : column - n + 1; i < std::min(column, k); ++i) {
        sum.add(y[i], x[column - i]);
        sum.add(q[i], m[column - i]);
      }
      if (column < k) {
        sum.add(y[column], x[0]);
        q[column] = product_sum(sum).pop() * inverse_;
        sum.add(q[column], m[0]);
        sum.pop();
      } else {
        x[column - k] = sum.pop();  // later columns read only the limbs above
      }
    }
    x[n] = sum.pop();
    product_.trim();
    if (product_ >= odd_) product_ -= odd_;
  }

  candidate& out_;
  candidate waiting_;
  natural denominator_ = 1;  // d = m 2^twos_
  natural odd_ = 1;          // m
  std::size_t twos_ = 0;
  limb inverse_ = all_ones;  // -1 / m modulo 2^64
  natural product_ = 1;      // of the nonzero numerators over d that wait
};

}  // namespace intcodes::detail
