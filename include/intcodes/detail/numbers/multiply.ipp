// The methods of multiplication, and the choice among them. B stands for 2^64.
//
// A transform of length n, a power of two, gives a product modulo B^n - 1: what lies above n limbs
// wraps round and is added at the bottom. That is the product itself if it fits. If it is a little
// longer, its low limbs are computed apart, and unwrap() combines the two.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include <intcodes/detail/kernels/dot_product.hpp>
#include <intcodes/detail/kernels/ntt.hpp>
#include <intcodes/detail/kernels/row_table.hpp>
#include <intcodes/detail/numbers/lent_arithmetic.hpp>
#include <intcodes/detail/numbers/multiply.hpp>

namespace intcodes::detail {

/// Sums the products of one limb of the result at a time.
inline void multiply_schoolbook(limb* out, limbs a, limbs b) {
  product_sum sum;
  for (std::size_t k = 0; k + 1 < a.size() + b.size(); ++k) {
    const std::size_t last = std::min(k + 1, b.size());
    for (std::size_t i = k < a.size() ? 0 : k - a.size() + 1; i < last; ++i)
      sum.add(b[i], a[k - i]);
    out[k] = sum.pop();
  }
  out[a.size() + b.size() - 1] = sum.pop();
}

/// The schoolbook method as a sum of b[i] times a moved up by i limbs. The kernel moves a by
/// loading it from other addresses, so a gets a vector of zeros at each end. Needs
/// b.size() <= max_rows.
inline void multiply_on_vectors([[maybe_unused]] limb* out, limbs a, limbs b) {
  assert(b.size() <= max_rows);
  static_assert(vector_karatsuba_limbs <= max_rows);
  buffer<200> padded(a.size() + 2 * max_lanes);
  std::fill_n(padded.data(), max_lanes, 0);
  std::fill_n(std::copy(a.begin(), a.end(), &padded[max_lanes]), max_lanes, 0);
  std::array<limb, max_rows * max_pieces> pieces;
  split_pieces(b, pieces.data());
  [[maybe_unused]] const row_terms terms{
      pieces.data(), b.size(), {&padded[max_lanes], 0}, a.size()};
  INTCODES_ON_VECTORS(sum_shifted_rows(terms, out));
}

/// Cuts a in two, for when it is much the longer factor.
inline void multiply_by_halves(limb* out, limbs a, limbs b) {
  const std::size_t half = a.size() / 2;
  buffer<1> low(half + b.size());
  multiply(low.data(), a.first(half), b);
  multiply(out + half, a.subspan(half), b);
  std::copy_n(low.data(), half, out);
  add_to({out + half, a.size() - half + b.size()}, low.all().subspan(half));
}

/// With a = a0 + a1 H and b = b0 + b1 H, the middle term a0 b1 + a1 b0 is
/// (a0 + a1)(b0 + b1) - a0 b0 - a1 b1, so three products do. Needs b longer than half of a, rounded
/// up, and no longer than a.
inline void multiply_karatsuba(limb* out, limbs a, limbs b) {
  assert(ceil_div(a.size(), 2) < b.size() && b.size() <= a.size());
  const std::size_t half = ceil_div(a.size(), 2);
  const std::span<limb> product(out, a.size() + b.size());
  buffer<100> work(4 * half + 4);
  const auto sum_of_halves = [&](limbs x, std::size_t at) {
    const std::span<limb> sum = work.all().subspan(at, half + 1);
    copy_padded(x.first(half), sum);
    add_to(sum, x.subspan(half));
    return sum;
  };
  const std::span<limb> middle = work.all().subspan(2 * half + 2);
  multiply(middle.data(), sum_of_halves(a, 0), sum_of_halves(b, half + 1));
  multiply(out, a.first(half), b.first(half));
  multiply(out + 2 * half, a.subspan(half), b.subspan(half));
  subtract_from(middle, product.first(2 * half));
  subtract_from(middle, product.subspan(2 * half));
  add_to(product.subspan(half), trimmed(middle));
}

/// A transform is as long as both factors together. Beyond this ratio of their lengths, it is
/// cheaper to cut the longer one.
inline constexpr std::size_t max_transform_imbalance = 8;
/// A result that exceeds a power of two n by at most n / this takes a transform of n and a short
/// product, which cost less than a longer transform.
inline constexpr std::size_t wrap_excess_divisor = 6;

/// With half their factors stored, sums of products take transforms on factors this many times
/// shorter.
inline constexpr std::size_t stored_transform_gain = 3;

inline std::size_t transform_threshold() {
  if (vectors_active()) return ntt_limbs;
  return current_loan().load(std::memory_order_relaxed) != nullptr ? lent_ntt_limbs
                                                                   : portable_ntt_limbs;
}

inline bool takes_transform(limbs a, limbs b, std::size_t threshold) {
  const auto [shorter, longer] = std::minmax({a.size(), b.size()});
  return shorter >= threshold && longer < max_transform_imbalance * shorter;
}

/// Whether a result of `size` limbs is computed by wrapping round the power of two below it.
inline bool nearly_fits(std::size_t size) {
  return size - std::bit_floor(size) <= std::bit_floor(size) / wrap_excess_divisor;
}

/// out += a * b, modulo 2^(64 out.size()).
inline void add_low_product(std::span<limb> out, limbs a, limbs b) {
  buffer<160> low(2 * out.size());
  std::fill_n(low.data(), out.size(), 0);
  multiply(low.data(), a.first(std::min(out.size(), a.size())),
           b.first(std::min(out.size(), b.size())));
  add_to(out, low.all().first(out.size()));
}

/// Recovers a number P of out.size() = n + m limbs. On entry the first n limbs of `out` hold
/// W = P mod (B^n - 1), and `low` holds P mod B^m, with m <= n. It is overwritten.
///
/// 1. P = W + k (B^n - 1) for some k below B^m.
/// 2. Modulo B^m that reads P = W - k, which gives k.
/// 3. Writing k above W makes W + k B^n, and taking k away leaves P.
inline void unwrap(std::span<limb> out, std::span<limb> low) {
  const std::span<limb> k = out.last(low.size());
  std::copy_n(out.begin(), k.size(), k.begin());
  subtract_from(k, low);
  std::copy(k.begin(), k.end(), low.begin());
  subtract_from(out, low);
}

/// sum += x, modulo B^sum.size() - 1.
inline void add_wrapped(std::span<limb> sum, limbs x) {
  const limb one = 1;
  for (std::size_t done = 0; done < x.size(); done += sum.size()) {
    if (add_to(sum, x.subspan(done, std::min(sum.size(), x.size() - done))) != 0)
      add_to(sum, {&one, 1});
  }
}

INTCODES_ENTRY void multiply_by_transform(std::span<limb> out,
                                          std::span<const ntt_factor> factors) {
  const std::size_t n = std::bit_floor(out.size());
  if (!nearly_fits(out.size()) ||
      std::any_of(factors.begin(), factors.end(), [n](ntt_factor x) { return x.value.size() > n; }))
    return multiply_cyclic(out, factors, 2 * n);
  multiply_cyclic(out.first(n), factors, n);
  buffer<160> low(out.size() - n);
  std::fill_n(low.data(), low.size(), 0);
  for (std::size_t r = 0; r < factors.size(); r += 2)
    add_low_product(low.all(), factors[r].value, factors[r + 1].value);
  unwrap(out, low.all());
}

INTCODES_ENTRY void multiply_window(std::span<limb> out, std::size_t first, std::size_t size,
                                    ntt_factor a, ntt_factor b) {
  assert(first + out.size() <= size);
  // A coefficient has 146 bits, so those more than two limbs below carry at most one into `first`.
  const bool wraps = nearly_fits(size) && !std::has_single_bit(size);
  const std::size_t start = wraps ? 0 : first - std::min<std::size_t>(first, 2);
  buffer<1> window(wraps ? size : first + out.size() - start);
  if (wraps) {
    multiply_by_transform(window.all(), std::array{a, b});
  } else {
    add_coefficients(window.all(), start, std::array{a, b},
                     shape_of_transform(std::bit_ceil(size), size));
  }
  std::copy_n(&window[first - start], out.size(), out.begin());
}

INTCODES_ENTRY bool stored_transforms_pay(std::size_t shorter, std::size_t size) {
  // The sum must nearly fill the shortest transform of the kernels, or need a longer one.
  const std::size_t least_size =
      kernels_in_use() >= kernel_set::avx512 ? ntt_wide_limbs * 5 / 8 : ntt_min_limbs * 7 / 8;
  return shorter >= transform_threshold() / stored_transform_gain && size >= least_size &&
         size < max_transform_imbalance * shorter && 2 * size <= ntt_max_limbs;
}

INTCODES_ENTRY stored_transform transform_for(limbs x, std::size_t size) {
  const std::size_t n = std::bit_floor(size);
  return nearly_fits(size) && x.size() <= n ? transform_cyclic(x, n, n)
                                            : transform_cyclic(x, 2 * n, size);
}

INTCODES_ENTRY void multiply_and_add(std::span<limb> out, limbs a, limbs b, limbs c, limbs d) {
  // The two products share one inverse transform, so transforms pay on shorter factors.
  const std::size_t threshold = transform_threshold() * 5 / 6;
  if (takes_transform(a, b, threshold) && takes_transform(c, d, threshold) &&
      2 * out.size() <= ntt_max_limbs)
    return multiply_by_transform(out, std::array<ntt_factor, 4>{{{a}, {b}, {c}, {d}}});
  buffer<160> second(c.size() + d.size());
  multiply(out.data(), a, b);
  std::fill(out.begin() + static_cast<std::ptrdiff_t>(a.size() + b.size()), out.end(), 0);
  multiply(second.data(), c, d);
  add_to(out, second.all());
}

INTCODES_ENTRY void subtract_product(std::span<limb> out, limbs x, limbs a, limbs b) {
  // Only the difference has to fit the transform, not the product. So the transform is about half
  // as long, and pays on shorter factors.
  const std::size_t size = out.size() + 1;
  const std::size_t n = nearly_fits(size) ? std::bit_floor(size) : std::bit_ceil(size);
  if (!takes_transform(a, b, transform_threshold() * 2 / 3) || n < ntt_min_limbs ||
      n >= a.size() + b.size() || 2 * n > ntt_max_limbs) {
    buffer<160> product(a.size() + b.size());
    multiply(product.data(), a, b);
    copy_padded(x, out);
    subtract_from(out, product.all().first(std::min(out.size(), product.size())));
    return;
  }
  // 1. Multiply modulo B^n - 1.
  buffer<1> storage(2 * n + std::max(n, size));
  std::fill_n(storage.data(), 2 * n, 0);
  const std::array<ntt_factor, 2> folded{{{storage.all().first(n)}, {storage.all().subspan(n, n)}}};
  add_wrapped(storage.all().first(n), a);
  add_wrapped(storage.all().subspan(n, n), b);
  const std::span<limb> whole = storage.all().subspan(2 * n);
  const std::span<limb> sum = whole.first(n);
  multiply_cyclic(sum, folded, n);
  // 2. Subtract from x. Modulo B^n - 1 the complement is the negative, and all ones is a second
  //    zero.
  for (limb& word : sum) word = ~word;
  add_wrapped(sum, x);
  if (std::all_of(sum.begin(), sum.end(), [](limb word) { return word == all_ones; }))
    std::fill(sum.begin(), sum.end(), 0);
  // 3. Find the low limbs of the difference apart, if it may be longer than n, and combine the two.
  const std::span<limb> taken = storage.all().first(whole.size() - n);
  const std::span<limb> low = storage.all().subspan(n, taken.size());
  std::fill(taken.begin(), taken.end(), 0);
  add_low_product(taken, a, b);
  copy_padded(x, low);
  subtract_from(low, taken);
  unwrap(whole, low);
  std::copy_n(whole.begin(), out.size(), out.begin());
}

INTCODES_ENTRY void multiply(limb* out, limbs a, limbs b) {
  if (a.size() < b.size()) std::swap(a, b);
  const bool vectors = vectors_active();
  if (b.size() <= 1) {
    const limb top = multiply_by_word(out, a, limb_at(b, 0));
    if (!b.empty()) out[a.size()] = top;
  } else if (const lent_arithmetic* lender = lender_for(a.size(), b.size())) {
    lender->multiply(out, a, b);
  } else if (b.size() < (vectors ? vector_product_limbs : portable_karatsuba_limbs)) {
    multiply_schoolbook(out, a, b);
  } else if (takes_transform(a, b, transform_threshold()) && a.size() + b.size() <= ntt_max_limbs) {
    multiply_by_transform({out, a.size() + b.size()}, std::array<ntt_factor, 2>{{{a}, {b}}});
  } else if (vectors && b.size() < vector_karatsuba_limbs) {
    multiply_on_vectors(out, a, b);
  } else if (b.size() <= ceil_div(a.size(), 2)) {
    multiply_by_halves(out, a, b);
  } else {
    multiply_karatsuba(out, a, b);
  }
}

INTCODES_ENTRY limb dot_product(const word_modulus& q, const limb* a, const limb* b,
                                std::size_t count) {
  auto [low, high, top] = exact_dot(a, b, count);
  // Short sums of residues are below 2^64 q, and need only the last division.
  if (top != 0 || high >= q.value())
    high = q.divide({high, top < q.value() ? top : q.reduce(top)}).remainder;
  return q.divide({low, high}).remainder;
}

}  // namespace intcodes::detail
