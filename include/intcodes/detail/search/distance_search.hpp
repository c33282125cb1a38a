// Two ways to find a minimum distance by search: over pairs of words, or over sets of positions.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include <intcodes/detail/code/structure.hpp>

namespace intcodes::detail {

/// Narrows a distance interval. Every pair that is offered may lower its upper end.
class distance_search {
 public:
  distance_search(structure& code, measure by, natural lower)
      : code_(code), by_(by), bounds_{std::move(lower), 0, {}} {
    offer({0, 1});
  }

  [[nodiscard]] const distance_bounds& bounds() const { return bounds_; }
  [[nodiscard]] bool settled() const { return bounds_.lower == bounds_.upper; }

  void offer(const message_pair& pair) { offer(pair, code_.support(pair)); }

  /// Compares the first `count` words with each other. Returns whether it got through them.
  bool compare_pairs(const codebook& book, std::size_t count) {
    const alphabet& moduli = code_.moduli();
    std::vector<double> costs(moduli.size(), 1);
    for (std::size_t i = 0; by_ == measure::weight && i < costs.size(); ++i) {
      costs[i] = log2_estimate(moduli.modulus(i));
    }
    for (std::size_t b = 1; b < count && !settled(); ++b) {
      const double limit = by_ == measure::weight ? log2_estimate(bounds_.upper) * (1 + 1e-9)
                                                  : static_cast<double>(bounds_.upper.low()) - 0.5;
      std::uint64_t work = b * (1 + moduli.size() / 4);
      for (std::size_t a = 0; a < b; ++a) {
        double cost = 0;
        for (std::size_t i = 0; i < costs.size() && cost <= limit; ++i) {
          if (!moduli.agree(book[a], book[b], i)) cost += costs[i];
        }
        if (cost > limit) continue;
        offer({a, b}, moduli.differences(book[a], book[b]));
        work += 10 + moduli.size();
      }
      if (!code_.budget().spend(work)) return false;
    }
    return true;
  }

  /// A codeword pair differs within T exactly when the rest does not determine T. Asks that of all
  /// light sets of `size` positions, then of larger ones. No smaller set may hold a difference.
  void try_supports(std::size_t size) {
    order_ = code_.moduli().ascending(code_.moduli().all());
    for (; size <= order_.size(); ++size) {
      const positions lightest(order_.begin(), order_.begin() + static_cast<std::ptrdiff_t>(size));
      const natural floor = cost_of(code_.moduli(), lightest, by_);
      bounds_.lower = std::max(bounds_.lower, std::min(floor, bounds_.upper));
      if (settled() || size > 1024 || !rule_out_sets_of(size)) return;
    }
    close();
  }

  /// Declares that nothing lighter than the witness exists.
  void close() { bounds_.lower = bounds_.upper; }

 private:
  void offer(const message_pair& pair, const positions& support) {
    if (support.empty()) {
      reject({"the messages ", pair.first, " and ", pair.second,
              " have the same codeword; encode must be one to one"});
    }
    natural cost = cost_of(code_.moduli(), support, by_);
    if (bounds_.upper.is_zero() || cost < bounds_.upper) {
      bounds_.upper = std::move(cost);
      bounds_.witness = pair;
    }
  }

  // Asks about the chosen set with as much added as stays lighter than the witness. One answer then
  // serves many sets, since the structure remembers it.
  bool rule_out_chosen() {
    const alphabet& moduli = code_.moduli();
    for (natural cost; (cost = cost_of(moduli, chosen_, by_)) < bounds_.upper;) {
      positions support = chosen_;
      for (const std::size_t i : without(order_, sorted(chosen_))) {
        cost = by_ == measure::weight ? cost * moduli[i] : cost + 1;
        if (cost >= bounds_.upper) break;
        support.push_back(i);
      }
      support = sorted(std::move(support));
      if (!code_.budget().spend(20 + 4 * order_.size())) return false;
      const finding found = code_.determines(without(moduli.all(), support), support);
      if (found.determined != verdict::no) return found.determined == verdict::yes;
      offer(found.witness);
    }
    return true;
  }

  /// Goes through the light sets of that size, depth first.
  bool rule_out_sets_of(std::size_t size) {
    positions ranks;  // of the chosen positions, in order_
    for (std::size_t k = 0;; ++k) {
      if (ranks.size() == size) {
        if (!rule_out_chosen()) return false;
      } else if (can_complete(k, size - ranks.size())) {
        if (!code_.budget().spend(20 + order_.size())) return false;
        ranks.push_back(k);
        chosen_.push_back(order_[k]);
        continue;
      }
      if (ranks.empty()) return true;
      k = ranks.back();
      ranks.pop_back();
      chosen_.pop_back();
    }
  }

  /// Whether `missing` more positions, from order_[k] on, can stay lighter than the witness.
  [[nodiscard]] bool can_complete(std::size_t k, std::size_t missing) const {
    if (k + missing > order_.size() || settled()) return false;
    positions lightest = chosen_;
    for (std::size_t j = k; j < k + missing; ++j) lightest.push_back(order_[j]);
    return cost_of(code_.moduli(), lightest, by_) < bounds_.upper;
  }

  structure& code_;
  measure by_;
  distance_bounds bounds_;
  positions order_;
  positions chosen_;
};

}  // namespace intcodes::detail
