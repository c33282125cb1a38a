// From what a user needs to the best code that the library knows.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include <intcodes/detail/search/lrc_inequality.hpp>
#include <intcodes/design/families.hpp>

namespace intcodes {

/// Give `length`, or leave it 0 and give `payload_bits` to get the shortest code that holds them.
struct design_request {
  std::size_t length = 0;
  std::size_t locality = 0;  ///< the most symbols that the repair of one may read
  std::size_t distance = 0;  ///< the least Hamming distance
  std::size_t bits = 62;     ///< every modulus is below 2^bits
  std::size_t payload_bits = 0;
  std::optional<code_family> family{};  ///< try this one only

  friend bool operator==(const design_request&, const design_request&) = default;
};

template <integer Int, symbol_for<Int> Symbol>
struct design_result {
  any_code<Int, Symbol> code;
  code_family family;
  double payload_bits;  ///< log2 K
  double bound_bits;    ///< log2 of lrc_size_bound, for these moduli and the requested guarantees
};

namespace detail {

inline constexpr std::size_t max_designed_length = 10'000;

struct chosen_design {
  code_handle code;
  code_family family;
};

inline std::optional<chosen_design> best_of_length(family_planner& planner, std::size_t n,
                                                   std::optional<code_family> only) {
  std::optional<chosen_design> best;
  double to_beat = 0;
  for (int index = 0; index <= static_cast<int>(code_family::repetition); ++index) {
    const auto family = static_cast<code_family>(index);
    if (only && family != *only) continue;
    const proposal offer = planner.propose(family, n);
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
  family_planner planner(r, d, request.bits);
  if (request.length != 0) return best_of_length(planner, request.length, request.family);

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
        best && n >= best->code->length() ? best : best_of_length(planner, n, request.family);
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

}  // namespace detail

/// The request itself if it can be met, and otherwise the nearest one that can.
[[nodiscard]] inline design_request nearest_request(const design_request& wanted) {
  std::string ignored;
  design_request request = detail::within_limits(wanted, ignored);
  const std::size_t length = request.length;
  for (std::size_t away = 0; away < (length != 0 ? 24 : 1); ++away) {
    request.length = away % 2 == 1 ? length + (away + 1) / 2 : length - std::min(length, away / 2);
    if (detail::within_limits(request, ignored) == request && detail::best_design(request))
      return request;
  }
  if (length != 0)
    return {length, request.locality, request.distance, request.bits};  // repetition at least
  request.length = detail::max_designed_length;
  request.payload_bits = 0;
  request.family.reset();
  request.payload_bits =
      std::min(wanted.payload_bits, detail::best_design(request)->code->size().bits() - 1);
  request.length = 0;
  return request;
}

/// The code that carries most, among all the families, with the requested guarantees proven: its
/// designed_distance() is at least the distance, and plan_repair rebuilds any one symbol from at
/// most `locality` others. The same request gives the same code. An impossible one fails with the
/// limit that it breaks and the nearest request that works. Takes up to about a second.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design(const design_request& request) {
  using namespace detail;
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
                                                     describe(nearest_request(request))};
  }
  const double payload = log2_estimate(chosen->code->size());
  return design_result<Int, Symbol>{
      access::make<any_code<Int, Symbol>>(chosen->code), chosen->family, payload,
      std::max(payload, size_bound_bits(chosen->code->moduli(), request))};
}

}  // namespace intcodes
