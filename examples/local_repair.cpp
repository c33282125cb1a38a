// Local repair inside a computation. Seventy workers in a ring each compute 300! modulo the primes
// on their two edges. One result is lost, and is rebuilt from its two neighbours.
#include <cmath>
#include <cstdint>
#include <iostream>
#include <utility>
#include <vector>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;
using Int = boost::multiprecision::cpp_int;

namespace {

/// The job. It needs only ring operations, so the modulus need not be prime.
std::uint64_t factorial_modulo(std::uint64_t q) {
  Int product = 1;
  for (int k = 2; k <= 300; ++k) product = product * k % q;
  return static_cast<std::uint64_t>(product);
}

}  // namespace

int main() {
  constexpr std::size_t workers = 70;
  constexpr std::size_t lost = 17;
  const Int size = Int(1) << 2042;  // 300! is below this

  std::vector<std::pair<std::size_t, std::size_t>> ring;
  for (std::size_t v = 0; v < workers; ++v) ring.emplace_back(v, (v + 1) % workers);
  const ic::residue_code<Int> code(ic::graph_moduli(ring, 31), size);

  std::vector<std::uint64_t> results(workers);
  for (std::size_t w = 0; w < workers; ++w) {
    if (w != lost) results[w] = factorial_modulo(code.moduli()[w]);
  }

  const auto plan = ic::plan_repair(code, {lost});
  plan->apply(results);
  std::cout << "graph code: worker " << lost << " is rebuilt from workers " << plan->reads()[0]
            << " and " << plan->reads()[1] << ", which is " << std::round(plan->bits_read())
            << " bits\n";

  const ic::cr_code<Int> plain(ic::choose_moduli(62, size, {.erasures = 1}), size);
  const auto global = ic::plan_repair(plain, {lost}, {}, {.budget = 0});
  std::cout << "CR code: the same loss needs " << global->reads().size() << " workers, which is "
            << std::round(global->bits_read()) << " bits\n"
            << "the price is the rate: " << ic::rate(code) << " against " << ic::rate(plain)
            << '\n';

  Int expected = 1;
  for (int k = 2; k <= 300; ++k) expected *= k;
  return results[lost] == factorial_modulo(code.moduli()[lost]) &&
                 code.decode(results)->message == expected
             ? 0
             : 1;
}
