// The entry points of matrix_code. Each `code` below must be such a code.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/families/matrix/facts.hpp>

namespace intcodes::detail {

/// Proves that the matrix is one to one, and has its checks and its distance. Throws if not.
INTCODES_ENTRY code_handle make_matrix(const matrix_facts& given);

/// The same for a caller who has proved that it is one to one, and has its distance.
INTCODES_ENTRY code_handle make_proven_matrix(const matrix_facts& given);

/// With the rows reduced, and the members of each check sorted.
INTCODES_ENTRY const matrix_facts& facts_of_matrix(const codec& code);

/// Needs a message below the code's size.
INTCODES_ENTRY std::vector<natural> digits_of_matrix(const codec& code, const natural& message);

/// The inverse. Nothing if a digit is beyond its limits.
INTCODES_ENTRY std::optional<natural> message_of_matrix(const codec& code,
                                                        const std::vector<bigint>& digits);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(MATRIX_CODES)
#include <string>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/matrix/structure.hpp>
#include <intcodes/detail/families/matrix/tiles.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// "5, with the digits (1, 2)".
inline std::string with_digits(const codec& code, const natural& message) {
  std::string text;
  for (const natural& digit : digits_of_matrix(code, message))
    text += sentence({text.empty() ? "" : ", ", digit});
  return sentence({message, ", with the digits (", text, ")"});
}

INTCODES_ENTRY code_handle make_proven_matrix(const matrix_facts& given) {
  return make_code<matrix_codec, matrix_tiles, matrix_structure>(given);
}

INTCODES_ENTRY code_handle make_matrix(const matrix_facts& given) {
  code_handle made = make_proven_matrix(given);
  const matrix_codec& code = *as<matrix_codec>(*made.code);
  search_budget budget({.budget = most_steps_for_a_proof});
  const finding found = code.erasures().decide({}, budget);
  if (found.determined == verdict::no) {
    reject({"the matrix is not one to one: the message ", with_digits(code, found.witness.first),
            ", has the same word as ", with_digits(code, found.witness.second)});
  }
  if (found.determined == verdict::unknown)
    reject({"the search that would prove the matrix one to one is too large; use fewer rows"});
  if (const std::size_t d = code.prove_distance(given.distance, budget); d < given.distance)
    reject({"distance = ", given.distance, ", but only ", d, " could be proven"});
  return made;
}

INTCODES_ENTRY const matrix_facts& facts_of_matrix(const codec& code) {
  return as<matrix_codec>(code)->facts();
}

INTCODES_ENTRY std::vector<natural> digits_of_matrix(const codec& code, const natural& message) {
  return as<matrix_codec>(code)->numbering().digits_of(message);
}

INTCODES_ENTRY std::optional<natural> message_of_matrix(const codec& code,
                                                        const std::vector<bigint>& digits) {
  const digit_list& limits = facts_of_matrix(code).limits;
  require_length("digits", digits.size(), limits.size());
  const std::optional<digit_list> inside = within_box(digits, limits);
  if (!inside) return std::nullopt;
  return as<matrix_codec>(code)->numbering().message_of(*inside);
}

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif
