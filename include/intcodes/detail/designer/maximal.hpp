// The search for a maximally recoverable partial-fraction code.
//
// With the distance d, let h = d - 2. The code must survive one loss in each group and any h more.
// It is enough to check the "cores": the patterns with exactly h such further losses, in which no
// group loses just one symbol. cores.hpp has the proof.
//
// STORED FORMAT. Users store a linear code as its request, so the choices that lead to the result
// of design_maximal_linear must not change.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/designer/cores.hpp>
#include <intcodes/detail/designer/narrowing.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The groups of a maximal code, and its cores.
struct maximal_shape {
  std::size_t groups;
  std::size_t spare;  ///< h
  std::size_t cores;
};

/// The shape for length n, locality r and distance d, or the limit that they break. Needs r >= 1
/// and 2 <= d <= n.
inline result<maximal_shape> shape_for_maximal(std::size_t n, std::size_t r, std::size_t d) {
  const std::size_t m = ceil_div(n, std::min(r, n) + 1);
  const auto refusal = [&](phrase why) {
    return failure{failure_reason::out_of_reach,
                   sentence({"length ", n, " at locality ", r, " makes ", m, " groups", why})};
  };
  if (2 * m > n || m > max_fraction_groups || n > max_fraction_length) {
    return refusal(
        sentence({"; a maximal code needs at least two symbols in each, and at most ",
                  max_fraction_groups, " groups and ", max_fraction_length, " symbols"}));
  }
  if (n + 1 < m + d) return refusal(sentence({", and distance ", d, " then leaves no payload"}));
  positions sizes;
  for (std::size_t g = 0; g < m; ++g) sizes.push_back(even_share(n, m, g));
  const natural cores = count_cores(sizes, d - 2);
  if (cores > max_cores) {
    return refusal(sentence({", and at distance ", d, " a maximal code would have ", cores,
                             " patterns (cores) to check; the limit is ", max_cores}));
  }
  return maximal_shape{m, d - 2, cores.to_size()};
}

class maximal_search final : public narrowing_search {
 public:
  /// What differs between plain codes and linear ones.
  struct rules {
    /// The moduli for each attempt, in the shape's number of groups of nearly equal sizes.
    std::function<std::vector<alphabet>(std::size_t)> groups;
    /// The digits and their limits on a lattice.
    std::function<lattice_design(lattice_problem)> box;
    /// As narrowing_search::exclude.
    void (*exclude)(digit_list& limits, const digit_list& change);
    /// Only a larger code is of use.
    natural too_small;
    /// The bits of payload that a single call of `exclude` cannot help losing.
    std::size_t least_bits_lost = 0;
  };

  maximal_search(const maximal_shape& shape, rules given, const search_options& options)
      : narrowing_search(shape.cores, given.too_small, given.least_bits_lost, options),
        shape_(shape),
        rules_(std::move(given)) {}

  /// Nothing if no code is large enough, or if it was stopped.
  std::optional<code_handle> find() {
    const std::size_t m = shape_.groups;
    // With 2^narrowing near half the cores, about two are expected to fail. A single group is a CR
    // code, whose window settles every core.
    return run(std::clamp<std::size_t>(work_for_attempts / (shape_.cores + 2 * m * m * m), 1,
                                       most_attempts),
               m == 1 ? 0 : bit_length(limb{shape_.cores / 4}));
  }

 private:
  /// In cores; fitting a lattice on m groups takes about as long as 2 m^3 of them.
  static constexpr std::size_t work_for_attempts = 120'000;
  /// The best of 24 attempts is about a bit above the first, and more gain little.
  static constexpr std::size_t most_attempts = 24;

  lattice_design fit(std::size_t attempt, std::size_t narrowing) override {
    const std::vector<alphabet> groups = rules_.groups(attempt);
    const natural window = window_for(joined(groups), shape_.spare + 2) >> narrowing;
    return window < 2 ? lattice_design() : rules_.box(partial_fractions(groups, window));
  }

  [[nodiscard]] std::optional<code_handle> build(const lattice_design& design) const override {
    return design.build();
  }

  [[nodiscard]] bool any_core(const code_handle& code, core_visitor visit) const override {
    const block_layout& groups = as<lattice_codec>(*code.code)->groups();
    positions sizes;
    for (std::size_t g = 0; g < groups.size(); ++g) sizes.push_back(groups[g]->length());
    return core_list(sizes, visit).run(shape_.spare);
  }

  void exclude(digit_list& limits, const digit_list& change) const override {
    rules_.exclude(limits, change);
  }

  maximal_shape shape_;
  rules rules_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
