// What lattice codes offer the designer.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include <intcodes/detail/code/proposal.hpp>
#include <intcodes/detail/families/lattice/free_moduli.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// Codes that hold this many symbols fewer than the best of their family are not proposed.
inline std::size_t symbols_of_slack(const design_goal& goal) { return 1 + 64 / goal.bits; }

inline proposals propose_partial_fractions(design_goal& goal, std::size_t n) {
  proposals all;
  for (std::size_t length = std::min({n, max_fraction_length, goal.primes.size()});
       length >= goal.d; --length) {
    const std::size_t fewest = std::max<std::size_t>(2, ceil_div(length, goal.r + 1));
    for (std::size_t m = fewest;
         m <= std::min({length / 2, max_fraction_groups, fewest + symbols_of_slack(goal)}); ++m) {
      for (std::size_t d = goal.d; d <= goal.d + symbols_of_slack(goal) && m + d <= length + 1;
           ++d) {
        // The window, less a symbol for each group but one. A box on many groups loses over a bit
        // each.
        const double payload =
            goal.logs[length] - goal.logs[d - 1] - (goal.logs[length] - goal.logs[length + 1 - m]) -
            1.4 * std::max(0.0, static_cast<double>(std::min(m, length + 2 - m - d)) - 4);
        all.push_back({payload, [=, &goal] {
                         return goal.once({1, length, m, d}, [&] {
                           const alphabet moduli = goal.ascending_primes(0, length);
                           return best_partial_fractions(moduli, m, ceil_div(length, m),
                                                         window_for(moduli, d))
                               .build();
                         });
                       }});
      }
    }
  }
  return all;
}

/// The families of offsets for one locality, found when they are first needed.
class offset_store {
 public:
  offset_store(std::size_t r, std::size_t bits) : r_(r), bits_(bits) {}

  const std::vector<offset_family>& with_groups(std::size_t count) {
    if (std::exchange(searched_[count], true)) return families_[count];
    // More groups need a longer reach.
    const std::size_t tier = count <= 4 ? 0 : count <= 8 ? 1 : 2;
    const limb reach = tier == 0 ? 150 : tier == 1 ? 400 : r_ == 2 ? 800 : 1200;
    std::vector<offset_seed>& seeds = seeds_[tier];
    if (seeds.empty())
      seeds = offset_seeds(r_, static_cast<std::int64_t>(std::min(reach, low_mask(bits_) / 16)));
    return families_[count] = offset_families(seeds, r_, count, count <= 8 ? 40 : 6);
  }

 private:
  std::size_t r_;
  std::size_t bits_;
  std::array<std::vector<offset_seed>, 3> seeds_;
  std::array<std::vector<offset_family>, max_offset_groups + 1> families_;
  std::array<bool, max_offset_groups + 1> searched_{};
};

/// Fewer bits than a code of s digits on that many groups loses: to the spread of lambda, which
/// grows with the groups and the locality, and to its box.
inline double least_loss(std::size_t r, std::size_t count, std::size_t s) {
  const auto steps = static_cast<double>(std::min(s - 1, count - s));
  const auto spread =
      static_cast<double>(r * (count - std::min<std::size_t>(count, 3))) / (r == 1 ? 8 : 3);
  return std::max(0.0,
                  std::min(spread, 6.0 * static_cast<double>(r)) * steps * (steps + 1) / 2 - 2) +
         1.5 * std::max(0.0, static_cast<double>(s) - 3);
}

inline proposals propose_tamo_barg(design_goal& goal, std::size_t n) {
  proposals all;
  for (const std::size_t r : positions{5, 3, 2, 1}) {
    const auto store = share<offset_store>(r, goal.bits);
    for (std::size_t count = r > goal.r ? 0 : std::min(max_offset_groups, (n + r - 1) / (r + 1));
         count != 0; --count) {
      const std::size_t whole = count * (r + 1);
      for (std::size_t missing = whole - std::min(whole, n); missing < r; ++missing) {
        for (std::size_t d = goal.d; d <= goal.d + symbols_of_slack(goal) && missing + d <= whole;
             ++d) {
          // The window holds n - d + 1 symbols, of which each digit but one takes one more than it
          // gives.
          for (std::size_t s = 1; s <= count && s + missing + d <= whole + 1; ++s) {
            const std::size_t symbols = std::min(s * r, whole + 2 - d - s);
            if (symbols <= missing) continue;
            const free_moduli_shape shape{s, missing, d, goal.bits};
            all.push_back(
                {static_cast<double>((symbols - missing) * goal.bits) - least_loss(r, count, s),
                 [=, &goal] {
                   return goal.once({2, r, count, s, missing, d}, [&] {
                     return shape.best_on(store->with_groups(count)).build();
                   });
                 }});
          }
        }
      }
    }
  }
  return all;
}

}  // namespace intcodes::detail
