// The library's own nonnegative integer. The engine works on it whatever the user's type is, so
// each algorithm is compiled once. Division is in divide.hpp.
//
// Most operations are kept out of line: they have many callers, and inlining them would cost more
// compile time than it saves at run time.
#pragma once

#include <algorithm>
#include <cassert>
#include <compare>
#include <utility>

#include <intcodes/detail/limbs/buffer.hpp>
#include <intcodes/detail/limbs/function_ref.hpp>
#include <intcodes/detail/numbers/multiply.hpp>

namespace intcodes::detail {

/// A nonnegative integer of any size, with no leading zero limb. Up to 1,152 bits it needs no heap.
class natural {
 public:
  natural() noexcept {}  // NOLINT(modernize-use-equals-default): `natural{}` must not zero local_
  natural(limb x) noexcept : size_(x != 0 ? 1 : 0) {  // NOLINT(google-explicit-constructor)
    local_[0] = x;
  }
  explicit natural(limbs x) { assign(x); }
  natural(const natural& other) { assign(other); }
  natural(natural&& other) noexcept { take(other); }
  natural& operator=(const natural& other) {
    if (this != &other) assign(other);
    return *this;
  }
  natural& operator=(natural&& other) noexcept {
    if (this != &other) take(other);
    return *this;
  }
  ~natural() { delete[] heap_; }

  INTCODES_NOINLINE static natural power_of_two(std::size_t exponent) {
    natural x;
    x.widen(exponent / limb_bits + 1).back() = limb{1} << exponent % limb_bits;
    return x;
  }

  operator limbs() const { return {data_, size_}; }  // NOLINT(google-explicit-constructor)
  [[nodiscard]] limbs view() const { return {data_, size_}; }
  /// The number of limbs; 0 for the value 0.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_zero() const { return size_ == 0; }
  /// The value modulo 2^64.
  [[nodiscard]] limb low() const { return size_ == 0 ? 0 : data_[0]; }
  /// The value, which must fit.
  [[nodiscard]] std::size_t to_size() const { return static_cast<std::size_t>(low()); }
  [[nodiscard]] std::size_t bits() const { return bit_length(view()); }

  /// Drops the value, and uses `storage` until that is outgrown. It must outlive this number.
  void borrow(std::span<limb> storage) {
    own(nullptr);
    data_ = storage.data();
    capacity_ = storage.size();
    size_ = 0;
  }

  /// Drops the value and returns `size` limbs to fill. Call trim() afterwards.
  std::span<limb> overwrite(std::size_t size) {
    size_ = 0;
    if (size > capacity_) grow(size);
    size_ = size;
    return {data_, size_};
  }

  /// Pads the value to at least `size` limbs and returns them all. Call trim() afterwards.
  std::span<limb> widen(std::size_t size) {
    if (size > capacity_) grow(size + size / 4);
    for (; size_ < size; ++size_) data_[size_] = 0;
    return {data_, size_};
  }

  void trim() { size_ = trimmed(view()).size(); }

  INTCODES_NOINLINE void assign(limbs x) {
    x = trimmed(x);
    std::copy(x.begin(), x.end(), overwrite(x.size()).begin());
  }

  INTCODES_NOINLINE natural& operator+=(const natural& other) {
    if (add_to(widen(other.size_), other) != 0) widen(size_ + 1).back() = 1;
    return *this;
  }

  /// Needs other <= *this.
  INTCODES_NOINLINE natural& operator-=(const natural& other) {
    assert(other <= *this);
    subtract_from({data_, size_}, other);
    trim();
    return *this;
  }

  INTCODES_NOINLINE natural& operator*=(const natural& other) { return *this = *this * other; }

  /// *this = *this * factor + addend, in place.
  void multiply_add(limb factor, limb addend = 0) {
    const limb top = multiply_by_word(data_, view(), factor, addend);
    widen(size_ + 1).back() = top;
    trim();
  }

  INTCODES_NOINLINE friend natural operator+(const natural& a, const natural& b) {
    natural sum(a);
    sum += b;
    return sum;
  }

  INTCODES_NOINLINE friend natural operator-(const natural& a, const natural& b) {
    natural difference(a);
    difference -= b;
    return difference;
  }

  INTCODES_NOINLINE friend natural operator*(const natural& a, const natural& b) {
    natural product;
    multiply(product.overwrite(a.size_ + b.size_).data(), a, b);
    product.trim();
    return product;
  }

  INTCODES_NOINLINE friend natural operator<<(const natural& x, std::size_t shift) {
    natural result;
    const std::size_t skipped = shift / limb_bits;
    limb* out = std::fill_n(result.overwrite(x.size_ + skipped + 1).data(), skipped, limb{0});
    if (shift % limb_bits == 0) {
      *std::copy_n(x.data_, x.size_, out) = 0;
    } else {
      out[x.size_] = multiply_by_word(out, x, limb{1} << shift % limb_bits);
    }
    result.trim();
    return result;
  }

  friend natural operator>>(const natural& x, std::size_t shift) {
    return x.slice(shift, x.size_ * limb_bits);
  }

  /// The `count` bits that start at `offset`.
  [[nodiscard]] INTCODES_NOINLINE natural slice(std::size_t offset, std::size_t count) const {
    natural result;
    const std::size_t left = size_ - std::min(size_, offset / limb_bits);
    const std::span<limb> out = result.overwrite(std::min(left, ceil_div(count, limb_bits)));
    if (out.empty()) return result;
    const limb* from = data_ + offset / limb_bits;
    if (offset % limb_bits == 0) {
      std::copy_n(from, out.size(), out.begin());
    } else {
      for (std::size_t i = 0; i + 1 < out.size(); ++i)
        out[i] = funnel_right(from[i + 1], from[i], offset % limb_bits);
    }
    const std::size_t below = (out.size() - 1) * limb_bits;
    out.back() = bits_at(view(), offset + below) & low_mask(count - below);
    result.trim();
    return result;
  }

  friend bool operator==(const natural& a, const natural& b) { return std::is_eq(a <=> b); }
  INTCODES_NOINLINE friend std::strong_ordering operator<=>(const natural& a, const natural& b) {
    return compare(a, b);
  }
  // These two spare a temporary for each comparison with a small number.
  friend bool operator==(const natural& a, limb b) { return a.size_ <= 1 && a.low() == b; }
  friend std::strong_ordering operator<=>(const natural& a, limb b) {
    return a.size_ > 1 ? std::strong_ordering::greater : a.low() <=> b;
  }

 private:
  /// Holds a product of 16 word-size moduli, with two limbs to spare for temporaries.
  static constexpr std::size_t inline_limbs = 18;

  void own(limb* block) {
    delete[] heap_;
    heap_ = block;
  }

  INTCODES_NOINLINE void grow(std::size_t capacity) {
    limb* larger = new limb[capacity];
    std::copy_n(data_, size_, larger);
    own(larger);
    data_ = larger;
    capacity_ = capacity;
  }

  /// Moves from `other`, which becomes 0.
  INTCODES_NOINLINE void take(natural& other) noexcept {
    if (other.heap_ != nullptr) {
      own(std::exchange(other.heap_, nullptr));
      data_ = std::exchange(other.data_, other.local_);
      capacity_ = std::exchange(other.capacity_, inline_limbs);
    } else {
      std::copy_n(other.data_, other.size_, overwrite(other.size_).data());
    }
    size_ = std::exchange(other.size_, 0);
  }

  limb* data_ = local_;
  std::size_t size_ = 0;
  std::size_t capacity_ = inline_limbs;
  limb* heap_ = nullptr;  // data_, if that is neither local_ nor borrowed
  limb local_[inline_limbs];
};

/// Up to this many factors are multiplied one after another. Halving pays only where the halves are
/// long enough for a faster product than the schoolbook one.
inline constexpr std::size_t max_sequential_factors = 16;

/// The product of factor(i) for i in [first, last), by halves. Each is used up before the next is
/// asked for, so `factor` may reuse its storage.
INTCODES_NOINLINE inline natural product_of(std::size_t first, std::size_t last,
                                            function_ref<limbs(std::size_t)> factor) {
  if (last - first > max_sequential_factors) {
    const std::size_t middle = first + (last - first) / 2;
    return product_of(first, middle, factor) * product_of(middle, last, factor);
  }
  natural product = 1;
  for (std::size_t i = first; i < last; ++i) {
    if (const limbs x = factor(i); x.size() == 1) {
      product.multiply_add(x[0]);
    } else {
      product *= natural(x);
    }
  }
  return product;
}

/// a * b + c * d, for less than the two products cost.
inline natural sum_of_products(const natural& a, const natural& b, const natural& c,
                               const natural& d) {
  natural sum;
  const std::size_t room =
      std::max({a.size() + b.size(), c.size() + d.size(),
                std::max(a.bits() + b.bits(), c.bits() + d.bits()) / limb_bits + 1});
  multiply_and_add(sum.overwrite(room), a, b, c, d);
  sum.trim();
  return sum;
}

INTCODES_NOINLINE inline natural power(const natural& base, std::size_t exponent) {
  if (exponent == 0) return 1;
  const natural root = power(base, exponent / 2);
  return exponent % 2 == 0 ? root * root : root * root * base;
}

}  // namespace intcodes::detail
