// A residue number system: multiply two vectors of signed integers, one modulus at a time.
#include <cstdint>
#include <iostream>
#include <vector>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;
using Int = boost::multiprecision::int256_t;

int main() {
  const std::vector<Int> a{Int(1) << 90, -123456789, 42};
  const std::vector<Int> b{-3, Int(1) << 70, 1000003};

  // Products lie in (-2^100, 2^100), so the moduli must tell 2^101 values apart.
  const auto moduli = ic::choose_moduli<std::uint32_t>(30, Int(1) << 101);
  const ic::residue_map<Int, std::uint32_t> map(moduli);

  std::vector<std::uint32_t> left(map.length() * a.size());
  std::vector<std::uint32_t> right(left.size());
  map.reduce_batch(a, left);  // row i holds the residues modulo moduli[i]
  map.reduce_batch(b, right);
  for (std::size_t k = 0; k < left.size(); ++k) {
    left[k] = static_cast<std::uint32_t>(std::uint64_t{left[k]} * right[k] % moduli[k / a.size()]);
  }

  std::vector<Int> products(a.size());
  map.lift_signed_batch(left, products);
  for (std::size_t k = 0; k < a.size(); ++k) {
    std::cout << a[k] << " * " << b[k] << " = " << products[k] << '\n';
    if (products[k] != a[k] * b[k]) return 1;
  }
}
