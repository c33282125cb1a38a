// Turns residues into the entries of a vector, fast, for as long as none is wrong.
//
// Each reply, or row, has a prime and one residue for each entry. An entry is clean if it has the
// residues of all the rows that are `heard`.
//
// Real vectors have many small entries and a few large ones, and a small entry should not cost
// what the largest does. So there is a ladder of rungs (rung.hpp), which compute an entry from 1,
// 4, 16, ... of the rows, and only compare it with the others. The top rung uses as many as any
// entry can need. An entry climbs until a rung finds it. One that the top rung does not find is not
// clean, or is too large for the rows in hand, and the reader stops there.
//
// A try that fails is wasted, so each lower rung has a credit, which successes raise and failures
// lower. Entries pass by a rung that has none. That bears only on speed.
//
// A sweep asks only for what is cheap. Then the top rung has a credit too, which only its successes
// raise, and the reader passes over the entries that no rung finds.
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
  /// at least the range, and without bounds they are all. `denominator` and `ceiling` are as for
  /// tile_rung. Unless `gap` is 0, it takes what is cheap among so many entries. The arguments must
  /// outlive the reader.
  clean_reader(heard_rows& heard, std::size_t enough, const shared_denominator& denominator,
               const target& goal, std::size_t ceiling, std::size_t gap)
      : heard_(heard), denominator_(denominator), goal_(goal), ceiling_(ceiling), gap_(gap) {
    ladder_.push_back({1});
    for (std::size_t base = rung_ratio; least_top_ratio * base <= enough; base *= rung_ratio)
      ladder_.push_back({base});
    ladder_.push_back({enough, 2 * price_of_a_try});
  }

  /// Appends to `out` the open entries of the page from the key `first` on, up to one that the top
  /// rung does not find, or to the end of the gap. Returns the key from which to go on, unless the
  /// page is at its end. Call it once.
  std::optional<limb> read(column_block& block, const table_page& page, limb first,
                           candidate& out) {
    std::optional<limb> stop;
    std::size_t left = gap_ != 0 ? gap_ : SIZE_MAX;
    // Blocks start small, so that little is done beyond an early stop.
    for (std::size_t most = gap_ != 0 ? block_columns : 1; !stop;
         most = std::min(2 * most, block_columns)) {
      const std::size_t count = block.load(page, heard_.places(), first, std::min(most, left));
      if (count == 0) break;
      stop = read_block(block, out);
      if (block.keys().back() == all_ones) break;
      first = block.keys().back() + 1;
      left -= count;
      if (left == 0) stop = first;
    }
    std::vector<candidate> parts;
    for (const step& each : ladder_)
      parts.push_back(each.way ? each.way->take_entries() : candidate());
    out.append_in_turn(parts, found_on_);
    return stop;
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
    if (level == 0) return std::make_unique<word_rung>(heard_.all(), goal_, ceiling_);
    const std::size_t base = ladder_[level].base;
    const bool is_last = level + 1 == ladder_.size();
    // Comparing a few rows more costs a lower rung less than a map of its own would.
    return std::make_unique<tile_rung>(
        heard_.first(base),
        is_last ? row_set(heard_.table(), std::span(heard_.places()).subspan(base)) : heard_.all(),
        goal_, denominator_, ceiling_, is_last && gap_ == 0);
  }

  /// Appends the keys of the entries that it finds. Returns the key at which it must stop, if any.
  std::optional<limb> read_block(const column_block& block, candidate& out) {
    const std::size_t before = found_on_.size();
    found_on_.resize(before + block.keys().size());
    positions open = position_range(0, block.keys().size());
    for (std::size_t level = 0; level < ladder_.size() && !open.empty(); ++level) {
      const auto mark = static_cast<unsigned char>(level);
      unsigned char* marks = &found_on_[before];
      if (open.size() == block.keys().size()) {
        std::fill_n(marks, open.size(), mark);
      } else {
        for (const std::size_t c : open) marks[c] = mark;
      }
      open = climb(level, {block, open});
    }
    const limbs keys = block.keys();
    if (gap_ == 0 || open.empty()) {
      const std::size_t good = open.empty() ? keys.size() : open[0];
      found_on_.resize(before + good);
      out.append_keys(keys.first(good));
      return open.empty() ? std::nullopt : std::optional(keys[good]);
    }
    std::size_t kept = before;
    for (std::size_t c = 0, k = 0; c < keys.size(); ++c) {
      if (k < open.size() && open[k] == c) {
        ++k;
      } else {
        found_on_[kept++] = found_on_[before + c];
        out.append_keys(keys.subspan(c, 1));
      }
    }
    found_on_.resize(kept);
    return std::nullopt;
  }

  /// Tries any number of entries on one rung, and returns the columns that are left. The top rung
  /// stops at its first failure.
  positions climb(std::size_t level, const entry_tile& entries) {
    step& at = ladder_[level];
    const bool is_last = level + 1 == ladder_.size();
    const bool is_top = is_last && gap_ == 0;
    positions left;
    if (!is_top) left.reserve(entries.size());
    for (std::span<const std::size_t> rest = entries.columns; !rest.empty();) {
      if (!is_top && at.credit < price_of_a_try) {
        const std::size_t passing =
            is_last ? rest.size() : std::min(rest.size(), price_of_a_try - at.credit);
        left.insert(left.end(), rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(passing));
        rest = rest.subspan(passing);
        if (!is_last) at.credit += passing;
        continue;
      }
      const std::size_t count =
          std::min({rest.size(), at.tile_size, is_top ? tile_width : at.credit / price_of_a_try});
      at.tile_size = std::min(2 * at.tile_size, tile_width);
      if (!at.way) at.way = make_rung(level);
      const column_mask failed = at.way->read({entries.block, rest.first(count)});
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

  heard_rows& heard_;
  const shared_denominator& denominator_;
  const target& goal_;
  std::size_t ceiling_;
  std::size_t gap_;

  std::vector<step> ladder_;
  std::vector<unsigned char> found_on_;  // the rung of each entry
};

}  // namespace intcodes::detail
