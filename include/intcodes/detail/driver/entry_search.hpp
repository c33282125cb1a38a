// The table of replies, with all that one search for its entries leaves to the next.
//
// A search settles entries (candidate_search.hpp). It decides nothing: evidence.hpp says what the
// settled entries prove.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/driver/candidate_search.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class entry_search {
 public:
  /// As the two callbacks of search_for_candidate.
  using row_test = function_ref<bool(const positions&)>;

  explicit entry_search(layout form) : table_(form) {}

  [[nodiscard]] reply_table& table() { return table_; }
  [[nodiscard]] const reply_table& table() const { return table_; }

  /// As reply_table::add.
  std::size_t add(const residue_row& row, limbs words, bool borrows) {
    const std::size_t listed = table_.add(row, words, borrows);
    for (window_search& each : windows_) each.earn(listed, table_.rows().size(), row.prime);
    return listed;
  }

  /// Whether a sweep is due, after a reply that lists so many residues. In a large table one is
  /// made each time that it has a quarter more rows, so that the entries behind one that stays open
  /// do not keep their residues.
  [[nodiscard]] bool sweep_saves_room(std::size_t listed) const {
    const std::size_t replies = table_.rows().size();
    return replies >= next_sweep_ && listed >= entries_worth_a_sweep &&
           listed >= residues_worth_a_sweep / replies;
  }

  /// Searches for the entries of `sought`, which is `goal` or has smaller bounds.
  bool within(const target& goal, const target& sought, const worker_table& workers,
              const search_settings& settings, row_test explains, row_test offer) {
    if (std::exchange(may_exceed_bounds_, false)) reopen_beyond_bounds(goal);
    return search_for_candidate(table_, workers, sought, settings, windows_, explains, offer);
  }

  /// Searches as if the goal had no bounds. A sweep takes windows only if `window_steps` pay for
  /// them, and leaves those of the searches as they are.
  bool without_bounds(const target& goal, const worker_table& workers,
                      const search_settings& settings, std::size_t window_steps, row_test explains,
                      row_test offer) {
    may_exceed_bounds_ = goal.bounds.has_value();
    window_search fresh[2];
    window_search* windows = windows_;
    if (settings.each.patience != 0) {
      next_sweep_ = table_.rows().size() + table_.rows().size() / sweep_divisor + 1;
      for (window_search& each : fresh) each.grant(static_cast<double>(window_steps));
      windows = window_steps != 0 ? fresh : nullptr;
    }
    const target sought{
        .width = goal.width, .fractions = goal.fractions, .bounds = {}, .form = goal.form};
    return settings.each.ceiling != 0 &&
           search_for_candidate(table_, workers, sought, settings, windows, explains, offer);
  }

  /// Returns whether there were any such entries.
  bool reopen_beyond_bounds(const target& goal) {
    const std::size_t before = table_.settled_count();
    table_.reopen([&](limb, const candidate::entry& x) { return goal.rules_out(x); });
    return table_.settled_count() != before;
  }

  /// The set of the rows that differ from the settled entries, if all others are 0.
  positions opposing_all() {
    const std::vector<limb> none;
    return table_.opposing(&none);
  }

 private:
  static constexpr std::size_t residues_worth_a_sweep = std::size_t{1} << 20;
  static constexpr std::size_t entries_worth_a_sweep = 256;
  static constexpr std::size_t sweep_divisor = 4;

  reply_table table_;
  window_search windows_[2];
  std::size_t next_sweep_ = 0;      // the number of rows
  bool may_exceed_bounds_ = false;  // whether entries were sought without regard to the bounds
};

INTCODES_END_COLD
}  // namespace intcodes::detail
