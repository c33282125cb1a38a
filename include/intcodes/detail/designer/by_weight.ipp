// The design by the paper's measures. The weight of a set of positions is the product of their
// moduli. Two words must differ on a weight of at least D, and a symbol with the modulus q must
// follow from helpers that weigh at most q^r. given_moduli.hpp has the search.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include <intcodes/detail/designer/given_moduli.hpp>
#include <intcodes/detail/search/closure_bound.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Why no code has this distance and the locality that was asked for, by the argument at
/// given_moduli_search::run. Needs a distance of at most the product of the moduli.
inline std::string limit_on_locality(const alphabet& ascending, const natural& distance) {
  std::optional<log_ratio> least;
  natural rest = ascending.weight(ascending.all());
  for (std::size_t i = 0; i + 1 < ascending.size() && rest >= distance; ++i) {
    const log_ratio own{ascending[i + 1], ascending[i]};
    if (!least || std::is_lt(compare(own, *least))) least = own;
    rest = rest / ascending[i];
  }
  if (!least) return "a code on one modulus has no locality, since a repair must read something";
  // Rounded up, so that it can be asked for.
  const double shown = std::ceil(least->estimate() * 1e6 + 1e-3) / 1e6;
  return sentence({"the locality is below log ", least->weight, " / log ", least->modulus,
                   ", the least that any code on these moduli has at weighted distance ", distance,
                   "; the nearest request that works has weighted locality ",
                   std::to_string(shown)});
}

INTCODES_ENTRY result<finished_design> design_weighted(const alphabet& moduli,
                                                       const natural& distance,
                                                       std::optional<double> locality) {
  const natural amplitude = make_basis(moduli, "the designer needs coprime moduli")->product();
  const auto impossible = [](std::string why) {
    return failure{failure_reason::out_of_reach, std::move(why)};
  };
  if (moduli.size() > max_length_by_weight) {
    return impossible(sentence({"there are ", moduli.size(), " moduli; a design by weight takes ",
                                max_length_by_weight, " at most"}));
  }
  if (distance > amplitude) {
    return impossible(sentence({"weighted distance = ", distance, " is above ", amplitude,
                                ", since two words differ in at most all their positions"}));
  }
  const alphabet ascending = moduli.select(moduli.ascending(moduli.all()));
  // No two words are closer than 2. A search that is cut short gives a weaker bound.
  const natural apart = std::max<natural>(distance, 2);
  search_budget brief({.budget = 10'000'000});
  if (!locality) {
    // Without a locality, a CR code meets Singleton's bound.
    const natural size = window_by_weight(ascending, distance);
    return finished({cr_handle(make_cr_codec(ascending, size)), code_family::cr},
                    real_bound::quotient(singleton_set(ascending, apart, brief).weight, 1));
  }
  const double r = useful_locality(ascending, *locality);
  demands wanted{ascending, measure::weight, distance, {}};
  for (std::size_t i = 0; i < ascending.size(); ++i)
    wanted.caps.push_back(power_from_below(ascending[i], r));
  const real_bound bound = closure_size_bound(ascending, apart, ratio_from_above(r), brief);
  // The helpers of a group's smallest modulus are larger ones, so they are fewer than r.
  const auto largest_group =
      static_cast<std::size_t>(std::ceil(std::min(r, static_cast<double>(ascending.size()))));
  const auto chosen = given_moduli_search(wanted, largest_group, bound.floor).run();
  if (!chosen) return impossible(limit_on_locality(ascending, distance));
  return finished(*chosen, bound);
}

INTCODES_END_COLD
}  // namespace intcodes::detail
