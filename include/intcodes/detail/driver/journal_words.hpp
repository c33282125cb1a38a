// What a journal is made of: words, checksums, and streams of bits that are packed into words.
// docs/journal.md gives the format, which is fixed.
#pragma once

#include <bit>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include <intcodes/detail/limbs/limbs.hpp>

namespace intcodes::detail {

/// Swaps between the machine's order of bytes and the file's, least significant first.
inline limb in_file_order(limb word) {
  if constexpr (std::endian::native == std::endian::little) return word;
  limb swapped = 0;
  for (int k = 0; k < 8; ++k, word >>= 8) swapped = swapped << 8 | (word & 0xFF);
  return swapped;
}

inline void append_word(std::string& bytes, limb word) {
  word = in_file_order(word);
  bytes.append(reinterpret_cast<const char*>(&word), 8);
}

/// Word number `place` of the bytes.
inline limb word_in(std::string_view bytes, std::size_t place) {
  limb word = 0;
  std::memcpy(&word, bytes.data() + 8 * place, 8);
  return in_file_order(word);
}

/// CRC-64/XZ, the checksum of the .xz file format (https://tukaani.org/xz/xz-file-format.txt,
/// section 6). It takes a word at a time, and so needs a whole number of them.
inline limb checksum(std::string_view bytes) {
  // Entry 256 k + b is what the byte b adds to the sum, if k more bytes follow it.
  static const struct table {
    limb of[8 * 256]{};
    table() {
      for (std::size_t i = 0; i < 8 * 256; ++i) {
        of[i] = i < 256 ? i : of[i - 256];
        for (int bit = 0; bit < 8; ++bit) of[i] = of[i] >> 1 ^ (of[i] & 1) * 0xC96C5795D7870F42;
      }
    }
  } shares;
  limb sum = all_ones;
  for (std::size_t place = 0; place < bytes.size() / 8; ++place) {
    const limb x = sum ^ word_in(bytes, place);
    const auto share = [&](std::size_t k) {
      return shares.of[256 * k + (x >> (56 - 8 * k) & 0xFF)];
    };
    sum = share(0) ^ share(1) ^ share(2) ^ share(3) ^ share(4) ^ share(5) ^ share(6) ^ share(7);
  }
  return ~sum;
}

/// Needs a whole number of words, and at least one.
inline bool ends_in_its_checksum(std::string_view bytes) {
  return checksum(bytes.substr(0, bytes.size() - 8)) == word_in(bytes, bytes.size() / 8 - 1);
}

/// Packs fields into words, from the least significant bit up.
class bit_writer {
 public:
  /// Writes every step-th value, from the first on. Needs each to fit in `bits`, which is at
  /// most 64.
  void put(limbs values, std::size_t step, std::size_t bits) {
    const std::size_t count = (values.size() + step - 1) / step;
    std::size_t next = words_.size();
    words_.resize(next + static_cast<std::size_t>((limb{count} * bits + used_) / limb_bits));
    limb open = open_;
    std::size_t used = used_;
    for (std::size_t k = 0; k < values.size(); k += step) {
      open |= values[k] << used;
      used += bits;
      if (used < limb_bits) continue;
      words_[next++] = in_file_order(open);
      used -= limb_bits;
      open = values[k] >> 1 >> (bits - used - 1);
    }
    open_ = open;
    used_ = used;
  }
  void put(limb value, std::size_t bits) { put({&value, 1}, 1, bits); }

  /// A number from 1 up, in few bits if it is small: Elias's delta code. It has the length of its
  /// length in unary, and then its length and itself, each without the leading 1.
  void put_number(limb x) {
    const auto rest = static_cast<std::size_t>(63 - std::countl_zero(x));
    const limb length = rest + 1;
    const auto ones = static_cast<std::size_t>(63 - std::countl_zero(length));
    const limb top = limb{1} << ones;
    put((top - 1) | (length - top) << (ones + 1), 2 * ones + 1);
    put(x - (limb{1} << rest), rest);
  }

  /// Fills the last word with zeros. The bytes last as long as the writer, which is now spent.
  std::string_view finish() {
    if (used_ != 0) put(0, limb_bits - used_);
    return {reinterpret_cast<const char*>(words_.data()), 8 * words_.size()};
  }

 private:
  std::vector<limb> words_;  // in the file's order of bytes
  limb open_ = 0;            // the word that is being filled
  std::size_t used_ = 0;     // of its bits
};

/// Reads what a bit_writer wrote, from any bytes. Past the end it gives zeros, and has failed.
class bit_reader {
 public:
  /// Needs a whole number of words.
  explicit bit_reader(std::string_view bytes) : bytes_(bytes), left_(8 * limb{bytes.size()}) {}

  limb take(std::size_t bits) {
    failed_ = failed_ || bits > left_;
    if (failed_ || bits == 0) return 0;
    const limb at = 8 * limb{bytes_.size()} - left_;
    const auto place = static_cast<std::size_t>(at / limb_bits);
    const auto used = static_cast<std::size_t>(at % limb_bits);
    left_ -= bits;
    limb value = word_in(bytes_, place) >> used;
    if (used + bits > limb_bits) value |= word_in(bytes_, place + 1) << (limb_bits - used);
    return value & all_ones >> (limb_bits - bits);
  }

  /// At least 1, even after a failure.
  limb take_number() {
    std::size_t ones = 0;
    while (ones < 7 && take(1) != 0) ++ones;
    const auto rest = static_cast<std::size_t>((limb{1} << ones | take(ones)) - 1);
    failed_ = failed_ || rest >= limb_bits;
    return failed_ ? 1 : limb{1} << rest | take(rest);
  }

  [[nodiscard]] limb bits_left() const { return failed_ ? 0 : left_; }
  [[nodiscard]] bool has_failed() const { return failed_; }
  /// Whether all was read, but for what fills the last word.
  [[nodiscard]] bool ended_well() const { return !failed_ && left_ < limb_bits; }

 private:
  std::string_view bytes_;
  limb left_;
  bool failed_ = false;
};

}  // namespace intcodes::detail
