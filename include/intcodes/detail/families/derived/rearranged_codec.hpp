// Encoding and decoding a code that is another one, the base, with some positions left out
// ("punctured") or with constant symbols put in ("padded"). The messages stay the same.
//
// The base code decodes it: a position that was left out is an erasure to it, and a constant is
// checked on its own.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/code/word_functions.hpp>
#include <intcodes/detail/code/word_model.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class rearranged_codec final : public codec {
 public:
  static bool includes(std::string_view name) { return name == "punctured" || name == "padded"; }

  /// Base position kept[k] becomes position places[k]; both lists increase. The other positions
  /// hold the symbols of the word `blank`. `kept` must determine the message.
  ///
  /// A punctured code can have a greater distance than its base vouches for. `table`, unless it is
  /// null, is a decoder of these same words whose radii are at least the base's, and may be more.
  rearranged_codec(code_handle base, positions kept, const alphabet& moduli, positions places,
                   std::vector<limb> blank, shared_codec table)
      : codec(word_functions_of<rearranged_codec>,
              places.size() == moduli.size() ? "punctured" : "padded", moduli, base->size()),
        base_(std::move(base)),
        table_(std::move(table)),
        kept_(std::move(kept)),
        places_(std::move(places)),
        dropped_(without(base_->moduli().all(), kept_)),
        constants_(without(this->moduli().all(), places_)),
        blank_(std::move(blank)),
        base_rows_(base_->moduli().rows_of(kept_)),
        own_rows_(this->moduli().rows_of(places_)),
        constant_rows_(this->moduli().rows_of(constants_)) {}

  [[nodiscard]] const code_handle& base() const { return base_; }
  /// The positions of the base code that were left out.
  [[nodiscard]] const positions& dropped() const { return dropped_; }
  /// The positions of this code that hold constants, which stand there in the word blank().
  [[nodiscard]] const positions& constants() const { return constants_; }
  [[nodiscard]] const std::vector<limb>& blank() const { return blank_; }
  [[nodiscard]] bool has_table() const { return table_ != nullptr; }

  /// A set of this code's positions as the base code's, without the constants.
  [[nodiscard]] INTCODES_NOINLINE positions to_base(const positions& set) const {
    return picked(kept_, places_in(places_, set));
  }
  /// A set of the base code's positions as this code's, without those that were left out.
  [[nodiscard]] INTCODES_NOINLINE positions from_base(const positions& set) const {
    return picked(places_, places_in(kept_, set));
  }
  /// The positions of the base code that a word with these erasures does not give.
  [[nodiscard]] INTCODES_NOINLINE positions missing(const positions& erased) const {
    return united(to_base(erased), dropped_);
  }

  void encode(limbs message, limb* word) const {
    const std::vector<limb> whole = base_->codeword(message);
    std::copy(blank_.begin(), blank_.end(), word);
    for (std::size_t j = 0; j < base_rows_.size(); ++j) word[own_rows_[j]] = whole[base_rows_[j]];
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    if (!table_) return decode_by_base(word, erased, mode, out);
    // The table costs O(K n), so the base goes first. An answer within its radii is within the
    // table's as well, where it is the only one.
    decoding got;
    if (decode_by_base(word, erased, mode, got) || !base_vouches(erased, got.errors, mode))
      return table_->decode(word, erased, mode, out);
    out.message = got.message;
    out.errors = std::move(got.errors);
    return std::nullopt;
  }

  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    return table_ ? table_->decode_nearest(word, erased, out)
                  : decode_by_base(word, erased, decode_mode::nearest, out);
  }

  [[nodiscard]] std::size_t designed_distance() const {
    return table_ ? table_->designed_distance() : distance_by_base();
  }
  /// Each position that is left out takes at most 1 from the distance.
  [[nodiscard]] std::size_t distance_by_base() const {
    const std::size_t whole = base_->designed_distance();
    return std::max<std::size_t>(whole - std::min(whole, dropped_.size()), 1);
  }

  [[nodiscard]] bool recovers(const positions& erased) const {
    return base_->recovers(missing(erased)) || (table_ && table_->recovers(erased));
  }
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    if (table_) return table_->hamming_radius(erased);
    const std::optional<std::size_t> radius = base_->hamming_radius(missing(erased));
    return radius || !loses_nothing(erased) ? radius : 0;
  }
  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const {
    if (table_) return table_->weighted_radius(erased);
    const std::optional<natural> radius = base_->weighted_radius(missing(erased));
    return radius || !loses_nothing(erased) ? radius : natural(1);
  }

  [[nodiscard]] std::optional<positions> describe(word_model& model,
                                                  std::optional<std::size_t> message) const {
    const std::optional<positions> whole = base_.describe(model, message);
    if (!whole) return std::nullopt;
    positions sources(length());
    for (std::size_t k = 0; k < kept_.size(); ++k) sources[places_[k]] = (*whole)[kept_[k]];
    for (const std::size_t i : constants_)
      sources[i] = model.add_reduced({{}, natural(moduli().symbol(blank_.data(), i))}, moduli()[i]);
    return sources;
  }

 private:
  friend class rearranged_tiles;

  /// Whether only constants are erased. A clean word is then decoded, even if the positions that
  /// were left out are beyond the distance of the base, which gives no radius there.
  [[nodiscard]] bool loses_nothing(const positions& erased) const {
    return to_base(erased).empty();
  }

  decode_status decode_by_base(const limb* word, const positions& erased, decode_mode mode,
                               decoding& out) const {
    std::vector<limb> whole(base_->moduli().limb_count());
    for (std::size_t j = 0; j < base_rows_.size(); ++j) whole[base_rows_[j]] = word[own_rows_[j]];
    if (const auto failed = base_->decode(whole.data(), missing(erased), mode, out)) return failed;
    const positions wrong_constants =
        moduli().differences(word, blank_.data(), united(erased, places_));
    if (mode == decode_mode::detect_only && !wrong_constants.empty()) return damaged(mode);
    out.errors = united(from_base(out.errors), wrong_constants);
    return std::nullopt;
  }

  /// Whether these errors are within every radius of the base that the mode uses.
  [[nodiscard]] bool base_vouches(const positions& erased, const positions& errors,
                                  decode_mode mode) const {
    if (errors.empty()) return true;
    const positions gone = missing(erased);
    return (mode == decode_mode::weighted || errors.size() <= base_->hamming_radius(gone)) &&
           (mode == decode_mode::hamming ||
            moduli().weight(errors) <= base_->weighted_radius(gone));
  }

  code_handle base_;
  shared_codec table_;
  positions kept_;
  positions places_;
  positions dropped_;
  positions constants_;
  std::vector<limb> blank_;
  // Limb base_rows_[j] of a base word is limb own_rows_[j] of this code's word.
  positions base_rows_;
  positions own_rows_;
  positions constant_rows_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
