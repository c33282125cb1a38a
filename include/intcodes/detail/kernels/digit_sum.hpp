// Sums of 26-bit digits times residues: the form in which vectors multiply modulo a word.
#pragma once

#include <intcodes/detail/kernels/dispatch.hpp>

namespace intcodes::detail {

inline constexpr unsigned digit_bits = 26;
/// The most terms in one sum: max_terms * 2^digit_bits = 2^32.
inline constexpr std::size_t max_terms = 64;
inline constexpr std::size_t digits_per_word = 3;
/// A sum is reduced by Montgomery's method, so its weights carry a factor 2^montgomery_bits.
inline constexpr unsigned montgomery_bits = 32;

}  // namespace intcodes::detail

#define INTCODES_KERNEL "digit_sum.ipp"
#include <intcodes/detail/kernels/each_target.ipp>
