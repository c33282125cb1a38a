// The entry points of tamo_barg_code, whose messages are polynomials that each group of moduli
// evaluates at its own point lambda. Each `code` below must be such a code.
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
  std::vector<natural> limits;  // of the coefficients, cut to what the groups can hold
};

/// Checks the parameters, and throws if they define no code.
INTCODES_ENTRY code_handle make_tamo_barg(const std::vector<alphabet>& groups,
                                          const tamo_barg_parameters& given);

/// Such a codec with all its jobs.
INTCODES_ENTRY code_handle tamo_barg_handle(shared_codec code);

INTCODES_ENTRY tamo_barg_facts facts_of_tamo_barg(const codec& code);

/// The paper's G: the least number that is lambda_g modulo the product of each group g.
INTCODES_ENTRY natural generator_of(const codec& code);

/// The coefficients of a message, the constant first. Needs a message below the code's size.
INTCODES_ENTRY std::vector<natural> digits_of(const codec& code, const natural& message);

/// The inverse. Nothing if the code has no message with these digits.
INTCODES_ENTRY std::optional<natural> message_of(const codec& code,
                                                 const std::vector<bigint>& digits);

/// log2 of the size that the paper's Theorem 5.1 gives for this weighted distance. Throws unless
/// the code has two groups.
INTCODES_ENTRY double paper_size_estimate(const codec& code, const natural& distance);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(LOCAL_CODES)
#include <intcodes/detail/families/tamo_barg/entry.ipp>
#endif
