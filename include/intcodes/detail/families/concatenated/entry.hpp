// The entry point that builds a concatenated code: each outer symbol, encoded by an inner code.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// Outer symbol v becomes inner message map[v], or v itself if the map is empty. The caller has
/// checked that the entries are inner messages; all else is checked here.
INTCODES_ENTRY code_handle make_concatenated(const code_handle& outer, const code_handle& inner,
                                             std::vector<natural> map);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(LOCAL_CODES)
#include <utility>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/concatenated/structure.hpp>
#include <intcodes/detail/families/concatenated/tiles.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY code_handle make_concatenated(const code_handle& outer, const code_handle& inner,
                                             std::vector<natural> map) {
  return make_code<concatenated_codec, concatenated_tiles, concatenated_structure>(outer, inner,
                                                                                   std::move(map));
}

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif
