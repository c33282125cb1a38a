// Finds the lightest set of positions that meets each of a list of sets. A set's weight is the
// product of its moduli.
//
// The search is depth first. At each level it takes a listed set that is not met yet, and tries
// each of its members in turn, the smallest modulus first. It picks the set with the fewest members
// to try. A member that has been tried is barred from the later branches of its level, so that no
// set comes up twice. A branch ends once it weighs as much as the best set so far.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/budget.hpp>
#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class hitting_search {
 public:
  /// Looks only for sets lighter than `limit`. It borrows the other arguments.
  hitting_search(const alphabet& moduli, const std::vector<positions>& sets, natural limit,
                 search_budget& budget)
      : moduli_(moduli),
        sets_(sets),
        limit_(std::move(limit)),
        budget_(budget),
        marks_(moduli.size()) {}

  /// Returns false if it gave up; best() is then not proven lightest.
  bool run() {
    if (!enter(1)) return false;
    while (!path_.empty()) {
      branch& last = path_.back();
      if (last.tried != 0) marks_[last.choices[last.tried - 1]] = mark::barred;
      if (last.tried < last.choices.size()) {
        const std::size_t i = last.choices[last.tried];
        if (const natural heavier = last.weight * moduli_[i]; heavier < limit_) {
          marks_[i] = mark::taken;
          ++last.tried;
          if (!enter(heavier)) return false;
          continue;
        }
      }
      for (const std::size_t i : last.choices) marks_[i] = mark::open;
      path_.pop_back();
    }
    return true;
  }

  /// The lightest set found; nothing if none is below the limit.
  [[nodiscard]] const std::optional<positions>& best() const { return best_; }

 private:
  enum class mark : char { open, taken, barred };
  /// Each level keeps a weight as long as its depth, so the memory grows as the square of this.
  static constexpr std::size_t deepest = 2048;

  /// One level of the search.
  struct branch {
    natural weight;         // of the positions taken at the levels above
    positions choices;      // by increasing modulus
    std::size_t tried = 0;  // how many; the last of them is taken
  };

  /// Records the positions taken if they meet every set, and otherwise adds a level. Returns false
  /// to give up.
  bool enter(const natural& weight) {
    std::optional<positions> choices;
    std::uint64_t work = 0;
    for (const positions& set : sets_) {
      work += set.size();
      const auto count = [&](mark m) {
        return static_cast<std::size_t>(
            std::count_if(set.begin(), set.end(), [&](std::size_t i) { return marks_[i] == m; }));
      };
      if (count(mark::taken) != 0 || (choices && count(mark::open) >= choices->size())) continue;
      choices = filtered(set, [&](std::size_t i) { return marks_[i] != mark::barred; });
    }
    if (!choices) {
      positions taken;
      for (const branch& step : path_) taken.push_back(step.choices[step.tried - 1]);
      best_ = sorted(std::move(taken));
      limit_ = weight;
      return true;
    }
    if (!budget_.spend(20 + work / 4 + choices->size() * (4 + weight.size() / 4)) ||
        path_.size() == deepest)
      return false;
    path_.push_back({weight, moduli_.ascending(*choices)});
    return true;
  }

  const alphabet& moduli_;
  const std::vector<positions>& sets_;
  natural limit_;
  search_budget& budget_;
  std::vector<mark> marks_;  // for each position
  std::vector<branch> path_;
  std::optional<positions> best_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
