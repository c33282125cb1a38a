// Long words on the portable kernels, and one long fraction, beside FLINT.
#include "fraction_workloads.hpp"

namespace bench {
namespace {

/// A pool of fractions that need all of `n` primes.
fraction_workload make_long_fractions(std::size_t n) {
  std::mt19937_64 random(n);
  fraction_workload work{primes(60, n), 0, {}, {}};
  const mpz amplitude = product(work.primes);
  work.bound = sqrt(mpz((amplitude - 1) / 2));
  const std::size_t count = pool_for(2 * n);
  work.rows.resize(n * count);
  word symbols(n);
  for (std::size_t j = 0; j < count; ++j) {
    const mpz top = random_below(random, work.bound);
    const mpz bottom = random_below(random, work.bound) + 1;
    const mpz common = gcd(top, bottom);
    work.values.push_back({top / common, bottom / common});
    mpz inverse;
    mpz_invert(inverse.backend().data(), bottom.backend().data(), amplitude.backend().data());
    residues(top * inverse % amplitude, work.primes, symbols.data());
    for (std::size_t i = 0; i < n; ++i) work.rows[i * count + j] = symbols[i];
  }
  return work;
}

pass decoding_long_fractions(const fraction_workload& work, ic::kernel_set kernels) {
  std::vector<word> words;
  for (std::size_t j = 0; j < work.values.size(); ++j)
    words.push_back(column_of(work.rows, work.values.size(), j));
  const auto run = [&work, kernels, words, map = ic::residue_map<>(work.primes),
                    bound = convert<cpp_int>(work.bound)](bool verify) {
    ic::use_kernels(kernels);
    for (std::size_t j = 0; j < words.size(); ++j) {
      const auto got = ic::decode_fraction(map, words[j], bound, bound);
      check(got && (!verify || as_ratio(got->message) == work.values[j]), "a long fraction");
    }
    ic::use_kernels(ic::best_kernels());
  };
  run(true);
  return [run] { run(false); };
}

void add_long_fraction_rows(const std::string& title, ic::kernel_set kernels, double target) {
  for (const std::size_t bits : {1'000U, 10'000U, 100'000U, 1'000'000U}) {
    const std::size_t n = bits / 60 + 1;
    const auto work = lazy([n] { return make_long_fractions(n); });
    const auto peer = [&](const char* name, const fraction_peer& library) {
      contender made{name, nullptr};
      if (library.one_by_one)
        made.prepare = [work, &library] { return library.one_by_one(work()); };
      return made;
    };
    rows().push_back({title,
                      bits,
                      goal::speedup,
                      target,
                      pool_for(2 * n),
                      {{"intcodes", [=] { return decoding_long_fractions(work(), kernels); }},
                       peer("FLINT", flint_fractions()),
                       peer("PARI", pari_fractions())},
                      bits > 100'000});
  }
}

void add_long_number_rows() {
  for (const task job : {task::encode, task::decode}) {
    for (const std::size_t n : {512U, 1500U, 4096U, 16384U}) {
      const lazy_workload work = lazy([n] { return make_workload(60, n, pool_for(n)); });
      rows().push_back(
          {"one long word, portable with GMP, " + verb(job),
           n,
           goal::speedup,
           1.0,
           pool_for(n),
           {checked("intcodes", enter<single_words<mpz>>(), work, job, ic::kernel_set::portable),
            checked("FLINT", peers()["FLINT"], work, job)}});
    }
  }
  add_long_fraction_rows("one fraction", ic::best_kernels(), 1.2);
  if (ic::best_kernels() >= ic::kernel_set::avx2)
    add_long_fraction_rows("one fraction, AVX2", ic::kernel_set::avx2, 1.0);
}

const bool long_number_rows = add_section(8, add_long_number_rows);

}  // namespace
}  // namespace bench
