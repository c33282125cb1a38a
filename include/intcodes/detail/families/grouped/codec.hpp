// What codes made of local groups share: each stretch of positions is a word of a small code.
#pragma once

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/blocks.hpp>
#include <intcodes/detail/code/codebook.hpp>
#include <intcodes/detail/code/erase_by_doubt.hpp>
#include <intcodes/detail/kernels/columns.hpp>

namespace intcodes::detail {

/// What the local decoders made of a word. A group that failed has the value 0 and doubt 1.
struct group_values {
  std::vector<natural> values;
  std::vector<double> doubts;
  positions failed;
  bool saw_errors = false;
};

class grouped_codec : public codec {
 public:
  grouped_codec(std::vector<code_handle> groups, natural size)
      : codec(joined_moduli(groups), std::move(size)), layout_(std::move(groups)) {}

  [[nodiscard]] const block_layout& groups() const { return layout_; }

  [[nodiscard]] std::vector<alphabet> group_alphabets() const {
    std::vector<alphabet> lists;
    for (std::size_t g = 0; g < layout_.size(); ++g) lists.push_back(layout_[g]->moduli());
    return lists;
  }

  /// How many groups, whichever they are, take their local messages freely and independently.
  [[nodiscard]] virtual std::size_t independent_groups() const { return 0; }

  /// Whether each group holds the residues of (the message modulo that group's size).
  [[nodiscard]] virtual bool holds_remainders() const { return false; }

  /// Whether the symbols that are left take fewer than K values, which proves that they do not
  /// determine the message.
  [[nodiscard]] bool too_light(const positions& erased) const {
    natural values;
    return product_of(0, layout_.size(), [&](std::size_t g) {
             values = std::min(layout_[g]->size(), weight_left(g, erased));
             return values.view();
           }) < size();
  }

  /// The weight of group g without the erased positions.
  [[nodiscard]] natural weight_left(std::size_t g, const positions& erased) const {
    const alphabet& own = layout_[g]->moduli();
    return own.weight(without(own.all(), layout_.part(erased, g)));
  }

 protected:
  [[nodiscard]] std::size_t row(std::size_t g) const { return moduli().offset(layout_.start(g)); }

  [[nodiscard]] group_values decode_groups(const limb* word, const positions& erased) const {
    group_values found;
    decoding got;
    for (std::size_t g = 0; g < layout_.size(); ++g) {
      const positions gone = layout_.part(erased, g);
      const decode_status failed =
          layout_[g]->decode(word + row(g), gone, decode_mode::hamming, got);
      const bool untouched = !failed && gone.empty() && got.errors.empty();
      found.values.push_back(failed ? 0 : got.message);
      found.doubts.push_back(failed      ? 1
                             : untouched ? 0
                                         : doubt_after(got.errors.size(), gone.size(),
                                                       layout_[g]->designed_distance()));
      if (failed) found.failed.push_back(g);
      found.saw_errors |= failed ? failed == failure_reason::too_many_errors : !got.errors.empty();
    }
    return found;
  }

  /// The groups that their own decoder cannot complete.
  [[nodiscard]] positions lost_groups(const positions& erased) const {
    return filtered(layout_.touched(erased),
                    [&](std::size_t g) { return !layout_[g]->recovers(layout_.part(erased, g)); });
  }

  /// Whether the erasures leave enough residues of the message itself. A group whose size is at
  /// least K holds nothing else, so its symbols count even when it cannot be completed.
  [[nodiscard]] bool leaves_residues(const positions& erased) const {
    const positions usable = residue_positions(erased);
    return !usable.empty() && basis(moduli().select(usable)).lcm() >= size();
  }

  /// For a word on which the code's own methods have failed: fills the erasures from residues of
  /// the message or from a table, or gives the true reason why not.
  decode_status last_resort(const limb* word, const positions& erased, const group_values& found,
                            decode_mode mode, decoding& out) const {
    if (found.saw_errors || erased.empty()) return damaged(mode);
    if (too_light(erased)) return failure_reason::too_many_erasures;
    if (leaves_residues(erased)) {
      out.message = lift_residues(word, erased, found);
      if (out.message < size() && confirm(word, erased, mode, out)) return std::nullopt;
    }
    if (recovers(erased)) return damaged(mode);
    if (size() > max_table_limbs / moduli().height()) return failure_reason::out_of_reach;
    const positions matches =
        table().first_two_like(word, moduli().rows_of(without(moduli().all(), erased)));
    if (matches.empty()) return damaged(mode);
    if (matches.size() > 1) return failure_reason::too_many_erasures;
    out.message = matches[0];
    out.errors.clear();
    return std::nullopt;
  }

  /// Re-encodes a tile of messages, and returns the columns that `bad` names or that do not give
  /// the received limbs at `kept`. With that, a fast reader needs no checks of its own. The words
  /// go to `filled`, if that is not null.
  column_mask verify_tile(const_rows words, const positions& kept, rows messages, rows filled,
                          column_mask bad, std::size_t count) const {
    bad |= columns_at_least(messages, message_height(), count, size());
    clear_columns(messages, message_height(), bad);
    tile spare(filled.data != nullptr ? 0 : moduli().height());
    const rows sent = filled.data != nullptr ? filled : spare.all();
    encode_tile(messages, sent, count);
    for (const std::size_t j : kept)
      bad |= columns_that_differ(words.from(j), sent.from(j), 1, count);
    return bad;
  }

 private:
  static constexpr std::size_t max_table_limbs = std::size_t{1} << 23;

  // The positions, known or mended by their group, that hold a residue of the message. Nothing
  // unless a group that cannot be completed adds to what the code's own decoder uses.
  [[nodiscard]] positions residue_positions(const positions& erased) const {
    if (!holds_remainders()) return {};
    const positions lost = lost_groups(erased);
    const auto is_whole = [this](std::size_t g) { return layout_[g]->size() >= size(); };
    if (filtered(lost, is_whole).empty()) return {};
    return filtered(moduli().all(), [&](std::size_t i) {
      const std::size_t g = layout_.block_at(i);
      return !(contains(lost, g) && contains(erased, i)) &&
             (is_whole(g) || (layout_[g]->size() % moduli()[i]).is_zero());
    });
  }

  [[nodiscard]] natural lift_residues(const limb* word, const positions& erased,
                                      const group_values& found) const {
    std::vector<limb> mended(word, word + moduli().height());
    for (const std::size_t g : without(layout_.touched(erased), found.failed))
      layout_[g]->encode(found.values[g], &mended[row(g)]);
    const positions usable = residue_positions(erased);
    std::vector<limb> symbols;
    for (const std::size_t j : moduli().rows_of(usable)) symbols.push_back(mended[j]);
    natural x;
    basis(moduli().select(usable)).lift(symbols.data(), x);
    return x;
  }

  [[nodiscard]] const codebook& table() const {
    const std::scoped_lock lock(table_mutex_);
    if (!table_) {
      codebook made(moduli().height());
      made.extend(*this, static_cast<std::size_t>(size().low()));
      table_ = std::move(made);
    }
    return *table_;
  }

  block_layout layout_;
  mutable std::mutex table_mutex_;
  mutable std::optional<codebook> table_;
};

}  // namespace intcodes::detail
