// Looking at a double that the user gave, and that may be infinite or no number.
//
// Under -ffast-math the compiler assumes that there are no such values: it drops std::isnan and
// std::isinf, and a comparison with one may give either answer. So the library never makes one, and
// tells a user's by its bits before it does any arithmetic.
#pragma once

#include <bit>
#include <cstdint>

namespace intcodes::detail {

/// A double as IEEE 754 stores it: a sign bit, and below it a magnitude that grows with the size of
/// the number. Above all finite magnitudes comes that of infinity, and then those of the NaNs.
class double_bits {
 public:
  explicit double_bits(const double& x) {
    // Through a volatile, or the compiler may recognise the tests below and drop them too.
    const volatile auto hidden = std::bit_cast<std::uint64_t>(x);
    bits_ = hidden;
  }

  [[nodiscard]] bool is_nan() const { return magnitude() > infinite; }
  [[nodiscard]] bool is_negative() const { return bits_ != magnitude(); }
  /// Whether it is the largest finite double or beyond, of either sign.
  [[nodiscard]] bool is_extreme() const { return magnitude() >= infinite - 1; }

 private:
  static constexpr std::uint64_t infinite = std::uint64_t{0x7FF} << 52;

  [[nodiscard]] std::uint64_t magnitude() const { return bits_ << 1 >> 1; }

  std::uint64_t bits_;
};

}  // namespace intcodes::detail
