// The entry points of the decoders for special damage to a Chinese remainder code: fractions and
// syndromes. Each is defined in the .ipp file of its name.
//
// Those that take a `codec` refuse one that is no CR code. Below, N is the product of the moduli
// that are not erased, and e the product of those that are wrong.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/code/message_shift.hpp>
#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/bigint.hpp>
#include <intcodes/types/list_options.hpp>

namespace intcodes::detail {

// Fractions.

struct rational {
  bigint numerator;
  natural denominator = 1;
};

/// The fractions a / b with |a| <= A and 1 <= b <= B.
struct rational_bounds {
  natural numerator;        // A
  natural denominator = 1;  // B

  /// Two such fractions that agree modulo this much are equal.
  [[nodiscard]] natural range() const { return numerator * denominator * 2 + 1; }
};

/// Finds the fraction within the bounds whenever 2 A B e^2 < N. The moduli must be coprime.
INTCODES_ENTRY decode_status decode_rational(const basis& map, const limb* word,
                                             const positions& erased, const rational_bounds& bounds,
                                             decoded<rational>& out);

/// The same without bounds, on primes of one word and symbols below them. It finds a / b once
/// |a| b e^2 is below N by a few bits more than telling_quotient_bits. Nothing proves the answer.
INTCODES_ENTRY decode_status guess_rational(const basis& map, const limb* word,
                                            decoded<rational>& out);

// Syndromes.

/// The lift of the word, divided by K and rounded down.
INTCODES_ENTRY natural syndrome_of(const codec& code, const limb* word);

/// The error word that has this syndrome.
INTCODES_ENTRY result<decoded<std::vector<limb>>> error_for_syndrome(const codec& code,
                                                                     const bigint& value);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ANALYSIS)
#include <intcodes/detail/families/cr/fraction.ipp>
#include <intcodes/detail/families/cr/syndrome.ipp>
#endif
