// Turns residues into the entries of a vector, fast, for as long as none is wrong.
//
// Each reply, or row, has a prime and one residue for each entry. An entry is clean if it has the
// residues of all the rows that are `heard`. The `watched` rows have no say, but the reader notes
// which of them differ from some entry.
//
// Real vectors have many small entries and a few large ones, and a small entry should not cost
// what the largest does. So there is a ladder of rungs (rung.hpp), which compute an entry from 1,
// 4, 16, ... of the rows, and only compare it with the others. The top rung uses as many as any
// entry can need. An entry climbs until a rung finds it. One that the top rung does not find is not
// clean, or is too large for the rows in hand, and the reader stops there.
//
// A try that fails is wasted, so each lower rung has a credit, which successes raise and failures
// lower. Entries pass by a rung that has none. That bears only on speed.
#pragma once

#include <algorithm>
#include <bit>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/tile_rung.hpp>
#include <intcodes/detail/driver/word_rung.hpp>

namespace intcodes::detail {

class clean_reader {
 public:
  /// The first `enough` heard rows determine an entry: under bounds, their primes have a product of
  /// at least the range, and without bounds they are all. `denominator` is that of an entry that
  /// agrees with all the rows, heard or watched. The arguments must outlive the reader.
  clean_reader(const std::vector<residue_row>& table, const row_set& heard, const row_set& watched,
               std::size_t enough, const natural& denominator, const target& goal)
      : table_(table),
        heard_(heard),
        watched_(watched),
        denominator_(denominator),
        goal_(goal),
        watched_differs_(watched.size()) {
    ladder_.push_back({1});
    for (std::size_t base = rung_ratio; least_top_ratio * base <= enough; base *= rung_ratio)
      ladder_.push_back({base});
    ladder_.push_back({enough});
  }

  /// Appends to `out` the entries with keys in [first, last], up to one that the top rung does not
  /// find. Returns the key of that one, if there is one. Call it once.
  std::optional<limb> read(column_block& block, limb first, limb last, candidate& out) {
    std::optional<limb> stop;
    // Blocks start small, so that little is done beyond an early stop.
    for (std::size_t most = 1;; most = std::min(2 * most, block_columns)) {
      const std::size_t count = block.load(heard_.places, watched_.places, first, last, most);
      if (count == 0) break;
      const std::size_t good = read_block(block);
      if (goal_.is_keyed()) out.append_keys(block.keys().first(good));
      if (good < count) stop = block.keys()[good];
      if (stop || block.keys().back() == last) break;
      first = block.keys().back() + 1;
    }
    std::vector<candidate> parts;
    for (const step& each : ladder_)
      parts.push_back(each.way ? each.way->take_entries() : candidate());
    out.append_in_turn(parts, found_on_);
    return stop;
  }

  /// The places in `watched` of the rows that differ from an entry that was appended.
  [[nodiscard]] positions watched_that_differ() const {
    return filtered(position_range(0, watched_differs_.size()),
                    [this](std::size_t i) { return watched_differs_[i] != 0; });
  }

 private:
  /// A try costs at least in proportion to its rows. With these ratios between the bases, all the
  /// tries that fail on an entry cost less together than the one that finds it.
  static constexpr std::size_t rung_ratio = 4;
  static constexpr std::size_t least_top_ratio = 3;
  /// Enough that the few entries which reach a high rung still fill its tiles.
  static constexpr std::size_t block_columns = 1024;

  // A rung may fail four times for each success, and once for each 64 entries that pass it by.
  static constexpr std::size_t price_of_a_try = 64;
  static constexpr std::size_t reward = 5 * price_of_a_try;
  static constexpr std::size_t most_credit = 2 * tile_width * price_of_a_try;

  struct step {
    std::size_t base;  // the number of rows
    std::size_t credit = price_of_a_try;
    std::size_t tile_size = 1;  // it doubles, since the first entries prepare the way for the rest
    std::unique_ptr<rung> way{};  // made when it is first tried
  };

  [[nodiscard]] std::unique_ptr<rung> make_rung(std::size_t level) const {
    if (level == 0) return std::make_unique<word_rung>(heard_, watched_, goal_);
    const std::span<const std::size_t> heard = heard_.places;
    const std::size_t base = ladder_[level].base;
    const bool is_top = level + 1 == ladder_.size();
    // Comparing a few rows more costs a lower rung less than a map of its own would.
    return std::make_unique<tile_rung>(
        base == heard.size() ? heard_ : row_set(table_, heard.first(base)),
        is_top ? row_set(table_, heard.subspan(base)) : heard_, watched_, goal_, denominator_,
        is_top);
  }

  /// Returns how many columns come before the first that is not found.
  std::size_t read_block(const column_block& block) {
    const std::size_t before = found_on_.size();
    found_on_.resize(before + block.keys().size());
    positions first_difference(watched_.size(), SIZE_MAX);
    positions open = position_range(0, block.keys().size());
    for (std::size_t level = 0; level < ladder_.size() && !open.empty(); ++level) {
      const auto mark = static_cast<unsigned char>(level);
      unsigned char* marks = &found_on_[before];
      if (open.size() == block.keys().size()) {
        std::fill_n(marks, open.size(), mark);
      } else {
        for (const std::size_t c : open) marks[c] = mark;
      }
      open = climb(level, {block, open, first_difference});
    }
    const std::size_t good = open.empty() ? block.keys().size() : open[0];
    found_on_.resize(before + good);
    for (std::size_t i = 0; i < watched_.size(); ++i) {
      if (first_difference[i] < good) watched_differs_[i] = 1;
    }
    return good;
  }

  /// Tries any number of entries on one rung, and returns the columns that are left. The top rung
  /// stops at its first failure.
  positions climb(std::size_t level, const entry_tile& entries) {
    step& at = ladder_[level];
    const bool is_top = level + 1 == ladder_.size();
    positions left;
    if (!is_top) left.reserve(entries.size());
    for (std::span<const std::size_t> rest = entries.columns; !rest.empty();) {
      if (!is_top && at.credit < price_of_a_try) {
        const std::size_t passing = std::min(rest.size(), price_of_a_try - at.credit);
        left.insert(left.end(), rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(passing));
        rest = rest.subspan(passing);
        at.credit += passing;
        continue;
      }
      const std::size_t count =
          std::min({rest.size(), at.tile_size, is_top ? tile_width : at.credit / price_of_a_try});
      at.tile_size = std::min(2 * at.tile_size, tile_width);
      if (!at.way) at.way = make_rung(level);
      const column_mask failed =
          at.way->read({entries.block, rest.first(count), entries.first_difference});
      for_each_column(failed, [&](std::size_t c) { left.push_back(rest[c]); });
      rest = rest.subspan(count);
      if (goal_.work != nullptr) goal_.work->rows_lifted += count * at.base;
      if (is_top && failed != 0) break;
      if (is_top) continue;
      const std::size_t found = count - static_cast<std::size_t>(std::popcount(failed));
      at.credit = std::min(at.credit - count * price_of_a_try + found * reward, most_credit);
    }
    return left;
  }

  const std::vector<residue_row>& table_;
  const row_set& heard_;
  const row_set& watched_;
  const natural& denominator_;
  const target& goal_;

  std::vector<step> ladder_;
  std::vector<unsigned char> found_on_;         // the rung of each entry
  std::vector<unsigned char> watched_differs_;  // for each such row, nonzero once it has differed
};

}  // namespace intcodes::detail
