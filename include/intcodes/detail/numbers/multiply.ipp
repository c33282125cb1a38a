// Defines the entry points of multiply.hpp.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include <intcodes/detail/kernels/ntt.hpp>
#include <intcodes/detail/kernels/row_table.hpp>
#include <intcodes/detail/numbers/multiply.hpp>

namespace intcodes::detail {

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

inline void multiply_on_vectors([[maybe_unused]] limb* out, limbs a, limbs b) {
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

/// Needs b longer than half of a, rounded up.
inline void multiply_karatsuba(limb* out, limbs a, limbs b) {
  const std::size_t half = ceil_div(a.size(), 2);
  const std::span<limb> product(out, a.size() + b.size());
  buffer<100> work(4 * half + 4);
  const auto fold = [&](limbs x, std::size_t at) {
    const std::span<limb> sum = work.all().subspan(at, half + 1);
    copy_padded(x.first(half), sum);
    add_to(sum, x.subspan(half));
    return sum;
  };
  const std::span<limb> middle = work.all().subspan(2 * half + 2);
  multiply(middle.data(), fold(a, 0), fold(b, half + 1));
  multiply(out, a.first(half), b.first(half));
  multiply(out + 2 * half, a.subspan(half), b.subspan(half));
  subtract_from(middle, product.first(2 * half));
  subtract_from(middle, product.subspan(2 * half));
  add_to(product.subspan(half), trimmed(middle));
}

inline bool takes_transform(limbs a, limbs b, std::size_t threshold) {
  const auto [shorter, longer] = std::minmax({a.size(), b.size()});
  return shorter >= threshold && longer < 8 * shorter;
}

/// The sum of the products of the factors, two by two, which must fit `out`.
///
/// A sum P just longer than a power of two n is not worth a longer transform. With B = 2^64 it
/// is W + k (B^n - 1), where W is the cyclic sum; and k = W - P modulo B^extra.
inline void multiply_by_transform(std::span<limb> out, std::span<const limbs> factors) {
  const std::size_t n = std::bit_floor(out.size());
  const std::size_t extra = out.size() - n;
  if (extra > n / 6 ||
      std::any_of(factors.begin(), factors.end(), [n](limbs x) { return x.size() > n; }))
    return multiply_cyclic(out, factors, 2 * n);
  multiply_cyclic(out.first(n), factors, n);
  if (extra == 0) return;
  const std::span<limb> k = out.subspan(n);
  std::copy_n(out.begin(), extra, k.begin());
  buffer<1> low(2 * extra);
  for (std::size_t r = 0; r < factors.size(); r += 2) {
    std::fill_n(low.data(), extra, 0);
    multiply(low.data(), factors[r].first(std::min(extra, factors[r].size())),
             factors[r + 1].first(std::min(extra, factors[r + 1].size())));
    subtract_from(k, low.all().first(extra));
  }
  std::copy(k.begin(), k.end(), low.data());
  subtract_from(out, low.all().first(extra));
}

INTCODES_ENTRY void multiply_and_add(std::span<limb> out, limbs a, limbs b, limbs c, limbs d) {
  const std::size_t threshold = (vectors_active() ? ntt_limbs : portable_ntt_limbs) * 5 / 8;
  const std::array factors{a, b, c, d};
  if (takes_transform(a, b, threshold) && takes_transform(c, d, threshold) &&
      2 * out.size() <= ntt_max_limbs)
    return multiply_by_transform(out, factors);
  buffer<160> second(c.size() + d.size());
  multiply(out.data(), a, b);
  std::fill(out.begin() + static_cast<std::ptrdiff_t>(a.size() + b.size()), out.end(), 0);
  multiply(second.data(), c, d);
  add_to(out, second.all());
}

INTCODES_ENTRY void subtract_product(std::span<limb> out, limbs x, limbs a, limbs b) {
  const std::size_t n = std::bit_ceil(out.size() + 1);
  const bool wraps =
      takes_transform(a, b, (vectors_active() ? ntt_limbs : portable_ntt_limbs) / 2) &&
      std::max(a.size(), b.size()) <= n && n < a.size() + b.size() &&
      a.size() + b.size() <= ntt_max_limbs;
  buffer<160> product(wraps ? n : a.size() + b.size());
  if (!wraps) {
    multiply(product.data(), a, b);
    copy_padded(x, out);
    subtract_from(out, product.all().first(std::min(out.size(), product.size())));
    return;
  }
  // Modulo B^n - 1, where the complement is the negative, and all ones is a second zero.
  const std::span<limb> sum = product.all().first(n);
  multiply_cyclic(sum, std::array{a, b}, n);
  for (limb& word : sum) word = ~word;
  const limb one = 1;
  for (std::size_t done = 0; done < x.size(); done += n) {
    if (add_to(sum, x.subspan(done, std::min(n, x.size() - done))) != 0) add_to(sum, {&one, 1});
  }
  copy_padded(sum.back() != 0 ? limbs() : sum, out);
}

INTCODES_ENTRY void multiply(limb* out, limbs a, limbs b) {
  if (a.size() < b.size()) std::swap(a, b);
  const bool vectors = vectors_active();
  if (b.size() <= 1) {
    const limb top = multiply_by_word(out, a, limb_at(b, 0));
    if (!b.empty()) out[a.size()] = top;
  } else if (b.size() < (vectors ? vector_product_limbs : portable_karatsuba_limbs)) {
    multiply_schoolbook(out, a, b);
  } else if (vectors && b.size() < vector_karatsuba_limbs) {
    multiply_on_vectors(out, a, b);
  } else if (takes_transform(a, b, vectors ? ntt_limbs : portable_ntt_limbs) &&
             a.size() + b.size() <= ntt_max_limbs) {
    multiply_by_transform({out, a.size() + b.size()}, std::array{a, b});
  } else if (b.size() <= ceil_div(a.size(), 2)) {
    multiply_by_halves(out, a, b);
  } else {
    multiply_karatsuba(out, a, b);
  }
}

}  // namespace intcodes::detail
