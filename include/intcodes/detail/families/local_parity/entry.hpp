// The entry points that add local parities to a code. Its positions are cut into groups, and after
// each come further residues of the group's lift, so that the group can mend losses by itself.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/families/local_parity/layout.hpp>

namespace intcodes::detail {

/// The groups must cover the base code, in order. Within a group, all moduli must be coprime, and
/// no parity's smaller than a member's.
INTCODES_ENTRY code_handle make_local_parity(const code_handle& base,
                                             std::vector<parity_layout> layout);

/// The fewest groups of at most `group_size` members, as equal as can be. Each gets
/// local_distance - 1 parities, on the smallest odd moduli that will do.
INTCODES_ENTRY std::vector<parity_layout> default_parities(const alphabet& moduli,
                                                           std::size_t group_size,
                                                           std::size_t local_distance);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(LOCAL_CODES)
#include <utility>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/local_parity/structure.hpp>
#include <intcodes/detail/families/local_parity/tiles.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY code_handle make_local_parity(const code_handle& base,
                                             std::vector<parity_layout> layout) {
  return make_code<local_parity_codec, local_parity_tiles, local_parity_structure>(
      base, std::move(layout));
}

INTCODES_ENTRY std::vector<parity_layout> default_parities(const alphabet& moduli,
                                                           std::size_t group_size,
                                                           std::size_t local_distance) {
  constexpr std::size_t max_local_distance =
      1024;  // far above real use; each parity is searched for
  if (group_size == 0) reject({"group_size = 0; it must be at least 1"});
  if (local_distance < 2 || local_distance > max_local_distance)
    reject({"local_distance = ", local_distance, "; it must be from 2 to ", max_local_distance});
  const std::size_t count = ceil_div(moduli.size(), std::min(group_size, moduli.size()));
  std::vector<parity_layout> layout;
  for (std::size_t g = 0, first = 0; g < count; first += layout[g++].size) {
    layout.push_back({even_share(moduli.size(), count, g), {}});
    const alphabet group = moduli.select(position_range(first, first + layout[g].size));
    natural taken = group.weight(group.all()) * 2;  // the 2 keeps the parities odd
    for (natural q = group.largest(); layout[g].parities.size() + 1 < local_distance; q += 1) {
      if (gcd(taken, q) != 1) continue;
      layout[g].parities.push_back(q);
      taken *= q;
    }
  }
  return layout;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif
