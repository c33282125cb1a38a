// Parameters of a small code, straight from the definitions.
#pragma once

#include <map>
#include <set>

#include "code_checks.hpp"

namespace test {

inline u64 differing(const word& a, const word& b) {
  u64 mask = 0;
  for (std::size_t i = 0; i < a.size(); ++i) mask |= static_cast<u64>(a[i] != b[i]) << i;
  return mask;
}

inline u64 mask_of(const positions& set) {
  u64 mask = 0;
  for (const std::size_t i : set) mask |= u64{1} << i;
  return mask;
}

inline std::vector<word> all_words(const any_code& code) {
  std::vector<word> words;
  for (u64 m = 0; m < code.size(); ++m) words.push_back(code.encode(m));
  return words;
}

/// Compares all pairs of words, and then reasons about all sets of positions as bit masks.
class brute_force {
 public:
  explicit brute_force(const any_code& code)
      : everything((u64{1} << code.length()) - 1),
        weights(everything + 1, 1),
        pairs(everything + 1),
        undetermined_(everything + 1) {
    const std::vector<word> words = all_words(code);
    for (std::size_t b = 0; b < words.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) ++pairs[differing(words[a], words[b])];
    }
    for (u64 mask = 1; mask <= everything; ++mask) {
      weights[mask] = weights[mask & (mask - 1)] *
                      code.moduli()[static_cast<std::size_t>(std::countr_zero(mask))];
      if (pairs[mask] == 0) continue;
      undetermined_[everything ^ mask] = mask;
      if (distance == 0 || weights[mask] < distance) distance = weights[mask];
      hamming = std::min(hamming, members(mask).size());
    }
    for (u64 mask = everything; mask != 0; --mask) {
      for (u64 rest = mask; rest != 0; rest &= rest - 1)
        undetermined_[mask ^ (rest & -rest)] |= undetermined_[mask];
    }
  }

  [[nodiscard]] bool determines(u64 known, u64 targets) const {
    return (undetermined_[known] & targets) == 0;
  }

  /// The least weight of a set outside `barred` that determines `targets`, or 0.
  [[nodiscard]] Int lightest(u64 targets, u64 barred) const {
    Int best = 0;
    for (u64 mask = 0; mask <= everything; ++mask) {
      if ((mask & barred) == 0 && determines(mask, targets) && (best == 0 || weights[mask] < best))
        best = weights[mask];
    }
    return best;
  }

  [[nodiscard]] std::vector<positions> minimal_sets(u64 targets, u64 barred) const {
    std::set<positions> sets;
    for (u64 mask = 0; mask <= everything; ++mask) {
      bool minimal = (mask & barred) == 0 && determines(mask, targets);
      for (u64 rest = mask; minimal && rest != 0; rest &= rest - 1)
        minimal = !determines(mask ^ (rest & -rest), targets);
      if (minimal) sets.insert(members(mask));
    }
    return {sets.begin(), sets.end()};
  }

  u64 everything;
  std::vector<Int> weights;
  std::vector<u64> pairs;  // by the set at which they differ
  Int distance = 0;
  std::size_t hamming = SIZE_MAX;

 private:
  std::vector<u64> undetermined_;
};

}  // namespace test
