// Makes Tamo-Barg codes, and answers the questions that only their public class asks.
#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/grouped/linear_structure.hpp>
#include <intcodes/detail/families/grouped/tiles.hpp>
#include <intcodes/detail/families/tamo_barg/codec.hpp>
#include <intcodes/detail/families/tamo_barg/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline const tamo_barg_codec& tamo_barg_of(const codec& code) {
  assert(as<tamo_barg_codec>(code) != nullptr);
  return *as<tamo_barg_codec>(code);
}

INTCODES_ENTRY code_handle make_tamo_barg(const std::vector<alphabet>& groups,
                                          const tamo_barg_parameters& given) {
  return tamo_barg_handle(share<const tamo_barg_codec>(group_moduli(groups), given));
}

INTCODES_ENTRY code_handle tamo_barg_handle(shared_codec code) {
  return {std::move(code), &jobs_of<grouped_codec, grouped_tiles, linear_group_structure>};
}

INTCODES_ENTRY tamo_barg_facts facts_of_tamo_barg(const codec& code) {
  const tamo_barg_codec& own = tamo_barg_of(code);
  return {own.group_alphabets(), own.parameters().lambda, own.limits()};
}

INTCODES_ENTRY natural generator_of(const codec& code) { return tamo_barg_of(code).generator(); }

INTCODES_ENTRY std::vector<natural> digits_of(const codec& code, const natural& message) {
  return tamo_barg_of(code).unrank(message);
}

INTCODES_ENTRY std::optional<natural> message_of(const codec& code,
                                                 const std::vector<bigint>& digits) {
  const tamo_barg_codec& own = tamo_barg_of(code);
  require_length("coefficients", digits.size(), own.limits().size());
  const std::optional<digit_list> inside = within_box(digits, own.limits());
  return inside ? own.rank(*inside) : std::nullopt;
}

INTCODES_ENTRY double paper_size_estimate(const codec& code, const natural& distance) {
  const tamo_barg_codec& own = tamo_barg_of(code);
  const std::vector<limb>& lambda = own.parameters().lambda;
  const std::vector<natural>& q = own.frame().products;
  if (q.size() != 2)
    reject({"the code has ", q.size(), " groups; the paper's estimate is for two"});
  // The estimate is (N / D - q_max^(r-1)) / (u lambda). Here u is the larger of the least
  // coefficients with u_0 Q_0 + u_1 Q_1 = 1, and the paper's r makes q_max^(r+1) the smaller
  // group's product. `kept` and `taken` are log2 of the two terms above the line.
  const natural first = inverse_mod(q[0], q[1]).value();
  const natural second = inverse_mod(q[1], q[0]).value();
  const natural u = std::max(std::min(first, q[1] - first), std::min(second, q[0] - second));
  const double kept = log2_estimate(q[0] * q[1]) - log2_estimate(distance);
  const double taken =
      log2_estimate(std::min(q[0], q[1])) - 2 * log2_estimate(own.moduli().largest());
  const double share_left = taken < kept ? 1 - std::exp2(taken - kept) : 0;
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
  if (share_left <= 0) return std::numeric_limits<double>::lowest();
#endif
  return kept + std::log2(share_left) - log2_estimate(u * std::max(lambda[0], lambda[1]));
}

INTCODES_END_COLD
}  // namespace intcodes::detail
