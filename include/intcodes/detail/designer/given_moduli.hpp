// The largest code on the user's own pairwise coprime moduli, for a locality r and a Hamming
// distance d. Three families work on any such moduli: CR codes, local parities and partial
// fractions. The designer may put the moduli in any order.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <optional>
#include <vector>

#include <intcodes/detail/designer/families.hpp>
#include <intcodes/detail/families/derived/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Appends a position that always holds 0 for each of the `spare` moduli.
inline code_handle padded(const code_handle& code, const alphabet& spare) {
  if (spare.size() == 0) return code;
  return make_padded(code, position_range(code->length(), code->length() + spare.size()), spare,
                     std::vector<limb>(spare.limb_count()).data());
}

/// The candidates for a locality r include all those for r - 1, and one is skipped only when it is
/// proven to be no larger than the best in hand. So a larger locality never gives a smaller code.
class given_moduli_search {
 public:
  /// Needs 1 <= r < n and 2 <= d <= n, for n moduli.
  given_moduli_search(const alphabet& moduli, std::size_t r, std::size_t d)
      : sorted_(moduli.select(moduli.ascending(moduli.all()))), n_(moduli.size()), r_(r), d_(d) {
    assert(1 <= r && r < n_ && 2 <= d && d <= n_);
  }

  chosen_design run() {
    // Any k symbols give the message of a CR code whose size is the product of the k smallest.
    const natural size = sorted_.weight(position_range(0, std::min(r_, n_ + 1 - d_)));
    best_ = {cr_handle(make_cr_codec(sorted_, size)), code_family::cr};
    try_local_parities();
    // Smaller groups mostly hold less, but on uneven moduli their lattice may fit its limits
    // better.
    for (std::size_t group_size = r_ + 1; group_size >= 2; --group_size) {
      try_partial_fractions(group_size, 0);
      // A modulus that is left over would take a group of its own, so try also without it.
      if (n_ % group_size == 1) try_partial_fractions(group_size, 1);
    }
    return best_;
  }

 private:
  /// With more groups the lattice reduction takes too long, and local parities serve.
  static constexpr std::size_t max_groups = 32;
  /// A code for a larger distance is now and then the larger one, through rounding. On up to this
  /// many moduli, it is cheap to try every larger distance too.
  static constexpr std::size_t max_length_for_every_distance = 16;
  /// Above this, not every group size is tried, but sixteen between each power of two and the next.
  static constexpr std::size_t max_size_always_tried = 64;

  /// The moduli from the first-smallest to just before the last-smallest, counted from 0.
  [[nodiscard]] alphabet part(std::size_t first, std::size_t last) const {
    return sorted_.select(position_range(first, last));
  }

  /// A CR code on the smaller moduli, cut into m runs. The m largest moduli are their parities.
  void try_local_parities() {
    const std::size_t m = ceil_div(n_, r_ + 1);
    if (n_ < m + d_ || 2 * m > n_) return;
    const alphabet members = part(0, n_ - m);
    const natural size = window_for(members, d_);
    if (size <= best_.code->size()) return;
    std::vector<parity_layout> layout;
    for (std::size_t g = 0; g < m; ++g)
      layout.push_back({even_share(n_ - m, m, g), part(n_ - m + g, n_ - m + g + 1)});
    best_ = {make_local_parity(cr_handle(make_cr_codec(members, size)), layout),
             code_family::local_parity};
  }

  /// Partial fractions on as few groups of up to `group_size` as hold the moduli. The `spare`
  /// smallest moduli stay out, and hold a constant.
  void try_partial_fractions(std::size_t group_size, std::size_t spare) {
    const std::size_t length = n_ - spare;
    const std::size_t m = ceil_div(length, group_size);
    if (2 * m > length || m > max_groups || d_ > length) return;
    // Many group sizes give the same m. The least of them has groups of nearly equal sizes. The
    // others share one allowance of time, and skip the groupings of equal sizes.
    const bool least = group_size == ceil_div(length, m);
    if (!least && group_size > max_size_always_tried &&
        group_size % (std::bit_floor(group_size) / 16) != 0)
      return;
    const std::size_t sharing = least ? 1 : ceil_div(length, m * std::max<std::size_t>(m - 1, 1));
    const alphabet used = part(spare, n_);
    const std::size_t last_d = n_ <= max_length_for_every_distance ? length : d_;
    for (std::size_t way = 0; way < groupings_to_try(used, m, sharing); ++way) {
      if (!least && has_equal_groups(way)) continue;
      const std::vector<alphabet> groups = grouping(used, m, group_size, way);
      for (std::size_t d = d_; d <= last_d; ++d) {
        const natural window = window_for(used, d);
        if (most_partial_fractions(groups, window) <= best_.code->size()) break;
        const lattice_design fitted = fit_lattice(partial_fractions(groups, window));
        if (fitted.size <= best_.code->size()) continue;
        if (const std::optional<code_handle> made = fitted.build())
          best_ = {padded(*made, part(0, spare)), code_family::partial_fraction};
      }
    }
  }

  alphabet sorted_;  // the moduli, in ascending order
  std::size_t n_;
  std::size_t r_;
  std::size_t d_;
  chosen_design best_{};
};

INTCODES_END_COLD
}  // namespace intcodes::detail
