// Many numerators over one denominator d, each brought to lowest terms.
//
// What a numerator shares with d, it shares with g = gcd(d, the product of all the numerators).
// That is small as a rule, so each entry costs one product modulo d in place of a gcd.
#pragma once

#include <vector>

#include <intcodes/detail/driver/candidate.hpp>
#include <intcodes/detail/limbs/bit_fields.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

/// Entries wait here, in order, until there are enough to share the one gcd.
class lowest_terms {
 public:
  explicit lowest_terms(candidate& out) : out_(out) {}

  void set_denominator(const natural& d) {
    flush();
    denominator_ = d;
    twos_ = trailing_zeros(d);
    odd_ = d >> twos_;
    inverse_ = 0 - inverse_mod_word(odd_.low());
  }

  /// An entry without a denominator is over d. Any other is in lowest terms already.
  void add(const candidate::entry& x) {
    const bool shared = x.denominator.empty();
    if (waiting_.size() == 0 && (!shared || denominator_.bits() == 1))
      return out_.push_back({x.negative, x.numerator, shared ? denominator_ : x.denominator});
    if (shared && !x.numerator.empty()) multiply_in(x.numerator);
    waiting_.push_back(x);
    if (waiting_.size() == 256) flush();
  }

  void flush() {
    if (waiting_.size() == 0) return;
    const natural suspects = gcd(odd_, std::exchange(product_, 1));
    const natural one = 1;
    waiting_.drain([&](const candidate::entry& x) {
      if (!x.denominator.empty()) return out_.push_back(x);
      if (x.numerator.empty()) return out_.push_back({false, {}, one});
      const std::size_t twos = std::min(twos_, trailing_zeros(x.numerator));
      if (twos == 0 && suspects.bits() == 1)
        return out_.push_back({x.negative, x.numerator, denominator_});
      const natural top(x.numerator);
      const natural common = (suspects.bits() == 1 ? one : gcd(top, suspects)) << twos;
      if (common.bits() == 1) return out_.push_back({x.negative, x.numerator, denominator_});
      out_.push_back({x.negative, top / common, denominator_ / common});
    });
  }

 private:
  /// Montgomery's product, by columns. The power of two that it brings in changes no gcd.
  void multiply_in(limbs y) {
    constexpr std::size_t most = 32;
    const limbs d = odd_;
    const std::size_t n = d.size();
    const std::size_t k = y.size();
    if (n > most || k > most) {
      product_ = product_ * natural(y) % odd_;
      return;
    }
    limb* x = product_.widen(n + 1).data();
    limb q[most];
    product_sum sum;
    for (std::size_t column = 0; column < n + k; ++column) {
      for (std::size_t i = column < n ? 0 : column - n + 1; i < std::min(column, k); ++i) {
        sum.add(y[i], x[column - i]);
        sum.add(q[i], d[column - i]);
      }
      if (column < k) {
        sum.add(y[column], x[0]);
        q[column] = product_sum(sum).pop() * inverse_;
        sum.add(q[column], d[0]);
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
  natural denominator_ = 1;
  natural odd_ = 1;
  natural product_ = 1;
  std::size_t twos_ = 0;
  limb inverse_ = all_ones;
};

}  // namespace intcodes::detail
