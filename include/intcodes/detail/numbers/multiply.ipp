// Defines the entry points of multiply.hpp.
#pragma once

#include <algorithm>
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
  buffer<400> padded(a.size() + 2 * max_lanes);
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
  buffer<400> work(4 * half + 4);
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

/// A product P just longer than a power of two n is not worth a transform of 2n. With B = 2^64 it
/// is W + k (B^n - 1), where W is the cyclic product; and k = W - P modulo B^extra.
inline void multiply_by_transform(limb* out, limbs a, limbs b) {
  const std::size_t size = a.size() + b.size();
  const std::size_t n = std::bit_floor(size);
  const std::size_t extra = size - n;
  if (extra > n / 4 || a.size() > n) {
    buffer<1> padded(2 * n);
    multiply_cyclic(padded.all(), a, b);
    std::copy_n(padded.data(), size, out);
    return;
  }
  multiply_cyclic({out, n}, a, b);
  if (extra == 0) return;
  buffer<1> k(2 * extra);
  multiply(k.data(), a.first(extra), b.first(extra));
  std::copy_n(out, extra, out + n);
  subtract_from({out + n, extra}, k.all().first(extra));
  std::copy_n(out + n, extra, k.data());
  subtract_from({out, size}, k.all().first(extra));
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
  } else if (vectors && b.size() >= ntt_limbs && a.size() < 8 * b.size() &&
             a.size() + b.size() <= ntt_max_limbs) {
    multiply_by_transform(out, a, b);
  } else if (b.size() <= ceil_div(a.size(), 2)) {
    multiply_by_halves(out, a, b);
  } else {
    multiply_karatsuba(out, a, b);
  }
}

}  // namespace intcodes::detail
