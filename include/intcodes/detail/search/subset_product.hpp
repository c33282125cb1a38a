// Finds the lightest set of positions whose weight, the product of its moduli, reaches a threshold.
//
// The weighted distance and the helper sets of a CR code both come down to this. It is hard in
// general, so lightest_reaching, at the end of this file, tries its methods from the cheapest up.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/divide.hpp>
#include <intcodes/detail/search/meet_in_the_middle.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Depth-first search from the largest modulus down. Estimated logarithms prune; every set that
/// comes near the threshold is weighed exactly.
class subset_branching {
 public:
  /// It gives up after `allowance` steps of the budget.
  subset_branching(subset_problem& problem, std::uint64_t allowance)
      : problem_(problem),
        order_(reversed(problem.order)),
        target_(log2_estimate(problem.threshold)),
        best_(log2_estimate(problem.best.weight)),
        stop_at_(problem.budget.left() - std::min(problem.budget.left(), allowance)) {
    for (const std::size_t i : order_) {
      logs_.push_back(log2_estimate(problem.moduli.modulus(i)));
      sums_.push_back(sums_.back() + logs_.back());
    }
    // More than rounding can have moved any sum of these logarithms.
    margin_ = sums_.back() * static_cast<double>(order_.size() + 8) * 1e-15;
  }

  /// Returns whether the best set is now proven lightest.
  bool run() { return explore() || problem_.solved(); }

 private:
  /// The choice of one more modulus, from order_[from] on, when the logarithms of those chosen
  /// before it add up to `sum`. order_[next] is the one to try next.
  struct level {
    std::size_t from;
    std::size_t next;
    double sum;
  };

  /// Returns whether it went through all sets.
  bool explore() {
    std::vector<level> path(1);
    while (!path.empty()) {
      const auto [from, k, sum] = path.back();
      ++path.back().next;
      if (k < order_.size() && (!problem_.budget.spend(3) || problem_.budget.left() < stop_at_))
        return false;
      if (k == order_.size() || is_hopeless(k, sum)) {
        path.pop_back();
        continue;
      }
      const double next = sum + logs_[k];
      if (next > best_ + margin_ || (k > from && repeats(k))) continue;
      chosen_.resize(path.size());
      chosen_.back() = order_[k];
      if (next >= target_ - margin_ && problem_.offer(chosen_)) {
        best_ = log2_estimate(problem_.best.weight);
        if (problem_.solved()) return false;
      } else {
        path.push_back({k + 1, k + 1, next});
      }
    }
    return true;
  }

  /// Whether no moduli from k on can complete a set that beats the best. Even the largest of them
  /// take some number `more` to reach the threshold, and so many weigh at least the `more`
  /// smallest.
  [[nodiscard]] bool is_hopeless(std::size_t k, double sum) const {
    const auto start = sums_.begin() + static_cast<std::ptrdiff_t>(k);
    const auto end = std::lower_bound(start + 1, sums_.end(), *start + target_ - sum - margin_);
    const auto more = static_cast<std::size_t>(end - start);
    return end == sums_.end() || sum + sums_.back() - sums_[order_.size() - more] > best_ + margin_;
  }

  /// Whether modulus k equals the one before it. As the next choice, it would give the same
  /// weights.
  [[nodiscard]] bool repeats(std::size_t k) const {
    const alphabet& moduli = problem_.moduli;
    return std::is_eq(compare(moduli.modulus(order_[k]), moduli.modulus(order_[k - 1])));
  }

  subset_problem& problem_;
  positions order_;  // by falling modulus
  positions chosen_;
  std::vector<double> logs_;     // of the moduli, in that order
  std::vector<double> sums_{0};  // of the first k of those
  double target_;                // the logarithm of the threshold
  double best_;                  // and of the best weight
  double margin_ = 0;
  std::uint64_t stop_at_;  // the budget that is left when it gives up
};

/// A good set of `count` moduli that are neighbours in size: the lowest window that reaches the
/// threshold, with the modulus below it swapped in for the largest that can be spared. Needs
/// the `count` smallest to be too light, and the `count` largest not.
inline positions sliding_window(const alphabet& moduli, const positions& order, std::size_t count,
                                const natural& threshold) {
  assert(count < order.size());
  std::size_t light = 0;  // the window that starts here is too light
  std::size_t heavy = order.size() - count;
  while (heavy - light > 1) {
    const std::size_t middle = (light + heavy) / 2;
    (moduli.weight(std::span(order).subspan(middle, count)) < threshold ? light : heavy) = middle;
  }
  const auto both = std::span(order).subspan(light, count + 1);
  const natural spare = moduli.weight(both) / threshold;
  const auto kept = std::partition_point(both.begin(), both.end(),
                                         [&](std::size_t i) { return moduli[i] <= spare; });
  return without({both.begin(), both.end()}, {*(kept - 1)});
}

/// The lightest subset of `order` (by increasing modulus) that weighs at least `threshold`, or
/// nothing if all of it is too light. If the budget ends first, the result has lower < weight.
///
/// 1. Count how many of the largest moduli it takes. No fewer will do. So if as many of the
///    smallest reach the threshold too, they are the answer. With nearly equal moduli that is
///    usual.
/// 2. Otherwise start from a good set, and search briefly by branch and bound.
/// 3. If that does not finish, meet in the middle, which is sure to if the moduli are few enough.
/// 4. If they are not, give branch and bound half of the budget that is left.
inline std::optional<weighed_set> lightest_reaching(const alphabet& moduli, const positions& order,
                                                    const natural& threshold,
                                                    search_budget& budget) {
  const std::size_t count = moduli.prefix_reaching(reversed(order), threshold);
  if (count > order.size()) return std::nullopt;
  const auto smallest = std::span(order).first(count);
  const natural floor = moduli.weight(smallest);
  const std::uint64_t product_cost = 2 * order.size() + floor.size() * bit_length(floor.size()) * 4;
  budget.spend(product_cost);
  if (floor >= threshold)
    return weighed_set{sorted({smallest.begin(), smallest.end()}), floor, floor};

  positions start = sliding_window(moduli, order, count, threshold);
  budget.spend(product_cost * bit_length(order.size()) / 2);
  subset_problem problem{
      moduli, order, threshold, budget, {start, moduli.weight(start), threshold}};
  constexpr std::uint64_t brief = 50'000;          // about half a millisecond
  constexpr std::size_t most_to_branch_on = 4096;  // among more moduli, it would get nowhere
  const auto branch = [&](std::uint64_t allowance) {
    return order.size() <= most_to_branch_on && subset_branching(problem, allowance).run();
  };
  if (problem.solved() || branch(brief) || meet_in_the_middle(problem) ||
      branch(budget.left() / 2)) {
    problem.best.lower = problem.best.weight;
  }
  problem.best.members = sorted(std::move(problem.best.members));
  return problem.best;
}

/// Among this many moduli, the lightest set is always found within a millisecond or so.
inline constexpr std::size_t max_moduli_for_exact_weight = 24;

/// A weight that every set has which weighs at least `threshold`. For few moduli it is that of the
/// lightest such set. It takes no budget, and never falls as the threshold grows. Needs a threshold
/// of at most the product of the moduli.
inline natural least_weight_reaching(const alphabet& moduli, const natural& threshold) {
  const positions order = moduli.ascending(moduli.all());
  if (order.size() <= max_moduli_for_exact_weight) {
    search_budget ample({});
    return lightest_reaching(moduli, order, threshold, ample).value().lower;
  }
  // Such a set has at least as many members as it takes of the largest moduli.
  const std::size_t count = moduli.prefix_reaching(reversed(order), threshold);
  return std::max(threshold, moduli.weight(std::span(order).first(count)));
}

INTCODES_END_COLD
}  // namespace intcodes::detail
