// What products offer the designer.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include <intcodes/detail/families/local_parity/proposal.hpp>
#include <intcodes/detail/families/product/entry.hpp>

namespace intcodes::detail {

/// Blocks reuse their moduli, which pays when symbols are small. The best mix of lengths is a
/// knapsack problem.
inline proposals propose_product(design_goal& goal, std::size_t n) {
  if (n < 2 * goal.d) return {};
  std::map<std::size_t, proposal> blocks;
  double longest = 0;
  for (std::size_t length = goal.d; length + goal.d <= n;
       length += length < 400 ? 1 : length / 16) {
    proposal block = best_cr(goal, length);
    block.consider(best_local_parity(goal, length));
    if (block.payload <= longest + proposal::tie_bits) continue;
    longest = block.payload;
    blocks.emplace(length, std::move(block));
  }
  // For each total: its payload, and the length of one of its blocks.
  std::vector<std::pair<double, std::size_t>> best(n + 1);
  for (std::size_t total = 1; total <= n; ++total) {
    for (const auto& [length, block] : blocks) {
      if (length > total) break;
      const double payload = best[total - length].first + block.payload;
      if (payload > best[total].first + proposal::tie_bits) best[total] = {payload, length};
    }
  }
  positions lengths;
  for (std::size_t left = n; best[left].second != 0; left -= lengths.back())
    lengths.push_back(best[left].second);
  if (lengths.empty()) return {};
  std::sort(lengths.rbegin(), lengths.rend());
  return {{best[n].first, [blocks, lengths] {
             std::vector<code_handle> factors;
             for (std::size_t k = 0; k < lengths.size(); ++k)
               factors.push_back(k != 0 && lengths[k] == lengths[k - 1]
                                     ? factors.back()
                                     : *blocks.at(lengths[k]).build());
             return make_product(factors);
           }}};
}

}  // namespace intcodes::detail
