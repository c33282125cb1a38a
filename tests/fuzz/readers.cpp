// A libFuzzer target for the examples' readers. Any input must give values or bad_input.
// Build it with -DFUZZ_MATRIX for the Matrix Market and SMS reader, and with -DFUZZ_REPLIES for
// that of `lift` and `run`; tests/fuzz/run does all three.
#include <cstdlib>
#include <set>
#include <sstream>

#include "../../examples/common/elimination.hpp"
#include "../../examples/common/matrix_reader.hpp"
#include "../../examples/intcodes/code_file.hpp"
#include "../../examples/intcodes/key_order.hpp"
#include "../../examples/intcodes/reply_reader.hpp"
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

// With a prime, the text is a command's output. Stored as `run --keep` does, it must read the same.
[[maybe_unused]] void read_replies(examples::line_reader& lines, std::uint64_t prime) {
  examples::key_table keys;
  examples::key_orders orders;
  std::vector<std::size_t> all_orders;
  examples::reply got;
  for (examples::reply_reader reader(lines, keys, prime); reader.next(got);) {
    if (!got.cut.empty()) continue;
    all_orders.push_back(orders.add(got));
    std::set<std::string_view> seen;
    std::string kept = "mod " + std::to_string(got.prime) + '\n';
    for (const auto& [key, residue] : got.entries) {
      if (residue >= got.prime || !seen.insert(keys[key]).second) std::abort();
      kept.append(keys[key]).append(' ' + std::to_string(residue) + '\n');
    }
    if (prime == 0) continue;
    std::stringbuf bytes(kept);
    examples::line_reader stored(bytes, "kept", std::cerr);
    examples::reply again;
    try {
      examples::reply_reader(stored, keys).next(again);
    } catch (const examples::bad_input&) {
      std::abort();
    }
    if (again.entries != got.entries) std::abort();
  }
  std::multiset<std::size_t> visited;
  orders.visit(all_orders, keys.size(), [&](std::size_t key) { visited.insert(key); });
  for (std::size_t key = 0; key < keys.size(); ++key) {
    if (visited.count(key) != 1) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  std::stringbuf bytes(std::string(data, size));
  std::ostringstream warnings;
  examples::line_reader lines(bytes, "input", warnings);
#ifdef FUZZ_MATRIX
  read_matrix(lines);
#elif defined(FUZZ_REPLIES)
  read_replies(lines, size % 3 == 0 ? 65537 : 0);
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
