// Seeded vectors of fractions, with their residues. They use the names of release 1.2 only.
#pragma once

#include "fraction_peer.hpp"
#include "workloads.hpp"

namespace bench {  // NOLINT(modernize-concat-nested-namespaces): clang-format 14 rejects that.
inline namespace BENCH_RELEASE {

inline constexpr std::size_t fraction_bits = 600;  // in the numerator, and in the denominator
inline constexpr std::size_t least_primes = 2 * fraction_bits / 62 + 1;

/// The rows are in the order in which the driver takes its primes.
inline fraction_workload make_fractions(std::size_t count, bool shared, std::size_t prime_count) {
  std::mt19937_64 random(fraction_bits);
  fraction_workload work{primes(62, prime_count), mpz(1) << fraction_bits, {}, {}};
  std::reverse(work.primes.begin(), work.primes.end());
  work.rows.resize(prime_count * count);
  mpz bottom;
  word tops(prime_count);
  word inverses(prime_count);
  for (std::size_t j = 0; j < count; ++j) {
    if (j == 0 || !shared) {
      // A determinant has small factors as a rule, and they cost time.
      bottom = shared ? mpz(random_below(random, work.bound / 60) * 60)
                      : random_below(random, work.bound);
      residues(bottom, work.primes, inverses.data());
      for (std::size_t i = 0; i < prime_count; ++i)
        inverses[i] = ic::detail::word_modulus(work.primes[i]).inverse(inverses[i]);
    }
    const mpz top = random_below(random, 2 * work.bound) - work.bound;
    residues(top, work.primes, tops.data());
    for (std::size_t i = 0; i < prime_count; ++i) {
      work.rows[i * count + j] = ic::detail::word_modulus(work.primes[i]).mul(tops[i], inverses[i]);
    }
    const mpz common = gcd(top, bottom);
    work.values.push_back({top / common, bottom / common});
  }
  return work;
}

inline ic::bounded_fraction_vector<> goal_of(const fraction_workload& work) {
  return {work.values.size(), convert<cpp_int>(work.bound), convert<cpp_int>(work.bound)};
}

inline ratio as_ratio(const ic::fraction<>& x) {
  return {convert<mpz>(x.numerator) * x.numerator.sign(), convert<mpz>(x.denominator)};
}

/// Runs `find` once to check it, and returns it to be timed.
template <class Find>
pass checked_fractions(const fraction_workload& work, Find find) {
  const std::vector<ic::fraction<>> got = find()->value;
  for (std::size_t j = 0; j < work.values.size(); ++j)
    check(as_ratio(got[j]) == work.values[j], "fractions");
  return [find] { check(find().has_value(), "fractions"); };
}

inline pass from_a_list(const fraction_workload& work) {
  return checked_fractions(
      work, [&work] { return ic::reconstruct(goal_of(work), work.primes, work.rows); });
}

}  // namespace BENCH_RELEASE
}  // namespace bench
