// What codes made of local groups share: each stretch of positions is a word of a small code.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/analysis/searched_structure.hpp>
#include <intcodes/codes/blocks.hpp>
#include <intcodes/decode/doubt.hpp>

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

  /// How many groups, whichever they are, take their local messages freely and independently.
  [[nodiscard]] virtual std::size_t independent_groups() const { return 0; }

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
      found.saw_errors |= failed == failure_reason::too_many_errors;
    }
    return found;
  }

  /// The groups that their own decoder cannot complete.
  [[nodiscard]] positions lost_groups(const positions& erased) const {
    positions lost = layout_.touched(erased);
    std::erase_if(lost,
                  [&](std::size_t g) { return layout_[g]->recovers(layout_.part(erased, g)); });
    return lost;
  }

  /// Why a word failed, once every method has.
  [[nodiscard]] failure_reason blame(const group_values& found, const positions& erased,
                                     decode_mode mode) const {
    return found.saw_errors || erased.empty() || recovers(erased)
               ? damaged(mode)
               : failure_reason::too_many_erasures;
  }

  /// Re-encodes a tile of messages, and returns the columns that `bad` names or that do not give
  /// the received limbs at `kept`. With that, a fast reader needs no checks of its own.
  column_mask verify_tile(const_rows words, const positions& kept, rows messages, column_mask bad,
                          std::size_t count) const {
    bad |= columns_at_least(messages, message_height(), count, size());
    clear_columns(messages, message_height(), bad);
    tile sent(moduli().height());
    encode_tile(messages, sent.all(), count);
    for (const std::size_t j : kept)
      bad |= columns_that_differ(words.from(j), sent.all().from(j), 1, count);
    return bad;
  }

 private:
  block_layout layout_;
};

/// Repairs inside the groups where their codes allow it, and through the whole decoder otherwise.
class grouped_structure : public searched_structure {
 public:
  using searched_structure::searched_structure;

  repair_steps steps(const positions& reads, const positions& writes) override {
    if (!is_local(reads, writes)) {
      if (!is_global(reads)) return searched_structure::steps(reads, writes);
      return {decoding_step(shared_code(), reads, writes)};
    }
    repair_steps all;
    for (const std::size_t g : groups().touched(writes)) {
      append_shifted(all,
                     part(groups()[g]).steps(groups().part(reads, g), groups().part(writes, g)),
                     groups().start(g));
    }
    return all;
  }

  helper_bounds helpers_of(std::size_t i) override {
    if (moduli().size() <= 4096 && budget().left() != 0) return searched_structure::helpers_of(i);
    // Looking beyond the group would cost O(n) for each of n positions.
    const std::size_t g = groups().block_at(i);
    helper_bounds found = part(groups()[g]).helpers_of(i - groups().start(g));
    if (found.exists != verdict::yes) return {};
    for (std::size_t& member : found.set.members) member += groups().start(g);
    found.set.lower = helper_floor({i});
    return found;
  }

 protected:
  [[nodiscard]] const block_layout& groups() const { return code<grouped_codec>().groups(); }
  structure& part(const code_handle& handle) { return parts_.of(handle, budget()); }

  std::size_t count_floor() override {
    return std::max<std::size_t>(1, code().designed_distance());
  }

  // A set that touches fewer other groups than are independent learns nothing from them.
  natural helper_floor(const positions& targets) override {
    if (!independent_) {
      independent_ = code<grouped_codec>().independent_groups();
      smallest_ = moduli()[moduli().ascending(moduli().all()).front()];
    }
    if (*independent_ == 0) return 1;
    const std::size_t g = groups().block_at(targets[0]);
    const helper_bounds local = part(groups()[g]).helpers_of(targets[0] - groups().start(g));
    if (local.exists != verdict::yes) return 1;
    const std::size_t enough = local.set.lower.bits() / (smallest_.bits() - 1) + 1;
    return std::min(local.set.lower, power(smallest_, std::min(*independent_, enough)));
  }

 private:
  bool is_local(const positions& known, const positions& targets) {
    const positions touched = groups().touched(targets);
    return std::all_of(touched.begin(), touched.end(), [&](std::size_t g) {
      return part(groups()[g])
                 .determines(groups().part(known, g), groups().part(targets, g))
                 .determined == verdict::yes;
    });
  }

  bool is_global(const positions& known) {
    budget().spend(100 + moduli().height() * (8 + moduli().height() / 128));
    return code().recovers(without(moduli().all(), known));
  }

  bool proves(const positions& known, const positions& targets) override {
    return is_local(known, targets) || is_global(known);
  }

  std::optional<positions> suggest(const positions& targets, const positions& allowed) override {
    positions reads;
    for (const std::size_t g : groups().touched(targets)) {
      const helper_bounds local =
          part(groups()[g]).helpers(groups().part(targets, g), groups().part(allowed, g));
      if (local.exists == verdict::yes) {
        append_shifted(reads, local.set.members, groups().start(g));
      } else if (is_global(allowed)) {
        return pruned(allowed, [this](const positions& fewer) { return is_global(fewer); });
      } else {
        return std::nullopt;
      }
    }
    return reads;
  }

  structure_cache parts_;
  std::optional<std::size_t> independent_;
  natural smallest_;
};

}  // namespace intcodes::detail
