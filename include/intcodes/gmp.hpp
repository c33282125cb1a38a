// Opt-in: GMP's integers, through Boost's mpz_int. Link intcodes::gmp.
#pragma once

#include <boost/multiprecision/gmp.hpp>

#include <intcodes/intcodes.hpp>

namespace intcodes::detail {

template <boost::multiprecision::expression_template_option Templates>
requires(GMP_NUMB_BITS == limb_bits) struct limb_access<
    boost::multiprecision::number<boost::multiprecision::gmp_int, Templates>> {
  using number = boost::multiprecision::number<boost::multiprecision::gmp_int, Templates>;

  static std::span<const mp_limb_t> view(const number& x) {
    return {mpz_limbs_read(x.backend().data()), mpz_size(x.backend().data())};
  }

  template <class Limbs>
  static void assign(number& x, const Limbs& value, std::size_t size) {
    x = 0U;  // revives a moved-from number
    mp_limb_t* out = mpz_limbs_write(x.backend().data(), static_cast<mp_size_t>(size));
    for (std::size_t i = 0; i < size; ++i) out[i] = value(i);
    mpz_limbs_finish(x.backend().data(), static_cast<mp_size_t>(size));
  }

  static bool is_negative(const number& x) { return x.backend().data()->_mp_size < 0; }
  static void negate(number& x) { x.backend().negate(); }
};

}  // namespace intcodes::detail
