// The entry point that builds the product of several codes: their words, end to end.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// Refuses an empty list, and a product longer than max_composite_length.
INTCODES_ENTRY code_handle make_product(const std::vector<code_handle>& factors);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(PLAIN_CODES)
#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/product/structure.hpp>
#include <intcodes/detail/families/product/tiles.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY code_handle make_product(const std::vector<code_handle>& factors) {
  return make_code<product_codec, product_tiles, product_structure>(factors);
}

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif
