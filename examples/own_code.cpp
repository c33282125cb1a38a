// A code of your own gets every algorithm. This is the classical Tamo-Barg code over F_13, which
// meets the corrected bound exactly.
#include <array>
#include <iostream>
#include <vector>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;

/// The values of (a + b x^3) + (c + d x^3) x on the three cosets of the cube roots of 1. On a coset
/// x^3 is constant, so the values there lie on a line: two of them give the third.
struct classical_tamo_barg {
  static constexpr int p = 13;
  static constexpr std::array<int, 9> points{1, 3, 9, 2, 6, 5, 4, 12, 10};

  [[nodiscard]] std::vector<int> moduli() const { return {p, p, p, p, p, p, p, p, p}; }
  [[nodiscard]] int size() const { return p * p * p * p; }

  [[nodiscard]] std::vector<int> encode(int message) const {
    const auto [a, b, c, d] =
        std::array{message % p, message / p % p, message / (p * p) % p, message / (p * p * p)};
    std::vector<int> word;
    word.reserve(points.size());
    for (const int x : points) word.push_back((a + b * x * x * x + (c + d * x * x * x) * x) % p);
    return word;
  }
};

int main() {
  const classical_tamo_barg code;
  const auto distance = ic::minimum_distance(code).value();
  const auto bound = ic::lrc_bound(code).value;
  std::cout << "Hamming distance " << ic::minimum_hamming_distance(code).value() << '\n'
            << "locality " << ic::locality(code)->value().to_double() << '\n'
            << "distance " << distance << ", bound " << bound << '\n';

  const std::vector<int> sent = code.encode(12345);
  std::vector<int> word = sent;
  word[4] = 0;
  const auto plan = ic::plan_repair(code, {4});
  plan->apply(word);
  std::cout << "position 4 is repaired from " << plan->reads()[0] << " and " << plan->reads()[1]
            << '\n';

  const ic::any_code<> with_decoder = code;
  auto received = with_decoder.encode(12345);
  received[0] = received[7] = 0;
  const auto got = with_decoder.decode(received);
  std::cout << got->errors.size() << " errors corrected, message " << got->message << '\n';
  return distance == bound && word == sent && got->message == 12345 ? 0 : 1;
}
