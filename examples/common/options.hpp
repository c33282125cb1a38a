// Command-line numbers, read as the files' numbers are.
#pragma once

#include <CLI/CLI.hpp>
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

}  // namespace examples
