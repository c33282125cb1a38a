// What the analysis of a code returns, inside the engine.
//
// Its searches have a budget, so most results are a pair of proven bounds, which meet if the search
// finished. The weight of a set of positions is the product of their moduli.
#pragma once

#include <algorithm>
#include <map>
#include <utility>

#include <intcodes/detail/code/log_ratio.hpp>
#include <intcodes/detail/code/repair_route.hpp>
#include <intcodes/detail/numbers/divide.hpp>
#include <intcodes/types/result.hpp>
#include <intcodes/types/search.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Two different messages.
struct message_pair {
  natural first;
  natural second;
};

/// Whether the symbols at some positions, the known ones, determine those at others, the targets.
struct finding {
  verdict determined = verdict::unknown;
  /// With "no": messages whose words agree on all the known positions, and differ at a target.
  message_pair witness{};
  /// With "yes" from structure::determines: how to compute the targets that are not known.
  repair_route route{};
};

/// The result of a search for the lightest set of positions with some property.
struct weighed_set {
  positions members;  // the lightest set that was found, sorted
  natural weight;     // its weight
  natural lower;      // no set with the property weighs less
};

/// The minimum distance lies in [lower, upper]. The words of `witness` are exactly `upper` apart.
struct distance_bounds {
  natural lower;
  natural upper;
  message_pair witness;
};

/// How many unordered pairs of words lie at each weighted and Hamming distance.
using distance_counts = std::map<std::pair<natural, std::size_t>, natural>;

/// Whether any of the allowed positions determine the targets; with "yes", the lightest that do.
struct helper_bounds {
  verdict exists = verdict::unknown;
  weighed_set set{};

  /// The empty set, which determines symbols that are the same in every word.
  static helper_bounds none_needed() { return {verdict::yes, {{}, 1, 1}}; }
};

/// The same, and with "yes" how that set gives the targets.
struct routed_helpers : helper_bounds {
  repair_route route{};
};

/// The largest locality among some positions lies in [lower, upper]. It starts as that of no
/// positions, which is 0.
struct locality_bounds {
  verdict exists = verdict::yes;  // whether they all have helpers
  std::size_t position = 0;       // with "yes", one that attains `upper`; otherwise one that lacks
  log_ratio lower{};
  log_ratio upper{};

  /// Takes in the bounds of further positions. "No" overrides "unknown", which overrides "yes".
  void raise(locality_bounds other) {
    if (exists == verdict::no || (exists == verdict::unknown && other.exists != verdict::no))
      return;
    if (other.exists != verdict::yes) {
      *this = std::move(other);
      return;
    }
    const bool both_exact = is_exact() && other.is_exact();
    if (std::is_gt(compare(other.upper, upper))) {
      upper = other.upper;
      position = other.position;
    }
    if (both_exact) {
      lower = upper;  // spares a comparison of logarithms
    } else if (std::is_gt(compare(other.lower, lower))) {
      lower = std::move(other.lower);
    }
  }

  [[nodiscard]] bool is_exact() const {
    return lower.weight == upper.weight && lower.modulus == upper.modulus;
  }
};

/// A real number that bounds an integer from above.
struct real_bound {
  natural floor;    // rounded down, which is still a bound; decisions use this
  double log2 = 0;  // of the real number, for display

  /// The bound a / b.
  static real_bound quotient(const natural& a, const natural& b) {
    return {a / b, log2_estimate(a) - log2_estimate(b)};
  }
  /// Keeps the smaller of the two.
  void tighten(const real_bound& other) {
    floor = std::min(floor, other.floor);
    log2 = std::min(log2, other.log2);
  }
};

/// Of so many patterns with that number of erasures, so many are recovered.
struct survival_row {
  std::size_t losses;
  natural patterns;
  natural recovered;
  bool exact;  // false if the patterns are a sample
};

INTCODES_END_COLD
}  // namespace intcodes::detail
