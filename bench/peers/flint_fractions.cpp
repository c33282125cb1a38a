// FLINT's lift and rational reconstruction on each entry of a vector, and its solver.
#include "../fraction_peer.hpp"
#include "../table.hpp"

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>

namespace bench {
namespace {

ratio neutral(const fmpq* x) {
  ratio made;
  fmpz_get_mpz(made.numerator.backend().data(), fmpq_numref(x));
  fmpz_get_mpz(made.denominator.backend().data(), fmpq_denref(x));
  return made;
}

/// FLINT's tables for a list of primes, and their product.
struct prime_tables {
  explicit prime_tables(const word& primes) {
    fmpz_comb_init(comb, primes.data(), static_cast<slong>(primes.size()));
    fmpz_comb_temp_init(scratch, comb);
    for (const u64 p : primes) fmpz_mul_ui(modulus, modulus, p);
  }
  prime_tables(const prime_tables&) = delete;
  prime_tables& operator=(const prime_tables&) = delete;
  ~prime_tables() {
    fmpz_clear(modulus);
    fmpz_comb_temp_clear(scratch);
    fmpz_comb_clear(comb);
  }

  fmpz_comb_t comb;
  fmpz_comb_temp_t scratch;
  fmpz_t modulus = {1};
};

/// The residues of an entry lie together, as FLINT wants them.
void reconstruct_all(const fraction_workload& work, prime_tables& tables, const word& columns,
                     const fmpz* bound, bool verify) {
  const std::size_t n = work.primes.size();
  const auto count = static_cast<slong>(work.values.size());
  fmpz_t lifted = {0};
  fmpq* values = _fmpq_vec_init(count);
  bool right = true;
  for (std::size_t j = 0; j < work.values.size(); ++j) {
    fmpz_multi_CRT_ui(lifted, &columns[j * n], tables.comb, tables.scratch, 0);
    right &= fmpq_reconstruct_fmpz_2(values + j, lifted, tables.modulus, bound, bound) != 0;
    right &= !verify || neutral(values + j) == work.values[j];
  }
  _fmpq_vec_clear(values, count);
  fmpz_clear(lifted);
  check(right, "FLINT's fractions");
}

template <bool TimesTables>
pass reconstruct(const fraction_workload& work) {
  word columns;
  for (std::size_t j = 0; j < work.values.size(); ++j) {
    for (const u64 residue : column_of(work.rows, work.values.size(), j))
      columns.push_back(residue);
  }
  const auto made = std::make_shared<prime_tables>(work.primes);
  const std::shared_ptr<fmpz> bound(_fmpz_vec_init(1), [](fmpz* x) { _fmpz_vec_clear(x, 1); });
  fmpz_set_mpz(bound.get(), work.bound.backend().data());
  reconstruct_all(work, *made, columns, bound.get(), true);
  return [&work, columns, made, bound] {
    const auto tables = TimesTables ? std::make_shared<prime_tables>(work.primes) : made;
    reconstruct_all(work, *tables, columns, bound.get(), false);
  };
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

const bool installed = (flint_fractions() = {reconstruct<true>, reconstruct<false>, solve}, true);

}  // namespace
}  // namespace bench
