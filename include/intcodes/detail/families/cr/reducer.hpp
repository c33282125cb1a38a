// The lattice reduction that the face lends to the engine, which links no library.
#pragma once

#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

/// LLL-reduces the rows.
using lattice_reducer = void (*)(bigint_matrix&);

/// With fplll's parameters, the first vector is at most 2^(this * (dimension - 1)) times the
/// dimension-th root of the determinant.
inline constexpr double lll_bits_per_dimension = 0.114;

}  // namespace intcodes::detail
