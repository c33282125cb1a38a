// Distances of a code.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// How many pairs of words lie at each weighted and Hamming distance.
using distance_counts = std::map<std::pair<natural, std::size_t>, std::uint64_t>;

/// `witness` agrees on `agreement`. Each step is a position and its helpers.
struct walk_record {
  std::vector<std::pair<std::size_t, positions>> steps;
  positions agreement;
  message_pair witness{0, 1};
};

INTCODES_ENTRY distance_bounds find_distance(const code_handle& code, measure by,
                                             const search_options& options);

INTCODES_ENTRY result<distance_counts> count_distances(const code_handle& handle,
                                                       const search_options& options);

INTCODES_ENTRY result<walk_record> walk_code(const code_handle& code,
                                             const search_options& options);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/search/distances.ipp>
#endif
