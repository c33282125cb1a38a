// Where the parities of a code stand.
#pragma once

#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {

/// The next `size` positions of the base code, and the moduli of their parities.
struct parity_layout {
  std::size_t size;
  alphabet parities;
};

/// The size of part k, when `total` is cut into `parts` as evenly as can be.
inline std::size_t even_share(std::size_t total, std::size_t parts, std::size_t k) {
  return (total + parts - 1 - k) / parts;
}

}  // namespace intcodes::detail
