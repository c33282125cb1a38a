// The closure bound on the size K of a code with a given distance and locality.
//
// 1. Each position i of the code has a helper set within its cap. Enlarge it to a maximal such set
//    S_i, which still determines symbol i.
// 2. The *closure* of a set T is what comes of adding i whenever S_i lies inside, again and again.
//    Two words that agree on T agree on its closure.
// 3. Call T *deciding* if the positions outside its closure amount to less than the distance. Two
//    words that agree on T are then equal, so K is at most the weight of T.
// 4. The S_i are not known. So a weight is a bound if *every* choice of them has a deciding T of at
//    most that weight. Bisection finds the least.
//
// To check step 4 for one weight, the search keeps a list of choices for each position. It takes
// the first of each, and finds a light T that decides. Each step of T's closure asked only whether
// S_i lies inside some set. All the choices that give the same answers are settled by the same T.
// For the others, it branches on the first answer that differs.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/search/demands.hpp>
#include <intcodes/detail/search/lrc_inequality.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class closure_search {
 public:
  /// It borrows its arguments.
  closure_search(const set_table& table, search_budget& budget)
      : table_(table), budget_(budget), sets_(table.by_weight()), choices_(table.length()) {
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      for (const position_mask set : sets_) {
        if (table.is_maximal(set, [&](position_mask s) { return table.may_help(s, i); }))
          choices_[i].push_back(set);
      }
    }
  }

  /// The least weight that is proven when the budget ends.
  natural run() {
    // sets_[proven] is a bound, and none before sets_[open] is. Singleton's bound is the start.
    std::size_t proven = 0;
    while (table_.is_far(table_.all() & ~sets_[proven])) ++proven;
    std::size_t open = 0;
    // A trial gets a part of the budget, since one near the answer takes far longer than the
    // others. If it runs out, the trials go on above it.
    for (std::size_t low = 0; open < proven && budget_.left() != 0;) {
      const bool is_last = low >= proven;
      const std::size_t trial = is_last ? proven - 1 : (low + proven) / 2;
      reserve_ = is_last ? 0 : budget_.left() - budget_.left() / 4;
      const verdict found = is_bound(table_.weight(sets_[trial]));
      if (found == verdict::yes) proven = trial;
      if (found == verdict::no) open = trial + 1;
      if (found != verdict::yes) low = trial + 1;
    }
    return table_.weight(sets_[proven]);
  }

 private:
  using choice_lists = std::vector<std::vector<position_mask>>;

  /// Position i joined a closure that was `inside` by then.
  struct step {
    std::size_t i;
    position_mask inside;
  };

  verdict is_bound(const natural& weight) {
    light_.clear();
    const auto is_light = [&](position_mask set) { return table_.weight(set) <= weight; };
    for (const position_mask set : sets_) {
      if (table_.is_maximal(set, is_light)) light_.push_back(set);
    }
    budget_.spend(sets_.size());
    return every_choice_is_decided(choices_);
  }

  verdict every_choice_is_decided(choice_lists choices) {
    const std::size_t n = choices.size();
    std::size_t count = 0;
    std::vector<position_mask> reach(n);  // the union of the choices
    for (std::size_t i = 0; i < n; ++i) {
      for (const position_mask set : choices[i]) reach[i] |= set;
      count += choices[i].size();
    }
    budget_.spend(50 + count / 4 + light_.size() * n / 2);
    if (budget_.left() <= reserve_) return verdict::unknown;

    std::optional<std::vector<step>> fewest;
    std::vector<step> steps;
    for (const position_mask set : light_) {
      steps.clear();
      if (!decides(set, choices, reach, fewest ? fewest->size() - 1 : n, steps)) continue;
      if (steps.empty()) return verdict::yes;
      fewest = steps;
    }
    if (!fewest) return verdict::no;

    for (const step& next : *fewest) {
      const auto is_inside = [&](position_mask set) { return is_within(set, next.inside); };
      choice_lists others = choices;
      std::erase_if(others[next.i], is_inside);
      if (const verdict found = every_choice_is_decided(std::move(others)); found != verdict::yes)
        return found;
      std::erase_if(choices[next.i], [&](position_mask set) { return !is_inside(set); });
    }
    return verdict::yes;
  }

  /// Whether the set decides under the first choices, by at most `most` steps that some other
  /// choice would not allow. It lists those steps.
  bool decides(position_mask set, const choice_lists& choices,
               const std::vector<position_mask>& reach, std::size_t most,
               std::vector<step>& steps) const {
    while (table_.is_far(table_.all() & ~set)) {
      const position_mask before = set;
      std::optional<std::size_t> possible;
      for (std::size_t i = 0; i < reach.size(); ++i) {
        if ((set & mask_of(i)) != 0 || !is_within(choices[i][0], set)) continue;
        if (is_within(reach[i], set)) set |= mask_of(i);
        if (!possible || choices[i].size() < choices[*possible].size()) possible = i;
      }
      if (set != before) continue;
      if (!possible || steps.size() == most) return false;
      steps.push_back({*possible, set});
      set |= mask_of(*possible);
    }
    return true;
  }

  const set_table& table_;
  search_budget& budget_;
  std::vector<position_mask> sets_;  // all, the lightest first
  choice_lists choices_;             // the maximal helper sets of each position
  // Of the current trial.
  std::vector<position_mask> light_;  // the maximal sets within its weight
  std::uint64_t reserve_ = 0;         // the steps that it must leave
};

/// Lowers `bound` to the closure bound, if the budget affords a table of all sets.
inline void tighten_by_closure(real_bound& bound, const demands& wanted, search_budget& budget) {
  const std::size_t n = wanted.moduli.size();
  if (n > set_table::max_length) return;
  const std::uint64_t steps_for_table = (30 + 10 * n) << n;
  if (!budget.affords(static_cast<double>(steps_for_table))) return;
  budget.spend(steps_for_table);
  const set_table table(wanted);
  bound.tighten(real_bound::quotient(closure_search(table, budget).run(), 1));
}

/// The least of the closure bound and size_bound, for a weighted distance from 2 on.
inline real_bound closure_size_bound(const alphabet& moduli, const natural& distance,
                                     const log_ratio& r, search_budget& budget) {
  const natural amplitude = moduli.weight(moduli.all());
  real_bound least = r.weight == 1 ? real_bound{1} : size_bound(moduli, distance, r, budget);
  if (moduli.size() > set_table::max_length) return least;
  demands wanted{moduli, measure::weight, distance, {}};
  for (std::size_t i = 0; i < moduli.size(); ++i)
    wanted.caps.push_back(power_from_above(moduli[i], r, amplitude));
  tighten_by_closure(least, wanted, budget);
  return least;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
