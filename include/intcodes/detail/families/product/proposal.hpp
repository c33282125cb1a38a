// What products offer the designer.
//
// A product is several codes, its "blocks", side by side. Each block has the locality and the
// distance by itself, and their payloads add up. The blocks reuse the same primes, which pays when
// the symbols are so small that there are few primes to be had.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/families/local_parity/proposal.hpp>
#include <intcodes/detail/families/product/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The best mix of blocks of total length n or less. That is a knapsack problem, which dynamic
/// programming solves.
inline proposals propose_product(design_goal& goal, std::size_t n) {
  if (n < 2 * goal.d) return {};
  // The best block of each length, if it beats the shorter ones. Beyond this length the steps are
  // a sixteenth, since each block costs a search.
  constexpr std::size_t every_length_below = 400;
  proposals blocks;
  positions lengths;
  for (std::size_t length = goal.d; length + goal.d <= n;
       length += length < every_length_below ? 1 : length / 16) {
    proposal block = best_cr(goal, length);
    block.consider(best_local_parity(goal, length));
    if (block.payload <= (blocks.empty() ? 0 : blocks.back().payload) + proposal::tie_bits)
      continue;
    blocks.push_back(std::move(block));
    lengths.push_back(length);
  }
  // For each total length: the best payload, and the last block of a mix that has it.
  std::vector<double> payloads(n + 1);
  positions last(n + 1);
  for (std::size_t total = 1; total <= n; ++total) {
    for (std::size_t b = 0; b < blocks.size() && lengths[b] <= total; ++b) {
      const double payload = payloads[total - lengths[b]] + blocks[b].payload;
      if (payload <= payloads[total] + proposal::tie_bits) continue;
      payloads[total] = payload;
      last[total] = b;
    }
  }
  positions chosen;
  for (std::size_t left = n; payloads[left] > 0; left -= lengths[chosen.back()])
    chosen.push_back(last[left]);
  if (chosen.empty()) return {};
  std::sort(chosen.begin(), chosen.end());
  return {{payloads[n], [blocks, longest_first = reversed(chosen)] {
             std::vector<code_handle> factors;  // equal blocks share one code
             for (std::size_t k = 0; k < longest_first.size(); ++k)
               factors.push_back(k != 0 && longest_first[k] == longest_first[k - 1]
                                     ? factors.back()
                                     : blocks[longest_first[k]].build().value());
             return make_product(factors);
           }}};
}

INTCODES_END_COLD
}  // namespace intcodes::detail
