// The JSON text of a code, from a file as people save it.
#pragma once

#include <string>
#include <string_view>

#include "../common/cells.hpp"

namespace examples {

/// Where the line's # comment starts. A # in a string or in one of JSON's own comments starts none.
/// `in_block` says whether a /* comment is open, and is kept up to date.
inline std::size_t find_hash_comment(std::string_view line, bool& in_block) {
  bool in_string = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const std::string_view rest = line.substr(at);
    if (in_string) {
      in_string = rest[0] != '"';
      if (rest[0] == '\\') ++at;
    } else if (rest.starts_with(in_block ? "*/" : "/*")) {
      in_block = !in_block;
      ++at;
    } else if (!in_block) {
      if (rest[0] == '#') return at;
      if (rest.starts_with("//")) break;
      in_string = rest[0] == '"';
    }
  }
  return line.size();
}

/// The text in UTF-8, line for line, without its # comments. Throws bad_input.
inline std::string read_code_text(line_reader& lines) {
  std::string text;
  bool in_block = false;
  bool started = false;
  for (std::string line; lines.next(line);) {
    const std::size_t comment = find_hash_comment(line, in_block);
    const std::string_view json = std::string_view(line).substr(0, comment);
    started = started || holds(json, "{");  // before that, no value can vanish
    text.append(started ? before_comment(lines, line, comment) : json);
    text.push_back('\n');
    if (text.size() > 4 * max_line_bytes)
      lines.fail("the file exceeds 256 MiB, which is the limit");
  }
  if (trim(text, " \t\n").empty()) lines.fail("the file is empty; a code in JSON was expected");
  return text;
}

}  // namespace examples
