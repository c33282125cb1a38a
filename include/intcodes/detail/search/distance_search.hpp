// Two ways to find the minimum distance of a code by search.
//
// The *support* of two codewords is the set of positions at which they differ. Its *cost* is its
// weight (the product of its moduli) or its number of members, and the distance is the least cost
// of a support. One way goes through the pairs of words, and suits codes with few words. The other
// goes through the sets of positions, and suits codes with few positions.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include <intcodes/detail/code/structure.hpp>
#include <intcodes/detail/search/agreement_index.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Narrows an interval that holds the distance. Its upper end is the cost of the closest pair seen
/// so far, the *witness*.
class distance_search {
 public:
  /// `lower` is a proven lower bound.
  distance_search(structure& code, measure by, natural lower)
      : code_(code), by_(by), bounds_{std::move(lower), 0, {}} {
    offer({0, 1});
  }

  [[nodiscard]] const distance_bounds& bounds() const { return bounds_; }
  [[nodiscard]] bool settled() const { return bounds_.lower == bounds_.upper; }

  /// Makes the pair the witness if it is closer.
  void offer(const message_pair& pair) { offer(pair, code_.support(pair)); }

  /// Looks for the closest pair in a book of the first words. If the book holds every word, and
  /// that is cheaper than try_supports and within the budget, it settles the distance. Otherwise it
  /// looks at a sample, for the sake of a good witness.
  void try_pairs(const codebook& book) {
    const auto words = static_cast<double>(book.size());
    const auto length = static_cast<double>(code_.moduli().size());
    const double indexing = words * length * steps_per_indexed_symbol;
    const double all_supports = std::exp2(std::min(length, 512.0)) * words;  // stays finite
    const bool whole = code_.code().size() == book.size();
    if (whole && book.size() > sample_words && indexing < all_supports &&
        code_.budget().affords(indexing)) {
      agreement_index index = index_of(book, book.size());
      const double walking = static_cast<double>(index.agreements()) / agreements_per_step;
      if (walking < all_supports && code_.budget().affords(walking)) {
        if (compare_pairs(book, index, book.size())) close();
        return;
      }
    }
    const std::size_t count = std::min(book.size(), sample_words);
    agreement_index index = index_of(book, count);
    if (compare_pairs(book, index, count) && code_.code().size() == count) close();
  }

  /// Two codewords differ only within a set T exactly when the other positions do not determine T.
  /// This asks that of every set of `size` positions that costs less than the witness, then of the
  /// sets of size + 1, and so on. No support may have fewer than `size` members.
  void try_supports(std::size_t size) {
    order_ = code_.moduli().ascending(code_.moduli().all());
    for (; size <= order_.size(); ++size) {
      // All smaller sets are dealt with, so what is not yet known costs at least this.
      const positions lightest(order_.begin(), order_.begin() + static_cast<std::ptrdiff_t>(size));
      const natural floor = cost_of(code_.moduli(), lightest, by_);
      bounds_.lower = std::max(bounds_.lower, std::min(floor, bounds_.upper));
      if (settled() || size > largest_support || !rule_out_sets_of(size)) return;
    }
    close();
  }

 private:
  /// The pairs among so many words cost next to nothing, and tend to hold a close one.
  static constexpr std::size_t sample_words = 256;
  /// A step of the budget is about ten nanoseconds: a hash and a counting sort take three, and
  /// adding to a sum in the cache takes a quarter.
  static constexpr std::uint64_t steps_per_indexed_symbol = 3;
  static constexpr std::uint64_t agreements_per_step = 4;
  /// Beyond this, weighing a set takes far more than it is charged, and there are too many sets.
  static constexpr std::size_t largest_support = 1024;

  /// Declares that no pair is closer than the witness.
  void close() { bounds_.lower = bounds_.upper; }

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

  /// What each position adds to a cost, on a scale where costs add: its bits, or 1.
  [[nodiscard]] std::vector<double> additive_costs() const {
    std::vector<double> costs(code_.moduli().size(), 1);
    for (std::size_t i = 0; by_ == measure::weight && i < costs.size(); ++i)
      costs[i] = log2_estimate(code_.moduli().modulus(i));
    return costs;
  }

  agreement_index index_of(const codebook& book, std::size_t count) {
    code_.budget().spend(count * code_.moduli().size() * steps_per_indexed_symbol);
    return {code_.moduli(), book, count, additive_costs()};
  }

  /// Offers each pair among the first `count` words that may be closer than the witness. Floating
  /// point only picks them; `offer` weighs them exactly. Returns false if the budget ended first.
  bool compare_pairs(const codebook& book, agreement_index& index, std::size_t count) {
    const alphabet& moduli = code_.moduli();
    const std::vector<double> costs = additive_costs();
    const double total = std::accumulate(costs.begin(), costs.end(), 0.0);
    positions close;
    for (std::size_t b = 1; b < count && !settled(); ++b) {
      // A closer pair costs less than this. The margin is far above any rounding in the sums.
      const double limit = by_ == measure::weight ? log2_estimate(bounds_.upper) + total * 1e-9
                                                  : static_cast<double>(bounds_.upper.low()) - 0.5;
      const std::uint64_t met = index.find_close(b, total - limit, close);
      for (const std::size_t a : close) offer({a, b}, moduli.differences(book[a], book[b]));
      if (!code_.budget().spend(met / agreements_per_step + close.size() * (10 + moduli.size())))
        return false;
    }
    return true;
  }

  /// Goes through the sets of that size that cost less than the witness, depth first. Returns true
  /// if in the end none of them holds a support, and false if that is not known.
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

  /// Whether the chosen set, with `missing` more from order_[k] on, can cost less than the witness.
  [[nodiscard]] bool can_complete(std::size_t k, std::size_t missing) const {
    if (k + missing > order_.size() || settled()) return false;
    positions lightest = chosen_;
    for (std::size_t j = k; j < k + missing; ++j) lightest.push_back(order_[j]);
    return cost_of(code_.moduli(), lightest, by_) < bounds_.upper;
  }

  /// Returns true once the chosen set holds no support, or costs as much as the witness.
  ///
  /// It asks about a larger set: the chosen one, and as many light positions as keep it cheaper
  /// than the witness. The structure remembers a "yes", which then serves many chosen sets. A "no"
  /// gives a better witness, and the question is asked again.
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
      const finding found = code_.find_confusion(support);
      if (found.determined != verdict::no) return found.determined == verdict::yes;
      offer(found.witness);
    }
    return true;
  }

  structure& code_;
  measure by_;
  distance_bounds bounds_;
  positions order_;   // all positions, by increasing modulus
  positions chosen_;  // the set that try_supports has reached
};

INTCODES_END_COLD
}  // namespace intcodes::detail
