// Encoding and decoding a code to which local parities were added.
//
// The word of a base code is cut into runs of positions, the *members* of the groups. The *value*
// of a group is the lift of its members: the integer below their product that has those residues.
// After the members come the group's *parities*: its value modulo further, larger moduli. Members
// (2, 3) on the moduli (3, 5) have the value 8, and so the parity 1 modulo 7.
//
// Each group is thus a CR code, and one with p parities mends any p losses by itself. What a group
// cannot mend is left to the decoder of the base code.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>
#include <intcodes/detail/families/local_parity/layout.hpp>
#include <intcodes/detail/families/residue/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class local_parity_codec final : public grouped_codec {
 public:
  static bool includes(std::string_view name) { return name == "local_parity"; }

  local_parity_codec(code_handle base, std::vector<parity_layout> layout)
      : grouped_codec(word_functions_of<local_parity_codec>, "local_parity",
                      local_codes(base->moduli(), layout), base->size()),
        base_(std::move(base)),
        layout_(std::move(layout)) {
    for (std::size_t g = 0; g < layout_.size(); ++g) {
      const positions own = position_range(0, layout_[g].size);
      append_shifted(members_, own, groups().start(g));
      member_maps_.push_back(make_basis(groups()[g]->moduli().select(own)));
      parity_maps_.push_back(make_basis(layout_[g].parities));
      largest_group_ = std::max(largest_group_, layout_[g].size);
      local_distance_ = std::min(local_distance_, groups()[g]->designed_distance());
    }
    member_rows_ = moduli().rows_of(members_);
  }

  [[nodiscard]] const code_handle& base() const { return base_; }
  [[nodiscard]] const std::vector<parity_layout>& layout() const { return layout_; }
  /// Where the symbols of the base code stand.
  [[nodiscard]] const positions& members() const { return members_; }

  /// Limb j of a base word is limb member_rows()[j] of a word.
  [[nodiscard]] const positions& member_rows() const { return member_rows_; }
  /// The residue maps of the members of group g, and of its parities.
  [[nodiscard]] const basis& member_map(std::size_t g) const { return *member_maps_[g]; }
  [[nodiscard]] const basis& parity_map(std::size_t g) const { return *parity_maps_[g]; }

  /// The limb of a word at which the parities of group g start.
  [[nodiscard]] std::size_t parity_row(std::size_t g) const {
    return row(g) + member_maps_[g]->moduli().limb_count();
  }

  /// The members among `set`, as positions of the base code.
  [[nodiscard]] positions in_base(const positions& set) const { return places_in(members_, set); }

  void encode(limbs message, limb* word) const {
    word_buffer members(member_rows_.size());
    base_->encode(message, members.data());
    scatter_rows({members.data(), 1}, member_rows_, {word, 1}, 1);
    natural value;
    for (std::size_t g = 0; g < layout_.size(); ++g) {
      member_maps_[g]->lift(word + row(g), value);
      parity_maps_[g]->reduce(value, word + parity_row(g));
    }
  }

  /// It hands the base decoder either the members as they came, or as their groups decoded them.
  ///
  /// 1. A clean word needs only the members, and a check.
  /// 2. With erasures only, each group mends what it can, and the base decoder does the rest.
  /// 3. With errors, there is a method for each of the two bounds in designed_distance. Only that
  ///    of the larger bound is tried, since both would double the time with each level of nesting.
  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    std::vector<limb> members(member_rows_.size());
    gather_rows({word, 1}, member_rows_, {members.data(), 1}, 1);
    const auto attempt = [&](const std::vector<limb>& base_word, const positions& gone,
                             decode_mode base_mode) {
      return !base_->decode(base_word.data(), in_base(gone), base_mode, out) &&
             confirm(word, erased, mode, out);
    };
    if (erased.empty() && attempt(members, {}, decode_mode::detect_only)) return std::nullopt;
    const group_values found = decode_groups(word, erased);
    std::vector<limb> mended = members;
    for (std::size_t g = 0, to = 0; g < layout_.size();
         to += member_maps_[g++]->moduli().limb_count()) {
      if (!contains(found.failed, g)) member_maps_[g]->reduce(found.values[g], &mended[to]);
    }
    if (!erased.empty() && !found.saw_errors &&
        attempt(mended, within(erased, found.failed), decode_mode::detect_only))
      return std::nullopt;
    if (mode == decode_mode::detect_only) return last_resort(word, erased, found, mode, out);

    const std::size_t d = base_->designed_distance();
    const std::size_t group_distance = ceil_div(d, largest_group_);
    if (d >= local_distance_ * group_distance) {
      if (erased.size() < d && attempt(members, erased, decode_mode::hamming)) return std::nullopt;
    } else {
      const auto without_groups = [&](const positions& doubtful) {
        return attempt(mended, within(members_, doubtful), decode_mode::hamming);
      };
      if (erase_by_doubt(found.doubts, group_distance, without_groups)) return std::nullopt;
    }
    return last_resort(word, erased, found, mode, out);
  }

  /// The larger of two bounds. Two base words differ in at least d members. With at most r members
  /// a group, they thus differ in at least ceil(d / r) groups, and in each by the group's own
  /// distance.
  [[nodiscard]] std::size_t designed_distance() const {
    const std::size_t d = base_->designed_distance();
    return std::max(d, local_distance_ * ceil_div(d, largest_group_));
  }

  [[nodiscard]] bool recovers_directly(const positions& erased) const override {
    return base_->recovers(in_base(within(erased, lost_groups(erased))));
  }

  /// The value of a group is the sum of its members, each times the lift of the word that is 1 at
  /// that member and 0 at the others. Members that are residues of one value share a term.
  [[nodiscard]] std::optional<positions> describe(
      word_model& model, std::optional<std::size_t> message) const override {
    const std::optional<positions> members = base_.describe(model, message);
    if (!members) return std::nullopt;
    positions sources;
    for (std::size_t g = 0, first = 0; g < layout_.size(); first += layout_[g++].size) {
      const basis& map = *member_maps_[g];
      const positions own = picked(*members, position_range(first, first + layout_[g].size));
      linear_form form;
      for (const std::size_t value : sorted(own)) {
        std::vector<limb> ones(map.moduli().limb_count());
        for (std::size_t k = 0; k < own.size(); ++k)
          ones[map.moduli().offset(k)] = own[k] == value ? 1 : 0;
        natural factor;
        map.lift(ones.data(), factor);
        form.terms.push_back({value, factor});
      }
      sources.insert(sources.end(), groups()[g]->length(), model.add_reduced(form, map.product()));
    }
    return sources;
  }

  [[nodiscard]] std::size_t independent_groups() const override {
    if (as<cr_codec>(*base_.code) == nullptr) return 0;
    return free_positions(base_->moduli(), size()) / largest_group_;
  }

 private:
  /// Checks the layout, and returns the CR code of each group: its members, then its parities.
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

  code_handle base_;
  std::vector<parity_layout> layout_;
  positions members_;
  positions member_rows_;
  std::vector<shared_basis> member_maps_;
  std::vector<shared_basis> parity_maps_;
  std::size_t largest_group_ = 1;          // r, the most members
  std::size_t local_distance_ = SIZE_MAX;  // the least designed distance of a group
};

INTCODES_END_COLD
}  // namespace intcodes::detail
