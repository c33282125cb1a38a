// For compile time: designs a code, encodes, repairs and decodes.
#include <intcodes/intcodes.hpp>

int main() {
  const auto code = intcodes::design({.length = 12, .locality = 3, .distance = 6})->code;
  auto word = code.encode(9000);
  intcodes::plan_repair(code, {4})->apply(word);
  word[2] = 5;
  return code.decode(word, {0})->message == 9000 ? 0 : 1;
}
