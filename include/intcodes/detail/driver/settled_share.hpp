// Estimates the progress of a computation without bounds, as the share of its entries that have
// settled: those for which the replies in hand show a value with bits to spare.
//
// To try every open entry again and again would cost many times as much as the result. So it tries
// an evenly spread sample, drops each of those once it has settled, and gives up for the time being
// after a few failures. The figure is only shown to the user; no result rests on it.
#pragma once

#include <algorithm>
#include <bitset>
#include <vector>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/driver/residue_rows.hpp>
#include <intcodes/detail/driver/target.hpp>

namespace intcodes::detail {

class settled_share {
 public:
  /// From 0 to 1, and never less than before.
  [[nodiscard]] double value() const { return share_; }

  /// Looks at the replies, if there are enough new ones.
  void update(const std::vector<residue_row>& replies, const target& goal) {
    if (replies.size() < next_look_at_ || (!goal.is_keyed() && goal.width == 1)) return;
    // The sample is spread over the keys of a reply of middling length, which a few replies of
    // another shape cannot choose.
    const positions all = position_range(0, replies.size());
    const residue_row& usual = replies[ordered(all, [&](std::size_t a, std::size_t b) {
      return replies[a].residues.size() <=> replies[b].residues.size();
    })[all.size() / 2]];
    const std::size_t entries = usual.residues.size();
    const std::size_t count = std::min(entries, sample_size);
    next_look_at_ = all.size() + all.size() / (count < sample_size ? 1 : growth_divisor) + 1;
    if (count == 0) return;
    if (std::exchange(count_, count) != count) settled_.reset();

    const row_set set(replies, all);
    column_block block(replies, goal.is_keyed());
    std::size_t failures_left = 1 + entries / entries_per_failure + cheap_rows / all.size();
    for (std::size_t seen = 0; seen < count && failures_left != 0; ++seen) {
      next_ = (next_ + 1) % count;
      if (settled_[next_]) continue;
      const std::size_t j = place_of(next_, entries);
      const limb key = goal.is_keyed() ? usual.keys[j] : j;
      block.load(all, {}, key, key, 1);
      decoded<rational> got;
      settled_[next_] = !guess_rational(*set.map, set.first_column(block).data(), got) &&
                        (goal.fractions || got.message.denominator == 1);
      failures_left = settled_[next_] ? failures_left + 1 : failures_left - 1;
    }
    share_ = std::max(share_, static_cast<double>(settled_.count()) / static_cast<double>(count));
  }

 private:
  /// The estimate is then within a few percent.
  static constexpr std::size_t sample_size = 128;
  /// After a look at n replies, the next waits for n / 8 more. For a vector shorter than the
  /// sample it waits for n more, since there a look costs about as much as a search for the result.
  static constexpr std::size_t growth_divisor = 8;
  /// A look may fail once, once more for each success, once for so many entries of the result, and
  /// on so many residues besides. That keeps its cost near that of receiving the replies.
  static constexpr std::size_t entries_per_failure = 2048;
  static constexpr std::size_t cheap_rows = 256;

  /// Sample k lies in stretch k of the entries, at a place that follows no period of theirs.
  [[nodiscard]] std::size_t place_of(std::size_t k, std::size_t entries) const {
    const limb first = limb{entries} * k / count_;
    const limb length = limb{entries} * (k + 1) / count_ - first;
    constexpr limb golden_ratio = 0x9E3779B97F4A7C15;  // times 2^64, modulo 2^64
    return static_cast<std::size_t>(first + mul_wide(k * k * golden_ratio, length).high);
  }

  std::bitset<sample_size> settled_;
  std::size_t count_ = 0;  // of the sample
  std::size_t next_ = 0;   // the sample that was tried last
  std::size_t next_look_at_ = 1;
  double share_ = 0;
};

}  // namespace intcodes::detail
