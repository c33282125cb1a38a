// Fills in the table by which a codec reaches its family, with a default for each function that the
// family does not define.
#pragma once

#include <concepts>
#include <optional>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/code/nearest.hpp>

namespace intcodes::detail {

// What a code is sure of, if its family promises no more than its distance.

inline std::optional<std::size_t> radius_by_distance(const codec& code, const positions& erased) {
  if (erased.size() >= code.designed_distance()) return std::nullopt;
  return (code.designed_distance() - 1 - erased.size()) / 2;
}

inline bool recovers_by_radius(const codec& code, const positions& erased) {
  return code.hamming_radius(erased).has_value();
}

/// With a Hamming radius t: what weighs less than the t + 1 smallest moduli has at most t members.
inline std::optional<natural> weight_by_radius(const codec& code, const positions& erased) {
  const auto count = code.hamming_radius(erased);
  if (!count) return std::nullopt;
  const alphabet& moduli = code.moduli();
  const positions kept = moduli.ascending(moduli.all_but(erased));
  if (*count >= kept.size()) return moduli.weight(kept);
  return moduli.weight(std::span(kept).first(*count + 1)) - 1;
}

inline decode_status nearest_in_any_code(const codec& code, const limb* word,
                                         const positions& erased, decoding& out) {
  return nearest_by_erasing(code, word, erased, out, steps_to_decode(code), /*is_cr=*/false);
}

/// A member function of a family's class, as a plain function of the codec.
template <auto Member>
struct as_function;
template <class Codec, class Result, class... Arguments,
          Result (Codec::*Member)(Arguments...) const>
struct as_function<Member> {
  static Result call(const codec& code, Arguments... arguments) {
    return (static_cast<const Codec&>(code).*Member)(arguments...);
  }
};

/// That function, or `fallback` if the family's class has only inherited the member from `codec`.
template <auto Member, class Result, class... Arguments>
constexpr auto own_or(Result (*fallback)(const codec&, Arguments...)) {
  if constexpr (std::same_as<decltype(Member), Result (codec::*)(Arguments...) const>) {
    return fallback;
  } else {
    return as_function<Member>::call;
  }
}

template <class Codec>
inline constexpr word_functions word_functions_of{
    as_function<&Codec::encode>::call,
    as_function<&Codec::decode>::call,
    own_or<&Codec::decode_nearest>(nearest_in_any_code),
    as_function<&Codec::designed_distance>::call,
    own_or<&Codec::recovers>(recovers_by_radius),
    own_or<&Codec::hamming_radius>(radius_by_distance),
    own_or<&Codec::weighted_radius>(weight_by_radius)};

}  // namespace intcodes::detail
