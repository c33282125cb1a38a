// What defines a Tamo-Barg code, beside its groups.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/numbers/natural.hpp>

namespace intcodes::detail {

struct tamo_barg_parameters {
  std::vector<limb> lambda;
  std::vector<std::optional<natural>> limits;
  std::optional<natural> ceiling{};
};

}  // namespace intcodes::detail
