// Analysis and repair of codes with local parities.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <intcodes/detail/families/grouped/structure.hpp>
#include <intcodes/detail/families/local_parity/codec.hpp>

namespace intcodes::detail {

class local_parity_structure final : public grouped_structure {
 public:
  using grouped_structure::grouped_structure;

 private:
  structure& base() { return part(code<local_parity_codec>().base()); }
  std::vector<message_pair> close_pairs() override {
    return {base().distance(measure::count).witness};
  }

  // The members that are allowed; if they do not suffice, also the groups that mend the most.
  std::vector<positions> information_sets(const positions& allowed) override {
    const positions& members = code<local_parity_codec>().members();
    const positions absent = without(members, allowed);
    const positions order = ordered(groups().touched(absent), [&](std::size_t g, std::size_t h) {
      return groups().part(absent, h).size() <=> groups().part(absent, g).size();
    });
    positions missing = places_in(members, absent);
    positions whole;
    positions reads;
    for (std::size_t k = 0; k < order.size() && !base().code().recovers(missing); ++k) {
      const std::optional<positions> own = group_reads(order[k], allowed);
      if (!own) continue;
      reads = united(reads, *own);
      whole = united(whole, places_in(members, position_range(groups().start(order[k]),
                                                              groups().start(order[k] + 1))));
      missing = without(missing, whole);
    }
    const positions all = base().moduli().all();
    if (whole.empty()) {
      const helper_bounds found = base().helpers(all, without(all, missing));
      return {picked(members, found.set.members)};
    }
    // The shortest run of the other members that completes those groups.
    const positions others = base().moduli().ascending(without(without(all, missing), whole));
    const auto first = [&](std::size_t count) {
      return sorted(picked(others, position_range(0, count)));
    };
    const positions counts = position_range(0, others.size());
    const auto enough = std::partition_point(counts.begin(), counts.end(), [&](std::size_t count) {
      return !base().code().recovers(without(all, united(whole, first(count))));
    });
    return {
        united(reads, picked(members, first(static_cast<std::size_t>(enough - counts.begin()))))};
  }
};

}  // namespace intcodes::detail
