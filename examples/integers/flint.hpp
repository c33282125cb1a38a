// examples/integers/flint.hpp: FLINT's fmpz as an integer of the library. Link FLINT and GMP.
#pragma once

#include <flint/fmpz.h>

#include <intcodes/intcodes.hpp>

// Owns an fmpz. Pass get() to FLINT's functions.
class flint_int {
 public:
  flint_int() { fmpz_init(value_); }
  flint_int(const flint_int& other) { fmpz_init_set(value_, other.value_); }
  flint_int(flint_int&& other) noexcept : flint_int() { fmpz_swap(value_, other.value_); }
  flint_int& operator=(flint_int other) noexcept {
    fmpz_swap(value_, other.value_);
    return *this;
  }
  ~flint_int() { fmpz_clear(value_); }

  fmpz* get() { return value_; }
  const fmpz* get() const { return value_; }
  bool operator==(const flint_int& other) const { return fmpz_equal(value_, other.value_) != 0; }

 private:
  fmpz_t value_;
};

template <>
struct intcodes::integer_adapter<flint_int> {
  static_assert(FLINT_BITS == 64);

  static bool is_negative(const flint_int& x) { return fmpz_sgn(x.get()) < 0; }
  static std::size_t limb_count(const flint_int& x) {
    return static_cast<std::size_t>(fmpz_size(x.get()));
  }
  static void get_limbs(const flint_int& x, std::span<std::uint64_t> limbs) {
    flint_int size;
    fmpz_abs(size.get(), x.get());
    fmpz_get_ui_array(reinterpret_cast<ulong*>(limbs.data()), std::ssize(limbs), size.get());
  }
  static void set_limbs(flint_int& x, std::span<const std::uint64_t> limbs) {
    fmpz_set_ui_array(x.get(), reinterpret_cast<const ulong*>(limbs.data()), std::ssize(limbs));
  }
  static void negate(flint_int& x) { fmpz_neg(x.get(), x.get()); }
};
