// The complete erasure decoder of one code: if exactly one codeword agrees with the symbols that
// are left, it finds it. It remembers the last few patterns, since damage tends to stay where it
// is.
//
// It solves the code's word_model (pattern.hpp). A code may have no model, and a search may be too
// large. Then `decode` looks a small code up in a table of its words, and fails on a large one.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/codebook.hpp>
#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/erasures/pattern.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// It borrows the codec, which may still be under construction. It may be shared between threads.
///
/// Where a function takes `too_light`, that says that the symbols left take fewer values than there
/// are messages. Such a pattern does not determine all the words, but it may still determine a few.
class erasure_decoder {
 public:
  /// The steps that a pattern may take, to be decided or to decode one word: about 0.3 s.
  static constexpr std::uint64_t full_search = 30'000'000;
  /// A pattern that is known to confuse messages may still determine a few words. They get 3 ms.
  static constexpr std::uint64_t brief_search = 300'000;

  erasure_decoder(const codec& code, describer describe) : code_(code), describe_(describe) {}

  /// Whether the pattern determines every message, with two that it confuses if not. A pattern that
  /// is remembered is charged as much as a new one, so that a budget goes equally far.
  finding decide(const positions& erased, search_budget& budget) const {
    const auto found = solved(erased, /*too_light=*/false, std::min(budget.left(), full_search));
    if (!found) return {};
    // If the budget cut the search short, this lets it know.
    if (found->decision.determined == verdict::unknown)
      static_cast<void>(budget.affords(full_search));
    return budget.spend(found->steps) ? found->decision : finding{};
  }

  /// The same, without a budget to charge.
  [[nodiscard]] bool recovers(const positions& erased) const {
    return recovered(erased) != nullptr;
  }

  /// Whether it finds two messages that the pattern confuses, and that `wanted` accepts.
  bool finds_collision(const positions& erased, search_budget& budget,
                       function_ref<bool(const message_pair&)> wanted) const {
    if (model() == nullptr) return false;
    const erasure_pattern pattern(*model(), erased, budget);
    return pattern.find_collision(budget, wanted).determined == verdict::no;
  }

  /// Corrects no errors. A word with which no codeword agrees fails as that mode fails a word
  /// with errors.
  decode_status decode(const limb* word, const positions& erased, bool too_light, decode_mode mode,
                       decoding& out) const {
    using matches = erasure_pattern::matches;
    const std::uint64_t allowance = too_light ? brief_search : full_search;
    const auto found = solved(erased, too_light, allowance);
    const bool ambiguous = too_light || (found && found->decision.determined == verdict::no);
    matches count = matches::unknown;
    if (const auto* ready = found ? found->pattern.decoding_tables(allowance) : nullptr) {
      search_budget budget({.budget = ambiguous ? brief_search : full_search});
      count = found->pattern.match(word, *ready, budget, out.message);
    }
    const std::size_t table_limbs = too_light ? brief_table_limbs : full_table_limbs;
    if (count == matches::unknown && code_.size() <= table_limbs / code_.moduli().limb_count())
      count = look_up(word, erased, out.message);
    out.errors.clear();
    if (count == matches::one) return std::nullopt;
    if (count == matches::none) return damaged(mode);
    return count == matches::several || ambiguous ? failure_reason::too_many_erasures
                                                  : failure_reason::out_of_reach;
  }

  /// The pattern, for a tile_solver. Null unless recovers(erased).
  [[nodiscard]] std::shared_ptr<const erasure_pattern> recovered(const positions& erased) const {
    const auto found = solved(erased, /*too_light=*/false, full_search);
    if (!found || found->decision.determined != verdict::yes) return nullptr;
    return {found, &found->pattern};
  }

  /// The model; null if the code has none.
  [[nodiscard]] const modelled_code* model() const {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(asked_for_model_, true)) return model_.get();
    word_model formulas;
    if (std::optional<positions> sources = describe_(code_, formulas, std::nullopt)) {
      formulas.sources = std::move(*sources);
      model_ = std::make_unique<const modelled_code>(code_, std::move(formulas));
    }
    return model_.get();
  }

 private:
  static constexpr std::size_t remembered_patterns = 4;
  /// A table of 64 MiB takes about a second to make; one of 4 MiB is enough for a
  /// pattern that is too light.
  static constexpr std::size_t full_table_limbs = std::size_t{1} << 23;
  static constexpr std::size_t brief_table_limbs = std::size_t{1} << 19;

  struct solved_pattern {
    solved_pattern(const modelled_code& code, const positions& erased, bool too_light,
                   search_budget budget)
        : is_brief(too_light), allowance(budget.left()), pattern(code, erased, budget) {
      if (!too_light) decision = pattern.find_collision(budget, [](const auto&) { return true; });
      // A promise to recover the pattern includes the tables that decoding needs.
      if (decision.determined == verdict::yes && !pattern.lattice().can_invert(full_search))
        decision = {};
      steps = allowance - budget.left();
    }

    /// Whether a new search on those terms would find nothing more.
    [[nodiscard]] bool serves(bool too_light, std::uint64_t steps_allowed) const {
      return is_brief == too_light &&
             (decision.determined != verdict::unknown || allowance >= steps_allowed);
    }

    bool is_brief;
    std::uint64_t allowance;
    erasure_pattern pattern;
    finding decision;
    std::uint64_t steps;
  };

  /// Takes at most `allowance` steps. Null if the code has no model.
  [[nodiscard]] std::shared_ptr<const solved_pattern> solved(const positions& erased,
                                                             bool too_light,
                                                             std::uint64_t allowance) const {
    const modelled_code* code = model();
    if (code == nullptr) return nullptr;
    {
      const std::scoped_lock lock(mutex_);
      for (const auto& known : recent_) {
        if (known->pattern.erased() == erased && known->serves(too_light, allowance)) return known;
      }
    }
    auto made =
        share<const solved_pattern>(*code, erased, too_light, search_budget({.budget = allowance}));
    const std::scoped_lock lock(mutex_);
    // The pattern of clean words stays, in a code that decodes those here.
    if (recent_.size() == remembered_patterns)
      recent_.erase(recent_.begin() + (recent_[0]->pattern.erased().empty() ? 1 : 0));
    return recent_.emplace_back(std::move(made));
  }

  erasure_pattern::matches look_up(const limb* word, const positions& erased,
                                   natural& message) const {
    const alphabet& moduli = code_.moduli();
    const positions found = table().first_two_like(word, moduli.rows_of(moduli.all_but(erased)));
    if (found.empty()) return erasure_pattern::matches::none;
    message = found[0];
    return found.size() == 1 ? erasure_pattern::matches::one : erasure_pattern::matches::several;
  }

  [[nodiscard]] const codebook& table() const {
    const std::scoped_lock lock(table_mutex_);
    if (!table_) {
      codebook made(code_.moduli().limb_count());
      made.extend(code_, code_.size().to_size());
      table_ = std::move(made);
    }
    return *table_;
  }

  const codec& code_;
  describer describe_;
  mutable std::mutex mutex_;
  mutable bool asked_for_model_ = false;
  mutable std::unique_ptr<const modelled_code> model_;
  mutable std::vector<std::shared_ptr<const solved_pattern>> recent_;
  mutable std::mutex table_mutex_;
  mutable std::optional<codebook> table_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
