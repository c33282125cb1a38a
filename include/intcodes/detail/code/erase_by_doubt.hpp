// Decodes a code made of blocks to half its distance, by erasing the least reliable blocks first.
//
// Each block is a word of an inner code and has been decoded by itself. The results are the symbols
// of an outer code. A block with much damage may have been decoded to the wrong value, which costs
// the outer decoder twice as much as an erasure; but to erase a right one is a waste. So this tries
// every cut-off. The method is from G. D. Forney, "Generalized minimum distance decoding", IEEE
// Transactions on Information Theory 12 (1966).
//
// Why some cut-off works. The outer decoder succeeds if 2 (wrong blocks) + (erased blocks) is below
// its distance; call that sum the cost.
//
// 1. Let a block of distance d really hold t errors and f erasures, and put w = (2t + f) / d.
// 2. Draw a cut-off evenly from (0, 1], and erase the blocks whose doubt reaches it. So each block
//    is erased with a probability equal to its doubt.
// 3. A block that was decoded right has the doubt w, and so costs w on average.
// 4. A block that was decoded wrong costs 1 * doubt + 2 * (1 - doubt) = 2 - doubt on average. The
//    wrong word and the right one are at least d apart, so w + doubt >= 2. Again it costs at most
//    w.
// 5. A block that failed has the doubt 1, and costs 1. Its decoder fails only if w >= 1.
// 6. So if the sum of all w is below the outer distance, then so is the average cost, and with it
//    the cost at some cut-off. For equal blocks, that covers all damage with 2t + f < d_in d_out.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/limbs/function_ref.hpp>
#include <intcodes/types/result.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The doubt in a block whose decoder, of that designed distance, found this damage: from 0 for an
/// untouched block to 1 for one that cannot be trusted at all.
inline double doubt_after(std::size_t errors, std::size_t erasures, std::size_t distance) {
  const std::size_t damage = 2 * errors + erasures;
  return damage >= distance ? 1 : static_cast<double>(damage) / static_cast<double>(distance);
}

/// Calls attempt(the blocks to erase) for each cut-off, the highest first, until one call returns
/// true. It gives up once `distance` blocks would be erased, since the outer decoder is then sure
/// of nothing. `attempt` must check its answer against the received word.
inline bool erase_by_doubt(const std::vector<double>& doubts, std::size_t distance,
                           function_ref<bool(const positions&)> attempt) {
  for (double cutoff = 1; cutoff > 0;) {
    positions erased;
    double next = 0;
    for (std::size_t j = 0; j < doubts.size(); ++j) {
      if (doubts[j] >= cutoff) {
        erased.push_back(j);
      } else {
        next = std::max(next, doubts[j]);
      }
    }
    if (erased.size() >= distance) break;
    if (attempt(erased)) return true;
    cutoff = next;
  }
  return false;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
