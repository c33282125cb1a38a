// What checks add to the search for the nearest codeword (nearest.hpp): they say where the wrong
// symbols may be, and they change the chance of an accident.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/code/check_sets.hpp>
#include <intcodes/detail/code/nearest.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct known_checks {
  std::vector<parity_check> list{};
  std::vector<natural> sizes{};  // how many ways each has to fill its members
  bool are_all = true;           // false if the code may have parts that are not among them

  /// Whether a codeword with errors at `wrong` is no accident. Either of two reasons will do.
  ///
  /// 1. The right symbols of a check agree with each other anyway, so they count for no more than
  ///    its size. What is left of the weight must still be enough. Checks that overlap may count
  ///    one surplus twice, which is on the safe side.
  /// 2. An accident takes some wrong symbol for a right one. So each check of that symbol must pass
  ///    by chance, and it is enough if each symbol has a check whose own surplus is enough.
  [[nodiscard]] bool trust(const codec& code, const positions& erased,
                           const positions& wrong) const {
    const alphabet& moduli = code.moduli();
    const positions doubted = united(erased, wrong);
    const natural odds = odds_needed(code.length() - erased.size(), wrong.size());
    positions unguarded = moduli.all_but(doubted);
    natural held = moduli.weight(unguarded);
    natural needed = code.size() * odds;
    for (std::size_t k = 0; k < list.size(); ++k) {
      const natural weight = moduli.weight(without(list[k].members, doubted));
      if (weight <= sizes[k]) continue;
      held *= sizes[k];
      needed *= weight;
      if (weight >= sizes[k] * odds) unguarded = without(std::move(unguarded), list[k].members);
    }
    if (unguarded.empty()) return weighs_enough(code, erased, wrong);
    return held >= needed && (are_all || has_a_symbol_to_spare(code, erased, wrong));
  }

  /// Runs the search on a word that fails these checks. `shortcut(t)` may do the work for t errors,
  /// and returns whether it did. `corrects_at_once` says that the code's decoder needs no search of
  /// its own to correct errors. Only then may a try leave some to it, since it has no budget.
  decode_status find_nearest(const codec& code, nearest_search& search, const positions& failed,
                             function_ref<bool(std::size_t)> shortcut, bool corrects_at_once,
                             decoding& out) const {
    check_sets sets(search.kept(), list, failed);
    const auto find_all = [&](std::size_t t) {
      if (shortcut(t)) return;
      // Just beyond the radius, few errors need erasing, and the decoder finds the others.
      if (corrects_at_once && search.errors_to_erase(t) < std::min(t, few_to_erase))
        return search.try_every_set(t);
      sets.for_each(t, search.budget(),
                    [&](const positions& set) { return search.try_without(set); });
    };
    return search.run(
        sets.fewest(), find_all,
        [&](const positions& wrong) { return trust(code, search.erased(), wrong); }, out);
  }

  static constexpr std::size_t few_to_erase = 3;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
