#include "sender.hpp"

std::vector<std::uint64_t> send_badly(const intcodes::cr_code<>& code, int message) {
  auto word = code.encode(message);
  word[2] = 5;
  return word;
}
