// What the programs with options share: how they read numbers, and that their help must arrive.
#pragma once

#include <CLI/CLI.hpp>
#include <cstdlib>
#include <iostream>
#include <string>

#include <intcodes/core/text.hpp>

namespace examples {

/// CLI11 alone would read 010 as octal, and let a negative or a huge number wrap.
inline const CLI::Validator whole_number(
    [](std::string& text) -> std::string {
      try {
        text = std::to_string(intcodes::parse_integer<std::size_t>(text));
        return "";
      } catch (const std::invalid_argument& error) {
        return error.what();
      }
    },
    "");

/// CLI11 does not look whether its help was written. So a program that ends with standard output
/// unwritten says so and fails, unless it has dismissed this guard to check for itself.
inline struct output_guard {
  bool dismissed = false;

  ~output_guard() {
    if (dismissed || std::cout.flush()) return;
    std::cerr << "standard output: cannot be written\n";
    std::_Exit(2);
  }
} at_exit;

}  // namespace examples
