#include <intcodes/codes/cr_code.hpp>

int main() {
  const intcodes::cr_code<long long> code({101, 103, 107, 109, 113, 127}, 10000);
  auto word = code.encode(9000);
  word[2] = 5;
  const auto got = code.decode(word, {0});
  return got && got->message == 9000 && got->errors == intcodes::positions{2} ? 0 : 1;
}
