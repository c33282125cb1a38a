// What a reply must look like.
//
// A reply comes as a list of words. For a dense goal those are the residues, in order. For a sparse
// one they are a key, its residue, the next key, and so on.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/target.hpp>
#include <intcodes/detail/numbers/reject.hpp>

namespace intcodes::detail {

/// Sorts a sparse reply by key. One that has a flaw in its length is left as it is.
inline void put_in_order(std::vector<limb>& words, const target& goal) {
  if (goal.form != layout::sparse || words.size() % 2 != 0 || words.size() / 2 > goal.width) return;
  std::size_t k = 2;
  while (k < words.size() && words[k - 2] <= words[k]) k += 2;
  if (k >= words.size()) return;
  std::vector<std::pair<limb, limb>> pairs(words.size() / 2);
  for (std::size_t j = 0; j < pairs.size(); ++j) pairs[j] = {words[2 * j], words[2 * j + 1]};
  std::sort(pairs.begin(), pairs.end());
  for (std::size_t j = 0; j < pairs.size(); ++j) {
    words[2 * j] = pairs[j].first;
    words[2 * j + 1] = pairs[j].second;
  }
}

/// What keeps a reply from being well formed, as words that follow "worker 3", or nothing if it is.
/// `width` is as in `target`. A sparse reply must have been put in order.
inline std::string flaw_in(limbs words, layout form, std::size_t width, limb prime) {
  const bool sparse = form == layout::sparse;
  const std::size_t step = sparse ? 2 : 1;
  const std::size_t entries = words.size() / step;
  if (form == layout::fixed && entries != width)
    return sentence({"sent a reply of length ", entries, ", where the goal has ", width});
  if (entries > width)
    return sentence({"sent ", entries, " entries, which is more than max_entries = ", width});
  if (words.size() % step != 0) return "sent a key without a residue";
  for (std::size_t k = step - 1; k < words.size(); k += step) {
    if (sparse && k > 1 && words[k - 3] >= words[k - 1])
      return sentence({"sent the key ", natural(words[k - 1]), " twice"});
    const limb sent = words[k];
    if (sent < prime) continue;
    // A job that casts a negative number to a word sends one just below 2^64. That earns a hint.
    const limb negated = 0 - sent;
    const bool looks_negative = negated < prime && negated < sent - prime;
    const std::string where = sparse       ? sentence({" for the key ", natural(words[k - 1])})
                              : width == 1 ? ""
                                           : sentence({" as entry ", k});
    return sentence(
        {"sent ", natural(sent), where, ", which is not below its prime ", natural(prime),
         looks_negative ? sentence({" (for -", natural(negated), ", add the prime)"}) : ""});
  }
  return {};
}

}  // namespace intcodes::detail
