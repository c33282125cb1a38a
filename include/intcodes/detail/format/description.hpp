// The entry points that turn a JSON description into a code, and back. docs/formats.md defines the
// form.
#pragma once

#include <string>

#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// Refuses a bad description with its line and the cause.
INTCODES_ENTRY code_handle read_description(const json_value& object);

/// The description with its version, on one line. Refuses a code that could not be read back.
INTCODES_ENTRY std::string write_description(const codec& code);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(PLAIN_CODES)
#include <intcodes/detail/format/description.ipp>
#endif
