// decode_mode::nearest: the codeword that differs from a word in the fewest positions.
//
// A symbol outside its range is wrong whatever the codeword, so it is erased. Within the Hamming
// radius, the code's own decoder then finds the nearest codeword. Beyond it, the search takes
// t = radius + 1, radius + 2, ... in turn, and finds *every* codeword with t errors, by erasing the
// sets of positions where they may be. It ends at the first t that has any. If there are two, or if
// the one may be an accident, the word fails.
//
// An accident is a codeword that is near by chance. Under random damage, the symbols outside one
// set belong to some codeword with a chance of about K / (their weight). That, times the number of
// sets, must be below 2^-32.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include <intcodes/detail/algebra/budget.hpp>
#include <intcodes/detail/code/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// 2^32 times the number of sets of up to `count` among `kept` positions.
inline natural odds_needed(std::size_t kept, std::size_t count) {
  natural sets = 1;
  natural of_size = 1;
  for (std::size_t t = 1; t <= count; ++t) sets += of_size = of_size * (kept + 1 - t) / t;
  return sets << 32;
}

/// Whether the symbols that are neither erased nor wrong weigh enough to rule out an accident.
inline bool weighs_enough(const codec& code, const positions& erased, const positions& wrong) {
  return code.moduli().weight(code.moduli().all_but(united(erased, wrong))) >=
         code.size() * odds_needed(code.length() - erased.size(), wrong.size());
}

/// Whether the message could also do without any one of those symbols. The weight alone may flatter
/// a code that has parts, since what one part has to spare says nothing about another.
inline bool has_a_symbol_to_spare(const codec& code, const positions& erased,
                                  const positions& wrong) {
  const positions doubted = united(erased, wrong);
  for (const std::size_t i : code.moduli().all_but(doubted)) {
    if (!code.recovers(united(doubted, {i}))) return false;
  }
  return true;
}

/// The search for one word. It borrows the code and the word.
class nearest_search {
 public:
  /// About 0.3 s, as for a pattern of erasures.
  static constexpr std::uint64_t full_search = 30'000'000;

  /// Symbol i of a codeword is below ranges[i]. A call of the decoder takes `steps_for_a_try`.
  nearest_search(const codec& code, const limb* word, const positions& erased,
                 const alphabet& ranges, std::uint64_t steps_for_a_try)
      : code_(code), word_(word), steps_for_a_try_(steps_for_a_try) {
    strays_ = filtered(code.moduli().all_but(erased), [&](std::size_t i) {
      return natural(code.moduli().symbol(word, i)) >= ranges[i];
    });
    erased_ = united(erased, strays_);
    kept_ = code.moduli().all_but(erased_);
  }

  [[nodiscard]] const limb* word() const { return word_; }
  /// The caller's erasures, and the symbols outside their ranges.
  [[nodiscard]] const positions& erased() const { return erased_; }
  [[nodiscard]] const positions& kept() const { return kept_; }
  [[nodiscard]] search_budget& budget() { return budget_; }

  /// No codeword has fewer than `fewest` errors. find_all(t) must try enough sets to find each that
  /// has t. trusts(errors) says whether a codeword with those errors is no accident.
  decode_status run(std::size_t fewest, function_ref<void(std::size_t)> find_all,
                    function_ref<bool(const positions&)> trusts, decoding& out) {
    const std::size_t radius = code_.hamming_radius(erased_).value_or(0);
    if (fewest <= radius) {
      const decode_mode mode = radius == 0 ? decode_mode::detect_only : decode_mode::hamming;
      const decode_status failed = code_.decode(word_, erased_, mode, found_);
      if (failed && failed != damaged(mode)) return failed;
      if (!failed && found_.errors.size() <= radius) return accept(out);
    }
    for (count_ = std::max(fewest, radius + 1); count_ < kept_.size(); ++count_) {
      // From here on, even errors at the smallest moduli would leave too little.
      positions lightest = code_.moduli().ascending(kept_);
      lightest.resize(count_);
      if (!weighs_enough(code_, erased_, sorted(lightest))) break;
      find_all(count_);
      if (hits_ > 1) break;
      if (is_over()) return failure_reason::unfinished;
      if (hits_ == 1) return trusts(found_.errors) ? accept(out) : failure_reason::too_many_errors;
    }
    return failure_reason::too_many_errors;
  }

  /// Decodes with these positions erased too. Returns whether the search is over.
  bool try_without(const positions& set, decode_mode mode = decode_mode::detect_only) {
    if (!budget_.spend(steps_for_a_try_)) return true;
    decoding got;
    const decode_status failed = code_.decode(word_, united(erased_, set), mode, got);
    if (failed == failure_reason::too_many_erasures) hits_ = 2;  // several codewords fit
    if (failed == failure_reason::out_of_reach) unsure_ = true;
    if (failed || (hits_ != 0 && got.message == found_.message)) return is_over();
    got.errors = code_.moduli().differences(word_, code_.codeword(got.message).data(), erased_);
    if (got.errors.size() <= count_) {
      found_ = std::move(got);
      ++hits_;
    }
    return is_over();
  }

  /// How many of t errors must be erased, for the decoder to correct the others.
  [[nodiscard]] std::size_t errors_to_erase(std::size_t t) const {
    const std::size_t cost = 2 * t + erased_.size() + 1;
    return std::min(t, cost - std::min(cost, code_.designed_distance()));
  }

  /// A find_all for any code.
  void try_every_set(std::size_t t) {
    positions places = position_range(0, errors_to_erase(t));
    const decode_mode mode = places.size() == t ? decode_mode::detect_only : decode_mode::hamming;
    while (!try_without(picked(kept_, places), mode) && next_subset(places, kept_.size())) {
    }
  }

 private:
  [[nodiscard]] bool is_over() const { return hits_ > 1 || unsure_ || budget_.left() == 0; }

  decode_status accept(decoding& out) const {
    out.message = found_.message;
    out.errors = united(found_.errors, strays_);
    return std::nullopt;
  }

  const codec& code_;
  const limb* word_;
  std::uint64_t steps_for_a_try_;
  search_budget budget_{{.budget = full_search}};
  positions strays_;
  positions erased_;
  positions kept_;
  std::size_t count_ = 0;  // t
  std::size_t hits_ = 0;   // the codewords with t errors, up to 2
  bool unsure_ = false;    // whether some try was too large for the decoder
  decoding found_;
};

/// About how many steps it takes to lift a damaged word, and to encode it again.
inline std::uint64_t steps_to_decode(const codec& code) {
  const std::uint64_t height = code.moduli().limb_count();
  return 100 + height * (16 + height / 4);
}

/// The search for a code of which nothing more is known. `is_cr` says that it has no parts, so that
/// its weight tells all.
inline decode_status nearest_by_erasing(const codec& code, const limb* word,
                                        const positions& erased, decoding& out,
                                        std::uint64_t steps_for_a_try, bool is_cr) {
  nearest_search search(code, word, erased, code.moduli(), steps_for_a_try);
  const auto trusts = [&](const positions& wrong) {
    return weighs_enough(code, search.erased(), wrong) &&
           (is_cr || has_a_symbol_to_spare(code, search.erased(), wrong));
  };
  return search.run(
      0, [&](std::size_t t) { search.try_every_set(t); }, trusts, out);
}

INTCODES_END_COLD
}  // namespace intcodes::detail
