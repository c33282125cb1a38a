// The cheapest set of positions that passes a test, where any larger set passes too.
//
// It is a branch and bound. It starts from all the allowed positions, and goes through them from
// the dearest, by cost for each bit. It first tries to do without a position, and then with it. A
// branch ends when the test fails, or when it must cost at least as much as the best set in hand.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/budget.hpp>
#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/code/repair_goal.hpp>
#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

using set_test = function_ref<verdict(const positions&)>;
/// A test whose "yes" comes with a route.
using route_test = function_ref<finding(const positions&)>;

/// Some positions, and how they give what was asked for.
struct routed_reads {
  positions reads;
  repair_route route;
};

/// Goes through the members of a set in the given order, and drops each that the test can do
/// without. After a success it tries twice as many at once, so a long run costs few tests, and even
/// a small budget gets through it.
inline routed_reads pruned(routed_reads set, const positions& order, search_budget& budget,
                           route_test test) {
  for (std::size_t next = 0, run = 1; next < order.size() && budget.spend(20 + 6 * order.size());) {
    run = std::min(run, order.size() - next);
    positions fewer = without(set.reads, sorted(picked(order, position_range(next, next + run))));
    if (finding found = test(fewer); found.determined == verdict::yes) {
      set = {std::move(fewer), std::move(found.route)};
      next += std::exchange(run, 2 * run);
    } else if (run > 1) {
      run /= 2;
    } else {
      ++next;
    }
  }
  return set;
}

/// Whether `set` passes the test whichever `count` of its members are taken away. Those with the
/// largest moduli go first, since they are the likeliest to be missed.
inline verdict passes_without_any(const alphabet& moduli, const positions& set, std::size_t count,
                                  search_budget& budget, set_test test) {
  const positions order = reversed(moduli.ascending(set));
  positions taken = position_range(0, std::min(count, set.size()));
  do {
    // With count == 0 there is only one test, and it is made even without any budget.
    if (!budget.spend(20 + 2 * set.size()) && count != 0) return verdict::unknown;
    const verdict answer = test(without(set, sorted(picked(order, taken))));
    if (answer != verdict::yes) return answer;
  } while (next_subset(taken, set.size()));
  return verdict::yes;
}

class cheapest_search {
 public:
  /// `least_weight` is a promise: a set that passes the test weighs at least that much, even
  /// without any goal.checks of its members.
  cheapest_search(const alphabet& moduli, const repair_goal& goal, const natural& least_weight,
                  search_budget& budget, route_test test)
      : goal_(goal), budget_(budget), test_(test), bits_(moduli.size()) {
    for (const std::size_t i : goal.allowed) {
      bits_[i] = log2_estimate(moduli.modulus(i));
      most_bits_ = std::max(most_bits_, bits_[i]);
    }
    double fewest = most_bits_;
    for (const std::size_t i : goal.allowed) fewest = std::min(fewest, bits_[i]);
    order_ = ordered(moduli.ascending(goal.allowed), [&](std::size_t i, std::size_t j) {
      return cost(j) * bits_[i] <=> cost(i) * bits_[j];
    });
    by_cost_ = ordered(position_range(0, order_.size()), [&](std::size_t a, std::size_t b) {
      return cost(order_[a]) <=> cost(order_[b]);
    });
    // The logarithms only bound the search, so they are rounded to the safe side.
    if (least_weight > 1 && !order_.empty())
      least_bits_ =
          (log2_estimate(least_weight) + static_cast<double>(goal.checks) * fewest) * round_down;
  }

  /// Takes these reads as the best so far. Returns whether the least weight alone proves that no
  /// set costs less.
  bool nothing_beats(const positions& reads) {
    best_.reads = reads;
    return !may_improve(goal_.allowed, 0);
  }

  /// Returns `seed`, if that exists and nothing cheaper passes the test.
  chosen_reads run(const chosen_reads& seed = {}) {
    const bool seeded = seed.exists == verdict::yes;
    if (seeded && nothing_beats(seed.reads)) return {verdict::yes, seed.reads, true, seed.route};
    finding all = test_(goal_.allowed);
    if (all.determined != verdict::yes)
      return {seeded ? verdict::yes : all.determined, seed.reads, false, seed.route};
    // The first descent runs to its end, so that even free positions are not read for nothing.
    best_ = pruned({goal_.allowed, std::move(all.route)}, order_, budget_, test_);
    if (seeded && goal_.cost_of(seed.reads) <= goal_.cost_of(best_.reads))
      best_ = {seed.reads, seed.route};
    branch();
    return {verdict::yes, best_.reads, complete_, best_.route};
  }

 private:
  /// Just below 1, so that rounding never raises a lower bound.
  static constexpr double round_down = 1 - 1e-12;

  [[nodiscard]] double cost(std::size_t i) const { return static_cast<double>(goal_.costs[i]); }

  /// Also keeps the smaller set if it is the best so far.
  bool drop_if_possible(positions& set, std::size_t i) {
    positions fewer = without(set, {i});
    finding found = budget_.spend(20 + 6 * order_.size()) ? test_(fewer) : finding{};
    if (found.determined == verdict::unknown) complete_ = false;
    if (found.determined != verdict::yes) return false;
    set = std::move(fewer);
    if (goal_.cost_of(set) < goal_.cost_of(best_.reads)) best_ = {set, std::move(found.route)};
    return true;
  }

  /// Depth first, without recursion. It drops position k if the test allows. On the way back it
  /// puts that position in again, and goes on from k + 1.
  void branch() {
    positions set = goal_.allowed;
    positions dropped;  // places in order_
    for (std::size_t k = 0; budget_.left() != 0; ++k) {
      if (k < order_.size() && may_improve(set, k)) {
        if (drop_if_possible(set, order_[k])) dropped.push_back(k);
        continue;
      }
      if (dropped.empty()) return;
      k = dropped.back();
      dropped.pop_back();
      set = united(std::move(set), {order_[k]});
    }
    complete_ = false;
  }

  /// Whether a set can beat the best if it keeps what `set` has of the first k positions in order_.
  [[nodiscard]] bool may_improve(const positions& set, std::size_t k) const {
    double spent = 0;
    double missing = least_bits_;
    for (std::size_t j = 0; j < k; ++j) {
      if (!contains(set, order_[j])) continue;
      spent += cost(order_[j]);
      missing -= bits_[order_[j]];
    }
    // The missing bits cost at least what the best bargains would, if they could be cut to size.
    double by_bits = 0;
    double left = missing;
    for (std::size_t j = order_.size(); j-- > k;) {
      if (left <= 0) break;
      by_bits += cost(order_[j]) * std::min(1.0, left / bits_[order_[j]]);
      left -= bits_[order_[j]];
    }
    // They also take some number of whole positions, which cost at least what the cheapest do.
    double by_count = 0;
    left = missing;
    for (const std::size_t j : by_cost_) {
      if (j < k || left <= 0) continue;
      by_count += cost(order_[j]);
      left -= most_bits_;
    }
    // Costs are whole numbers, so a better set costs at least one less.
    return (spent + std::max(by_bits, by_count)) * round_down <=
           static_cast<double>(goal_.cost_of(best_.reads)) - 1;
  }

  const repair_goal& goal_;
  search_budget& budget_;
  route_test test_;
  std::vector<double> bits_;  // log2 of each allowed modulus
  double most_bits_ = 0;
  double least_bits_ = 0;  // that a set needs
  positions order_;        // the allowed positions, the worst bargain first
  positions by_cost_;      // places in order_, the cheapest first
  routed_reads best_;
  bool complete_ = true;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
