// Defines the entry points of design.hpp.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include <intcodes/detail/designer/design.hpp>
#include <intcodes/detail/designer/families.hpp>
#include <intcodes/detail/search/lrc_inequality.hpp>

namespace intcodes::detail {

inline constexpr std::size_t max_designed_length = 10'000;

struct chosen_design {
  code_handle code;
  code_family family;
};

inline std::optional<chosen_design> best_of_length(design_goal& goal, std::size_t n,
                                                   std::optional<code_family> only) {
  std::optional<chosen_design> best;
  double to_beat = 0;
  goal.reach(n);
  for (const auto& [family, propose] : designer_families) {
    if (only && family != *only) continue;
    const proposal offer = propose(goal, n);
    const std::optional<code_handle> made = offer.payload > to_beat ? offer.build() : std::nullopt;
    if (!made || log2_estimate((*made)->size()) <= to_beat) continue;
    best = {*made, family};
    to_beat = log2_estimate((*made)->size()) + proposal::tie_bits;
  }
  return best;
}

/// Needs a request within the limits.
inline std::optional<chosen_design> best_design(const design_request& request) {
  const std::size_t r = std::min(request.locality, max_designed_length);
  const std::size_t d = std::max<std::size_t>(request.distance, 2);
  design_goal goal{r, d, request.bits};
  if (request.length != 0) return best_of_length(goal, request.length, request.family);

  // No code is shorter than the classical bound allows. Short lengths are tried one by one, since
  // some suit a family better than their neighbours; long ones by doubling the step, then halving
  // it.
  const std::size_t k = request.payload_bits / request.bits + 1;
  if (k > max_designed_length) return std::nullopt;
  std::optional<chosen_design> best;
  std::size_t failed = k + ceil_div(k, r) + d - 3;
  for (std::size_t step = 1; step != 0 && failed < max_designed_length;) {
    const std::size_t n = std::min(failed + step, max_designed_length);
    const auto made =
        best && n >= best->code->length() ? best : best_of_length(goal, n, request.family);
    const bool holds = made && made->code->size().bits() > request.payload_bits;
    if (holds) best = made;
    if (!holds) failed = n;
    step = best ? (best->code->length() - failed) / 2 : n < 200 ? 1 : 2 * step;
  }
  return best;
}

/// The request with each field brought within its limits. Appends the limits that it broke.
inline design_request within_limits(design_request request, std::string& broken) {
  const auto clamp = [&](const char* name, std::size_t& value, std::size_t low, std::size_t high,
                         const char* why) {
    if (low <= value && value <= high) return;
    broken += sentence({name, " = ", value, value < low ? " is below " : " is above ",
                        value < low ? low : high, why, "; "});
    value = std::clamp(value, low, high);
  };
  clamp("bits", request.bits, 2, limb_bits, "");
  clamp("locality", request.locality, 1, SIZE_MAX, ", since a repair must read something");
  if (request.length != 0 || request.payload_bits == 0) {
    clamp("length", request.length, 2, max_designed_length, "");
    clamp("payload_bits", request.payload_bits, 0, 0, ", since the length is given");
  }
  clamp("distance", request.distance, 1, request.length != 0 ? request.length : max_designed_length,
        request.distance == 0 ? "" : ", since two words differ in at most all their positions");
  return request;
}

inline std::string describe(const design_request& request) {
  return sentence({request.length != 0 ? "length " : "payload bits ",
                   request.length != 0 ? request.length : request.payload_bits, ", locality ",
                   request.locality, ", distance ", request.distance, ", bits ", request.bits,
                   request.family ? ", family " : "",
                   request.family ? to_string(*request.family) : ""});
}

inline double size_bound_bits(const alphabet& moduli, const design_request& request) {
  const positions order = moduli.ascending(moduli.all());
  const natural distance =
      moduli.weight(std::span(order).first(std::max<std::size_t>(request.distance, 2)));
  const log_ratio r{
      moduli.weight(std::span(order).last(std::min(request.locality, order.size() - 1))),
      moduli[order[0]]};
  search budget({.budget = 1'000'000});
  return size_bound(moduli, distance, r, budget).log2;
}

INTCODES_ENTRY design_request nearest_possible(const design_request& wanted) {
  std::string ignored;
  design_request request = within_limits(wanted, ignored);
  const std::size_t length = request.length;
  for (std::size_t away = 0; away < (length != 0 ? 24 : 1); ++away) {
    request.length = away % 2 == 1 ? length + (away + 1) / 2 : length - std::min(length, away / 2);
    if (within_limits(request, ignored) == request && best_design(request)) return request;
  }
  if (length != 0)
    return {length, request.locality, request.distance, request.bits};  // repetition at least
  request.length = max_designed_length;
  request.payload_bits = 0;
  request.family.reset();
  request.payload_bits =
      std::min(wanted.payload_bits, best_design(request)->code->size().bits() - 1);
  request.length = 0;
  return request;
}

INTCODES_ENTRY result<finished_design> design_code(const design_request& request) {
  std::string broken;
  within_limits(request, broken);
  const auto chosen = broken.empty() ? best_design(request) : std::nullopt;
  if (!chosen) {
    if (broken.empty()) {
      broken = request.family ? "that family has no code with these parameters; "
                              : sentence({"the payload needs more than ", max_designed_length,
                                          " symbols, which is the limit; "});
    }
    return failure{failure_reason::out_of_reach, broken + "the nearest request that works is " +
                                                     describe(nearest_possible(request))};
  }
  const double payload = log2_estimate(chosen->code->size());
  return finished_design{chosen->code, chosen->family, payload,
                         std::max(payload, size_bound_bits(chosen->code->moduli(), request))};
}

}  // namespace intcodes::detail
