// Reads and writes the description of a product: {"type": "product", "factors": [CODE, ...]}.
#pragma once

#include <string>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/product/codec.hpp>
#include <intcodes/detail/families/product/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_product(const json_value& object, part_reader read_part) {
  require_keys(object, {"factors"});
  std::vector<code_handle> factors;
  const json_value* previous = nullptr;
  for (const json_value& item : object["factors"].list()) {
    // The factors of a power share one code, which is then built and analysed once.
    factors.push_back(previous != nullptr && *previous == item ? factors.back() : read_part(item));
    previous = &item;
  }
  return object.located([&] { return make_product(factors); });
}

inline std::string describe_product(const codec& code, part_writer describe) {
  const block_layout& factors = as<product_codec>(code)->factors();
  const auto factor = [&](std::size_t k) { return describe(*factors[k].code); };
  return json_object({json_type(code.family()), {"factors", json_list(factors.size(), factor)}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail
