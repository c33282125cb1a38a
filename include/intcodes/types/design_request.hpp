// What to ask of the designer.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace intcodes {

/// The families that the designer tries. Among equals it takes the faster.
enum class code_family {
  cr,                ///< a cr_code whose size is small enough for the locality
  local_parity,      ///< a local_parity_code
  tamo_barg,         ///< a lattice_tamo_barg_code on chosen moduli; a tamo_barg_code on yours
  product,           ///< a product_code
  concatenated,      ///< a concatenated_code
  repetition,        ///< a repetition_code
  partial_fraction,  ///< a lattice_tamo_barg_code on the largest primes, or on yours
  matrix,            ///< a matrix_code; only for a layout of checks, or on your moduli
  listed,            ///< an explicit_code; only on your moduli, if they are tiny
};

/// The family's name, for display.
[[nodiscard]] inline std::string_view to_string(code_family family) {
  constexpr std::array<std::string_view, 9> names{
      "CR",         "local parities",    "Tamo-Barg", "product",      "concatenated",
      "repetition", "partial fractions", "matrix",    "list of words"};
  return names.at(static_cast<std::size_t>(family));
}

/// What a code must do. Give `length`, or leave it 0 and give `payload_bits` to get the shortest
/// code that holds them. Leave out `locality` if a repair may read any number of symbols.
struct design_request {
  std::size_t length = 0;               ///< the number of symbols in a word
  std::size_t locality = SIZE_MAX;      ///< the most symbols that the repair of one may read
  std::size_t distance = 0;             ///< the least Hamming distance
  std::size_t bits = 62;                ///< every modulus is below 2^bits
  std::size_t payload_bits = 0;         ///< the least log2 K
  std::optional<code_family> family{};  ///< try this one only

  /// Compares all fields.
  friend bool operator==(const design_request&, const design_request&) = default;
};

}  // namespace intcodes
