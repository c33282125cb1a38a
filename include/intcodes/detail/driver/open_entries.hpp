// Says which entries of a computation are stuck, and gives the others.
//
// To the user, an entry has settled only once it is confirmed: the rule of evidence.hpp for goals
// without bounds holds for it, on the replies that agree with all the entries found so far.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/evidence.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The patience of a survey that the user has asked for: about a second.
inline constexpr std::size_t full_patience = 50'000'000;
/// That of one for the message of a failure.
inline constexpr std::size_t message_patience = 2'000'000;

struct survey_result {
  partial_answer<candidate> seen;
  std::size_t settled = 0;  // the number of entries
};

/// partial_answer::more_bits, where the entries of up to `reach` bits have settled.
inline std::size_t more_bits_for(const evidence& known, const survey_result& now,
                                 std::size_t reach) {
  const auto held = static_cast<std::size_t>(known.total_bits());
  if (known.goal().bounds) return std::max(known.range().bits(), held + 1) - held;
  if (known.has_candidate()) return std::max(known.table().largest_entry_bits(), reach + 1) - reach;
  // As if the sizes were spread evenly, but no more than doubling what is in hand.
  const auto open = static_cast<double>(now.seen.open.size());
  const double share = open / std::max({1.0, open, static_cast<double>(now.settled)});
  return std::max(evidence::margin_bits, static_cast<std::size_t>(known.total_bits() * share));
}

/// The value is left empty unless it is asked for.
inline survey_result survey_entries(evidence& known, std::size_t patience, bool with_value) {
  const auto [unfound, reach] = known.survey(patience);
  const target& goal = known.goal();
  const natural one = 1;
  survey_result now;
  candidate& value = now.seen.value;
  std::vector<limb> unconfirmed;
  limb next = 0;  // where the goal fixes the entries, those before this one are dealt with
  const auto pass_to = [&](limb key) {
    for (; !goal.is_keyed() && next < key; ++next) {
      unconfirmed.push_back(next);
      if (with_value) value.push_back({false, {}, one});
    }
  };
  for (const table_page& page : known.table().pages()) {
    candidate::cursor reading(page.settled);
    for (const limb key : page.settled.keys()) {
      const candidate::entry x = reading.next();
      if (x.bits() > reach || goal.rules_out(x)) {
        if (goal.is_keyed()) unconfirmed.push_back(key);
        continue;
      }
      pass_to(key);
      ++next;
      ++now.settled;
      if (with_value) value.push_back(x);
      if (with_value && goal.is_keyed()) value.append_keys({&key, 1});
    }
  }
  pass_to(goal.width);
  now.seen.open = reply_table::joined(unfound, unconfirmed);
  now.seen.more_bits = more_bits_for(known, now, reach);
  return now;
}

/// For the end of a failure's message: "; 5 entries have not settled: 3, 17, 18, ...".
inline std::string words_for_open(const target& goal, limbs open) {
  constexpr std::size_t shown = 5;
  if (open.empty() || (!goal.is_keyed() && goal.width == 1)) return {};
  std::string text = sentence(
      {"; ", open.size(), open.size() == 1 ? " entry has" : " entries have", " not settled:"});
  for (std::size_t k = 0; k < std::min(shown, open.size()); ++k)
    text += sentence({k == 0 ? " " : ", ", natural(open[k])});
  return open.size() > shown ? text + ", ..." : text;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
