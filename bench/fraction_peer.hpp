// Fractions from their residues, and linear systems, as a peer is given them.
#pragma once

#include "peer.hpp"

namespace bench {

struct ratio {
  mpz numerator;
  mpz denominator;

  friend bool operator==(const ratio&, const ratio&) = default;
};

/// Numerators and denominators are at most `bound`.
struct fraction_workload {
  word primes;
  mpz bound;
  std::vector<ratio> values;
  word rows;  ///< a row of residues for each prime
};

struct fraction_peer {
  /// Sets up, checks the results, and returns what to time.
  std::function<std::function<void()>(const fraction_workload&)> reconstruct;
  /// The same, with the tables for the primes made beforehand and not timed.
  std::function<std::function<void()>(const fraction_workload&)> one_by_one;
  /// Takes the rows of a square matrix with one more column.
  std::function<std::vector<ratio>(const std::vector<long>&, std::size_t order)> solve;
};

inline fraction_peer& flint_fractions() {
  static fraction_peer installed;
  return installed;
}

inline fraction_peer& pari_fractions() {
  static fraction_peer installed;
  return installed;
}

}  // namespace bench
