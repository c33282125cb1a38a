// A tour: build a locally recoverable code, encode, lose and corrupt symbols, repair, decode.
#include <iostream>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;
using Int = boost::multiprecision::cpp_int;

namespace {

template <class List>
void show(const char* label, const List& values) {
  std::cout << label;
  for (const auto& value : values) std::cout << ' ' << value;
  std::cout << '\n';
}

}  // namespace

int main() {
  const auto code = ic::power(ic::cr_code<Int>({101, 103, 107, 109, 113, 127}, 10000), 3);
  show("Moduli:", code.moduli());
  const Int message = code.size() * 5 / 7;
  const auto sent = code.encode(message);
  auto word = sent;
  word[4] = 0;
  const auto plan = ic::plan_repair(code, {4});
  show("Repair reads:", plan->reads());
  plan->apply(word);
  word[1] = 7;
  const auto got = code.decode(word);
  show("Errors:", got->errors);
  return got->message == message ? 0 : 1;
}
