// Encoding and decoding codes with local parities.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/conversion.hpp>
#include <intcodes/detail/families/cr/structure.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>
#include <intcodes/detail/families/local_parity/layout.hpp>
#include <intcodes/detail/families/residue/entry.hpp>

namespace intcodes::detail {

/// The local message of a group is the lift of its members.
class local_parity_codec final : public grouped_codec {
 public:
  static bool includes(std::string_view name) { return name == "local_parity"; }
  [[nodiscard]] std::string_view family() const override { return "local_parity"; }

  local_parity_codec(code_handle base, std::vector<parity_layout> layout)
      : grouped_codec(local_codes(base->moduli(), layout), base->size()),
        base_(std::move(base)),
        layout_(std::move(layout)) {
    for (std::size_t g = 0; g < layout_.size(); ++g) {
      const positions own = position_range(0, layout_[g].size);
      append_shifted(members_, own, groups().start(g));
      lifts_.push_back(make_basis(groups()[g]->moduli().select(own)));
      checks_.push_back(make_basis(layout_[g].parities));
      extensions_.emplace_back(*lifts_[g], *checks_[g], /*with_tables=*/true);
      largest_group_ = std::max(largest_group_, layout_[g].size);
      local_distance_ = std::min(local_distance_, groups()[g]->designed_distance());
    }
    member_rows_ = moduli().rows_of(members_);
  }

  [[nodiscard]] const code_handle& base() const { return base_; }
  [[nodiscard]] const std::vector<parity_layout>& layout() const { return layout_; }
  /// Where the symbols of the base code stand.
  [[nodiscard]] const positions& members() const { return members_; }

  void encode(limbs message, limb* word) const override {
    word_buffer plain(member_rows_.size());
    base_->encode(message, plain.data());
    scatter_rows({plain.data(), 1}, member_rows_, {word, 1}, 1);
    natural value;
    for (std::size_t g = 0; g < layout_.size(); ++g) {
      lifts_[g]->lift(word + row(g), value);
      checks_[g]->reduce(value, word + parity_row(g));
    }
  }

  void encode_tile(const_rows messages, rows words, std::size_t count) const override {
    tile plain(member_rows_.size());
    base_->encode_tile(messages, plain.all(), count);
    scatter_rows(plain.all(), member_rows_, words, count);
    for (std::size_t g = 0, from = 0; g < layout_.size(); from += lifts_[g++]->moduli().height()) {
      extensions_[g].convert_tile(plain.all().from(from), words.from(parity_row(g)), count,
                                  /*centred=*/false);
    }
  }

  // Erasures first. For errors, only the method that gives the designed distance is tried: the
  // members as they came, or as their groups decoded them. Trying both would double the time with
  // each level of nesting.
  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const override {
    std::vector<limb> plain(member_rows_.size());
    gather_rows({word, 1}, member_rows_, {plain.data(), 1}, 1);
    const auto attempt = [&](const std::vector<limb>& members, const positions& gone,
                             decode_mode base_mode) {
      return !base_->decode(members.data(), in_base(gone), base_mode, out) &&
             confirm(word, erased, mode, out);
    };
    if (erased.empty() && attempt(plain, {}, decode_mode::detect_only)) return std::nullopt;
    const group_values found = decode_groups(word, erased);
    std::vector<limb> mended = plain;
    for (std::size_t g = 0, to = 0; g < layout_.size(); to += lifts_[g++]->moduli().height()) {
      if (!contains(found.failed, g)) lifts_[g]->reduce(found.values[g], &mended[to]);
    }
    if (!erased.empty() && !found.saw_errors &&
        attempt(mended, within(erased, found.failed), decode_mode::detect_only))
      return std::nullopt;
    if (mode == decode_mode::detect_only) return last_resort(word, erased, found, mode, out);
    const std::size_t d = base_->designed_distance();
    const std::size_t in_groups = ceil_div(d, largest_group_);
    const auto without_groups = [&](const positions& doubtful) {
      return attempt(mended, within(members_, doubtful), decode_mode::hamming);
    };
    if (d >= local_distance_ * in_groups
            ? erased.size() < d && attempt(plain, erased, decode_mode::hamming)
            : erase_by_doubt(found.doubts, in_groups, without_groups))
      return std::nullopt;
    return last_resort(word, erased, found, mode, out);
  }

  [[nodiscard]] tile_reader reader(const positions& erased,
                                   const positions& wanted) const override {
    const positions lost = lost_groups(erased);
    const positions missing = in_base(within(erased, lost));
    if (!missing.empty() && !base_->recovers(missing)) return {};
    // A group mends its own members. If one cannot, the whole word is encoded again.
    const positions needed = united(wanted, picked(members_, in_base(erased)));
    std::vector<tile_reader> readers;
    for (std::size_t g = 0; g < layout_.size(); ++g)
      readers.push_back(groups()[g]->reader(groups().part(erased, g), groups().part(needed, g)));
    const positions mended = moduli().rows_of(without(erased, within(erased, lost)));
    return [this, lost, readers, mended, taken = places_in(member_rows_, mended),
            whole = base_->any_reader(missing, {}),
            kept = moduli().rows_of(without(moduli().all(), erased))](
               const_rows words, rows messages, rows filled, std::size_t count) {
      tile spare(filled.data != nullptr || mended.empty() ? 0 : moduli().height());
      const rows own = filled.data != nullptr ? filled : spare.all();
      column_mask bad = 0;
      for (std::size_t g = 0; g < layout_.size(); ++g) {
        if (contains(lost, g)) continue;
        tile value(groups()[g]->message_height());
        bad |= readers[g](words.from(row(g)), value.all(), mended.empty() ? own : own.from(row(g)),
                          count);
      }
      tile plain(member_rows_.size());
      gather_rows(words, member_rows_, plain.all(), count);
      for (const std::size_t k : taken)
        copy_rows(own.from(member_rows_[k]), plain.all().from(k), 1, count);
      bad |= whole(plain.all(), messages, {}, count);
      return lost.empty() ? bad : verify_tile(words, kept, messages, filled, bad, count);
    };
  }

  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    const tile_reader whole = base_->guesser(in_base(erased));
    if (!whole) return {};
    return [this, whole](const_rows words, rows messages, rows, std::size_t count) {
      tile plain(member_rows_.size());
      gather_rows(words, member_rows_, plain.all(), count);
      return whole(plain.all(), messages, {}, count);
    };
  }

  /// Two base words differ in d positions, so in at least d / r groups, and each of those is a word
  /// of a local code.
  [[nodiscard]] std::size_t designed_distance() const override {
    const std::size_t d = base_->designed_distance();
    return std::max(d, local_distance_ * ceil_div(d, largest_group_));
  }

  [[nodiscard]] bool recovers(const positions& erased) const override {
    return base_->recovers(in_base(within(erased, lost_groups(erased)))) || leaves_residues(erased);
  }

  [[nodiscard]] bool holds_remainders() const override {
    return as<range_codec>(*base_.code) != nullptr;
  }

  [[nodiscard]] std::size_t independent_groups() const override {
    if (as<cr_codec>(*base_.code) == nullptr) return 0;
    return free_positions(base_->moduli(), size()) / largest_group_;
  }

 private:
  static std::vector<code_handle> local_codes(const alphabet& moduli,
                                              const std::vector<parity_layout>& layout) {
    std::vector<code_handle> codes;
    std::size_t first = 0;
    for (const auto& [size, parities] : layout) {
      if (size == 0 || size > moduli.size() - first) {
        reject({"group ", codes.size(), " has size ", size, "; it must be from 1 to ",
                moduli.size() - first, ", the positions that are left"});
      }
      alphabet group = moduli.select(position_range(first, first + size));
      const natural product = group.weight(group.all());
      for (std::size_t i = 0; i < parities.size(); ++i) {
        if (parities[i] < group.largest())
          reject({"the parity modulus ", parities.modulus(i), " of group ", codes.size(),
                  " is smaller than a member"});
      }
      group.append(parities);
      const std::string rule =
          sentence({"within group ", codes.size(), " the members and parities must be coprime"});
      codes.push_back(make_proper_range_code(make_basis(group, rule.c_str()), product));
      first += size;
    }
    if (first != moduli.size())
      reject({"the groups cover ", first, " positions; the base code has ", moduli.size()});
    return codes;
  }

  [[nodiscard]] std::size_t parity_row(std::size_t g) const {
    return row(g) + lifts_[g]->moduli().height();
  }

  /// The positions of `set` that lie in those groups.
  [[nodiscard]] positions within(positions set, const positions& chosen) const {
    return filtered(std::move(set),
                    [&](std::size_t i) { return contains(chosen, groups().block_at(i)); });
  }

  /// The members among `set`, as positions of the base code.
  [[nodiscard]] positions in_base(const positions& set) const { return places_in(members_, set); }

  code_handle base_;
  std::vector<parity_layout> layout_;
  positions members_;
  positions member_rows_;
  std::vector<shared_basis> lifts_;
  std::vector<shared_basis> checks_;
  std::vector<conversion> extensions_;
  std::size_t largest_group_ = 1;
  std::size_t local_distance_ = SIZE_MAX;
};

}  // namespace intcodes::detail
