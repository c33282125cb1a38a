// From a request to a maximally recoverable code: chooses the moduli, and gives the search in
// maximal.hpp its rules, which differ between plain codes and linear ones.
//
// STORED FORMAT. Users store a linear code as its request, so design_maximal_linear_map must give
// the same words for ever.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/designer/design.ipp>
#include <intcodes/detail/designer/linear.ipp>
#include <intcodes/detail/designer/maximal.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Cuts the moduli into groups of nearly equal sizes, in a way that differs with each attempt.
inline std::vector<alphabet> even_groups(const alphabet& moduli, std::size_t count,
                                         std::size_t attempt) {
  return grouping(moduli, count, ceil_div(moduli.size(), count), 2 * attempt + 1);
}

/// For spread_primes. Primes in the top 2^-12 of their range lose next to no payload, and are far
/// enough apart. Short ones need a larger share.
inline limb parts_for_maximal(std::size_t bits) {
  return limb{1} << std::clamp<std::size_t>(bits / 4, 3, 12);
}

/// Lowers the limit that loses the smallest share of itself by it. The new limit keeps few leading
/// bits, as box_on leaves them.
inline void lower_one_limit(digit_list& limits, const digit_list& change) {
  std::size_t best = 0;
  for (std::size_t j = 0; j < limits.size(); ++j) {
    if (change[j] >= limits[j]) return;
    if (change[j] * limits[best] > change[best] * limits[j]) best = j;
  }
  const std::size_t kept = std::max<std::size_t>(limb_bits / limits.size(), 5);
  const std::size_t dropped = change[best].bits() - std::min(change[best].bits(), kept);
  limits[best] = change[best] >> dropped << dropped;
}

inline void halve_all_limits(digit_list& limits, const digit_list& change) {
  while (std::equal(change.begin(), change.end(), limits.begin(), std::less())) {
    for (natural& limit : limits) limit = limit >> 1;
  }
}

inline failure stopped_design() {
  return {failure_reason::unfinished, "the search for a maximal code was stopped"};
}

/// Needs a request that is within its limits. `moduli` gives those of each attempt.
inline result<finished_design> maximal_design(const design_request& request,
                                              const std::function<alphabet(std::size_t)>& moduli,
                                              const search_options& options) {
  const std::size_t n = request.length;
  const result<maximal_shape> shape =
      shape_for_maximal(n, request.locality, std::max<std::size_t>(request.distance, 2));
  if (!shape) return shape.error();
  const alphabet first = moduli(0);
  if (first.size() < n) {
    return failure{failure_reason::out_of_reach, sentence({"there are too few primes of ",
                                                           request.bits, " bits for length ", n})};
  }
  const auto groups = [&](std::size_t attempt) {
    const alphabet drawn = moduli(attempt);
    return even_groups(drawn.size() == n ? drawn : first, shape->groups, attempt);
  };
  maximal_search search(*shape, {groups, fit_lattice, lower_one_limit, /*too_small=*/1}, options);
  if (const std::optional<code_handle> code = search.find())
    return finished({*code, code_family::partial_fraction}, request);
  if (search.was_stopped()) return stopped_design();
  return failure{failure_reason::out_of_reach,
                 "on these moduli a maximal code would have no payload; use moduli of more bits"};
}

/// Nothing if the request is within its limits.
inline std::optional<failure> broken_limits(const design_request& request) {
  std::string broken;
  within_limits(request, broken);
  if (request.family && *request.family != code_family::partial_fraction)
    broken += "a maximal code is of the family partial fractions; ";
  if (broken.empty()) return std::nullopt;
  return failure{failure_reason::out_of_reach, broken.substr(0, broken.size() - 2)};
}

INTCODES_ENTRY result<finished_design> design_maximal_code(const design_request& request,
                                                           const search_options& options) {
  if (const std::optional<failure> broken = broken_limits(request)) return *broken;
  // Without a locality there is one group, and the distance covers every pattern that it allows.
  if (request.locality == SIZE_MAX) return design_code(request);
  design_request sized = request;
  const auto moduli = [&](std::size_t attempt) {
    return spread_primes(sized.length, request.bits, parts_for_maximal(request.bits),
                         /*seed=*/attempt + 1);
  };
  if (request.length != 0) return maximal_design(sized, moduli, options);
  // From the shortest length with enough symbols of payload: those, d - 2 more, and one for each
  // group.
  const std::size_t k = std::min(request.payload_bits / request.bits + 1, max_designed_length);
  const std::size_t fewest = k + std::max<std::size_t>(request.distance, 2) - 2;
  for (std::size_t symbols = fewest;; ++symbols) {
    sized.length = symbols + ceil_div(symbols, std::min(request.locality, symbols));
    result<finished_design> made = maximal_design(sized, moduli, options);
    if (!made || made->code->size().bits() > request.payload_bits) return made;
  }
}

INTCODES_ENTRY result<finished_design> design_maximal_on_moduli(const alphabet& moduli,
                                                                std::size_t locality,
                                                                std::size_t distance,
                                                                const search_options& options) {
  if (locality == SIZE_MAX) return design_on_moduli(moduli, locality, distance);  // as above
  make_basis(moduli, "the designer needs coprime moduli");
  const design_request request{moduli.size(), locality, distance};
  if (const std::optional<failure> broken = broken_limits(request)) return *broken;
  return maximal_design(
      request, [&](std::size_t /*attempt*/) { return moduli; }, options);
}

/// Equal limits on the first s rows of a reduced lattice; no digits if it has fewer.
inline lattice_design equal_limits(lattice_problem problem, std::size_t s) {
  shorten_rows(problem);
  if (problem.rows.size() < s) return {};
  const std::size_t bits = common_bits(problem, s) + 1;
  problem.rows.resize(s);
  return {std::move(problem), digit_list(s, natural::power_of_two(bits)),
          natural::power_of_two(s * bits)};
}

INTCODES_ENTRY result<linear_map> design_maximal_linear_map(std::size_t n, std::size_t r,
                                                            std::size_t d, std::size_t bits,
                                                            const natural& bound,
                                                            std::size_t blocks,
                                                            const search_options& options) {
  // A request that a plain linear code cannot meet is refused in the same words.
  const result<linear_map> plain = design_linear_map(n, r, d, bits, bound, blocks);
  if (!plain) return plain.error();
  const result<maximal_shape> shape = shape_for_maximal(n, r, std::max<std::size_t>(d, 2));
  if (!shape) return shape.error();
  const auto groups = [&](std::size_t attempt) {
    return even_groups(spread_primes(n, bits, linear_spread, /*seed=*/n), shape->groups, attempt);
  };
  const std::size_t needed = std::max<std::size_t>(bound.bits(), 1);
  for (std::size_t s = plain->dimension; s >= std::max<std::size_t>(blocks, 1); --s) {
    const auto box = [s](lattice_problem problem) { return equal_limits(std::move(problem), s); };
    maximal_search search(
        *shape, {groups, box, halve_all_limits, natural::power_of_two(s * needed), s}, options);
    const std::optional<code_handle> code = search.find();
    if (search.was_stopped()) return stopped_design();
    // Another platform might have gone on to another code.
    if (search.met_a_limit()) {
      return failure{failure_reason::out_of_reach,
                     "some pattern of losses is too large to check; ask for a smaller distance"};
    }
    if (code) return linear_map_on(*code, s, ((*code)->size().bits() - 1) / s - 1);
  }
  return failure{failure_reason::out_of_reach,
                 sentence({"the results need ", needed,
                           " bits beside their sign, which a plain linear code "
                           "holds and a maximal one does not; use a larger locality, more workers "
                           "or fewer blocks"})};
}

INTCODES_END_COLD
}  // namespace intcodes::detail
