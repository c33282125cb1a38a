// Protect a 200-bit integer against two wrong residues and a missing one.
#include <iostream>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;
using Int = boost::multiprecision::cpp_int;

int main() {
  const Int size = Int(1) << 200;
  const ic::cr_code<Int> code(ic::choose_moduli(60, size, {.errors = 2, .erasures = 1}), size);

  const Int message = size / 3;
  auto word = code.encode(message);
  word[1] += 1;
  word[6] = 12345;

  const auto got = code.decode(word, /*erased=*/{3});
  if (!got) {
    std::cerr << got.error() << '\n';
    return 1;
  }
  std::cout << "message " << got->message << '\n';
  for (const std::size_t i : got->errors) std::cout << "position " << i << " was wrong\n";
  return got->message == message ? 0 : 1;
}
