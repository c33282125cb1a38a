// How the decoders for special damage see a code: as a codec, perhaps with signed messages.
#pragma once

#include <concepts>
#include <vector>

#include <intcodes/detail/border/access.hpp>
#include <intcodes/detail/border/batches.hpp>
#include <intcodes/detail/code/batch.hpp>

namespace intcodes::detail {

/// A code of the library, or a signed_code. Whether it is a CR code is checked at run time, since
/// an any_code may hold one.
template <class Code>
concept library_code = requires(const Code& code) {
  { access::engine(code) } -> std::convertible_to<shared_codec>;
};

template <library_code Code>
message_shift shift_of(const Code& code) {
  if constexpr (requires { code.bound(); }) {
    return {*access::engine(code), to_natural(code.bound())};
  } else {
    return {};
  }
}

/// A received word, as one of the codec.
template <integer Symbol>
std::vector<limb> read_word(const codec& code, const message_shift& shift,
                            std::span<const Symbol> word) {
  require_length("the word", word.size(), code.length());
  std::vector<limb> out(code.moduli().height());
  read_symbols(code.moduli(), word.data(), 1, {out.data(), 1}, 1);
  shift_word(code.moduli(), shift, out.data());
  return out;
}

template <integer Int>
decoded<Int> to_decoded(const message_shift& shift, const decoding& got) {
  return {to_signed<Int>(bigint(got.message) - shift.bound), got.errors, got.ambiguous};
}

}  // namespace intcodes::detail
