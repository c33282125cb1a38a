// FLINT's lift and rational reconstruction on each entry of a vector, and its solver.
#include "../fraction_peer.hpp"
#include "../table.hpp"

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz_mat.h>

namespace bench {
namespace {

ratio neutral(const fmpq* x) {
  ratio made;
  fmpz_get_mpz(made.numerator.backend().data(), fmpq_numref(x));
  fmpz_get_mpz(made.denominator.backend().data(), fmpq_denref(x));
  return made;
}

/// The residues of an entry lie together, as FLINT wants them.
void reconstruct_all(const fraction_workload& work, const word& columns, bool verify) {
  const std::size_t n = work.primes.size();
  const auto count = static_cast<slong>(work.values.size());
  fmpz_comb_t comb;
  fmpz_comb_temp_t scratch;
  fmpz_comb_init(comb, work.primes.data(), static_cast<slong>(n));
  fmpz_comb_temp_init(scratch, comb);
  fmpz_t modulus = {1};
  fmpz_t lifted = {0};
  for (const u64 p : work.primes) fmpz_mul_ui(modulus, modulus, p);
  fmpq* values = _fmpq_vec_init(count);
  bool right = true;
  for (std::size_t j = 0; j < work.values.size(); ++j) {
    fmpz_multi_CRT_ui(lifted, &columns[j * n], comb, scratch, 0);
    right &= fmpq_reconstruct_fmpz(values + j, lifted, modulus) != 0;
    right &= !verify || neutral(values + j) == work.values[j];
  }
  _fmpq_vec_clear(values, count);
  fmpz_clear(lifted);
  fmpz_clear(modulus);
  fmpz_comb_temp_clear(scratch);
  fmpz_comb_clear(comb);
  check(right, "FLINT's fractions");
}

pass reconstruct(const fraction_workload& work) {
  word columns;
  for (std::size_t j = 0; j < work.values.size(); ++j) {
    for (const u64 residue : column_of(work.rows, work.values.size(), j))
      columns.push_back(residue);
  }
  reconstruct_all(work, columns, true);
  return [&work, columns] { reconstruct_all(work, columns, false); };
}

std::vector<ratio> solve(const std::vector<long>& entries, std::size_t order) {
  const auto n = static_cast<slong>(order);
  fmpz_mat_t a;
  fmpz_mat_t b;
  fmpq_mat_t x;
  fmpz_mat_init(a, n, n);
  fmpz_mat_init(b, n, 1);
  fmpq_mat_init(x, n, 1);
  const long* next = entries.data();
  for (slong i = 0; i < n; ++i) {
    for (slong j = 0; j < n; ++j) fmpz_set_si(fmpz_mat_entry(a, i, j), *next++);
    fmpz_set_si(fmpz_mat_entry(b, i, 0), *next++);
  }
  std::vector<ratio> solution;
  if (fmpq_mat_solve_fmpz_mat(x, a, b) != 0) {
    for (slong i = 0; i < n; ++i) solution.push_back(neutral(fmpq_mat_entry(x, i, 0)));
  }
  fmpq_mat_clear(x);
  fmpz_mat_clear(b);
  fmpz_mat_clear(a);
  return solution;
}

const bool installed = (flint_fractions() = {reconstruct, solve}, true);

}  // namespace
}  // namespace bench
