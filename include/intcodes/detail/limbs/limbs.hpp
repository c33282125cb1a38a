// Operations in linear time on long numbers that are plain arrays of limbs (64-bit digits). None
// allocates.
#pragma once

#include <algorithm>
#include <cassert>
#include <compare>
#include <span>

#include <intcodes/detail/limbs/word.hpp>

namespace intcodes::detail {

/// A nonnegative integer, least significant limb first. It may have leading zero limbs.
using limbs = std::span<const limb>;

/// x without its leading zero limbs. It is empty for 0.
inline limbs trimmed(limbs x) {
  std::size_t size = x.size();
  while (size != 0 && x[size - 1] == 0) --size;
  return {x.data(), size};
}

/// A limb of x; 0 beyond its end.
inline limb limb_at(limbs x, std::size_t index) { return index < x.size() ? x[index] : 0; }

/// The 64 bits of x that start at `offset`.
inline limb bits_at(limbs x, std::size_t offset) {
  const std::size_t index = offset / limb_bits;
  return funnel_right(limb_at(x, index + 1), limb_at(x, index), offset % limb_bits);
}

inline std::size_t bit_length(limbs x) {
  x = trimmed(x);
  return x.empty() ? 0 : (x.size() - 1) * limb_bits + bit_length(x.back());
}

/// The exponent of the highest power of 2 that divides x. Needs x > 0.
inline std::size_t trailing_zeros(limbs x) {
  assert(!trimmed(x).empty());
  std::size_t index = 0;
  while (x[index] == 0) ++index;
  return index * limb_bits + static_cast<std::size_t>(std::countr_zero(x[index]));
}

inline std::strong_ordering compare(limbs a, limbs b) {
  a = trimmed(a);
  b = trimmed(b);
  if (a.size() != b.size()) return a.size() <=> b.size();
  for (std::size_t i = a.size(); i-- != 0;) {
    if (a[i] != b[i]) return a[i] <=> b[i];
  }
  return std::strong_ordering::equal;
}

/// Writes x modulo 2^(64 out.size()).
inline void copy_padded(limbs x, std::span<limb> out) {
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = limb_at(x, i);
}

/// a += b. Needs a.size() >= b.size(). Returns the carry.
inline limb add_to(std::span<limb> a, limbs b) {
  assert(a.size() >= b.size());
  limb carry = 0;
  std::size_t i = 0;
  for (; i < b.size(); ++i) {
    const limb sum = a[i] + b[i];
    const auto overflow = static_cast<limb>(sum < b[i]);
    a[i] = sum + carry;
    carry = overflow + static_cast<limb>(a[i] < carry);
  }
  for (; carry != 0 && i < a.size(); ++i) carry = static_cast<limb>(++a[i] == 0);
  return carry;
}

/// a -= b. Needs a.size() >= b.size(). Returns the borrow.
inline limb subtract_from(std::span<limb> a, limbs b) {
  assert(a.size() >= b.size());
  limb borrow = 0;
  std::size_t i = 0;
  for (; i < b.size(); ++i) {
    const limb difference = a[i] - b[i];
    const auto underflow = static_cast<limb>(a[i] < b[i]);
    a[i] = difference - borrow;
    borrow = underflow + static_cast<limb>(difference < borrow);
  }
  for (; borrow != 0 && i < a.size(); ++i) borrow = static_cast<limb>(a[i]-- == 0);
  return borrow;
}

/// out = a * factor + carry, over a.size() limbs. `out` may be `a`. Returns the limb above.
inline limb multiply_by_word(limb* out, limbs a, limb factor, limb carry = 0) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    const limb_pair product = mul_add(a[i], factor, carry);
    out[i] = product.low;
    carry = product.high;
  }
  return carry;
}

/// out -= a * factor, over a.size() limbs. Returns what is owed to the limb above.
inline limb subtract_multiple(limb* out, limbs a, limb factor) {
  limb owed = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const limb_pair product = mul_wide(a[i], factor);
    const limb first = out[i] - product.low;
    const limb high = product.high + static_cast<limb>(out[i] < product.low);
    out[i] = first - owed;
    owed = high + static_cast<limb>(first < owed);
  }
  return owed;
}

}  // namespace intcodes::detail
