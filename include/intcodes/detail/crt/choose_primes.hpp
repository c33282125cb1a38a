// Choosing the moduli of a code, for a given number of redundant positions: primes for a given
// number of messages, or further moduli for a base that the user has.
#pragma once

#include <vector>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/natural.hpp>
#include <intcodes/types/prime_supply.hpp>

namespace intcodes::detail {

/// Far above real use. A request for more is refused at once, and does not run for hours.
inline constexpr std::size_t max_chosen_moduli = std::size_t{1} << 22;

/// Primes of at most `bits` bits, in increasing order: so many that the product of all but the
/// `spare` largest is at least `size`. Throws std::invalid_argument if the supply has too few.
INTCODES_ENTRY std::vector<limb> choose_primes(std::size_t bits, const natural& size,
                                               std::size_t spare, const prime_supply& supply = {});

/// The engine of add_redundant_moduli: the base, and after it moduli below 2^bits, so many that the
/// product of all but the `spare` largest is at least that of the base.
INTCODES_ENTRY alphabet extend_moduli(const alphabet& base, std::size_t spare, std::size_t bits);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ARITHMETIC)
#include <intcodes/detail/crt/choose_primes.ipp>
#endif
