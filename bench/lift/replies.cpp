// A million fractions, in runs of 1,000 with one denominator, modulo the primes on standard input.
//   replies FOLDER   writes a file for each prime, as `intcodes lift` reads it, and FOLDER.txt,
//                    the result
//   replies          gives the same replies to the library, whose memory is the one to compare with
#include <fstream>
#include <iostream>
#include <numeric>
#include <random>

#include <intcodes/arith/word_modulus.hpp>
#include <intcodes/compute/accumulator.hpp>

namespace {

namespace ic = intcodes;
using value = ic::sparse_vector<ic::fraction<boost::multiprecision::cpp_int>>;
constexpr std::uint64_t entries = 1'000'000;

template <class Visit>
void visit_entries(Visit visit) {
  std::mt19937_64 random(1);
  std::uint64_t denominator = 1;
  for (std::uint64_t k = 0; k < entries; ++k) {
    if (k % 1000 == 0) denominator = random() | 1;
    visit(k, random() | 1, denominator);
  }
}

ic::sparse_vector<std::uint64_t> reply_for(std::uint64_t prime) {
  const ic::word_modulus modulo(prime);
  ic::sparse_vector<std::uint64_t> reply;
  reply.reserve(entries);
  std::uint64_t inverse = 0;
  visit_entries([&](std::uint64_t k, std::uint64_t numerator, std::uint64_t denominator) {
    if (k % 1000 == 0) inverse = modulo.invert(denominator).value();
    reply.emplace_back(k, modulo.multiply(numerator, inverse));
  });
  return reply;
}

std::ostream& with_key(std::ostream& out, std::uint64_t k) {
  return out << 'g' << k / 1000 << " x^" << k / 25 % 40 << "*y^" << k % 25 << ' ';
}

void write_files(const std::string& folder) {
  for (std::uint64_t prime = 0; std::cin >> prime;) {
    std::ofstream file(folder + '/' + std::to_string(prime));
    file << "mod " << prime << '\n';
    for (const auto& [k, residue] : reply_for(prime)) with_key(file, k) << residue << '\n';
  }
  std::ofstream file(folder + ".txt");
  visit_entries([&](std::uint64_t k, std::uint64_t numerator, std::uint64_t denominator) {
    const std::uint64_t common = std::gcd(numerator, denominator);
    with_key(file, k) << numerator / common << '/' << denominator / common << '\n';
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1) {
    write_files(argv[1]);
    return 0;
  }
  ic::accumulator sums(ic::unknown_shape<value>(), ic::compute_options{.unlucky = ic::as_needed});
  for (std::uint64_t prime = 0; std::cin >> prime;) sums.add(0, prime, reply_for(prime));
  const auto got = sums.try_finish();
  return got && got->value.size() == entries ? 0 : 1;
}
