// The lightest set of positions that meets each of a list of sets.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/budget.hpp>
#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {

/// Branches on the members of the smallest set that is still missed.
class hitting_search {
 public:
  /// Looks only for sets lighter than `limit`.
  hitting_search(const alphabet& moduli, const std::vector<positions>& sets, natural limit,
                 search& budget)
      : moduli_(moduli),
        sets_(sets),
        limit_(std::move(limit)),
        budget_(budget),
        marks_(moduli.size()) {}

  /// Returns whether the search was complete.
  bool run() { return extend(1); }

  [[nodiscard]] const std::optional<positions>& best() const { return best_; }

 private:
  enum class mark : char { open, taken, barred };
  static constexpr std::size_t deepest = 2048;

  bool extend(const natural& weight) {
    std::optional<positions> choices;
    std::uint64_t work = 0;
    for (const positions& set : sets_) {
      work += set.size();
      const auto count = [&](mark m) {
        return static_cast<std::size_t>(
            std::count_if(set.begin(), set.end(), [&](std::size_t i) { return marks_[i] == m; }));
      };
      if (count(mark::taken) != 0 || (choices && count(mark::open) >= choices->size())) continue;
      choices = set;
      std::erase_if(*choices, [&](std::size_t i) { return marks_[i] == mark::barred; });
    }
    if (!choices) {
      best_ = sorted(taken_);
      limit_ = weight;
      return true;
    }
    if (!budget_.spend(20 + work / 4 + choices->size() * (4 + weight.size() / 4)) ||
        taken_.size() == deepest)
      return false;
    for (const std::size_t i : moduli_.ascending(*choices)) {
      const natural heavier = weight * moduli_[i];
      if (heavier >= limit_) break;
      marks_[i] = mark::taken;
      taken_.push_back(i);
      if (!extend(heavier)) return false;
      taken_.pop_back();
      marks_[i] = mark::barred;  // the later branches need not try it again
    }
    for (const std::size_t i : *choices) marks_[i] = mark::open;
    return true;
  }

  const alphabet& moduli_;
  const std::vector<positions>& sets_;
  natural limit_;
  search& budget_;
  std::vector<mark> marks_;
  positions taken_;
  std::optional<positions> best_;
};

}  // namespace intcodes::detail
