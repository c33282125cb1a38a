// How a code works on batches. They are cut into *tiles*: up to 32 words at once, one a column.
//
// This class does it word by word, through the codec. A family derives from it to be faster.
#pragma once

#include <concepts>
#include <memory>
#include <new>
#include <optional>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/code/nearest.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// It borrows the codec, which keeps it. It is immutable, and threads share it.
class tile_codec {
 public:
  explicit tile_codec(const codec& code) : code_(code) {}
  tile_codec(const tile_codec&) = delete;
  tile_codec& operator=(const tile_codec&) = delete;
  virtual ~tile_codec() = default;

  /// The codec. A subclass names the type that it knows it to have.
  template <class Codec = codec>
  [[nodiscard]] const Codec& code() const {
    return static_cast<const Codec&>(code_);
  }
  [[nodiscard]] const alphabet& moduli() const { return code_.moduli(); }
  [[nodiscard]] std::size_t message_limb_count() const { return code_.message_limb_count(); }

  /// Encodes `count` columns. By default, one at a time.
  virtual void encode(const_rows messages, rows words, std::size_t count) const {
    by_column(messages, message_limb_count(), words, moduli().limb_count(), count,
              [this](const limb* message, limb* word) {
                code_.encode({message, message_limb_count()}, word);
                return true;
              });
  }

  /// A fast way to read words that have these erasures and no errors, or an empty function. It
  /// vouches for a column only if all its other symbols are those of one codeword, and fills in the
  /// `wanted` ones among the erased. To make it may take long. It borrows these tiles.
  [[nodiscard]] virtual tile_reader reader(const positions& /*erased*/,
                                           const positions& /*wanted*/) const {
    return {};
  }

  /// The same for words with up to one error, anywhere. It fills in nothing, and its messages are
  /// only likely: the caller must encode them and compare.
  [[nodiscard]] virtual tile_reader guesser(const positions& /*erased*/) const { return {}; }

  /// reader(), or if that is empty, a reader that calls decode on each column.
  [[nodiscard]] tile_reader any_reader(const positions& erased, const positions& wanted) const {
    if (tile_reader fast = reader(erased, wanted)) return fast;
    return [this, erased, fills = !wanted.empty()](const_rows words, rows messages, rows filled,
                                                   std::size_t count) {
      return read_columns(erased, fills, words, messages, filled, count);
    };
  }

  /// What that slow reader does. With `fills`, it writes the whole codewords to `filled`.
  column_mask read_columns(const positions& erased, bool fills, const_rows words, rows messages,
                           rows filled, std::size_t count) const {
    decoding got;
    const auto read_one = [&](const limb* word, limb* message) {
      if (code_.decode(word, erased, decode_mode::detect_only, got)) return false;
      copy_padded(got.message, {message, message_limb_count()});
      return true;
    };
    const column_mask bad =
        by_column(words, moduli().limb_count(), messages, message_limb_count(), count, read_one);
    if (fills) encode(messages, filled, count);
    return bad;
  }

  /// Suppose that a codeword has been found in some other way, and differs from the received word
  /// only within `suspects`. This says whether decode is sure to return that same codeword, and not
  /// as ambiguous. It lets a batch take short cuts without changing any result. In the mode
  /// `nearest`, beyond the radius, it is sure but for an accident.
  [[nodiscard]] virtual bool settles(const positions& erased, const positions& suspects,
                                     decode_mode mode) const {
    const std::optional<std::size_t> count = code_.hamming_radius(erased);
    if (mode == decode_mode::nearest)
      return suspects.size() <= count.value_or(0) || trusts(erased, suspects);
    if (suspects.empty() || mode == decode_mode::detect_only || !count) return suspects.empty();
    const bool few = suspects.size() <= *count;
    if (mode == decode_mode::hamming) return few;
    const natural radius = code_.weighted_radius(erased).value_or(1);
    const bool light = moduli().weight(suspects) <= radius;
    if (mode == decode_mode::weighted || few == light) return light;
    // The mode uses both radii, and the codeword is within only one. A rival might be within the
    // other, unless that other radius lies wholly inside the first.
    const positions kept = moduli().ascending(moduli().all_but(erased));
    if (*count >= kept.size()) return true;
    return few ? moduli().weight(std::span(kept).first(*count + 1)) > radius  // light implies few
               : moduli().weight(std::span(kept).last(*count)) <= radius;     // few implies light
  }

 protected:
  /// Whether decode_nearest would take a codeword with these errors for no accident.
  [[nodiscard]] virtual bool trusts(const positions& erased, const positions& wrong) const {
    return weighs_enough(code_, erased, wrong) && has_a_symbol_to_spare(code_, erased, wrong);
  }

 private:
  const codec& code_;
};

/// The tiles of a codec whose family has the class Tiles. They are made once.
template <std::derived_from<tile_codec> Tiles>
const tile_codec& tiles_as(const codec& code) {
  return code.kept_tiles([](const codec& own, [[maybe_unused]] codec::tile_room& room) {
    using kept = std::shared_ptr<const tile_codec>;
    if constexpr (sizeof(Tiles) <= sizeof room) {
      return kept(kept(), new (&room) Tiles(own));  // it owns nothing, and needs no destructor
    } else {
      return share<Tiles, const tile_codec>(own);
    }
  });
}

}  // namespace intcodes::detail
