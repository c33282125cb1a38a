// Integer Tamo-Barg codes. Each `code` below must be one.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/families/tamo_barg/parameters.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

struct tamo_barg_facts {
  std::vector<alphabet> groups;
  std::vector<limb> lambda;
  std::vector<natural> limits;  // cut to what the rooms allow
};

INTCODES_ENTRY code_handle make_tamo_barg(const std::vector<alphabet>& groups,
                                          const tamo_barg_parameters& given);

INTCODES_ENTRY tamo_barg_facts facts_of_tamo_barg(const codec& code);

INTCODES_ENTRY natural generator_of(const codec& code);

INTCODES_ENTRY std::vector<natural> digits_of(const codec& code, const natural& message);

/// Nothing if the code has no message with these digits.
INTCODES_ENTRY std::optional<natural> message_of(const codec& code,
                                                 const std::vector<bigint>& digits);

INTCODES_ENTRY double paper_size_estimate(const codec& code, const natural& distance);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/tamo_barg/entry.ipp>
#endif
