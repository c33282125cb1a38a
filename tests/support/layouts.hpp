// Layouts of checks, for the tests and the benchmarks.
#pragma once

#include <intcodes/intcodes.hpp>

namespace layouts {

/// Cuts all positions into runs of `size`, and adds a check on each.
inline void add_runs(intcodes::check_layout& layout, std::size_t size, std::size_t distance) {
  for (std::size_t i = 0; i < layout.length; ++i) {
    if (i % size == 0) layout.checks.push_back({{}, distance});
    layout.checks.back().members.push_back(i);
  }
}

/// Each level is a size of runs and their distance.
inline intcodes::check_layout levels(
    std::size_t length, std::initializer_list<std::pair<std::size_t, std::size_t>> all) {
  intcodes::check_layout layout{.length = length};
  for (const auto& [size, distance] : all) add_runs(layout, size, distance);
  return layout;
}

inline intcodes::check_layout square(std::size_t side) {
  intcodes::check_layout layout = levels(side * side, {{side, 2}});
  layout.checks.resize(2 * side);
  for (std::size_t i = 0; i < layout.length; ++i)
    layout.checks[side + i % side].members.push_back(i);
  return layout;
}

/// Two groups of six data symbols and a parity, and two global parities on the data.
inline intcodes::check_layout azure() {
  return {.length = 16,
          .checks = {{{0, 1, 2, 3, 4, 5, 6}, 2},
                     {{7, 8, 9, 10, 11, 12, 13}, 2},
                     {{0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 14, 15}, 3}},
          .maximal = true};
}

inline intcodes::check_layout with_distance(intcodes::check_layout layout, std::size_t distance) {
  layout.distance = distance;
  return layout;
}

struct named_layout {
  const char* name;
  intcodes::check_layout layout;
  std::size_t distance;
  double payload_bits;  // of a first draw of moduli, by another program
};

inline std::vector<named_layout> seven() {
  return {{"groups of 4 + 2", levels(24, {{6, 3}, {24, 6}}), 6, 801.8},
          {"groups of 10 + 2", levels(48, {{12, 3}, {48, 6}}), 6, 2289.7},
          {"Azure", azure(), 4, 730.1},
          {"three levels", levels(48, {{6, 2}, {12, 3}, {48, 5}}), 5, 2095.0},
          {"4 by 4", square(4), 4, 545.4},
          {"5 by 5", square(5), 4, 975.9},
          {"distance 7 from 6", with_distance(levels(15, {{5, 2}, {15, 6}}), 7), 7, 480.7}};
}

}  // namespace layouts
