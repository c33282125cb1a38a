// Analysis and repair of concatenated codes.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/families/concatenated/codec.hpp>
#include <intcodes/detail/families/grouped/structure.hpp>

namespace intcodes::detail {

/// D >= D_in^(d_out) and d >= d_in d_out.
class concatenated_structure final : public grouped_structure {
 public:
  using grouped_structure::grouped_structure;

 private:
  structure& outer() { return part(code<concatenated_codec>().outer()); }
  structure& inner() { return part(code<concatenated_codec>().inner()); }
  std::size_t outer_floor() { return outer().distance(measure::count).lower.to_size(); }

  std::size_t count_floor() override {
    return inner().distance(measure::count).lower.to_size() * outer_floor();
  }
  natural weight_floor() override {
    return power(inner().distance(measure::weight).lower, outer_floor());
  }
  std::vector<message_pair> close_pairs() override {
    return {outer().distance(measure::count).witness};
  }

  std::vector<positions> information_sets(const positions& allowed) override {
    std::vector<std::optional<positions>> reads;
    positions whole;
    for (std::size_t g = 0; g < groups().size(); ++g) {
      if (reads.emplace_back(group_reads(g, allowed))) whole.push_back(g);
    }
    const helper_bounds found = outer().helpers(outer().moduli().all(), whole);
    if (found.exists != verdict::yes) return {};
    positions set;
    for (const std::size_t g : found.set.members) append_shifted(set, *reads[g], 0);
    return {set};
  }
};

}  // namespace intcodes::detail
