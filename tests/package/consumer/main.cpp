#include "sender.hpp"

int main() {
  const intcodes::cr_code<> code({101, 103, 107, 109, 113, 127}, 10000);
  const auto got = code.decode(send_badly(code, 9000), {0});
  return got && got->message == 9000 && got->errors == intcodes::positions{2} ? 0 : 1;
}
