// From a design request to a code: checks the request, finds the length if a payload was given,
// reports how far the code is from the bound, and finds the nearest request when there is no code.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include <intcodes/detail/designer/design.hpp>
#include <intcodes/detail/designer/families.hpp>
#include <intcodes/detail/designer/given_moduli.hpp>
#include <intcodes/detail/search/closure_bound.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The families' searches take up to quadratic time in the length, and about a second at this one.
inline constexpr std::size_t max_designed_length = 10'000;

/// A request for a family that has no code is moved to a length at most this much greater. That
/// leaves room for two more of the largest Tamo-Barg groups.
inline constexpr std::size_t max_added_length = 12;

/// The `goal` that the functions below take beside the request. They share it, so that none builds
/// a code twice. A code in which a lost symbol can be repaired has a distance of at least 2.
inline design_goal goal_of(const design_request& request) {
  return {std::min(request.locality, max_designed_length),
          std::max<std::size_t>(request.distance, 2), request.bits};
}

/// The shortest code with at least 2^payload_bits words.
inline std::optional<chosen_design> shortest_holding(const design_request& request,
                                                     design_goal& goal) {
  const std::size_t k = request.payload_bits / request.bits + 1;  // the fewest symbols of payload
  if (k > max_designed_length) return std::nullopt;
  // A little below the payload, so that a code of exactly 2^payload_bits words passes.
  const double least = static_cast<double>(request.payload_bits) - 1e-6;
  // The classical bound asks for n >= k + ceil(k / r) + d - 2, and the payload never falls as the
  // length grows. So the step from the longest failure doubles until a code holds the payload, and
  // from then on it halves the gap.
  std::size_t too_short = k + ceil_div(k, goal.r) + goal.d - 3;
  std::optional<chosen_design> best;
  for (std::size_t step = 1; step != 0 && too_short < max_designed_length;) {
    const std::size_t n = std::min(too_short + step, max_designed_length);
    const auto made = best_within(goal, n, request.family, least);
    if (made && made->code->size().bits() > request.payload_bits) {
      best = made;
    } else {
      too_short = n;
    }
    step = best ? (best->code->length() - std::min(best->code->length(), too_short)) / 2 : 2 * step;
  }
  return best;
}

/// The code for a request, if there is one. Needs a request that within_limits leaves as it is.
inline std::optional<chosen_design> best_design(const design_request& request, design_goal& goal) {
  if (request.length == 0) return shortest_holding(request, goal);
  std::optional<chosen_design> best = best_within(goal, request.length, request.family);
  if (best) {
    const std::vector<limb> spare(request.length - best->code->length(), low_mask(request.bits));
    best->code = padded(best->code, alphabet(spare));
  }
  return best;
}

/// The request with each field brought within its limits. For each limit that it broke, appends a
/// clause and "; " to `broken`.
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

/// The nearest request that works, to one that is within the limits and has no code.
inline design_request nearest_to_failed(design_request request, design_goal& goal) {
  if (request.length != 0) {
    // Only a request for one family can fail, since repetition fits every length. A shorter code
    // would have been padded, so only a greater length can help. One search at the greatest tells
    // whether any does.
    const std::size_t longest = std::min(request.length + max_added_length, max_designed_length);
    if (best_within(goal, longest, request.family)) {
      ++request.length;
      while (request.length < longest && !best_within(goal, request.length, request.family))
        ++request.length;
    } else {
      request.family.reset();
    }
    return request;
  }
  request.family.reset();
  const std::size_t most =
      best_within(goal, max_designed_length, std::nullopt).value().code->size().bits() - 1;
  request.payload_bits = std::min(request.payload_bits, most);
  return request;
}

inline std::string describe(const design_request& request) {
  return sentence({request.length != 0 ? "length " : "payload bits ",
                   request.length != 0 ? request.length : request.payload_bits,
                   request.locality == SIZE_MAX ? "" : sentence({", locality ", request.locality}),
                   ", distance ", request.distance, ", bits ", request.bits,
                   request.family ? ", family " : "",
                   request.family ? to_string(*request.family) : ""});
}

/// A bound on the size K of any code on these moduli that has Hamming distance d and in
/// which r symbols repair any other. It is the least of four bounds.
///
/// 1. Singleton's. Any n - d + 1 positions determine the message, so K is at most the product of
///    the n - d + 1 smallest moduli.
/// 2. The classical bound for local codes. Let k be the fewest of the largest moduli whose product
///    reaches K, so that no k - 1 symbols determine the message. Choose k - 1 symbols that include
///    the helpers of floor((k - 1) / r) others. Two words agree on all of those, so
///    d <= n - k - ceil(k / r) + 2. That limits k, and with it K.
/// 3. The paper's bound, corrected, for the weighted distance and locality that d and r imply.
/// 4. On few moduli, the closure bound.
inline real_bound bound_by_count(const alphabet& moduli, const design_request& request) {
  const std::size_t n = moduli.size();
  const std::size_t r = std::min(request.locality, n - 1);
  const std::size_t d = std::max<std::size_t>(request.distance, 2);
  const std::size_t most_k = n + 2 - d - ceil_div(n + 2 - d, r + 1);
  const natural by_counting =
      std::min(window_for(moduli, d), moduli.weight(moduli.heaviest(most_k)));
  const log_ratio weighted_r{moduli.weight(moduli.heaviest(r)), moduli.weight(moduli.lightest(1))};
  search_budget brief({.budget = 1'000'000});  // a search that is cut short gives a weaker bound
  real_bound least = size_bound(moduli, moduli.weight(moduli.lightest(d)), weighted_r, brief);
  least.tighten(real_bound::quotient(by_counting, 1));
  search_budget briefer({.budget = 200'000});
  tighten_by_closure(least, demands_by_count(moduli, r, d), briefer);
  return least;
}

inline finished_design finished(const chosen_design& chosen, const design_request& request) {
  return finished(chosen, bound_by_count(chosen.code->moduli(), request));
}

INTCODES_ENTRY design_request nearest_possible(const design_request& wanted) {
  std::string ignored;
  const design_request request = within_limits(wanted, ignored);
  design_goal goal = goal_of(request);
  return best_design(request, goal) ? request : nearest_to_failed(request, goal);
}

INTCODES_ENTRY result<finished_design> design_code(const design_request& request) {
  std::string why;
  design_request nearest = within_limits(request, why);
  design_goal goal = goal_of(nearest);
  const std::optional<chosen_design> chosen = best_design(nearest, goal);
  if (chosen && why.empty()) return finished(*chosen, request);
  if (why.empty()) {
    why = request.family ? "that family has no code with these parameters; "
                         : sentence({"the payload needs more than ", max_designed_length,
                                     " symbols, which is the limit; "});
  }
  if (!chosen) nearest = nearest_to_failed(nearest, goal);
  const bool other_family = request.family && !nearest.family;
  return failure{
      failure_reason::out_of_reach,
      sentence({why, "the nearest request that works ",
                other_family ? "leaves the family open, and " : "", "is ", describe(nearest)})};
}

INTCODES_ENTRY result<finished_design> design_on_moduli(const alphabet& moduli,
                                                        std::size_t locality,
                                                        std::size_t distance) {
  make_basis(moduli, "the designer needs coprime moduli");
  std::string broken;
  const design_request request = within_limits({moduli.size(), locality, distance}, broken);
  if (!broken.empty())
    return failure{failure_reason::out_of_reach, broken.substr(0, broken.size() - 2)};
  const std::size_t r = std::min(locality, moduli.size() - 1);
  const demands wanted =
      demands_by_count(moduli.select(moduli.ascending(moduli.all())), r, goal_of(request).d);
  const real_bound bound = bound_by_count(moduli, request);
  return finished(given_moduli_search(wanted, r + 1, bound.floor).run().value(), bound);
}

INTCODES_ENTRY result<code_handle> make_partial_fractions(const std::vector<alphabet>& groups,
                                                          std::size_t hamming,
                                                          const natural& weighted) {
  const group_moduli frame(groups);
  const alphabet& moduli = frame.whole->moduli();
  if (groups.size() > max_digits_in_message)
    reject({"groups has ", groups.size(), " entries; the limit is ", max_digits_in_message});
  if (hamming <= moduli.size()) {
    // The code has the distances of the CR code whose size is the window. If two of its words
    // differ on a weight below D, they agree on a weight of at least N / (D - 1), which divides the
    // difference of their messages. A window of that size, rounded up, has no such difference.
    natural window = window_for(moduli, std::max<std::size_t>(hamming, 2));
    if (weighted > 1) window = std::min(window, divide_up(frame.whole->product(), weighted - 1));
    if (const auto made = fit_lattice(partial_fractions(groups, window)).build()) return *made;
  }
  return failure{failure_reason::out_of_reach,
                 "no partial-fraction code on these groups has two words that far apart"};
}

INTCODES_END_COLD
}  // namespace intcodes::detail
