// Many words that are wrong at the same positions. Part of the opt-in header <intcodes/fplll.hpp>.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <utility>
#include <vector>

#include <intcodes/core/codec.hpp>
#include <intcodes/core/convert.hpp>
#include <intcodes/detail/border/fplll.hpp>
#include <intcodes/detail/border/signed_codes.hpp>
#include <intcodes/detail/families/cr/lattice_decoders.hpp>

namespace intcodes {

/// Decodes a batch, laid out as for encode_batch, whose words are wrong at the same positions.
/// Returns all the messages, and every position at which some word was wrong.
///
/// It is sure to succeed within the Hamming radius. With l damaged words, of which it uses up to
/// 16, it reaches about (n - k) l / (l + 1) positions with high probability, if the wrong symbols
/// are random. Every word is checked on the other positions, with at least one to spare. Needs a CR
/// code. Costs a lattice reduction of dimension l + 1, and one batch decode with erasures.
template <detail::library_code Code>
result<decoded<std::vector<typename Code::int_type>>> decode_interleaved(
    const Code& code, view<typename Code::symbol_type> symbols, const positions& erased = {}) {
  using Int = typename Code::int_type;
  std::vector<Int> messages(detail::ceil_div(symbols.size(), code.length()));
  detail::require_batch(symbols.size(), code.length(), messages.size());
  const result<positions> wrong = detail::decode_interleaved(
      *detail::access::engine(code), detail::shift_of(code),
      detail::source_of_symbols(symbols.data(), messages.size()),
      detail::sink_of_numbers<Int>(messages), erased, detail::reduce_by_fplll);
  if (!wrong) return wrong.error();
  return decoded<std::vector<Int>>{std::move(messages), *wrong};
}

}  // namespace intcodes
