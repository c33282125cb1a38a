// The distances of a code, from the number of pairs of words that agree on each set of positions.
//
// Those numbers are often easy to find, but they count a pair for every subset of the positions at
// which it agrees. Inclusion and exclusion turns them into the pairs that agree there and nowhere
// else.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/budget.hpp>
#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A limit on memory: the most entries in a map of distances or of sets, each of about 400 bytes.
inline constexpr std::size_t max_distance_classes = std::size_t{1} << 20;

class agreement_counts {
 public:
  /// Borrows both.
  agreement_counts(const alphabet& moduli, search_budget& budget)
      : moduli_(moduli), budget_(budget) {}

  /// Enters the pairs that agree on a set, if not only there. Returns whether the budget and the
  /// memory allow more.
  bool add(const positions& set, natural pairs) {
    pairs_[set] = std::move(pairs);
    // Each of the set's subsets will need an entry too. The charge includes distances().
    return set.size() < bit_length(limb{max_distance_classes}) &&
           pairs_.size() < max_distance_classes &&
           budget_.spend(200 + 50 * set.size() + moduli_.limb_count());
  }

  /// Needs every set on which some pair agrees, the empty one included.
  ///
  /// 1. Take the positions i in turn. From the count of each set without i, subtract that of the
  ///    same set with i. What is left are its pairs that differ at i.
  /// 2. After all positions, a set counts the pairs that differ everywhere outside it.
  distance_counts distances() {
    std::vector<std::vector<const std::pair<const positions, natural>*>> holding(moduli_.size());
    for (const auto& entry : pairs_) {
      for (const std::size_t i : entry.first) holding[i].push_back(&entry);
    }
    for (std::size_t i = 0; i < holding.size(); ++i) {
      for (const auto* entry : holding[i]) pairs_.at(without(entry->first, {i})) -= entry->second;
    }
    const natural amplitude = moduli_.weight(moduli_.all());
    distance_counts classes;
    for (const auto& [set, pairs] : pairs_) {
      if (!pairs.is_zero())
        classes[{amplitude / moduli_.weight(set), moduli_.size() - set.size()}] += pairs;
    }
    return classes;
  }

 private:
  const alphabet& moduli_;
  search_budget& budget_;
  std::map<positions, natural> pairs_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
