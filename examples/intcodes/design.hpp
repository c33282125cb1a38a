// The design command. The code goes to standard output, and the report on it to standard error.
#pragma once

#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include <intcodes/json.hpp>

#include "analyze.hpp"
#include "code_layout.hpp"
#include "layout_file.hpp"

namespace examples {

struct design_arguments {
  ic::design_request request;
  std::vector<std::string> moduli;
  std::optional<std::string> checks;  // the file of a layout
  bool maximal = false;
  std::optional<std::string> weighted_distance;
  std::optional<std::string> weighted_locality;
};

/// A decimal such as 2.343. The designer allows for its rounding, unless that makes it whole.
inline double real_locality(const std::string& text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::string digits = std::string(text).erase(point, 1);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos)
    throw bad_input("--weighted-locality: \"" + text + "\" is no decimal number such as 2.343");
  // No weight comes near a power of 20 digits, and a much longer number is infinite as a double.
  if (point > std::min(text.find_first_not_of('0'), point) + 20) return 1e20;
  const double r = std::strtod(text.c_str(), nullptr);
  const double whole = std::strtod(text.substr(0, point).c_str(), nullptr);
  return std::min(r, std::nextafter(whole + 1, whole));
}

inline std::vector<Int> moduli_of(const design_arguments& given) {
  std::vector<Int> moduli;
  moduli.reserve(given.moduli.size());
  for (const std::string& text : given.moduli) moduli.push_back(ic::parse_integer(trim(text)));
  return moduli;
}

/// The `bound` command.
inline int bound(const design_arguments& given, std::uint64_t budget) {
  const std::string text = given.weighted_locality.value_or("1" + std::string(20, '0'));
  double r = real_locality(text);
  // A bound must also hold for the decimal that was rounded down.
  if (text.find_first_of("123456789", text.find('.')) != std::string::npos)
    r = std::nextafter(r, r + 1);
  const Int distance = ic::parse_integer(given.weighted_distance.value_or(""));
  std::cout << ic::closure_bound<Int>(moduli_of(given), distance, r, {.budget = budget}).value
            << '\n';
  return 0;
}

inline ic::result<ic::design_result<Int, Int>> best_code(const design_arguments& given,
                                                         const std::vector<Int>& moduli) {
  const ic::design_request& request = given.request;
  if (given.weighted_distance) {
    const Int distance = ic::parse_integer(*given.weighted_distance);
    if (!given.weighted_locality) return ic::design_by_weight<Int, Int>(moduli, distance);
    return ic::design_by_weight<Int, Int>(moduli, distance,
                                          real_locality(*given.weighted_locality));
  }
  if (!given.maximal && !given.checks) {
    return moduli.empty() ? ic::design<Int, Int>(request)
                          : ic::design<Int, Int>(moduli, request.locality, request.distance);
  }
  progress_line progress;
  const ic::search_options options{.progress = [&progress](double done) {
    progress.show("checking the patterns: " + std::to_string(std::lround(100 * done)) + "%");
  }};
  if (given.checks) {
    line_reader lines(*given.checks);
    ic::check_layout layout = layout_reader::read(lines);
    layout.distance = request.distance;
    layout.maximal = given.maximal;
    layout.bits = request.bits;
    try {
      return moduli.empty() ? ic::design_from_checks<Int, Int>(layout, options)
                            : ic::design_from_checks<Int, Int>(layout, moduli, options);
    } catch (const std::invalid_argument& error) {
      throw bad_input(lines.name() + ": " + error.what());
    }
  }
  return moduli.empty()
             ? ic::design_maximal<Int, Int>(request, options)
             : ic::design_maximal<Int, Int>(moduli, request.locality, request.distance, options);
}

inline int design(const design_arguments& given) {
  if (given.request.length == 0 && given.request.payload_bits == 0 && given.moduli.empty() &&
      !given.checks)
    throw bad_input(
        "design needs a --length of at least 2, or --payload-bits, or --moduli, or --checks");
  const std::vector<Int> moduli = moduli_of(given);
  const auto made = best_code(given, moduli);
  if (!made) throw bad_input(made.error().message);
  std::cout << code_layout::of(ic::write_code(made->code)) << '\n';
  for (std::size_t i = 0; i < moduli.size() && !given.checks; ++i)
    std::cerr << "position " << i << " has the modulus " << made->code.moduli()[i] << '\n';
  std::cerr << "family " << to_string(made->family)
            << (given.maximal ? ", maximally recoverable" : "") << ", length "
            << made->code.length() << ", distance " << made->code.designed_distance()
            << "\npayload " << shown(made->payload_bits) << " bits, which is "
            << shown(made->bound_bits - made->payload_bits) << " bits below the bound"
            << (made->is_largest ? ": no code is larger\n" : "\n");
  if (given.weighted_distance) {
    std::cerr << "size " << shown(made->code.size()) << ", weighted distance at least "
              << *given.weighted_distance;
    if (given.weighted_locality)
      std::cerr << ", weighted locality at most " << *given.weighted_locality;
    std::cerr << '\n';
  }
  return 0;
}

}  // namespace examples
