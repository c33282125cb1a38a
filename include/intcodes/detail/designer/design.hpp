// The entry points of the designer: the searches that turn requirements into a code.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/crt/batch_io.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/types/check_layout.hpp>
#include <intcodes/types/design_request.hpp>
#include <intcodes/types/search.hpp>
#include <intcodes/types/threads.hpp>

namespace intcodes::detail {

/// The fields of the public design_result, before they are given the user's integer types.
struct finished_design {
  code_handle code;
  code_family family;
  double payload_bits;
  double bound_bits;
  bool is_largest;
};

/// The engine of design(request).
INTCODES_ENTRY result<finished_design> design_code(const design_request& request);

/// The engine of nearest_request.
INTCODES_ENTRY design_request nearest_possible(const design_request& wanted);

/// The engine of design(moduli, locality, distance).
INTCODES_ENTRY result<finished_design> design_on_moduli(const alphabet& moduli,
                                                        std::size_t locality, std::size_t distance);

/// The engine of design_by_weight. Needs what checked_locality gives.
INTCODES_ENTRY result<finished_design> design_weighted(const alphabet& moduli,
                                                       const natural& distance,
                                                       std::optional<double> locality);

/// The engines of design_maximal.
INTCODES_ENTRY result<finished_design> design_maximal_code(const design_request& request,
                                                           const search_options& options);
INTCODES_ENTRY result<finished_design> design_maximal_on_moduli(const alphabet& moduli,
                                                                std::size_t locality,
                                                                std::size_t distance,
                                                                const search_options& options);

/// Nearly the largest partial-fraction code on these groups that has both the Hamming distance and
/// the weighted one. Either may be 0.
INTCODES_ENTRY result<code_handle> make_partial_fractions(const std::vector<alphabet>& groups,
                                                          std::size_t hamming,
                                                          const natural& weighted);

/// The engine of design_from_checks. Without `moduli`, it chooses them.
INTCODES_ENTRY result<finished_design> design_checks(const check_layout& wanted,
                                                     const alphabet& moduli,
                                                     const search_options& options);

/// The engine of best_tamo_barg. `distance` is a weighted one.
INTCODES_ENTRY result<code_handle> search_tamo_barg(const alphabet& moduli, std::size_t group_size,
                                                    const natural& distance,
                                                    const search_options& options);

/// A linear map from vectors of signed integers to words: the state of a linear_code.
///
/// It rests on a lattice or matrix code, whose words are an affine function of a list of digits.
/// Every digit is below 2^(bits + 1), and the entry a is stored as the digit a + 2^bits. The linear
/// word of a vector is the lattice code's word for those digits, minus its word for the zero
/// vector.
struct linear_map {
  code_handle lattice;
  code_handle words;            // the linear words as a code, for analysis and repair
  std::vector<limb> zero_word;  // the lattice code's word for the zero vector
  std::size_t dimension;        // the entries of a vector
  std::size_t bits;             // every entry is below 2^bits in absolute value
};

/// The engine of design_linear, for length n, locality r and Hamming distance d, on primes below
/// 2^bits. With `blocks` 0, a vector gets as many entries as can each hold `bound`.
INTCODES_ENTRY result<linear_map> design_linear_map(std::size_t n, std::size_t r, std::size_t d,
                                                    std::size_t bits, const natural& bound,
                                                    std::size_t blocks);

/// The same for design_maximal_linear.
INTCODES_ENTRY result<linear_map> design_maximal_linear_map(std::size_t n, std::size_t r,
                                                            std::size_t d, std::size_t bits,
                                                            const natural& bound,
                                                            std::size_t blocks,
                                                            const search_options& options);

/// The map on the digits of a matrix code that can hold `bound`.
INTCODES_ENTRY linear_map linear_map_of(const code_handle& code, const natural& bound);

/// Throws unless an entry can hold `bound`.
INTCODES_ENTRY void require_linear_bound(const linear_map& map, const natural& bound);

/// Encodes a batch of `count` vectors, in which entry j of vector b has the index j * count + b.
INTCODES_ENTRY void encode_vectors(const linear_map& map, const number_source& entries,
                                   const symbol_sink& out, threads limit);

/// The inverse. A word fails if it cannot be decoded or if an entry is beyond the bound, and it
/// then gets the zero vector.
INTCODES_ENTRY batch_report decode_vectors(const linear_map& map, const symbol_source& in,
                                           const number_sink& out, const positions& erased,
                                           decode_mode mode);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(DESIGNER)
#include <intcodes/detail/designer/best_tamo_barg.ipp>
#include <intcodes/detail/designer/by_weight.ipp>
#include <intcodes/detail/designer/design.ipp>
#include <intcodes/detail/designer/from_checks.ipp>
#include <intcodes/detail/designer/linear.ipp>
#include <intcodes/detail/designer/maximal.ipp>
#endif
