// A libFuzzer target for the examples' readers. Any input must give values or bad_input.
// Build it with -DFUZZ_MATRIX for the Matrix Market and SMS reader; tests/fuzz/run does both.
#include <cstdlib>
#include <sstream>

#include "../../examples/common/elimination.hpp"
#include "../../examples/common/matrix_reader.hpp"
#include "../../examples/intcodes/code_file.hpp"
#include "../../examples/intcodes/word_reader.hpp"

namespace {

[[maybe_unused]] void read_matrix(examples::line_reader& lines) {
  const examples::matrix a = examples::matrix_reader(lines, examples::shape::any).read();
  for (const std::size_t place : a.places) {
    if (place >= a.rows * a.columns) std::abort();
  }
  if (a.rows <= 8 && a.columns - a.rows <= 1) examples::modular_elimination(a, 101).minors({});
}

[[maybe_unused]] void read_words(examples::line_reader& lines, std::size_t length) {
  examples::word_reader reader(lines);
  for (examples::Int message; length == 0 && reader.next_message(message);) {
    if (intcodes::parse_integer(intcodes::to_string(message)) != message) std::abort();
  }
  const std::vector<examples::Int> moduli(length, 101);
  for (examples::received_word word; length != 0 && reader.next_word(moduli, word);) {
    if (word.symbols.size() != length) std::abort();
    for (const examples::Int& symbol : word.symbols) {
      if (symbol < 0 && symbol + 101 > 0) std::abort();
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  std::stringbuf bytes(std::string(data, size));
  std::ostringstream warnings;
  examples::line_reader lines(bytes, "input", warnings);
#ifdef FUZZ_MATRIX
  read_matrix(lines);
#else
  if (size % 5 == 4) {
    examples::read_code_text(lines);
  } else {
    read_words(lines, size % 5);
  }
#endif
  return 0;
} catch (const examples::bad_input&) {
  return 0;
}
