// Calls the list decoder for the user's integer types: converts the word on the way in, and each
// message of the list on the way out.
#pragma once

#include <vector>

#include <intcodes/detail/border/fplll.hpp>
#include <intcodes/detail/border/signed_codes.hpp>
#include <intcodes/detail/families/cr/lattice_decoders.hpp>

namespace intcodes::detail {

template <library_code Code>
result<std::vector<decoded<typename Code::int_type>>> list_within(
    const Code& code, view<typename Code::symbol_type> word, measure by, const natural& limit,
    const list_options& options) {
  const codec& engine = *access::engine(code);
  const message_shift shift = shift_of(code);
  const auto found = list_messages(engine, read_word(engine, shift, word).data(), by, limit,
                                   options, reduce_by_fplll);
  if (!found) return found.error();
  std::vector<decoded<typename Code::int_type>> list;
  for (const decoding& got : *found)
    list.push_back(to_decoded<typename Code::int_type>(shift, got));
  return list;
}

}  // namespace intcodes::detail
