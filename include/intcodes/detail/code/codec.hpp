// The encoder and decoder of a code, as the engine sees it. Each family of codes derives a class
// from `codec`; the public code classes only convert the user's integers and call it.
//
// A message is an integer in [0, K). A word is an array of limbs: its symbols end to end, as
// `alphabet` lays them out. An *erasure* is a position whose symbol is known to be lost, and an
// *error* one whose symbol is wrong without notice.
//
// A decoder makes two promises, its *radii*. It undoes any errors whose number is within the
// Hamming radius, and any whose weight (the product of their moduli) is within the weighted radius.
// A `decode_mode` says which of the two to use.
//
// A family's class defines encode, decode and designed_distance under the same names as `codec`,
// and hands word_functions_of<itself> to the constructor. It may define recovers and the two radii
// as well, to promise more than follows from its distance. They are no virtual functions, since a
// compiler takes each virtual call to reach every family, and compiles them all.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/limbs/once.hpp>
#include <intcodes/types/decode_mode.hpp>
#include <intcodes/types/result.hpp>

namespace intcodes::detail {

/// Why a word failed, or std::nullopt for success. So it is *true on failure*:
/// `if (const auto failed = code.decode(...)) return failed;`. Unlike a std::optional, it returns
/// in a register.
class decode_status {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  decode_status(std::nullopt_t /*success*/) {}
  decode_status(failure_reason reason) : code_(static_cast<int>(reason)) {}
  // NOLINTEND(google-explicit-constructor)

  explicit operator bool() const { return code_ >= 0; }
  failure_reason operator*() const { return static_cast<failure_reason>(code_); }
  bool operator==(const decode_status&) const = default;

 private:
  int code_ = -1;
};

/// A message, and the positions that were wrong.
using decoding = decoded<natural>;

/// Puts the reason why a word failed into words.
INTCODES_COLD inline failure explain(failure_reason reason) {
  if (reason == failure_reason::too_many_erasures) {
    return {reason, "too little weight is left to determine the message"};
  }
  if (reason == failure_reason::error_detected) return {reason, "the word is not a codeword"};
  if (reason == failure_reason::out_of_reach) {
    return {reason, "the search for the codewords that agree with this word is too large"};
  }
  if (reason == failure_reason::unfinished)
    return {reason, "the search for the nearest codeword did not end within its budget"};
  return {reason, "too many errors: no codeword lies within the decoding radius"};
}

/// The reason to give for a word that has errors, and that this mode does not correct.
inline failure_reason damaged(decode_mode mode) {
  return mode == decode_mode::detect_only ? failure_reason::error_detected
                                          : failure_reason::too_many_errors;
}

class codec;
class tile_codec;

/// What a family does with single words. word_functions.hpp fills it in from the family's
/// class.
struct word_functions {
  void (*encode)(const codec&, limbs, limb*);
  decode_status (*decode)(const codec&, const limb*, const positions&, decode_mode, decoding&);
  decode_status (*decode_nearest)(const codec&, const limb*, const positions&, decoding&);
  std::size_t (*designed_distance)(const codec&);
  bool (*recovers)(const codec&, const positions&);
  std::optional<std::size_t> (*hamming_radius)(const codec&, const positions&);
  std::optional<natural> (*weighted_radius)(const codec&, const positions&);
};

/// A one-to-one map from [0, K) to words, with its decoder. It is immutable, and threads share it.
/// Sets of positions are sorted, and the symbols at erased positions may hold anything.
class codec {
 public:
  codec(const codec&) = delete;
  codec& operator=(const codec&) = delete;

  [[nodiscard]] const alphabet& moduli() const { return moduli_; }
  /// n, the number of positions.
  [[nodiscard]] std::size_t length() const { return moduli_.size(); }
  /// K, the number of messages.
  [[nodiscard]] const natural& size() const { return size_; }
  /// The limbs of K, which is how many rows a tile of messages has.
  [[nodiscard]] std::size_t message_limb_count() const { return size_.size(); }

  /// The name by which `as` and the JSON writer know the derived class.
  [[nodiscard]] std::string_view family() const { return family_; }

  /// Needs message < K.
  void encode(limbs message, limb* word) const { words_.encode(*this, message, word); }
  /// On success it sets out.message and out.errors; on failure they may hold anything. It may set
  /// out.ambiguous, and never clears it. A symbol that is not below its modulus is an error.
  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    if (mode == decode_mode::nearest) return decode_nearest(word, erased, out);
    return words_.decode(*this, word, erased, mode, out);
  }
  /// decode in that mode. The family's own decode is not called with it.
  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    return words_.decode_nearest(*this, word, erased, out);
  }
  /// A d such that decode, in Hamming mode, corrects any t errors and f erasures with 2t + f < d.
  [[nodiscard]] std::size_t designed_distance() const { return words_.designed_distance(*this); }

  // What decode is sure of. A radius is std::nullopt if the erasures alone may be too many. That
  // compares as less than any number, so `t <= hamming_radius(erased)` is then false.

  /// Whether decode is sure to recover a word that has these erasures and no errors.
  [[nodiscard]] bool recovers(const positions& erased) const {
    return words_.recovers(*this, erased);
  }
  /// The most errors that are sure to be corrected beside these erasures.
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    return words_.hamming_radius(*this, erased);
  }
  /// The greatest weight of errors that is sure to be corrected.
  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const {
    return words_.weighted_radius(*this, erased);
  }

  /// The code's tile_codec, which `make` makes on the first call. One without tables may be built
  /// in the room that it is given, so that such a code's batches never allocate.
  using tile_room = std::array<void*, 2>;
  const tile_codec& kept_tiles(std::shared_ptr<const tile_codec> (*make)(const codec&,
                                                                         tile_room&)) const {
    tiles_made_([&] { tiles_ = make(*this, tile_room_); });
    return *tiles_;
  }

  // For decoders and searches.

  /// encode, into a new vector.
  [[nodiscard]] INTCODES_NOINLINE std::vector<limb> codeword(limbs message) const {
    std::vector<limb> word(moduli_.limb_count());
    encode(message, word.data());
    return word;
  }

  /// The last step of most decoders. Encodes the candidate out.message, which must be below K, and
  /// sets out.errors to where the word differs. Returns whether they are within a radius of the
  /// mode.
  bool confirm(const limb* word, const positions& erased, decode_mode mode, decoding& out) const {
    word_buffer sent(moduli_.limb_count());
    encode(out.message, sent.data());
    out.errors = moduli_.differences(word, sent.data(), erased);
    if (out.errors.empty()) return true;
    if (mode == decode_mode::detect_only) return false;
    if (mode != decode_mode::weighted && out.errors.size() <= hamming_radius(erased)) return true;
    return mode != decode_mode::hamming && moduli_.weight(out.errors) <= weighted_radius(erased);
  }

 protected:
  codec(const word_functions& words, std::string_view family, alphabet moduli, natural size)
      : words_(words), family_(family), moduli_(std::move(moduli)), size_(std::move(size)) {}
  ~codec() = default;

 private:
  word_functions words_;
  std::string_view family_;
  alphabet moduli_;
  natural size_;
  mutable once tiles_made_;  // guards the rest
  mutable tile_room tile_room_{};
  mutable std::shared_ptr<const tile_codec> tiles_;
};

/// The codec as a Codec, or null if it is of another family. It stands in for dynamic_cast, so that
/// the library builds without RTTI: Codec::includes says which family names are its own.
template <class Codec>
const Codec* as(const codec& code) {
  return Codec::includes(code.family()) ? static_cast<const Codec*>(&code) : nullptr;
}

using shared_codec = std::shared_ptr<const codec>;

}  // namespace intcodes::detail
