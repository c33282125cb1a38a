// Signed messages: the caller's m is the message m + bound of a codec.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/crt/batch_io.hpp>

namespace intcodes::detail {

struct message_shift {
  /// No shift.
  message_shift() = default;
  message_shift(const codec& code, natural size) : bound(std::move(size)) {
    if (!bound.is_zero()) word = code.codeword(bound);
  }

  natural bound;
  std::vector<limb> word;  // of the bound; empty if that is 0
};

}  // namespace intcodes::detail
