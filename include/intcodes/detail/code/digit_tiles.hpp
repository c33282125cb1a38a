// A digit_numbering on full tiles: from 32 messages to their digits, and back.
//
// The digits come out in "pieces" of one limb: for each digit, the limbs of its field and then its
// high part; and last the constant 1. So a linear form in the digits is one in the pieces. If the
// odd part of a limit is longer than a limb, the pieces are simply the limbs of the digits.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <intcodes/detail/code/digit_numbering.hpp>
#include <intcodes/detail/crt/positions.hpp>
#include <intcodes/detail/kernels/bit_fields.hpp>

namespace intcodes::detail {

/// It borrows the numbering.
class digit_tiles {
 public:
  /// One unit of the piece is 2^shift in this digit.
  struct piece {
    std::size_t digit;
    std::size_t shift;
  };

  INTCODES_COLD explicit digit_tiles(const digit_numbering& numbering) : numbering_(&numbering) {
    natural top = 1;
    for (const digit_numbering::field& f : numbering.fields()) {
      top *= f.radix;
      singly_ = singly_ || f.radix.size() != 1;
    }
    height_ = (top << numbering.field_bits()).size();
    for (const digit_numbering::field& f : numbering.fields()) {
      for (std::size_t done = 0; done < f.bits + (singly_ ? f.radix.bits() : 0); done += limb_bits)
        pieces_.push_back({radices_.size(), done});
      if (!singly_) pieces_.push_back({radices_.size(), f.bits});
      top_heights_.push_back(top.size());
      top = top / f.radix;
      radices_.emplace_back(f.radix.low());
    }
  }

  /// All but the constant.
  [[nodiscard]] const std::vector<piece>& pieces() const { return pieces_; }

  /// Writes pieces().size() + 1 rows.
  void cut(const_rows messages, rows out) const {
    std::fill_n(out[pieces_.size()], tile_width, 1);
    if (singly_) return cut_singly(messages, out);
    tile top(top_heights_[0]);
    for (std::size_t k = 0; k < top_heights_[0]; ++k)
      extract_bits(messages, height_, numbering_->field_bits() + k * limb_bits, limb_bits, top[k]);
    for (std::size_t k = 0; k < pieces_.size(); ++k) {
      const auto [j, shift] = pieces_[k];
      const digit_numbering::field& f = numbering_->fields()[j];
      if (shift == f.bits) {
        take_high_part(j, top, out[k]);
      } else {
        extract_bits(messages, height_, f.offset + shift, f.bits - shift, out[k]);
      }
    }
  }

  /// Digit j has the rows from starts[j] to before starts[j + 1], and begins at their bit `shift`.
  /// A digit beyond its limit gives some number or other.
  void pack(const_rows digits, const positions& starts, std::size_t shift, rows messages) const {
    if (singly_) return pack_singly(digits, starts, shift, messages);
    tile top(top_heights_[0]);
    std::fill_n(top[0], top_heights_[0] * tile_width, 0);
    for (std::size_t k = 0; k < height_; ++k) std::fill_n(messages[k], tile_width, 0);
    for (std::size_t j = radices_.size(); j-- != 0;)
      pack_digit(j, digits.from(starts[j]), starts[j + 1] - starts[j], shift, messages, top);
    for (std::size_t k = 0; k < top_heights_[0]; ++k)
      deposit_bits(messages, height_, numbering_->field_bits() + k * limb_bits, top[k]);
  }

 private:
  /// cut, one number at a time.
  INTCODES_COLD void cut_singly(const_rows messages, rows out) const {
    by_column(messages, height_, out, pieces_.size(), tile_width,
              [&](const limb* message, limb* own) {
                const digit_list digits = numbering_->digits_of(natural(limbs(message, height_)));
                for (const auto [j, shift] : pieces_) *own++ = bits_at(digits[j], shift);
                return true;
              });
  }

  /// pack, likewise.
  INTCODES_COLD void pack_singly(const_rows digits, const positions& starts, std::size_t shift,
                                 rows messages) const {
    digit_list own(starts.size() - 1);
    by_column(digits, starts.back(), messages, height_, tile_width,
              [&](const limb* in, limb* message) {
                for (std::size_t j = 0; j < own.size(); ++j)
                  own[j] = natural(limbs(in + starts[j], in + starts[j + 1])) >> shift;
                copy_padded(numbering_->message_of(own).slice(0, height_ * limb_bits),
                            {message, height_});
                return true;
              });
  }

  /// Divides the tops by m_j, and writes the remainders, which are the high parts of digit j.
  void take_high_part(std::size_t j, tile& top, limb* high) const {
    if (j + 1 == radices_.size()) {  // what is left of the top is below the last radix
      std::copy_n(top[0], tile_width, high);
      return;
    }
    const word_modulus radix = radices_[j];
    // The highest limb needs only one product. Its quotient is then at most one too low.
    const limb reciprocal = all_ones / radix.value();
    limb* highest = top[top_heights_[j] - 1];
    for (std::size_t c = 0; c < tile_width; ++c) {
      const limb quotient = mul_wide(highest[c], reciprocal).high;
      const limb rest = highest[c] - quotient * radix.value();
      highest[c] = quotient + (rest >= radix.value() ? 1 : 0);
      high[c] = rest >= radix.value() ? rest - radix.value() : rest;
    }
    for (std::size_t k = top_heights_[j] - 1; k-- != 0;) {
      for (std::size_t c = 0; c < tile_width; ++c) {
        const word_division step = radix.divide({top[k][c], high[c]});
        high[c] = step.remainder;
        top[k][c] = step.quotient;
      }
    }
  }

  void pack_digit(std::size_t j, const_rows digit, std::size_t height, std::size_t shift,
                  rows messages, tile& top) const {
    const digit_numbering::field& f = numbering_->fields()[j];
    std::array<limb, tile_width> part;
    for (std::size_t done = 0; done < f.bits; done += limb_bits) {
      extract_bits(digit, height, shift + done, f.bits - done, part.data());
      deposit_bits(messages, height_, f.offset + done, part.data());
    }
    // top = top * m_j + the high part of the digit. `part` carries from limb to limb.
    extract_bits(digit, height, shift + f.bits, limb_bits, part.data());
    for (std::size_t k = 0; k < top_heights_[j]; ++k) {
      const limb radix = radices_[j].value();
      for (std::size_t c = 0; c < tile_width; ++c) {
        const limb_pair sum = mul_add(top[k][c], radix, part[c]);
        top[k][c] = sum.low;
        part[c] = sum.high;
      }
    }
  }

  const digit_numbering* numbering_;
  bool singly_ = false;     // whether some m_j is beyond one limb
  std::size_t height_ = 0;  // the limbs of the number of messages
  std::vector<piece> pieces_;
  positions top_heights_;  // the limbs of a top, once the radices before digit j are divided out
  std::vector<word_modulus> radices_;
};

}  // namespace intcodes::detail
