// Analysis and repair of Chinese remainder codes: the residues of [0, K) modulo coprime moduli.
//
// One fact answers every question. A set of positions determines any other symbol exactly when its
// weight, the product of its moduli, is at least K. If it is, the set gives the message. If not,
// the messages 0 and that weight agree on the set, and nowhere else.
//
// So the lightest helper set is the lightest set that weighs at least K. And with N the weight of
// all positions, two words can differ just within a set exactly when it weighs more than N / K.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/structure.hpp>
#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/search/agreement_counts.hpp>
#include <intcodes/detail/search/cheapest_reads.hpp>
#include <intcodes/detail/search/subset_product.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class cr_structure final : public structure {
 public:
  cr_structure(code_handle code, search_budget& budget)
      : structure(std::move(code), budget), order_(moduli().ascending(moduli().all())) {}

  finding determines(const positions& known, const positions& targets) override {
    natural weight = moduli().weight(known);
    budget().spend(known.size() * (1 + weight.size() / 32));
    if (without(targets, known).empty()) return {verdict::yes};
    if (weight >= code().size()) return {verdict::yes, {}, by_residues(known, targets)};
    return {verdict::no, {0, std::move(weight)}};
  }

  distance_bounds distance(measure by) override {
    const natural& amplitude = code<cr_codec>().map().product();
    if (by == measure::count) {
      const std::size_t d = code().designed_distance();
      return {d, d, {0, moduli().weight(std::span(order_).first(order_.size() - d))}};
    }
    const weighed_set support =
        lightest_reaching(moduli(), order_, amplitude / code().size() + 1, budget()).value();
    return {support.lower, support.weight, {0, amplitude / support.weight}};
  }

  /// Two words agree on a set of weight w if their messages differ by a multiple k w, and K - k w
  /// pairs have that difference. So it goes through the sets that weigh less than K, depth first.
  std::optional<distance_counts> count_by_shortcut() override {
    const natural& size = code().size();
    agreement_counts counts(moduli(), budget());
    positions places;  // of the set's members, in order_
    for (std::size_t next = 0;;) {
      const positions set = sorted(picked(order_, places));
      const natural weight = moduli().weight(set);
      const natural k = (size - 1) / weight;  // the largest
      if (!k.is_zero()) {
        if (!counts.add(set, k * size - (k * (k + 1) >> 1) * weight)) return std::nullopt;
        if (next < order_.size()) {
          places.push_back(next++);
          continue;
        }
      }
      // The last member cannot move on: it is the largest, or a larger one is too heavy as well.
      if (places.size() < 2) return counts.distances();
      places.pop_back();
      next = ++places.back() + 1;
    }
  }

  routed_helpers helpers(const positions& targets, const positions& allowed) override {
    auto set = lightest_reaching(moduli(), moduli().ascending(allowed), code().size(), budget());
    if (!set) return {{verdict::no}};
    return {{verdict::yes, *set}, by_residues(set->members, targets)};
  }

  /// The lightest set of all serves every position outside it. Only its members need a search.
  helper_bounds helpers_of(std::size_t i) override {
    if (!lightest_) lightest_ = lightest_reaching(moduli(), order_, code().size(), budget());
    if (!contains(lightest_->members, i)) return {verdict::yes, *lightest_};
    if (i < solved_.size() && solved_[i].exists == verdict::yes) return solved_[i];
    if (budget().left() == 0) return patch_lightest(i);
    auto set = lightest_reaching(moduli(), without(order_, {i}), code().size(), budget());
    if (!set) return {verdict::no};
    set->lower = std::max(set->lower, lightest_->lower);
    helper_bounds found{verdict::yes, std::move(*set)};
    if (order_.size() <= longest_remembered) {
      if (solved_.empty()) solved_ = std::vector<helper_bounds>(order_.size());
      solved_[i] = found;
    }
    return found;
  }

  /// The worst reads to go wrong are those with the largest moduli.
  chosen_reads cheapest(const repair_goal& goal) override {
    std::vector<double> bits;
    for (std::size_t i = 0; i < moduli().size(); ++i)
      bits.push_back(log2_estimate(moduli().modulus(i)));
    const double needed = log2_estimate(code().size());
    const auto meets = [&](const positions& reads) -> finding {
      positions rest = filtered(order_, [&](std::size_t i) { return contains(reads, i); });
      rest.resize(rest.size() - std::min(rest.size(), goal.checks));
      budget().spend(4 * order_.size());
      // Logarithms settle all but a close call. The margin is far above their rounding errors.
      double spare = -needed;
      for (const std::size_t i : rest) spare += bits[i];
      const bool close = std::fabs(spare) <= 1e-9 * needed;
      if (close) budget().spend(rest.size() * rest.size() / 32);
      if (close ? moduli().weight(rest) < code().size() : spare < 0) return {verdict::no};
      return {verdict::yes, {}, by_residues(reads, goal.targets)};
    };
    return cheapest_search(moduli(), goal, code().size(), budget(), meets).run();
  }

 private:
  /// A power of this code asks about each position many times, so the answers are kept. They take
  /// O(n^2) memory, and so only up to this length.
  static constexpr std::size_t longest_remembered = 256;

  [[nodiscard]] repair_route by_residues(const positions& reads, const positions& targets) const {
    return route_by(repair_way::residues, reads, targets);
  }

  /// Helpers of i when no budget is left for a search: the lightest set, with i replaced by the
  /// smallest positions outside it that make up for it.
  helper_bounds patch_lightest(std::size_t i) {
    if (outsiders_.empty()) outsiders_ = without(order_, lightest_->members);
    weighed_set set{without(lightest_->members, {i}), lightest_->weight / moduli()[i],
                    lightest_->lower};
    for (const std::size_t j : outsiders_) {
      set.members.insert(std::upper_bound(set.members.begin(), set.members.end(), j), j);
      set.weight *= moduli()[j];
      if (set.weight >= code().size()) return {verdict::yes, std::move(set)};
    }
    return {verdict::no};
  }

  positions order_;      // by increasing modulus
  positions outsiders_;  // of the lightest set, in that order
  std::optional<weighed_set> lightest_;
  std::vector<helper_bounds> solved_;  // by position
};

INTCODES_END_COLD
}  // namespace intcodes::detail
