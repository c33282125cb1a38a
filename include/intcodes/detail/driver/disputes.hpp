// Decides between settled entries and the heard rows that differ from them, as a full decode would.
//
// Let the heard rows weigh N, and those that differ from an entry e. The entry stands if N >= K
// e^2, where K is the range of the bounds, or without bounds that of numbers of the entry's size
// times a telling quotient. The rows that differ from it are then left out. An entry that does not
// stand, even when all such rows are gone, is reopened. Logarithms are exact enough here: they err
// on the side of reopening, and the entry then gets its full decode.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/driver/residue_rows.hpp>
#include <intcodes/detail/numbers/logarithm.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The set of the heard rows that differ from an entry of the page that stands. If there are none,
/// the keys of the entries that heard rows differ from are appended to `refuted`.
inline positions overruled_in(table_page& page, const heard_rows& heard, const target& goal,
                              std::vector<limb>& refuted) {
  const limbs keys = page.settled.keys();
  std::vector<double> against;  // log e, for each settled entry
  // Calls visit(j) for each settled entry j from which a heard part differs.
  const auto each_dispute = [&](const row_part& part, function_ref<void(std::size_t)> visit) {
    if (!part.differs || !contains(heard.places(), part.row)) return;
    std::size_t j = 0;
    for (const limb key : *part.keys) {
      while (j < keys.size() && keys[j] < key) ++j;
      if (j < keys.size() && keys[j] == key) visit(j);
    }
  };
  for (row_part& part : page.parts) {
    if (part.unchecked && contains(heard.places(), part.row)) page.check(part, /*to_the_end=*/true);
    const double bits = part.differs ? log2_estimate({&part.prime, 1}) : 0;
    each_dispute(part, [&](std::size_t j) {
      against.resize(keys.size());
      against[j] += bits;
    });
  }
  page.drop_empty_parts();
  if (against.empty()) return {};

  double held = -1;  // log N, less a bit for rounding
  for (const std::size_t i : heard.places()) held += log2_estimate({&heard.table()[i].prime, 1});
  const double range_bits = goal.bounds ? log2_estimate(goal.bounds->range()) : 0;
  std::vector<unsigned char> stands(keys.size());
  candidate::cursor reading(page.settled);
  for (std::size_t j = 0; j < keys.size(); ++j) {
    const auto size = static_cast<double>(reading.next().bits() + telling_quotient_bits);
    stands[j] = (goal.bounds ? range_bits : size) + 2 * against[j] <= held ? 1 : 0;
  }
  positions overruled;
  for (const row_part& part : page.parts) {
    bool loses = false;
    each_dispute(part, [&](std::size_t j) { loses = loses || stands[j] != 0; });
    if (loses) overruled.push_back(part.row);
  }
  for (std::size_t j = 0; j < keys.size() && overruled.empty(); ++j) {
    if (against[j] != 0) refuted.push_back(keys[j]);
  }
  return overruled;
}

/// Afterwards no heard row lists a settled entry. leave_out(set) must take those rows from `heard`.
inline void end_disputes(reply_table& table, const heard_rows& heard, const target& goal,
                         function_ref<void(const positions&)> leave_out) {
  std::vector<limb> refuted;
  // A row that one page overrules may be what refuted an entry of an earlier page.
  for (bool again = true; again;) {
    again = false;
    refuted.clear();
    for (table_page& page : table.pages()) {
      for (positions wrong; !(wrong = overruled_in(page, heard, goal, refuted)).empty();) {
        leave_out(wrong);
        again = !refuted.empty();
      }
    }
  }
  if (refuted.empty()) return;
  table.reopen([&](limb key, const candidate::entry&) {
    return std::binary_search(refuted.begin(), refuted.end(), key);
  });
}

INTCODES_END_COLD
}  // namespace intcodes::detail
