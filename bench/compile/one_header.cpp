// For compile time: the same program as one_code.cpp, with only the header that it needs.
#include <intcodes/codes/cr_code.hpp>

int main() {
  const intcodes::cr_code<> code({101, 103, 107, 109, 113, 127}, 10000);
  auto word = code.encode(9000);
  word[2] = 5;
  return code.decode(word, {0})->message == 9000 ? 0 : 1;
}
