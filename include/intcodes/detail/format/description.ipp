// Hands each description to the family that its "type" names, and each code to its family's writer.
// This is the one place that lists all families, so a code within a code comes back through here.
#pragma once

#include <algorithm>
#include <array>

#include <intcodes/detail/families/concatenated/format.hpp>
#include <intcodes/detail/families/cr/format.hpp>
#include <intcodes/detail/families/derived/format.hpp>
#include <intcodes/detail/families/lattice/format.hpp>
#include <intcodes/detail/families/local_parity/format.hpp>
#include <intcodes/detail/families/matrix/format.hpp>
#include <intcodes/detail/families/product/format.hpp>
#include <intcodes/detail/families/residue/format.hpp>
#include <intcodes/detail/families/table/format.hpp>
#include <intcodes/detail/families/tamo_barg/format.hpp>
#include <intcodes/detail/format/description.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline constexpr std::int64_t format_version = 1;

struct family_format {
  std::string_view name;  // the "type", and codec::family()
  code_handle (*read)(const json_value&, part_reader);
  std::string (*write)(const codec&, part_writer);
};

inline constexpr std::array family_formats{
    family_format{"cr", read_cr, describe_range},
    family_format{"residue", read_residue, describe_residue},
    family_format{"explicit", read_explicit, describe_listed},
    family_format{"product", read_product, describe_product},
    family_format{"concatenated", read_concatenated, describe_concatenated},
    family_format{"tamo_barg", read_tamo_barg, describe_tamo_barg},
    family_format{"lattice_tamo_barg", read_lattice, describe_lattice},
    family_format{"matrix", read_matrix, describe_matrix},
    family_format{"local_parity", read_local_parity, describe_local_parity},
    family_format{"affine", read_affine, describe_affine},
    family_format{"punctured", read_punctured, describe_punctured},
    family_format{"padded", read_padded, describe_padded},
};

/// Checks the version and finds the type. It is kept out of line, so that its strings take no stack
/// while the codes within this one are read.
INTCODES_NOINLINE inline const family_format& format_of(const json_value& object) {
  if (object.type != json_value::kind::object) {
    object.fail({"a code must be a JSON object with a \"type\""});
  }
  if (const json_value* version = object.find("version");
      version != nullptr && version->integer() != bigint(format_version)) {
    version->fail({"format version ", version->text, " is unknown; this release reads version 1"});
  }
  const json_value& type = object["type"];
  std::string wanted = lower_case(type.text);
  std::replace(wanted.begin(), wanted.end(), '-', '_');
  std::string known;
  for (const family_format& format : family_formats) {
    if (wanted == format.name) return format;
    known.append(known.empty() ? "" : ", ").append(format.name);
  }
  type.fail({"the type ", in_quotes(type.text), " is unknown; the types are ", known});
}

INTCODES_ENTRY code_handle read_description(const json_value& object) {
  return format_of(object).read(object, read_description);
}

/// The description without a version. A user's own type is in no family, and is written as a list.
inline std::string describe(const codec& code) {
  for (const auto& [name, read, write] : family_formats) {
    if (code.family() == name) return write(code, describe);
  }
  return describe_listed(code, describe);
}

/// Refuses a description that is beyond the reader's limits. It relies on how the writer writes: no
/// spaces, no empty lists, no punctuation within strings, and at most one list between two codes.
inline void require_readable(std::string_view text) {
  std::size_t values = 1;  // each further one follows a comma or an opening bracket
  std::size_t objects = 0;
  std::size_t digits = 0;
  for (const char c : text) {
    digits = (c >= '0' && c <= '9') || c == '-' ? digits + 1 : 0;
    if (c == ',' || c == '[' || c == '{') ++values;
    if (c == '{') ++objects;
    if (c == '}') --objects;
    if (objects > max_nested_objects)
      reject({"the code is nested deeper than ", max_nested_objects,
              " levels, which is the limit of a description"});
    if (digits > max_digits)
      reject({"the code has a number of more than ", max_digits,
              " digits, which is the limit of a description"});
  }
  if (values > max_json_values)
    reject({"the code takes ", values, " values to describe; the limit is ", max_json_values});
}

INTCODES_ENTRY std::string write_description(const codec& code) {
  std::string text = describe(code);
  text.insert(1, sentence({"\"version\":", to_json(bigint(format_version)), ","}));
  require_readable(text);
  return text;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
