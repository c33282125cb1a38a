// The largest code on the user's pairwise coprime moduli, by the paper's measures. The weight of a
// set of positions is the product of their moduli. Two words must differ on a weight of at least D,
// and a symbol with the modulus q must follow from helpers that weigh at most q^r.
//
// The real number r is turned into integers once: each modulus gets a "cap", the most that its
// helpers may weigh. From there on, every decision compares integers.
//
// Asking for less never gets less. The candidates for a smaller D or a larger r include all those
// of the harder request, or a larger code in place of one. A candidate is skipped only when it is
// proven to be no larger than the best in hand, and no budget cuts the search short.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <intcodes/detail/designer/best_tamo_barg.ipp>
#include <intcodes/detail/designer/given_moduli.hpp>
#include <intcodes/detail/designer/groupings.hpp>
#include <intcodes/detail/search/lrc_inequality.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The search takes up to a few seconds at this length.
inline constexpr std::size_t max_length_by_weight = 256;

/// r is read to this many binary places.
inline constexpr int locality_places = 40;

/// An integer that is at most q^r, for a finite r >= 0. A whole r gives q^r itself. Any other is
/// first lowered by one or two units of 2^-40, so the result also holds for the decimal number that
/// r was rounded from.
inline natural power_from_below(const natural& q, double r) {
  constexpr std::size_t precision = 128;
  natural whole = power(q, static_cast<std::size_t>(r));
  const auto units = static_cast<limb>(std::ldexp(r - std::floor(r), locality_places));
  if (units <= 1) return whole;
  // The rest of the power, times 2^64.
  const natural exponent = (log2_fixed(q, precision) * (units - 1) >> locality_places) +
                           (natural(limb_bits) << precision);
  return std::max(whole, whole * exp2_fixed(exponent, precision).lower >> limb_bits);
}

/// A locality that is at least r, and close to it, in the form that the bounds take.
inline log_ratio ratio_from_above(double r) {
  const natural units = static_cast<limb>(std::ceil(std::ldexp(r, locality_places)));
  // 2^(64 r) over 2^64. In a fixed point of 64 places, 64 r is units * 2^(6 + 64 - 40).
  return {exp2_fixed(units << (6 + limb_bits - locality_places), limb_bits).upper,
          natural::power_of_two(limb_bits)};
}

/// The size of a CR code on these moduli whose weighted distance is at least D: the largest, if
/// they are few. Two words that are closer than D agree on a set that weighs more than N / D, and
/// that weight divides the difference of their messages. So it is enough that no such set weighs
/// less than the size.
inline natural window_by_weight(const alphabet& moduli, const natural& distance) {
  const natural amplitude = moduli.weight(moduli.all());
  return distance == 1 ? amplitude : least_weight_reaching(moduli, amplitude / distance + 1);
}

/// The weight of a heavy set of these ascending moduli that weighs at most `cap`. It is the
/// heaviest of all if they are few, and otherwise the heaviest run of neighbours.
inline natural most_weight_within(const alphabet& ascending, const natural& cap) {
  natural total = ascending.weight(ascending.all());
  if (total <= cap) return total;
  if (ascending.size() <= max_moduli_for_exact_weight)
    return total / least_weight_reaching(ascending, divide_up(total, cap));  // of the rest
  natural most = 1;
  natural run = 1;
  for (std::size_t first = 0, last = 0; last < ascending.size(); ++last) {
    for (run *= ascending[last]; run > cap; ++first) run = run / ascending[first];
    most = std::max(most, run);
  }
  return most;
}

class search_by_weight {
 public:
  /// Needs a finite r >= 0, and the moduli in ascending order.
  search_by_weight(const alphabet& ascending, natural distance, double r)
      : moduli_(ascending), n_(ascending.size()), distance_(std::move(distance)), r_(r) {
    for (std::size_t i = 0; i < n_; ++i) caps_[moduli_[i]] = power_from_below(moduli_[i], r);
  }

  /// Nothing only if there is no code of two words at all.
  ///
  /// 1. In any code, let q be the smallest modulus whose symbol varies. Its helpers include a
  ///    larger modulus, and two words differ at most on the moduli from q on.
  /// 2. So the next modulus is within the cap of q, and the moduli from q on weigh at least D.
  /// 3. Then the CR code of size q on those moduli meets the request, and try_cr finds it.
  std::optional<chosen_design> run() {
    try_cr();
    if (!best_) return std::nullopt;
    // The helpers of a group's smallest modulus are larger ones, so they are fewer than r.
    const auto largest = static_cast<std::size_t>(std::ceil(std::min(r_, static_cast<double>(n_))));
    std::vector<candidate> local;  // the groupings in which the rest of each group may help
    for (moduli_grouping& cut : list_groupings(moduli_, largest)) {
      try_product(cut.groups);
      if (cut.groups.size() < 2 || !is_local(cut.groups)) continue;
      natural window = window_by_weight(joined(cut.groups), distance_);
      if (window > size_) local.push_back({std::move(cut), std::move(window)});
    }
    for (const candidate& next : local) try_local_parities(next.cut.groups);
    try_partial_fractions(local);
    for (const candidate& next : local) try_tamo_barg(next);
    // The moduli that the best code leaves out hold a constant.
    const alphabet& used = best_->code->moduli();
    const positions spare = filtered(moduli_.all(), [&](std::size_t i) {
      return filtered(used.all(), [&](std::size_t k) { return used[k] == moduli_[i]; }).empty();
    });
    return chosen_design{padded(best_->code, moduli_.select(spare)), best_->family};
  }

 private:
  struct candidate {
    moduli_grouping cut;
    natural window;  // window_by_weight of the moduli in its groups
  };

  /// Up to this many moduli, as in the paper's table, Tamo-Barg codes get all their points.
  static constexpr std::size_t max_length_for_every_point = 6;
  /// On more groups, a Tamo-Barg code loses too much to the powers of its points.
  static constexpr std::size_t max_tamo_barg_groups = 6;
  /// On more than these, it is too slow to try on each of many similar groupings.
  static constexpr std::size_t max_shuffled_groups = 3;
  /// A round window is 0 after so many leading bits. That gives 16 windows between one power of two
  /// and the next for two groups, and 4 for three. More groups get only powers of two.
  static constexpr std::size_t round_bits_for_two_groups = 5;
  static constexpr std::size_t round_bits_for_three_groups = 3;

  void keep(const code_handle& code, code_family family) {
    size_ = code->size();
    best_ = {code, family};
  }

  /// Whether the rest of its group is within the cap of each modulus. The smallest has the lowest
  /// cap and the heaviest rest.
  [[nodiscard]] bool is_local(const std::vector<alphabet>& groups) const {
    return std::all_of(groups.begin(), groups.end(), [&](const alphabet& group) {
      return group.weight(group.all()) <= caps_.at(group[0]) * group[0];
    });
  }

  /// The size of a CR code on these ascending moduli that meets the request, or any number up to
  /// `useless` if it is no more than that. A set helps if it weighs at least the size.
  [[nodiscard]] natural cr_size(const alphabet& block, const natural& useless) const {
    natural size = caps_.at(block[0]);
    if (size > useless) size = std::min(size, window_by_weight(block, distance_));
    for (std::size_t i = 0; i < block.size() && size > useless; ++i)
      size =
          std::min(size, most_weight_within(block.select(block.all_but({i})), caps_.at(block[i])));
    return size;
  }

  /// CR codes on the moduli from each one on.
  void try_cr() {
    for (std::size_t first = 0; first + 1 < n_; ++first) {
      const alphabet block = moduli_.select(position_range(first, n_));
      if (const natural size = cr_size(block, size_); size > size_)
        keep(cr_handle(make_cr_codec(block, size)), code_family::cr);
    }
  }

  /// A CR code on each group, which meets the request by itself.
  void try_product(const std::vector<alphabet>& groups) {
    natural most = 1;
    for (const alphabet& group : groups)
      most *= std::min(caps_.at(group[0]), window_by_weight(group, distance_));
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
    if (const natural size = window_by_weight(members, distance_); size > size_) {
      keep(make_local_parity(cr_handle(make_cr_codec(members, size)), layout),
           code_family::local_parity);
    }
  }

  /// The largest product of the smallest moduli of these groups that is at most `most`.
  static natural counted_window(const std::vector<alphabet>& groups, const natural& most) {
    const alphabet used = joined(groups);
    const std::size_t count = used.prefix_reaching(used.ascending(used.all()), most + 1) - 1;
    return used.weight(used.lightest(count));
  }

  /// The largest window up to `most` that is tried for these groups.
  ///
  /// A narrower window now and then gives the larger code, since a box of digits may fit it better.
  /// So the windows come from a list that does not depend on D, and every one up to D's own is a
  /// candidate. The list has the counted windows, which suit nearly equal moduli, and round
  /// numbers. Those lie further apart for more groups, whose lattices take longer.
  static natural window_up_to(const std::vector<alphabet>& groups, const natural& most) {
    const std::size_t m = groups.size();
    const std::size_t leading = m == 2   ? round_bits_for_two_groups
                                : m == 3 ? round_bits_for_three_groups
                                         : 1;
    // From four groups on, only every (m / 2)-th power of two is round.
    const std::size_t stride = std::max<std::size_t>(m / 2, 1);
    const std::size_t zeros = (most.bits() - std::min(most.bits(), leading)) / stride * stride;
    const natural round = leading == 1 ? natural::power_of_two(zeros) : most >> zeros << zeros;
    return std::max(round, counted_window(groups, most));
  }

  /// The bits to which a code on a round window is cut down, should it have more.
  ///
  /// By volume, each group but one costs the window its largest modulus. At a large distance that
  /// is whole symbols below the proven bound, which alone would leave hundreds of windows to try.
  static double round_window_payload(const std::vector<alphabet>& groups, const natural& window) {
    constexpr double luck = 4;  // the bits by which a code may beat the estimate by volume
    double bits = log2_estimate(window);
    if (groups.size() == 2) return bits + luck;  // their lattices are quick, so nothing is cut
    double least = bits;
    for (const alphabet& group : groups) {
      const double cost = log2_estimate(group.largest());
      bits -= cost;
      least = std::min(least, cost);
    }
    return bits + least + luck;
  }

  /// Narrows the window of each grouping in turn, until none could give a larger code.
  void try_partial_fractions(const std::vector<candidate>& local) {
    std::vector<natural> windows;
    std::vector<natural> bounds;
    for (const auto& [cut, window] : local) {
      windows.push_back(window_up_to(cut.groups, window));
      bounds.push_back(most_partial_fractions(cut.groups, windows.back()));
    }
    // The most promising go first, so that more of the others are skipped.
    positions open = ordered(position_range(0, local.size()),
                             [&](std::size_t i, std::size_t j) { return bounds[j] <=> bounds[i]; });
    while (!open.empty()) {
      open = filtered(open, [&](std::size_t k) {
        const std::vector<alphabet>& groups = local[k].cut.groups;
        if (groups.size() > max_fraction_groups ||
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
        windows[k] = window_up_to(groups, windows[k] - 1);
        return true;
      });
    }
  }

  void try_tamo_barg(const candidate& next) {
    const std::vector<alphabet>& groups = next.cut.groups;
    const std::size_t most = next.cut.is_shuffled ? max_shuffled_groups : max_tamo_barg_groups;
    if (groups.size() > most || next.window <= size_) return;
    natural rooms = 1;
    for (const alphabet& group : groups) rooms *= group.weight(group.all()) / group.largest();
    if (rooms <= size_) return;
    const bool every_point = n_ <= max_length_for_every_point || groups.size() == 2;
    search_budget endless({.budget = UINT64_MAX});
    tamo_barg_search search({group_moduli(groups)}, distance_, size_, endless);
    if (const auto made = every_point ? search.run() : search.run(/*scales=*/1, /*orders=*/2))
      keep(*made, code_family::tamo_barg);
  }

  const alphabet& moduli_;
  std::size_t n_;
  natural distance_;
  double r_;
  std::map<natural, natural> caps_;  // by modulus
  std::optional<chosen_design> best_;
  natural size_ = 1;  // of the best
};

/// Why no code has this distance and the locality that was asked for, by the argument at
/// search_by_weight::run. Needs a distance of at most the product of the moduli.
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
  const auto finish = [](const chosen_design& chosen, double bound) {
    const double payload = log2_estimate(chosen.code->size());
    return finished_design{chosen.code, chosen.family, payload, std::max(payload, bound)};
  };
  if (!locality) {
    // Without a locality, a CR code meets Singleton's bound.
    const natural size = window_by_weight(ascending, distance);
    return finish({cr_handle(make_cr_codec(ascending, size)), code_family::cr},
                  log2_estimate(singleton_set(ascending, apart, brief).weight));
  }
  // Beyond this, every cap is above the product of all moduli.
  const double ample = std::ceil(log2_estimate(amplitude) / log2_estimate(ascending[0])) + 1;
  const double r = std::min(*locality, ample);
  const std::optional<chosen_design> chosen = search_by_weight(ascending, distance, r).run();
  if (!chosen) return impossible(limit_on_locality(ascending, distance));
  return finish(*chosen, size_bound(ascending, apart, ratio_from_above(r), brief).log2);
}

INTCODES_END_COLD
}  // namespace intcodes::detail
