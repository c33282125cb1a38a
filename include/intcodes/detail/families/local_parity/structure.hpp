// What a code with local parities knows of itself, beyond what every code of local groups does.
//
// The symbols of a base code are its *members*. They are cut into groups, and each group has
// parities from which it can mend members that are missing.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <intcodes/detail/families/grouped/structure.hpp>
#include <intcodes/detail/families/local_parity/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class local_parity_structure final : public grouped_structure {
 public:
  using grouped_structure::grouped_structure;

 private:
  structure& base() { return part(code<local_parity_codec>().base()); }

  /// Two words differ at least where their members do. The base gets a short search of its own.
  natural weight_floor() override {
    search_budget brief({.budget = std::min<std::uint64_t>(budget().left() / 8, 1'000'000)});
    const natural of_base =
        analyse(code<local_parity_codec>().base(), brief)->distance(measure::weight).lower;
    return std::max(of_base, grouped_structure::weight_floor());
  }

  std::vector<message_pair> close_pairs() override {
    return {base().distance(measure::count).witness};
  }

  /// One light subset of `allowed` from which the base code gets enough members.
  ///
  /// 1. While the allowed members do not suffice, read enough of a further group to mend it. Groups
  ///    that lack the most members go first.
  /// 2. If no group had to be mended, the base code picks its lightest information set.
  /// 3. Otherwise the mended groups give all their members. Add other members, the lightest first,
  ///    until there are enough.
  std::vector<positions> information_sets(const positions& allowed) override {
    const positions& members = code<local_parity_codec>().members();
    const positions absent = without(members, allowed);
    const positions order = ordered(groups().touched(absent), [&](std::size_t g, std::size_t h) {
      return groups().part(absent, h).size() <=> groups().part(absent, g).size();
    });
    // `reads` holds positions of this code. The other sets from here on hold those of the base.
    positions reads;
    positions missing = places_in(members, absent);
    positions mended;
    for (std::size_t k = 0; k < order.size() && !base().code().recovers(missing); ++k) {
      const std::size_t g = order[k];
      const std::optional<positions> own = group_reads(g, allowed);
      if (!own) continue;
      reads = united(reads, *own);
      mended = united(mended,
                      places_in(members, position_range(groups().start(g), groups().start(g + 1))));
      missing = without(missing, mended);
    }
    const alphabet& moduli = base().moduli();
    if (mended.empty()) {
      const helper_bounds found = base().helpers(moduli.all(), moduli.all_but(missing));
      return {picked(members, found.set.members)};
    }
    const positions others = moduli.ascending(without(moduli.all_but(missing), mended));
    const auto first = [&](std::size_t count) {
      return sorted(picked(others, position_range(0, count)));
    };
    const positions counts = position_range(0, others.size());
    const auto enough = std::partition_point(counts.begin(), counts.end(), [&](std::size_t count) {
      return !base().code().recovers(moduli.all_but(united(mended, first(count))));
    });
    return {
        united(reads, picked(members, first(static_cast<std::size_t>(enough - counts.begin()))))};
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail
