// Encoding and decoding concatenated codes.
//
// An outer code turns the message into symbols. Each of those is then the message of an inner code,
// and becomes a *group* of positions. With the outer word (2, 4) and the inner moduli (3, 5), the
// word is (2, 2, 1, 4).
//
// Two words differ in at least d_out groups, and within each of those in at least d_in positions.
// To decode up to half of d_in d_out, each group is decoded by itself, and the outer decoder is
// tried with more and more of the doubtful groups erased; erase_by_doubt.hpp has the proof.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>
#include <intcodes/detail/families/residue/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class concatenated_codec final : public grouped_codec {
 public:
  static bool includes(std::string_view name) { return name == "concatenated"; }

  /// Outer symbol v becomes inner message map[v], or v itself if the map is empty.
  concatenated_codec(code_handle outer, code_handle inner, std::vector<natural> map)
      : grouped_codec(word_functions_of<concatenated_codec>, "concatenated",
                      group_codes(*outer.code, inner, map), outer->size()),
        outer_(std::move(outer)),
        inner_(std::move(inner)),
        map_(std::move(map)),
        by_value_(ordered(position_range(0, map_.size()),
                          [this](std::size_t a, std::size_t b) { return map_[a] <=> map_[b]; })) {
    for (std::size_t k = 1; k < map_.size(); ++k) {
      if (map_[by_value_[k - 1]] == map_[by_value_[k]])
        reject({"the inner map lists ", map_[by_value_[k]], " twice; it must be one to one"});
    }
  }

  [[nodiscard]] const code_handle& outer() const { return outer_; }
  [[nodiscard]] const code_handle& inner() const { return inner_; }
  [[nodiscard]] const std::vector<natural>& map() const { return map_; }

  void encode(limbs message, limb* word) const {
    word_buffer symbols(outer_->moduli().limb_count());
    outer_->encode(message, symbols.data());
    for (std::size_t g = 0; g < groups().size(); ++g) {
      const limbs symbol = outer_->moduli().symbol(symbols.data(), g);
      inner_->encode(map_.empty() ? symbol : map_[static_cast<std::size_t>(symbol[0])].view(),
                     word + row(g));
    }
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    group_values found = decode_groups(word, erased);
    const alphabet& moduli = outer_->moduli();
    // The outer word. A group whose inner message stands for no outer symbol has failed after all.
    std::vector<limb> symbols(moduli.limb_count());
    for (std::size_t g = 0; g < groups().size(); ++g) {
      const natural symbol = symbol_for(found.values[g]);
      if (symbol < moduli[g]) {
        copy_padded(symbol, moduli.symbol(symbols.data(), g));
      } else if (!contains(found.failed, g)) {
        found.failed = united(found.failed, {g});
        found.doubts[g] = 1;
        found.saw_errors = true;
      }
    }
    const auto attempt = [&](const positions& doubtful, decode_mode outer_mode) {
      return !outer_->decode(symbols.data(), doubtful, outer_mode, out) &&
             confirm(word, erased, mode, out);
    };
    // If no group saw an error, the word may have erasures only. This attempt only detects: a
    // second one that corrects would double the time with each level of nesting.
    if (!found.saw_errors && attempt(found.failed, decode_mode::detect_only)) return std::nullopt;
    if (mode != decode_mode::detect_only &&
        erase_by_doubt(found.doubts, outer_->designed_distance(), [&](const positions& doubtful) {
          return attempt(doubtful, decode_mode::hamming);
        }))
      return std::nullopt;
    return last_resort(word, erased, found, mode, out);
  }

  [[nodiscard]] std::size_t designed_distance() const {
    std::size_t least = groups()[0]->designed_distance();
    for (std::size_t g = 1; g < groups().size(); ++g)
      least = std::min(least, groups()[g]->designed_distance());
    return least * outer_->designed_distance();
  }

  [[nodiscard]] bool recovers_directly(const positions& erased) const override {
    return outer_->recovers(lost_groups(erased));
  }

  /// A map is a table, and has no formula.
  [[nodiscard]] std::optional<positions> describe(
      word_model& model, std::optional<std::size_t> message) const override {
    const std::optional<positions> symbols =
        map_.empty() ? outer_.describe(model, message) : std::nullopt;
    if (!symbols) return std::nullopt;
    positions sources;
    for (std::size_t g = 0; g < groups().size(); ++g) {
      const std::size_t symbol = model.add_remainder((*symbols)[g], outer_->moduli()[g]);
      const std::optional<positions> own = inner_.describe(model, symbol);
      if (!own) return std::nullopt;
      append_shifted(sources, *own, 0);
    }
    return sources;
  }

  [[nodiscard]] std::size_t independent_groups() const override {
    if (!groups_are_cut() || as<cr_codec>(*outer_.code) == nullptr) return 0;
    return free_positions(outer_->moduli(), size());
  }

 private:
  [[nodiscard]] bool groups_are_cut() const { return groups()[0].code != inner_.code; }

  /// Checks the parameters, and returns the code of each group. That is the inner code, unless it
  /// holds the residues of [0, K) and there is no map. Group g then holds only the residues of
  /// [0, q_g), for the outer modulus q_g, and that smaller code may repair and correct more.
  static std::vector<code_handle> group_codes(const codec& outer, const code_handle& inner,
                                              const std::vector<natural>& map) {
    require_composite_length(outer.length() * inner->length());
    const natural largest = outer.moduli().largest();
    if (inner->size() < largest) {
      reject({"the inner code has ", inner->size(), " words; it needs at least ", largest,
              ", the largest outer modulus"});
    }
    if (!map.empty() && largest != map.size()) {
      reject({"the inner map has ", map.size(), " entries; it needs ", largest,
              ", the largest outer modulus"});
    }
    std::vector<code_handle> codes(outer.length(), inner);
    const auto* range = as<range_codec>(*inner.code);
    if (range == nullptr || !map.empty()) return codes;
    std::optional<code_handle> previous;  // equal outer moduli share a code
    for (const std::size_t g : outer.moduli().ascending(outer.moduli().all())) {
      if (!previous || (*previous)->size() != outer.moduli()[g])
        previous = make_proper_range_code(range->shared_map(), outer.moduli()[g]);
      codes[g] = *previous;
    }
    return codes;
  }

  /// The outer symbol of an inner message; a value beyond every modulus if it has none.
  [[nodiscard]] natural symbol_for(const natural& message) const {
    if (map_.empty()) return message;
    const auto found = std::partition_point(by_value_.begin(), by_value_.end(),
                                            [&](std::size_t v) { return map_[v] < message; });
    return found != by_value_.end() && map_[*found] == message ? *found : map_.size();
  }

  code_handle outer_;
  code_handle inner_;
  std::vector<natural> map_;
  positions by_value_;  // the outer symbols, by increasing entry in the map
};

INTCODES_END_COLD
}  // namespace intcodes::detail
