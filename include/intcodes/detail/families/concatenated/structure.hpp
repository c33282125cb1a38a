// What a concatenated code knows of itself, beyond what every code of local groups does.
//
// Each symbol of the outer word is encoded by the inner code, and becomes a group. Two words differ
// in at least d_out groups, where d_out is the outer Hamming distance, and there they are different
// inner words. So the Hamming distance is at least d_in d_out, and the weighted one at least
// D_in^(d_out).
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/families/concatenated/codec.hpp>
#include <intcodes/detail/families/grouped/structure.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class concatenated_structure final : public grouped_structure {
 public:
  using grouped_structure::grouped_structure;

 private:
  structure& outer() { return part(code<concatenated_codec>().outer()); }
  structure& inner() { return part(code<concatenated_codec>().inner()); }
  std::size_t outer_distance() { return outer().distance(measure::count).lower.to_size(); }

  std::size_t count_floor() override {
    return inner().distance(measure::count).lower.to_size() * outer_distance();
  }
  natural weight_floor() override {
    return power(inner().distance(measure::weight).lower, outer_distance());
  }
  std::vector<message_pair> close_pairs() override {
    return {outer().distance(measure::count).witness};
  }

  /// Among the groups whose value `allowed` gives, takes the lightest information set of the outer
  /// code, and from each of those groups its lightest reads.
  std::vector<positions> information_sets(const positions& allowed) override {
    std::vector<std::optional<positions>> reads;
    positions readable;
    for (std::size_t g = 0; g < groups().size(); ++g) {
      if (reads.emplace_back(group_reads(g, allowed))) readable.push_back(g);
    }
    const helper_bounds found = outer().helpers(outer().moduli().all(), readable);
    if (found.exists != verdict::yes) return {};
    positions set;
    for (const std::size_t g : found.set.members) append_shifted(set, *reads[g], 0);
    return {set};
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail
