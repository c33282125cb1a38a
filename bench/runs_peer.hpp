// A sparse vector of fractions in runs that share a denominator, as the polynomials of a Gröbner
// basis do, and its residues as a peer is given them.
#pragma once

#include <cstdint>

#include "peer.hpp"

namespace bench {

struct runs_workload {
  std::size_t run_length = 1;
  std::vector<mpz> numerators{};    ///< entry j has the key 3 j; they are not in lowest terms
  std::vector<mpz> denominators{};  ///< one for each run
  word primes{};                    ///< of 31 bits; more than any contender needs
  std::vector<std::vector<std::uint32_t>>
      table{};  ///< the residues for each prime, if they are kept

  /// A key and a residue for each entry, modulo prime i. Every contender pays for this list.
  [[nodiscard]] word reply(std::size_t i) const {
    word sent(2 * numerators.size());
    const u64 p = primes.at(i);
    u64 inverse = 0;
    for (std::size_t j = 0; j < numerators.size(); ++j) {
      sent[2 * j] = 3 * j;
      if (i < table.size()) {
        sent[2 * j + 1] = table[i][j];
        continue;
      }
      if (j % run_length == 0)
        inverse = mpz(powm(denominators[j / run_length], p - 2, mpz(p))).convert_to<u64>();
      sent[2 * j + 1] = mpz_fdiv_ui(numerators[j].backend().data(), p) * inverse % p;
    }
    return sent;
  }

  /// Whether entry j is top / bottom, in lowest terms.
  [[nodiscard]] bool has(std::size_t j, const mpz& top, const mpz& bottom) const {
    return bottom > 0 && gcd(top, bottom) == 1 &&
           top * denominators[j / run_length] == numerators[j] * bottom;
  }
};

/// Finds all the fractions, and checks them if asked to. Empty if FLINT is not installed.
inline std::function<void(const runs_workload&, bool verify)>& flint_loop_over_runs() {
  static std::function<void(const runs_workload&, bool)> installed;
  return installed;
}

}  // namespace bench
