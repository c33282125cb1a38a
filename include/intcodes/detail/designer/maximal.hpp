// The search for a maximally recoverable partial-fraction code.
//
// With the distance d, let h = d - 2. The code must survive one loss in each group and any h more.
// It is enough to check the "cores": the patterns with exactly h such further losses, in which no
// group loses just one symbol. cores.hpp has the proof.
//
// A core leaves exactly as many symbols as the payload takes. So, by volume, about one change of
// the message's digits goes unseen in those symbols. Each bit that is taken off the code's window
// halves that number. The search works on one choice of moduli after another, and keeps the largest
// code:
//
// 1. Narrow the window until only a few of all the cores are expected to fail.
// 2. Check every core. Where one fails, lower a limit on the digits until it passes.
//
// Lowering a limit only takes words away, so the cores that passed before still do. One pass is
// thus a proof.
//
// STORED FORMAT. Users store a linear code as its request, so the choices that lead to the result
// of design_maximal_linear must not change. They rest on the exact list of the unseen changes. The
// one exception is a core whose search is too large, which rounding may decide differently on
// another platform; `met_a_limit` reports that.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/designer/cores.hpp>
#include <intcodes/detail/erasures/decoder.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Checking this many cores takes up to half a minute.
inline constexpr std::size_t max_cores = 200'000;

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

class maximal_search {
 public:
  /// What differs between plain codes and linear ones.
  struct rules {
    /// The moduli for each attempt, in the shape's number of groups of nearly equal sizes.
    std::function<std::vector<alphabet>(std::size_t)> groups;
    /// The digits and their limits on a lattice.
    std::function<lattice_design(lattice_problem)> box;
    /// Lowers the limits until one of them is at most the size of the change in that digit.
    std::function<void(digit_list& limits, const digit_list& change)> exclude;
    /// Only a larger code is of use.
    natural too_small;
    /// The bits of payload that a single call of `exclude` cannot help losing.
    std::size_t least_bits_lost = 0;
  };

  /// Of the options, it uses the progress callback and the stop token.
  maximal_search(const maximal_shape& shape, rules given, const search_options& options)
      : shape_(shape),
        rules_(std::move(given)),
        options_(options),
        to_beat_(rules_.too_small),
        attempts_(std::clamp<std::size_t>(
            work_for_attempts / (shape.cores + 2 * shape.groups * shape.groups * shape.groups), 1,
            most_attempts)) {}

  /// Nothing if no code is large enough, or if it was stopped.
  std::optional<code_handle> run() {
    for (attempt_ = 0; attempt_ < attempts_; ++attempt_) {
      const std::vector<alphabet> groups = rules_.groups(attempt_);
      // With 2^narrowing near half the cores, about two are expected to fail. Every other attempt
      // keeps the window one bit wider. A single group is a CR code, whose window settles every
      // core.
      std::size_t narrowing = shape_.groups == 1 ? 0 : bit_length(limb{shape_.cores / 4});
      narrowing -= std::min(narrowing, attempt_ % 2);
      while (try_window(groups, narrowing) == outcome::window_too_wide) narrowing += most_bits_lost;
      if (was_stopped()) return std::nullopt;
    }
    return best_;
  }

  [[nodiscard]] bool was_stopped() const { return options_.stop.stop_requested(); }
  /// Whether it gave a window up because the search for some core was too large.
  [[nodiscard]] bool met_a_limit() const { return met_a_limit_; }

 private:
  /// In cores; fitting a lattice on m groups takes about as long as 2 m^3 of them.
  static constexpr std::size_t work_for_attempts = 120'000;
  /// The best of 24 attempts is about a bit above the first, and more gain little.
  static constexpr std::size_t most_attempts = 24;
  /// If lowering the limits costs more than this, a narrower window is cheaper. That happens on
  /// moduli that are close together, or of very different sizes.
  static constexpr std::size_t most_bits_lost = 4;
  /// A core with more differences than this would cost more than most_bits_lost.
  static constexpr std::size_t most_differences = 64;
  static constexpr std::size_t cores_between_reports = 64;

  enum class outcome { done, window_too_wide };

  outcome try_window(const std::vector<alphabet>& groups, std::size_t narrowing) {
    const std::size_t distance = shape_.spare + 2;
    const natural window = window_for(joined(groups), distance) >> narrowing;
    if (window < 2) return outcome::done;
    const lattice_design design = rules_.box(partial_fractions(groups, window));
    const std::optional<code_handle> wide = design.size > to_beat_ ? design.build() : std::nullopt;
    if (!wide) return outcome::done;
    const lattice_codec& code = *as<lattice_codec>(*wide->code);
    positions sizes;
    for (std::size_t g = 0; g < code.groups().size(); ++g)
      sizes.push_back(code.groups()[g]->length());
    const natural floor = design.size >> (most_bits_lost + rules_.least_bits_lost);
    digit_list limits = code.limits();
    std::optional<modelled_code> model;
    std::size_t checked = 0;
    // Makes the core pass, or returns true to give this window up.
    const auto gives_up_at = [&](const positions& core) {
      if (checked++ % cores_between_reports == 0) report(checked);
      if (was_stopped()) return true;
      if (!model) model.emplace(code, model_within(code, limits));
      const auto changes = unseen_changes(*model, core);
      if (!changes) return true;
      if (changes->empty()) return false;
      for (const digit_list& change : *changes) rules_.exclude(limits, change);
      model.reset();
      return size_of_box(limits) <= std::max(to_beat_, floor);
    };
    if (core_list(sizes, gives_up_at).run(shape_.spare))
      return was_stopped() ? outcome::done : outcome::window_too_wide;
    best_ = make_lattice_code(code.frame(), code.forms(), limits, code.multiplier());
    to_beat_ = size_of_box(limits);
    return outcome::done;
  }

  void report(std::size_t checked) {
    const double share = static_cast<double>(checked) / static_cast<double>(shape_.cores);
    reported_ = std::max(reported_,
                         (static_cast<double>(attempt_) + share) / static_cast<double>(attempts_));
    if (options_.progress) options_.progress(reported_);
  }

  static word_model model_within(const lattice_codec& code, const digit_list& limits) {
    word_model model;
    model.sources = code.describe(model, std::nullopt).value();
    for (std::size_t j = 0; j < limits.size(); ++j) model.values[model.digits[j]].range = limits[j];
    return model;
  }

  /// The sizes of the changes of the digits that the core does not show, sorted; nothing if they
  /// are too many.
  std::optional<std::vector<digit_list>> unseen_changes(const modelled_code& code,
                                                        const positions& core) {
    search_budget budget({.budget = erasure_decoder::full_search});
    const erasure_pattern pattern(code, core, budget);
    std::vector<digit_list> changes;
    const search_end end = pattern.for_each_difference(budget, [&](const std::vector<bigint>& x) {
      digit_list change(code.model.digits.size());
      const positions& moving = pattern.equations().moving();
      for (std::size_t c = 0; c < moving.size(); ++c) {
        for (const std::size_t j : places_in(code.model.digits, {moving[c]}))
          change[j] = x[c].abs();
      }
      const auto place = std::lower_bound(changes.begin(), changes.end(), change);
      if (place == changes.end() || *place != change) changes.insert(place, std::move(change));
      return changes.size() > most_differences;
    });
    if (end == search_end::too_large) met_a_limit_ = true;
    if (end != search_end::complete) return std::nullopt;
    return changes;
  }

  maximal_shape shape_;
  rules rules_;
  const search_options& options_;
  natural to_beat_;
  std::size_t attempts_;
  std::size_t attempt_ = 0;
  double reported_ = 0;
  bool met_a_limit_ = false;
  std::optional<code_handle> best_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
