// The loop that a Gröbner basis program writes on FLINT. It knows where each run starts, and keeps
// the residues of the open runs in 32 bits each. A run is lifted as soon as it can be, with the
// denominator carried from entry to entry, and then its residues are freed. No fault is allowed
// for.
#include "../runs_peer.hpp"
#include "../table.hpp"

#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>

#include <numeric>

namespace bench {
namespace {

/// A fraction is believed if the primes have so many bits more than it has.
constexpr flint_bitcnt_t spare_bits = 96;

struct number {
  number() = default;
  number(const number&) = delete;
  number& operator=(const number&) = delete;
  ~number() { fmpz_clear(at); }

  fmpz_t at = {1};
};

/// For each prime, the residues of one run.
using residue_table = std::vector<std::vector<std::uint32_t>>;

bool lift_run(fmpq* values, const residue_table& rows, const fmpz_t modulus, const fmpz_comb_t comb,
              fmpz_comb_temp_t room) {
  std::vector<mp_limb_t> column(rows.size());
  const flint_bitcnt_t bits = fmpz_bits(modulus);
  number denominator;
  number scaled;
  for (std::size_t j = 0; j < rows[0].size(); ++j) {
    fmpq* x = values + j;
    for (std::size_t i = 0; i < rows.size(); ++i) column[i] = rows[i][j];
    fmpz_multi_CRT_ui(scaled.at, column.data(), comb, room, 0);
    fmpz_mul(scaled.at, scaled.at, denominator.at);
    fmpz_smod(scaled.at, scaled.at, modulus);
    if (fmpz_bits(scaled.at) + spare_bits < bits) {
      fmpq_set_fmpz_frac(x, scaled.at, denominator.at);
      continue;
    }
    fmpz_mod(scaled.at, scaled.at, modulus);
    if (fmpq_reconstruct_fmpz(x, scaled.at, modulus) == 0 ||
        fmpz_bits(fmpq_numref(x)) + fmpz_bits(fmpq_denref(x)) + spare_bits >= bits)
      return false;
    fmpz_mul(denominator.at, denominator.at, fmpq_denref(x));
    fmpz_set(scaled.at, fmpq_numref(x));
    fmpq_set_fmpz_frac(x, scaled.at, denominator.at);
  }
  return true;
}

void run_loop(const runs_workload& work, bool verify) {
  const std::size_t count = work.numerators.size();
  const std::size_t length = work.run_length;
  std::vector<residue_table> kept(count / length);
  fmpq* values = _fmpq_vec_init(static_cast<slong>(count));
  number modulus;
  std::vector<mp_limb_t> primes;
  std::vector<std::size_t> open(count / length);
  std::iota(open.begin(), open.end(), 0);
  for (std::size_t i = 0; !open.empty(); ++i) {
    const word sent = work.reply(i);
    fmpz_mul_ui(modulus.at, modulus.at, primes.emplace_back(work.primes[i]));
    fmpz_comb_t comb;
    fmpz_comb_temp_t room;
    fmpz_comb_init(comb, primes.data(), static_cast<slong>(primes.size()));
    fmpz_comb_temp_init(room, comb);
    std::erase_if(open, [&](std::size_t run) {
      std::vector<std::uint32_t>& row = kept[run].emplace_back(length);
      for (std::size_t j = 0; j < length; ++j)
        row[j] = static_cast<std::uint32_t>(sent[2 * (run * length + j) + 1]);
      if (!lift_run(values + run * length, kept[run], modulus.at, comb, room)) return false;
      kept[run].clear();
      return true;
    });
    fmpz_comb_temp_clear(room);
    fmpz_comb_clear(comb);
  }
  bool right = true;
  mpz top;
  mpz bottom;
  for (std::size_t j = 0; verify && j < count; ++j) {
    fmpq_get_mpz_frac(top.backend().data(), bottom.backend().data(), values + j);
    right &= work.has(j, top, bottom);
  }
  _fmpq_vec_clear(values, static_cast<slong>(count));
  check(right, "FLINT's loop over runs");
}

// FLINT keeps freed integers for later use, which would hide the memory of the next pass.
const bool installed = (
    flint_loop_over_runs() =
        [](const runs_workload& work, bool verify) {
          run_loop(work, verify);
          _fmpz_cleanup();
        },
    true);

}  // namespace
}  // namespace bench
