// An integer matrix of any shape.
#pragma once

#include <cstddef>
#include <vector>

#include <intcodes/arith/integer.hpp>

namespace examples {

using Int = boost::multiprecision::cpp_int;

/// Its entries that are not zero, in any order.
struct matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<std::size_t> places{};  // row * columns + column
  std::vector<Int> values{};
};

}  // namespace examples
