// Codes on up to four tiny moduli, by a search over their words.
//
// Fix a helper set S_i for each position, and a distance. Two words are then *compatible* if the
// set where they differ is far enough, and has a member of S_i whenever it has i. A code is any
// list of compatible words. The search grows one, and swaps a word for another when it is stuck.
//
// Each such rule gets the same search whatever the demands, and the rules of easier demands include
// all those of harder ones. So easier demands never give a smaller code.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/families/table/entry.hpp>
#include <intcodes/detail/search/demands.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class word_search {
 public:
  static bool takes(const alphabet& moduli) {
    return moduli.size() <= max_length && moduli.weight(moduli.all()) <= max_words;
  }

  /// It borrows its arguments.
  word_search(const demands& wanted, const set_table& table)
      : wanted_(wanted), table_(table), n_(table.length()), helpers_(n_) {}

  /// The largest code that it finds with more than `least` words.
  std::optional<code_handle> run(const natural& least) {
    choose_helpers(0, 0, static_cast<double>(max_words));
    const positions order = ordered(
        position_range(0, rules_.size()),
        [&](std::size_t a, std::size_t b) { return bound(rules_[b]) <=> bound(rules_[a]); });
    positions best;
    for (const std::size_t k : order) {
      const std::size_t to_beat = std::max(least.to_size(), best.size());
      if (bound(rules_[k]) <= to_beat) break;
      if (positions found = search(rules_[k]); found.size() > to_beat) best = std::move(found);
    }
    if (best.empty()) return std::nullopt;
    std::vector<limb> words;
    for (const std::size_t word : best) {
      for (std::size_t i = 0; i < n_; ++i) words.push_back(word / stride(i) % modulus(i));
    }
    return make_explicit(wanted_.moduli, std::move(words));
  }

 private:
  static constexpr std::size_t max_length = 4;
  static constexpr std::size_t max_words = 4096;
  /// The search for one rule takes some tens of milliseconds.
  static constexpr std::size_t moves = 4000;

  /// Bit U is set if two words may differ on just the set U.
  using rule = std::uint32_t;

  [[nodiscard]] std::size_t modulus(std::size_t i) const {
    return table_.weight(mask_of(i)).to_size();
  }
  /// Words are numbered with position 0 as the lowest digit.
  [[nodiscard]] std::size_t stride(std::size_t i) const {
    return table_.weight(mask_of(i) - 1).to_size();
  }

  [[nodiscard]] double amount(position_mask set) const {
    return wanted_.by == measure::count ? std::popcount(set) : log2_estimate(table_.weight(set));
  }

  /// Lists the rules for each choice of helpers from position i on. To keep the list short, they
  /// must all be maximal at one locality. The choices so far are so from `low` to `high`.
  void choose_helpers(std::size_t i, double low, double high) {
    if (low > high + 1e-9) return;
    if (i == n_) return add_rules();
    for (position_mask set = 0; set <= table_.all(); ++set) {
      if (!table_.may_help(set, i)) continue;
      helpers_[i] = set;
      double grows_at = high;
      for (const std::size_t j : members_of(table_.all() & ~set & ~mask_of(i)))
        grows_at = std::min(grows_at, amount(set | mask_of(j)) / amount(mask_of(i)));
      choose_helpers(i + 1, std::max(low, amount(set) / amount(mask_of(i))), grows_at);
    }
  }

  /// One for each distance from that of the demands on.
  void add_rules() {
    for (position_mask nearest = 1; nearest <= table_.all(); ++nearest) {
      if (!table_.is_far(nearest)) continue;
      rule made = 0;
      for (position_mask set = 1; set <= table_.all(); ++set) {
        const auto is_unseen = [&](std::size_t i) { return (set & helpers_[i]) == 0; };
        if (amount(set) >= amount(nearest) && filtered(members_of(set), is_unseen).empty())
          made |= rule{1} << set;
      }
      if (std::find(rules_.begin(), rules_.end(), made) == rules_.end()) rules_.push_back(made);
    }
  }

  /// If no two compatible words agree on a set, they are at most as many as its weight.
  [[nodiscard]] std::size_t bound(rule allowed) const {
    std::size_t least = max_words;
    for (position_mask set = 0; set <= table_.all(); ++set) {
      bool decides = true;
      for (const std::size_t differing : members_of(allowed)) decides &= (differing & set) != 0;
      if (decides) least = std::min(least, table_.weight(set).to_size());
    }
    return least;
  }

  /// The most compatible words that it finds. A move adds a word that clashes with none of the
  /// list; or else one that clashes with one, in its place; or now and then any word.
  [[nodiscard]] positions search(rule allowed) const {
    const std::size_t total = stride(n_);
    const std::size_t most = bound(allowed);
    std::vector<std::uint16_t> clashes(total);  // with the list, of which a word counts itself
    std::vector<std::uint8_t> differing(total);
    std::vector<std::size_t> rests_until(total);
    // Each position repeats the table of the earlier ones, once for each of its symbols.
    const auto compare_with = [&](std::size_t word) {
      differing[0] = 0;
      for (std::size_t i = 0; i < n_; ++i) {
        const std::size_t block = stride(i);
        const std::size_t own = word / block % modulus(i);
        for (std::size_t k = block * modulus(i); k != 0;) {
          k -= block;
          const auto bit = static_cast<std::uint8_t>(k == own * block ? 0 : mask_of(i));
          for (std::size_t j = 0; j < block; ++j) differing[k + j] = differing[j] | bit;
        }
      }
    };
    const auto count_clashes = [&](std::size_t word, int change) {
      compare_with(word);
      for (std::size_t k = 0; k < total; ++k) {
        if ((allowed >> differing[k] & 1) == 0)
          clashes[k] = static_cast<std::uint16_t>(clashes[k] + change);
      }
    };
    limb state = allowed;
    const auto draw = [&](std::size_t below) {
      return static_cast<std::size_t>(((state = next_pseudo_random(state)) >> 32) % below);
    };
    positions list;
    positions best;
    positions candidates;
    for (std::size_t move = 1; move <= moves && best.size() < most; ++move) {
      candidates.clear();
      std::uint16_t fewest = 1;
      for (std::size_t k = 0; k < total; ++k) {
        if (clashes[k] > fewest || rests_until[k] >= move) continue;
        if (clashes[k] < fewest) candidates.clear();
        fewest = clashes[k];
        candidates.push_back(k);
      }
      const bool is_kick = candidates.empty() || (fewest != 0 && draw(50) == 0);
      const std::size_t word = is_kick ? draw(total) : candidates[draw(candidates.size())];
      count_clashes(word, 1);
      const positions evicted =
          filtered(list, [&](std::size_t k) { return (allowed >> differing[k] & 1) == 0; });
      for (const std::size_t k : evicted) {
        count_clashes(k, -1);
        rests_until[k] = move + 2 + draw(10);
      }
      list = united(without(std::move(list), evicted), {word});
      rests_until[word] = SIZE_MAX;
      if (list.size() > best.size()) best = list;
    }
    return best;
  }

  const demands& wanted_;
  const set_table& table_;
  std::size_t n_;
  std::vector<position_mask> helpers_;  // the S_i that are being chosen
  std::vector<rule> rules_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
