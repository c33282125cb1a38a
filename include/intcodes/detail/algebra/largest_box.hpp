// The limits with the largest product, under linear constraints.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

/// The sum of costs[j] * (A_j - 1) may be at most `room`.
struct box_constraint {
  std::vector<natural> costs;
  natural room;
};

/// How far A_j - 1 can go, given how far the others do.
inline natural slack_for(const std::vector<box_constraint>& constraints,
                         const std::vector<natural>& spans, std::size_t j) {
  natural most;
  bool first = true;
  for (const auto& [costs, room] : constraints) {
    if (costs[j].is_zero()) continue;
    natural left = room;
    for (std::size_t i = 0; i < spans.size(); ++i) {
      if (i != j && !spans[i].is_zero()) left -= costs[i] * spans[i];
    }
    most = std::exchange(first, false) ? left / costs[j] : std::min(most, left / costs[j]);
  }
  return most;
}

/// Each A_j - 1, within the constraints. At the optimum each
/// digit spends one unit of money, at prices that are zero on constraints with room to spare.
/// Raising each price in proportion to its load converges to that. Fixed point keeps the result
/// portable.
inline std::vector<natural> market_spans(const std::vector<box_constraint>& constraints) {
  constexpr limb one = limb{1} << 24;
  const std::size_t s = constraints[0].costs.size();
  std::vector<natural> spans(s);
  const std::vector<natural> none(s);
  for (std::size_t j = 0; j < s; ++j) spans[j] = slack_for(constraints, none, j);
  std::vector<std::vector<limb>> uses;
  for (const auto& [costs, room] : constraints) {
    uses.emplace_back();
    for (std::size_t j = 0; j < s; ++j)
      uses.back().push_back(divide_up(costs[j] * spans[j] << 24, room + 1).low() + 1);
  }
  std::vector<limb> prices(uses.size(), one);
  std::vector<limb> shares(s);
  limb worst = one;
  for (int round = 0; round < 300; ++round) {
    for (std::size_t j = 0; j < shares.size(); ++j) {
      limb cost = 0;
      for (std::size_t c = 0; c < uses.size(); ++c) cost += prices[c] * uses[c][j] / one;
      shares[j] = one * one / std::max(cost, one);
    }
    worst = one;
    for (std::size_t c = 0; c < uses.size(); ++c) {
      limb load = 0;  // rounded up, as the uses are
      for (std::size_t j = 0; j < shares.size(); ++j) load += uses[c][j] * shares[j] / one + 1;
      prices[c] = std::max<limb>(prices[c] * load / one, 1024);
      worst = std::max(worst, load);
    }
  }
  for (std::size_t j = 0; j < s; ++j) spans[j] = spans[j] * (shares[j] * one / worst) >> 24;
  return spans;
}

/// Nearly the largest box, with every limit a number of `mantissa_bits` bits times a power of two.
inline std::vector<natural> largest_box(const std::vector<box_constraint>& constraints,
                                        std::size_t mantissa_bits) {
  const std::size_t s = constraints[0].costs.size();
  std::vector<natural> spans = market_spans(constraints);
  std::vector<natural> limits(s);
  for (int pass = 0; pass < 2; ++pass) {  // what rounding takes from one digit, the next can use
    for (std::size_t j = 0; j < s; ++j) {
      const natural limit = slack_for(constraints, spans, j) + 1;
      const std::size_t dropped = limit.bits() - std::min(limit.bits(), mantissa_bits);
      limits[j] = limit >> dropped << dropped;
      spans[j] = limits[j] - 1;
    }
  }
  return limits;
}

}  // namespace intcodes::detail
