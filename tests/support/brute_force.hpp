// Parameters of a small code, straight from the definitions.
#pragma once

#include <map>
#include <set>

#include "code_checks.hpp"

namespace test {

std::size_t differing(const word& a, const word& b);

std::size_t mask_of(const positions& set);

std::vector<word> all_words(const any_code& code);

/// Compares all pairs of words, and then reasons about all sets of positions as bit masks.
class brute_force {
 public:
  explicit brute_force(const any_code& code);

  [[nodiscard]] bool determines(std::size_t known, std::size_t targets) const;

  /// Whether `reads` determine `targets`, whichever `checks` of them are missing.
  [[nodiscard]] bool suffices(std::size_t reads, std::size_t targets, std::size_t checks) const;

  /// The least weight of a set outside `barred` that determines `targets`, or 0.
  [[nodiscard]] Int lightest(std::size_t targets, std::size_t barred) const;

  [[nodiscard]] std::vector<positions> minimal_sets(std::size_t targets, std::size_t barred) const;

  std::size_t everything;
  std::vector<Int> weights;
  std::vector<u64> pairs;  // by the set at which they differ
  Int distance = 0;
  std::size_t hamming = SIZE_MAX;

 private:
  std::vector<std::size_t> undetermined_;
};

}  // namespace test
