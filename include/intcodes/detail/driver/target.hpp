// Any goal, as the engine sees it.
#pragma once

#include <functional>
#include <optional>

#include <intcodes/detail/driver/candidate.hpp>
#include <intcodes/detail/families/cr/fraction.hpp>

namespace intcodes::detail {

struct target {
  std::size_t width;
  bool fractions;
  std::optional<rational_bounds> bounds;
  // These two serve where there are no bounds.
  std::size_t max_bits = 0;
  std::function<bool(const candidate&)> check{};
};

}  // namespace intcodes::detail
