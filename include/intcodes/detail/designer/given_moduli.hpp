// The largest code on the user's own pairwise coprime moduli, for demands by count or by weight.
// The designer may put the moduli in any order, and let some hold a constant.
//
// Asking for less never gets less. The candidates for a smaller distance or a larger locality
// include all those of the harder demands, or a larger code in place of one. A candidate is skipped
// only when it is proven to be no larger than the best in hand, and no budget cuts the search
// short. The one exception is a distance by count, on more than 16 moduli.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include <intcodes/detail/designer/best_tamo_barg.ipp>
#include <intcodes/detail/designer/families.hpp>
#include <intcodes/detail/designer/groupings.hpp>
#include <intcodes/detail/designer/sums.hpp>
#include <intcodes/detail/designer/windows.hpp>
#include <intcodes/detail/designer/word_search.hpp>
#include <intcodes/detail/families/derived/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The search by weight takes up to a few seconds at this length.
inline constexpr std::size_t max_length_by_weight = 256;

/// Appends a position that always holds 0 for each of the `spare` moduli.
inline code_handle padded(const code_handle& code, const alphabet& spare) {
  if (spare.size() == 0) return code;
  return make_padded(code, position_range(code->length(), code->length() + spare.size()), spare,
                     std::vector<limb>(spare.limb_count()).data());
}

class given_moduli_search {
 public:
  /// Needs the moduli in ascending order, and by count a distance from 2 to their number. No group
  /// of more than `largest_group` is local, and no code has more words than `bound`.
  given_moduli_search(const demands& wanted, std::size_t largest_group, natural bound)
      : wanted_(wanted),
        moduli_(wanted.moduli),
        n_(moduli_.size()),
        by_count_(wanted.by == measure::count),
        largest_group_(largest_group),
        bound_(std::move(bound)) {}

  /// Nothing only if there is no code of two words at all. By count there always is. By weight:
  ///
  /// 1. In any code, let q be the smallest modulus whose symbol varies. Its helpers include a
  ///    larger modulus, and two words differ at most on the moduli from q on.
  /// 2. So the next modulus is within the cap of q, and the moduli from q on weigh at least D.
  /// 3. Then the CR code of size q on those moduli meets the demands, and try_cr finds it.
  std::optional<chosen_design> run() {
    try_cr();
    if (!best_) return std::nullopt;
    if (size_ < bound_) try_local_codes();
    // The moduli that the best code leaves out hold a constant.
    const alphabet& used = best_->code->moduli();
    positions taken;
    for (std::size_t k = 0; k < used.size(); ++k) taken.push_back(place_of(used[k]));
    return chosen_design{padded(best_->code, moduli_.select(moduli_.all_but(sorted(taken)))),
                         best_->family};
  }

 private:
  struct candidate {
    moduli_grouping cut;
    natural window;  // of the moduli in its groups
  };

  /// Up to this many moduli, as in the paper's table, Tamo-Barg codes get all their points.
  static constexpr std::size_t max_length_for_every_point = 6;
  /// On more groups, a Tamo-Barg code loses too much to the powers of its points.
  static constexpr std::size_t max_tamo_barg_groups = 6;
  /// On more than these, it is too slow to try on each of many similar groupings.
  static constexpr std::size_t max_shuffled_groups = 3;
  /// A code for a larger distance is now and then the larger one, through rounding. On up to this
  /// many moduli, a search by count can afford to try every larger distance too.
  static constexpr std::size_t max_length_for_every_distance = 16;

  /// Among codes of one size the first stays, so the families with faster decoders come first.
  void try_local_codes() {
    std::vector<candidate> local;  // the groupings in which the rest of each group may help
    for (moduli_grouping& cut : list_groupings(moduli_, largest_group_, wanted_.by)) {
      if (!cut.is_for_parities) try_product(cut.groups);
      if (cut.groups.size() < 2 || !is_local(cut.groups)) continue;
      natural most = window(joined(cut.groups));
      if (most > size_) local.push_back({std::move(cut), std::move(most)});
    }
    for (const candidate& next : local) try_local_parities(next.cut.groups);
    try_partial_fractions(local);
    if (n_ <= sum_search::max_length && size_ < bound_) {
      const set_table table(wanted_);
      if (const auto made = sum_search(wanted_, table).run(size_, bound_))
        keep(*made, code_family::matrix);
    }
    for (const candidate& next : local) try_tamo_barg(next);
    if (word_search::takes(moduli_) && size_ < bound_) {
      const set_table table(wanted_);
      if (const auto made = word_search(wanted_, table).run(size_))
        keep(*made, code_family::listed);
    }
  }

  void keep(const code_handle& code, code_family family) {
    size_ = code->size();
    best_ = {code, family};
  }

  [[nodiscard]] std::size_t place_of(const natural& modulus) const {
    std::size_t place = 0;
    for (std::size_t step = std::bit_floor(n_); step != 0; step /= 2) {
      if (place + step < n_ && moduli_[place + step] <= modulus) place += step;
    }
    return place;
  }

  [[nodiscard]] const natural& cap(const natural& modulus) const {
    return wanted_.caps[place_of(modulus)];
  }

  /// The size of a CR code on these moduli that has the distance.
  [[nodiscard]] natural window(const alphabet& moduli) const {
    if (!by_count_) return window_by_weight(moduli, wanted_.distance);
    return wanted_.distance > moduli.size() ? 1 : window_for(moduli, wanted_.distance.to_size());
  }

  /// Whether the rest of its group is within the cap of each modulus. The smallest has the lowest
  /// cap and the heaviest rest.
  [[nodiscard]] bool is_local(const std::vector<alphabet>& groups) const {
    return std::all_of(groups.begin(), groups.end(), [&](const alphabet& group) {
      return by_count_ ? group.size() <= largest_group_
                       : group.weight(group.all()) <= cap(group[0]) * group[0];
    });
  }

  /// No CR code on these ascending moduli that meets the demands is larger.
  [[nodiscard]] natural most_for_cr(const alphabet& block) const {
    if (!by_count_) return std::min(cap(block[0]), window(block));
    const std::size_t kept =
        block.size() + 1 - std::min(block.size() + 1, wanted_.distance.to_size());
    return block.weight(position_range(0, std::min(kept, largest_group_ - 1)));
  }

  /// The size of a CR code on these ascending moduli that meets the demands, or any number up to
  /// `useless` if it is no more than that. A set helps if it weighs at least the size.
  [[nodiscard]] natural cr_size(const alphabet& block, const natural& useless) const {
    if (!by_count_ && cap(block[0]) <= useless) return useless;
    natural size = most_for_cr(block);
    for (std::size_t i = 0; !by_count_ && i < block.size() && size > useless; ++i)
      size = std::min(size, most_weight_within(block.select(block.all_but({i})), cap(block[i])));
    return size;
  }

  /// CR codes on the moduli from each one on; of very many, only on all.
  void try_cr() {
    for (std::size_t first = 0; first + 1 < (n_ <= max_length_by_weight ? n_ : 2); ++first) {
      const alphabet block = moduli_.select(position_range(first, n_));
      if (const natural size = cr_size(block, size_); size > size_)
        keep(cr_handle(make_cr_codec(block, size)), code_family::cr);
    }
  }

  /// A CR code on each group, which meets the demands by itself.
  void try_product(const std::vector<alphabet>& groups) {
    natural most = 1;
    for (const alphabet& group : groups) most *= most_for_cr(group);
    if (most <= size_) return;
    std::vector<natural> sizes;
    natural size = 1;
    for (const alphabet& group : groups) size *= sizes.emplace_back(cr_size(group, 1));
    if (size <= size_) return;
    std::vector<code_handle> factors;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      if (sizes[g] > 1) factors.push_back(cr_handle(make_cr_codec(groups[g], sizes[g])));
    }
    if (factors.size() == 1) return keep(factors[0], code_family::cr);
    keep(make_product(factors), code_family::product);
  }

  /// The largest modulus of each group is its parity. A CR code on the others has the distance.
  void try_local_parities(const std::vector<alphabet>& groups) {
    alphabet members;
    std::vector<parity_layout> layout;
    for (const alphabet& group : groups) {
      members.append(group.select(position_range(0, group.size() - 1)));
      layout.push_back({group.size() - 1, group.select({group.size() - 1})});
    }
    if (const natural size = window(members); size > size_) {
      keep(make_local_parity(cr_handle(make_cr_codec(members, size)), layout),
           code_family::local_parity);
    }
  }

  /// Narrows the window of each grouping in turn, until none could give a larger code.
  void try_partial_fractions(const std::vector<candidate>& local) {
    std::vector<natural> windows;
    std::vector<natural> bounds;
    const auto tried_up_to = by_count_ ? counted_window : window_up_to;
    for (const candidate& next : local) {
      windows.push_back(tried_up_to(next.cut.groups, next.window));
      bounds.push_back(most_partial_fractions(next.cut.groups, windows.back()));
    }
    // The most promising go first, so that more of the others are skipped.
    positions open = ordered(position_range(0, local.size()),
                             [&](std::size_t i, std::size_t j) { return bounds[j] <=> bounds[i]; });
    while (!open.empty()) {
      open = filtered(open, [&](std::size_t k) {
        const std::vector<alphabet>& groups = local[k].cut.groups;
        if (!local[k].cut.is_for_fractions || size_ == bound_ ||
            most_partial_fractions(groups, windows[k]) <= size_)
          return false;
        const natural counted = counted_window(groups, windows[k]);
        const double most = round_window_payload(groups, windows[k]);
        if (windows[k] != counted && most < log2_estimate(size_)) {
          windows[k] = counted;  // the round ones between would be cut further still
          return true;
        }
        lattice_design fitted = fit_lattice(partial_fractions(groups, windows[k]));
        if (windows[k] != counted) fitted = fitted.cut_to(most);
        if (const auto made = fitted.size > size_ ? fitted.build() : std::nullopt)
          keep(*made, code_family::partial_fraction);
        windows[k] = tried_up_to(groups, windows[k] - 1);
        return !by_count_ || n_ <= max_length_for_every_distance;
      });
    }
  }

  /// Their search knows only the weighted distance.
  void try_tamo_barg(const candidate& next) {
    const std::vector<alphabet>& groups = next.cut.groups;
    const std::size_t most = next.cut.is_shuffled ? max_shuffled_groups : max_tamo_barg_groups;
    if (by_count_ || groups.size() > most || next.window <= size_ || size_ == bound_) return;
    natural rooms = 1;
    for (const alphabet& group : groups) rooms *= group.weight(group.all()) / group.largest();
    if (rooms <= size_) return;
    const bool every_point = n_ <= max_length_for_every_point || groups.size() == 2;
    search_budget endless({.budget = UINT64_MAX});
    tamo_barg_search search({group_moduli(groups)}, wanted_.distance, size_, endless);
    if (const auto made = every_point ? search.run() : search.run(/*scales=*/1, /*orders=*/2))
      keep(*made, code_family::tamo_barg);
  }

  const demands& wanted_;
  const alphabet& moduli_;
  std::size_t n_;
  bool by_count_;
  std::size_t largest_group_;
  natural bound_;
  std::optional<chosen_design> best_;
  natural size_ = 1;  // of the best
};

INTCODES_END_COLD
}  // namespace intcodes::detail
