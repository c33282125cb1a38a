// The measured file for compile time: includes the whole library, and uses one CR code.
#include <intcodes/intcodes.hpp>

int main() {
  const intcodes::cr_code<> code({101, 103, 107, 109, 113, 127}, 10000);
  auto word = code.encode(9000);
  word[2] = 5;
  return code.decode(word, {0})->message == 9000 ? 0 : 1;
}
