// A libFuzzer target for the examples' readers. Any input must give values or bad_input.
// Build it with -DFUZZ_MATRIX for the Matrix Market reader; tests/fuzz/run does both.
#include <cstdlib>
#include <sstream>

#include "../../examples/determinant/matrix_market.hpp"
#include "../../examples/intcodes/word_reader.hpp"

namespace {

[[maybe_unused]] void read_matrix(examples::line_reader& lines) {
  const examples::matrix a = examples::matrix_market_reader(lines).read();
  for (const std::size_t place : a.places) {
    if (place >= a.order * a.order) std::abort();
  }
  if (a.order <= 8) examples::modular_elimination(a, 101).determinant({});
}

[[maybe_unused]] void read_words(examples::line_reader& lines, std::size_t length) {
  examples::word_reader reader(lines);
  for (examples::Int message; length == 0 && reader.next_message(message);) {
    if (intcodes::parse_integer(intcodes::to_string(message)) != message) std::abort();
  }
  for (examples::received_word word; length != 0 && reader.next_word(length, word);) {
    if (word.symbols.size() != length) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  std::stringbuf bytes(std::string(data, size));
  examples::line_reader lines(bytes, "input");
#ifdef FUZZ_MATRIX
  read_matrix(lines);
#else
  read_words(lines, size % 4);
#endif
  return 0;
} catch (const examples::bad_input&) {
  return 0;
}
