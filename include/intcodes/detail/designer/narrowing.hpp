// Makes a lattice code recover each of some patterns of erasures, its "cores".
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
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/erasures/decoder.hpp>
#include <intcodes/detail/families/lattice/fit.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Checking this many cores takes up to half a minute.
inline constexpr std::size_t max_cores = 200'000;

class narrowing_search {
 public:
  using core_visitor = function_ref<bool(const positions&)>;

  narrowing_search(const narrowing_search&) = delete;
  narrowing_search& operator=(const narrowing_search&) = delete;

  [[nodiscard]] bool was_stopped() const { return options_.stop.stop_requested(); }
  /// Whether it gave a window up because the search for some core was too large.
  [[nodiscard]] bool met_a_limit() const { return met_a_limit_; }

 protected:
  /// Only a code of more than `too_small` words is of use. A call of `exclude` cannot help losing
  /// `least_bits_lost`. Of the options, it uses the progress callback and the stop token.
  narrowing_search(std::size_t cores, natural too_small, std::size_t least_bits_lost,
                   const search_options& options)
      : cores_(cores),
        least_bits_lost_(least_bits_lost),
        options_(options),
        to_beat_(std::move(too_small)) {}
  ~narrowing_search() = default;

  /// The largest code of so many attempts, which begin with the windows narrowed by so many bits.
  /// Every other one keeps them a bit wider. Nothing if no code is large enough, or if it was
  /// stopped.
  std::optional<code_handle> run(std::size_t attempts, std::size_t first_narrowing) {
    attempts_ = attempts;
    for (attempt_ = 0; attempt_ < attempts_; ++attempt_) {
      std::size_t narrowing = first_narrowing - std::min(first_narrowing, attempt_ % 2);
      while (try_window(narrowing) == outcome::window_too_wide) narrowing += most_bits_lost;
      if (was_stopped()) return std::nullopt;
    }
    return best_;
  }

  /// A box of digits on the moduli of that attempt; of one word, once the windows are too narrow.
  virtual lattice_design fit(std::size_t attempt, std::size_t narrowing) = 0;
  /// The code of the last fit, with these limits. Its model must have those digits.
  [[nodiscard]] virtual std::optional<code_handle> build(const lattice_design& design) const = 0;
  /// Visits the cores of such a code. Returns whether the visitor stopped it.
  [[nodiscard]] virtual bool any_core(const code_handle& code, core_visitor visit) const = 0;
  /// Lowers the limits until one of them is at most the size of the change in that digit.
  virtual void exclude(digit_list& limits, const digit_list& change) const = 0;

 private:
  /// If lowering the limits costs more than this, a narrower window is cheaper. That happens on
  /// moduli that are close together, or of very different sizes.
  static constexpr std::size_t most_bits_lost = 4;
  /// A core with more differences than this would cost more than most_bits_lost.
  static constexpr std::size_t most_differences = 64;
  static constexpr std::size_t cores_between_reports = 64;

  enum class outcome { done, window_too_wide };

  outcome try_window(std::size_t narrowing) {
    lattice_design design = fit(attempt_, narrowing);
    const std::optional<code_handle> wide = design.size > to_beat_ ? build(design) : std::nullopt;
    if (!wide) return outcome::done;
    const natural floor = design.size >> (most_bits_lost + least_bits_lost_);
    digit_list& limits = design.limits;
    std::optional<modelled_code> model;
    std::size_t checked = 0;
    // Makes the core pass, or returns true to give this window up.
    const auto gives_up_at = [&](const positions& core) {
      if (checked++ % cores_between_reports == 0) report(checked);
      if (was_stopped()) return true;
      if (!model) model.emplace(*wide->code, model_within(*wide, limits));
      const auto changes = unseen_changes(*model, core);
      if (!changes) return true;
      if (changes->empty()) return false;
      for (const digit_list& change : *changes) exclude(limits, change);
      model.reset();
      return size_of_box(limits) <= std::max(to_beat_, floor);
    };
    if (any_core(*wide, gives_up_at))
      return was_stopped() ? outcome::done : outcome::window_too_wide;
    to_beat_ = design.size = size_of_box(limits);
    best_ = build(design);
    return outcome::done;
  }

  void report(std::size_t checked) {
    const double share = static_cast<double>(checked) / static_cast<double>(cores_);
    reported_ = std::max(reported_,
                         (static_cast<double>(attempt_) + share) / static_cast<double>(attempts_));
    if (options_.progress) options_.progress(reported_);
  }

  static word_model model_within(const code_handle& code, const digit_list& limits) {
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

  std::size_t cores_;
  std::size_t least_bits_lost_;
  const search_options& options_;
  natural to_beat_;
  std::size_t attempts_ = 1;
  std::size_t attempt_ = 0;
  double reported_ = 0;
  bool met_a_limit_ = false;
  std::optional<code_handle> best_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
