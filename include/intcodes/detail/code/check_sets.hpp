// Lists the sets of positions that meet each check either not at all, or in enough members.
//
// Two codewords that differ within a check do so in at least its distance. So only such sets can be
// where two codewords differ, and only such patterns of erasures leave no check able to mend
// anything. Likewise a word that passes a check has no wrong symbol there, or that many.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/budget.hpp>
#include <intcodes/detail/crt/positions.hpp>
#include <intcodes/types/check_layout.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class check_sets {
 public:
  /// Returns whether to stop.
  using visitor = function_ref<bool(const positions&)>;

  /// The sets lie within `pool`, and the members of each check are sorted. A set has none of them,
  /// or at least the check's distance, less its members outside the pool. It must have one of each
  /// of the `failed` checks, and one is then enough.
  check_sets(positions pool, const std::vector<parity_check>& checks, const positions& failed = {})
      : pool_(std::move(pool)), checks_at_(pool_.size()) {
    for (std::size_t k = 0; k < checks.size(); ++k) {
      const positions& own = places_.emplace_back(places_in(pool_, checks[k].members));
      for (const std::size_t place : own) checks_at_[place].push_back(k);
      const std::size_t outside = checks[k].members.size() - own.size();
      from_the_start_.push_back(contains(failed, k) ? 1 : 0);
      least_.push_back(
          contains(failed, k) ? 1 : checks[k].distance - std::min(checks[k].distance, outside));
    }
    counts_.resize(checks.size());
    // The failed checks first, and then the short ones.
    const positions order =
        ordered(position_range(0, checks.size()), [&](std::size_t a, std::size_t b) {
          return std::pair(from_the_start_[b], places_[a].size()) <=>
                 std::pair(from_the_start_[a], places_[b].size());
        });
    positions taken;
    for (const std::size_t k : order) {
      if (without(places_[k], taken).size() != places_[k].size()) continue;
      disjoint_.push_back(k);
      taken = united(std::move(taken), places_[k]);
    }
  }

  /// No set has fewer members than this.
  [[nodiscard]] std::size_t fewest() const {
    std::size_t needed = 0;
    for (const std::size_t k : disjoint_) needed += lack(k);
    for (std::size_t k = 0; k < counts_.size(); ++k) needed = std::max(needed, lack(k));
    return needed;
  }

  /// Visits the sets of `count` members. Returns false if the visitor or the budget stopped it.
  bool for_each(std::size_t count, search_budget& budget, visitor visit) {
    return extend(0, count, budget, visit);
  }

 private:
  /// How many more members of check k the chosen set needs.
  [[nodiscard]] std::size_t lack(std::size_t k) const {
    return counts_[k] == 0 ? from_the_start_[k] : least_[k] - std::min(least_[k], counts_[k]);
  }

  /// Adds `missing` members, from place `first` of the pool on.
  bool extend(std::size_t first, std::size_t missing, search_budget& budget, visitor visit) {
    if (!budget.spend(2 + counts_.size() / 2)) return false;
    if (fewest() > missing) return true;
    if (missing == 0) return !visit(chosen_);
    for (std::size_t place = first; place + missing <= pool_.size(); ++place) {
      chosen_.push_back(pool_[place]);
      for (const std::size_t k : checks_at_[place]) ++counts_[k];
      const bool goes_on = extend(place + 1, missing - 1, budget, visit);
      for (const std::size_t k : checks_at_[place]) --counts_[k];
      chosen_.pop_back();
      if (!goes_on) return false;
      // From here on the sets are without this place, which some check may not afford.
      for (const std::size_t k : checks_at_[place]) {
        const auto later = std::upper_bound(places_[k].begin(), places_[k].end(), place);
        if (lack(k) > static_cast<std::size_t>(places_[k].end() - later)) return true;
      }
    }
    return true;
  }

  positions pool_;
  std::vector<positions> checks_at_;  // for each place in the pool
  // For each check: its places in the pool, what it needs of an empty set and of any other, and
  // how many of its members are chosen.
  std::vector<positions> places_;
  positions from_the_start_;
  positions least_;
  positions counts_;
  positions disjoint_;  // checks with no member in common, whose needs add up
  positions chosen_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
