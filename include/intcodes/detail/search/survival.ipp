// How many patterns of each number of losses a code recovers.
//
// A pattern is recovered only if each of its subsets is. Both methods here rest on that:
// - To count exactly, each recovered pattern is extended by every later position.
// - To sample, the positions are lost one by one in a random order, and bisection finds the first
//   loss that is too many. One such order gives a pattern for each number of losses.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <intcodes/detail/search/analysis_run.hpp>
#include <intcodes/detail/search/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class survival_search {
 public:
  explicit survival_search(structure& code)
      : code_(code), budget_(code.budget()), length_(code.moduli().size()) {}

  /// The rows from `first` losses on, to the first in which nothing is recovered. Needs every
  /// pattern of fewer losses to be recovered.
  std::vector<survival_row> run(std::size_t first) {
    // With this many losses, even the heaviest positions that can be left weigh less than K.
    const alphabet& moduli = code_.moduli();
    hopeless_ = length_ + 1 -
                moduli.prefix_reaching(reversed(moduli.lightest(length_)), code_.code().size());
    const std::uint64_t reserve = budget_.left() / 4;  // for the sample
    std::size_t losses = first;
    while (losses < hopeless_ && !is_finished() && count_exactly(losses, reserve)) ++losses;
    if (losses < hopeless_ && !is_finished()) sample(losses);
    if (!is_finished() && rows_.size() == hopeless_ - first)
      rows_.push_back({hopeless_, binomial(hopeless_), 0, true});
    return std::move(rows_);
  }

 private:
  /// A sample of this size gives each share to within 0.03, nineteen times in twenty.
  static constexpr std::size_t sample_size = 1000;
  /// A low estimate of the steps for one pattern. A count that the budget does not cover even at
  /// that rate is not begun.
  static constexpr std::uint64_t steps_for_a_pattern = 600;

  [[nodiscard]] bool is_finished() const {
    return !rows_.empty() && rows_.back().recovered.is_zero();
  }

  [[nodiscard]] natural binomial(std::size_t k) const {
    natural count = 1;
    for (std::size_t j = 0; j < k; ++j) count = count * (length_ - j) / (j + 1);
    return count;
  }

  verdict decide(const positions& erased) {
    return budget_.spend(20 + 2 * length_) ? code_.recovers(erased) : verdict::unknown;
  }

  /// Adds a row, unless that would leave less than `reserve` steps or a pattern stays undecided.
  bool count_exactly(std::size_t losses, std::uint64_t reserve) {
    const natural patterns = binomial(losses);
    if (rows_.empty()) {
      if (patterns * steps_for_a_pattern + reserve > budget_.left()) return false;
      // The first row extends all the patterns of one loss fewer.
      positions erased = position_range(0, losses - 1);
      do {
        recovered_.insert(recovered_.end(), erased.begin(), erased.end());
        ++recovered_count_;
      } while (next_subset(erased, length_));
    }
    const std::size_t size = losses - 1;
    const auto first_extension = [&](std::size_t k) {
      return size == 0 ? 0 : recovered_[(k + 1) * size - 1] + 1;
    };
    natural candidates;
    for (std::size_t k = 0; k < recovered_count_; ++k) candidates += length_ - first_extension(k);
    if (candidates * steps_for_a_pattern + reserve > budget_.left()) return false;
    positions next;
    positions erased(losses);
    for (std::size_t k = 0; k < recovered_count_; ++k) {
      std::copy_n(recovered_.data() + k * size, size, erased.begin());
      for (erased.back() = first_extension(k); erased.back() < length_; ++erased.back()) {
        const verdict answer = decide(erased);
        if (answer == verdict::unknown || budget_.left() < reserve) return false;
        if (answer == verdict::yes) next.insert(next.end(), erased.begin(), erased.end());
      }
    }
    recovered_ = std::move(next);
    recovered_count_ = recovered_.size() / losses;
    rows_.push_back({losses, patterns, recovered_count_, true});
    return true;
  }

  /// Adds the rows from `first` losses on. A pattern that stays undecided counts as lost.
  void sample(std::size_t first) {
    positions ends(hopeless_ + 1);  // how many orders failed first at each number of losses
    positions order = code_.moduli().all();
    limb state = length_;
    std::size_t drawn = 0;
    for (; drawn < sample_size; ++drawn) {
      for (std::size_t k = 0; k + 1 < hopeless_; ++k) {
        state = state * 6364136223846793005U + 1442695040888963407U;  // Knuth's generator for MMIX
        std::swap(order[k], order[k + static_cast<std::size_t>(mul_wide(state, length_ - k).high)]);
      }
      std::size_t lost = hopeless_;
      for (std::size_t low = first; low < lost;) {
        const std::size_t middle = (low + lost) / 2;
        if (decide(sorted(picked(order, position_range(0, middle)))) == verdict::yes) {
          low = middle + 1;
        } else {
          lost = middle;
        }
      }
      if (budget_.left() == 0) break;
      ++ends[lost];
    }
    for (std::size_t losses = first, left = drawn; left != 0 && losses < hopeless_; ++losses) {
      left -= ends[losses];
      rows_.push_back({losses, drawn, left, false});
    }
  }

  structure& code_;
  search_budget& budget_;
  std::size_t length_;
  std::size_t hopeless_ = 0;
  std::vector<survival_row> rows_;
  positions recovered_;  // the recovered patterns of the last exact row, end to end
  std::size_t recovered_count_ = 0;
};

INTCODES_ENTRY verdict recoverable(const code_handle& code, const positions& erased,
                                   const search_options& options) {
  return analysis_run(code, options)->recovers(code->moduli().checked("erased", erased));
}

INTCODES_ENTRY std::vector<survival_row> find_survival(const code_handle& code,
                                                       const search_options& options) {
  if (code->size() == 1) return {};
  // The distance says only where to begin, so it gets a small share of the budget.
  const search_options brief{options.budget / 8, {}, options.stop};
  const std::size_t first = find_distance(code, measure::count, brief).lower.to_size();
  analysis_run analysis(code, {options.budget - brief.budget, options.progress, options.stop});
  std::vector<survival_row> found = survival_search(*analysis).run(first);
  // The counts may show that the distance is larger.
  const auto has_a_loss = [](const survival_row& row) {
    return !row.exact || row.recovered != row.patterns;
  };
  found.erase(found.begin(), std::find_if(found.begin(), found.end(), has_a_loss));
  return found;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
