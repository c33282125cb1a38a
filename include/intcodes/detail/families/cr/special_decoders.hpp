// The entry points of the decoders for special damage to a Chinese remainder code: fractions,
// syndromes, interleaved words and lists. Each is defined in the .ipp file of its name.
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

// The rest need lattice reduction. The engine links no library, so the face lends it fplll's.

/// LLL-reduces the rows of a matrix.
using lattice_reducer = void (*)(bigint_matrix&);

/// Decodes a batch whose words are wrong at the same positions. Returns every position at which
/// some word was wrong.
INTCODES_ENTRY result<positions> decode_interleaved(const codec& code, const message_shift& shift,
                                                    const symbol_source& in, const number_sink& out,
                                                    const positions& erased,
                                                    lattice_reducer reduce);

/// All messages whose errors cost at most `limit`, by weight or by count; the cheapest first.
INTCODES_ENTRY result<std::vector<decoding>> list_messages(const codec& code, const limb* word,
                                                           measure by, const natural& limit,
                                                           const list_options& options,
                                                           lattice_reducer reduce);

/// The largest limit by count that list_messages accepts; nothing if it accepts none.
INTCODES_ENTRY std::optional<std::size_t> reach_of_lists(const codec& code,
                                                         const list_options& options);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ANALYSIS)
#include <intcodes/detail/families/cr/fraction.ipp>
#include <intcodes/detail/families/cr/interleaved.ipp>
#include <intcodes/detail/families/cr/list.ipp>
#include <intcodes/detail/families/cr/syndrome.ipp>
#endif
