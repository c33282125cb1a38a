// Codes of free symbols and their sums, such as (a, b, a + b), on a few given moduli.
//
// A set T of positions is free, and each other position holds a sum of free symbols that have
// smaller moduli. So K is the weight of T, which is also the form of the closure bound. The search
// takes the heaviest T that the bound allows first.
//
// 1. It plans as if all symbols lay in one large field. There, all that matters about a sum is its
//    *span*: the earlier positions of which it is a general combination. Each choice of spans gives
//    the rank of every set of positions, and with it the distance and the helper sets.
// 2. A plan that meets the demands gets factors, small ones first. The sums between two free
//    positions share one modulus, which has no small divisor.
// 3. Sums with different moduli do not quite behave as in a field, and the factors may be unlucky.
//    So the matrix code itself must pass the proof.
//
// The demands only filter the candidates, so easier ones never give a smaller code.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/families/matrix/entry.hpp>
#include <intcodes/detail/search/analysis_run.hpp>
#include <intcodes/detail/search/demands.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class sum_search {
 public:
  /// Seven positions have some 75,000 plans, and eight have millions.
  static constexpr std::size_t max_length = 7;

  /// It borrows its arguments. The moduli are in ascending order.
  sum_search(const demands& wanted, const set_table& table)
      : wanted_(wanted), table_(table), n_(table.length()), ranks_(mask_of(n_)), spans_(n_) {}

  /// The largest code that it finds with more than `least` words, and at most `most`.
  std::optional<code_handle> run(const natural& least, const natural& most) {
    const std::vector<position_mask> sets = table_.by_weight();
    for (auto set = sets.rbegin(); table_.weight(*set) > least; ++set) {
      free_ = *set;
      if (table_.weight(free_) <= most && plan_from(0)) break;
    }
    return found_;
  }

 private:
  /// For one question of the proof. It does not depend on the demands.
  static constexpr std::uint64_t steps_for_a_question = 100'000;

  /// Whether the set determines position i.
  [[nodiscard]] bool spans(position_mask set, std::size_t i) const {
    return ranks_[set | mask_of(i)] == ranks_[set];
  }

  /// Step 1, for the positions from i on. Returns whether a code was found.
  bool plan_from(std::size_t i) {
    if (i == n_) return is_local([](position_mask, std::size_t) { return true; }) && try_factors();
    const position_mask earlier = mask_of(i) - 1;
    if ((free_ & mask_of(i)) != 0) return place(i, std::nullopt) && plan_from(i + 1);
    // Each span is taken once, as the set of all the earlier positions that lie in it.
    for (position_mask span = earlier + 1; span-- != 0;) {
      const auto has_same_rank = [&](position_mask set) {
        return is_within(set, earlier) && ranks_[set] == ranks_[span];
      };
      if (table_.is_maximal(span, has_same_rank) && place(i, span) && plan_from(i + 1)) return true;
    }
    return false;
  }

  /// Fills in the ranks of the sets that end at position i, which is free or has that span. If a
  /// set lacks the full rank, two words agree on it. Returns whether such words are far enough.
  bool place(std::size_t i, std::optional<position_mask> span) {
    spans_[i] = span.value_or(0);
    for (position_mask set = 0; set < mask_of(i); ++set) {
      const position_mask with = set | mask_of(i);
      ranks_[with] = ranks_[set] + (span && ranks_[set | *span] == ranks_[set] ? 0 : 1);
      if (ranks_[with] < std::popcount(free_) && !table_.is_far(table_.all() & ~with)) return false;
    }
    return true;
  }

  /// Whether each position has helpers within its cap that span it, and that `confirms` accepts.
  [[nodiscard]] bool is_local(function_ref<bool(position_mask, std::size_t)> confirms) const {
    for (std::size_t i = 0; i < n_; ++i) {
      position_mask set = 0;
      while (!(table_.may_help(set, i) && spans(set, i) && confirms(set, i))) {
        if (set++ == table_.all()) return false;
      }
    }
    return true;
  }

  /// The number from `low` to `high` whose least divisor is largest, of the highest few.
  static natural roughest(const natural& low, const natural& high) {
    constexpr limb enough = 64;
    natural best;
    limb most = 0;
    for (natural x = high; x >= low && x + enough > high && most < enough; x = x - 1) {
      limb divisor = 2;
      while (divisor < enough && !(x % divisor).is_zero()) ++divisor;
      if (divisor <= most) continue;
      best = x;
      most = divisor;
    }
    return best;
  }

  /// Step 2.
  bool try_factors() {
    const alphabet& moduli = wanted_.moduli;
    matrix_facts facts{moduli, {}};
    natural reduce;
    for (std::size_t i = 0; i < n_; ++i) {
      if ((free_ & mask_of(i)) != 0) facts.limits.push_back(moduli[i]);
      if ((free_ & mask_of(i)) != 0 || facts.limits.empty()) {
        reduce = moduli[i];
      } else if ((free_ & mask_of(i - 1)) != 0) {
        reduce = roughest(moduli[i - 1], moduli[i]);
      }
      facts.reduce.push_back(reduce);
    }
    if (wanted_.by == measure::count) facts.distance = wanted_.distance.to_size();
    for (const limb largest_factor : {1U, 2U, 3U, 5U, 9U, 65521U}) {
      facts.rows = rows_for(largest_factor);
      if (const code_handle code = make_proven_matrix(facts); is_proven(code)) {
        found_ = code;
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bigint_matrix rows_for(limb largest_factor) const {
    const positions digits = members_of(free_);
    bigint_matrix matrix(digits.size(), std::vector<bigint>(n_));
    for (std::size_t j = 0; j < digits.size(); ++j) matrix[j][digits[j]] = 1;
    limb state = largest_factor;
    for (std::size_t i = 0; i < n_; ++i) {
      position_mask terms = 0;
      for (const std::size_t k : members_of(spans_[i])) {
        if (spans(terms, k)) continue;
        terms |= mask_of(k);
        state = next_pseudo_random(state);
        const natural factor = 1 + (state >> 32) % largest_factor;
        for (std::vector<bigint>& row : matrix) row[i] += row[k] * factor;
      }
    }
    return matrix;
  }

  /// Step 3.
  [[nodiscard]] bool is_proven(const code_handle& code) const {
    const auto determines = [&](position_mask known, position_mask targets) {
      analysis_run analysis(code, {.budget = steps_for_a_question});
      return analysis->determines(members_of(known), members_of(targets)).determined ==
             verdict::yes;
    };
    const auto is_near = [&](position_mask set) { return !table_.is_far(set); };
    for (position_mask lost = 0; lost <= table_.all(); ++lost) {
      if (table_.is_maximal(lost, is_near) && !determines(table_.all() & ~lost, lost)) return false;
    }
    return is_local([&](position_mask set, std::size_t i) { return determines(set, mask_of(i)); });
  }

  const demands& wanted_;
  const set_table& table_;
  std::size_t n_;
  position_mask free_ = 0;            // T
  std::vector<int> ranks_;            // of each set of the positions planned so far
  std::vector<position_mask> spans_;  // for each position; 0 if it is free or constant
  std::optional<code_handle> found_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
