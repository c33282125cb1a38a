// Finds the codewords that differ from a word in one symbol of each of some groups, for a code that
// is a scaled CR code of size T.
//
// 1. A group that mends one loss has a few candidates: itself, with one symbol erased and mended.
// 2. Scaled and lifted, the word is an integer x modulo N. Each candidate changes x by some amount,
//    and those of different groups add up.
// 3. A codeword has x < T. So list the sums for half of the groups, in order, and look each sum for
//    the other half up in that list. For m groups of r, that takes r^(m/2) steps in place of r^m.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/code/blocks.hpp>
#include <intcodes/detail/code/nearest.hpp>
#include <intcodes/detail/crt/affine_map.hpp>
#include <intcodes/detail/families/cr/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// It borrows all that it is given.
class one_in_each {
 public:
  /// `change` turns codewords into those of `target`. `word` is the search's word, with its
  /// erasures mended.
  one_in_each(nearest_search& search, const affine_map& change, const cr_codec& target,
              std::vector<limb> word)
      : search_(search), change_(change), target_(target), word_(std::move(word)), x_(lift()) {}

  /// Step 1 and 2, for a group that has no erasure.
  void add_group(const block_layout& groups, std::size_t g) {
    const codec& local = *groups[g].code;
    limb* own = &word_[target_.moduli().offset(groups.start(g))];
    const std::vector<limb> received(own, own + local.moduli().limb_count());
    decoding got;
    for (std::size_t i = 0; i < local.length(); ++i) {
      if (local.decode(received.data(), {i}, decode_mode::detect_only, got)) continue;
      local.encode(got.message, own);
      changes_.push_back(subtract_mod(lift(), x_, amplitude()));
      places_.push_back(groups.start(g) + i);
    }
    std::copy(received.begin(), received.end(), own);
    starts_.push_back(places_.size());
  }

  /// Step 3. It offers the search each set of positions that leads into the window.
  void run() {
    const std::size_t count = starts_.size() - 1;
    middle_ = count / 2;
    // The list is charged for its memory too.
    const auto remember = [&](const natural& sum) {
      sums_.push_back(sum);
      append_shifted(choices_, chosen_, 0);
      return !search_.budget().spend(4 * steps_for_a_sum());
    };
    if (for_each_sum(0, middle_, 0, remember)) return;
    order_ = ordered(position_range(0, sums_.size()),
                     [&](std::size_t a, std::size_t b) { return sums_[a] <=> sums_[b]; });
    for_each_sum(middle_, count, x_, [&](const natural& sum) { return look_up(sum); });
  }

 private:
  [[nodiscard]] const natural& amplitude() const { return target_.map().product(); }
  [[nodiscard]] std::uint64_t steps_for_a_sum() const { return 20 + amplitude().size() / 3; }

  [[nodiscard]] natural lift() const {
    natural x;
    target_.map().lift(change_.apply(word_.data()).data(), x);
    return x;
  }

  [[nodiscard]] natural add(const natural& a, const natural& b) const {
    natural sum = a + b;
    if (sum >= amplitude()) sum -= amplitude();
    return sum;
  }

  /// Adds a candidate of each group in [g, last) to `sum`. Returns whether `visit` stopped it.
  bool for_each_sum(std::size_t g, std::size_t last, const natural& sum,
                    function_ref<bool(const natural&)> visit) {
    if (g == last) return visit(sum);
    for (std::size_t k = starts_[g]; k < starts_[g + 1]; ++k) {
      chosen_.push_back(places_[k]);
      const bool stopped = for_each_sum(g + 1, last, add(sum, changes_[k]), visit);
      chosen_.pop_back();
      if (stopped) return true;
    }
    return false;
  }

  /// The partners of `sum` are the T numbers from -sum on, round the circle of N.
  bool look_up(const natural& sum) {
    if (!search_.budget().spend(steps_for_a_sum())) return true;
    const natural least = amplitude() - sum;
    const auto first = static_cast<std::size_t>(
        std::partition_point(order_.begin(), order_.end(),
                             [&](std::size_t k) { return sums_[k] < least; }) -
        order_.begin());
    for (std::size_t step = 0; step < order_.size(); ++step) {
      const std::size_t k = order_[(first + step) % order_.size()];
      if (add(sum, sums_[k]) >= target_.size()) break;
      const positions other = picked(choices_, position_range(k * middle_, (k + 1) * middle_));
      if (search_.try_without(united(other, chosen_))) return true;
    }
    return false;
  }

  nearest_search& search_;
  const affine_map& change_;
  const cr_codec& target_;
  std::vector<limb> word_;
  natural x_;
  // The candidates, group after group: what each adds to x, and the position that it mends.
  std::vector<natural> changes_;
  positions places_;
  positions starts_{0};
  positions chosen_;  // the positions of the sum in hand
  // The sums for the first `middle_` groups, their positions end to end, and their order.
  std::size_t middle_ = 0;
  std::vector<natural> sums_;
  positions choices_;
  positions order_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
