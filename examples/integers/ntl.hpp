// examples/integers/ntl.hpp: NTL's ZZ as an integer of the library. Link NTL.
#pragma once

#include <NTL/ZZ.h>
#include <NTL/ZZ_limbs.h>

#include <algorithm>
#include <intcodes/intcodes.hpp>

template <>
struct intcodes::integer_adapter<NTL::ZZ> {
  static_assert(NTL_ZZ_NBITS == 64, "this needs NTL built on GMP, for 64 bits");

  static bool is_negative(const NTL::ZZ& x) { return NTL::sign(x) < 0; }
  static std::size_t limb_count(const NTL::ZZ& x) { return static_cast<std::size_t>(x.size()); }
  static void get_limbs(const NTL::ZZ& x, std::span<std::uint64_t> limbs) {
    std::copy_n(NTL::ZZ_limbs_get(x), limbs.size(), limbs.begin());
  }
  static void set_limbs(NTL::ZZ& x, std::span<const std::uint64_t> limbs) {
    NTL::ZZ_limbs_set(x, reinterpret_cast<const NTL::ZZ_limb_t*>(limbs.data()), std::ssize(limbs));
  }
  static void negate(NTL::ZZ& x) { NTL::negate(x, x); }
};
