// Results whose fractions come in runs over shared denominators: the primes that they take, and the
// coordinator's time, memory and journal. The primes have 31 bits, and the options are the default.
#include <intcodes/compute/compute.hpp>
#include <intcodes/core/choose_moduli.hpp>

#include <filesystem>
#include <random>

#include "heap.hpp"
#include "runs_peer.hpp"
#include "table.hpp"
#include "table_worker.hpp"

namespace bench::results_in_runs {
namespace {

namespace ic = intcodes;
using form = ic::sparse_vector<ic::fraction<boost::multiprecision::cpp_int>>;

constexpr std::size_t prime_bits = 31;
constexpr std::size_t million = 1'000'000;

mpz exactly(std::mt19937_64& random, std::size_t bits) {
  mpz x = 1;
  while (msb(x) < bits) x = x << 64 | random();
  return x >> (msb(x) + 1 - bits);
}

word primes_for(std::size_t bits) {
  return ic::choose_moduli(prime_bits, 1, {.erasures = bits / 27 + 8});
}

/// The numerators and the denominator of a run have one size, which grows evenly from run to run.
runs_workload make(std::size_t runs, std::size_t length, std::size_t least_bits,
                   std::size_t most_bits) {
  std::mt19937_64 random(runs);
  runs_workload work{.run_length = length, .primes = primes_for(2 * most_bits)};
  for (std::size_t run = 0; run < runs; ++run) {
    const std::size_t bits = least_bits + (most_bits - least_bits) * (run + 1) / runs;
    work.denominators.push_back(exactly(random, bits));
    for (std::size_t j = 0; j < length; ++j)
      work.numerators.emplace_back(exactly(random, bits) * (random() % 2 == 0 ? 1 : -1));
  }
  for (std::size_t i = 0; i < work.primes.size(); ++i) {
    const word sent = work.reply(i);
    std::vector<std::uint32_t>& row = work.table.emplace_back(runs * length);
    for (std::size_t j = 0; j < row.size(); ++j)
      row[j] = static_cast<std::uint32_t>(sent[2 * j + 1]);
  }
  return work;
}

runs_workload small_beside_one_large() {
  std::mt19937_64 random(1);
  runs_workload work{.run_length = million + 1, .denominators = {1}, .primes = primes_for(3000)};
  for (std::size_t j = 0; j <= million; ++j)
    work.numerators.push_back(j == million / 2 ? exactly(random, 3000) : mpz(1 + random() % 9));
  return work;
}

/// Returns the number of primes that it took.
std::size_t find(const runs_workload& work, bool verify, ic::compute_options options = {}) {
  table_worker worker{[&](std::size_t i) { return work.reply(i); }};
  options.primes.source = [&work, i = std::size_t{0}]() mutable { return work.primes.at(i++); };
  const auto no_job = [](u64) { return ic::sparse_vector<u64>(); };
  const auto got = ic::compute(ic::unknown_shape<form>(), no_job, options, worker);
  check(got && got->value.size() == work.numerators.size(), "the number of entries");
  for (std::size_t j = 0; verify && j < got->value.size(); ++j) {
    const auto& [key, x] = got->value[j];
    check(key == 3 * j && work.has(j, mpz(x.numerator), mpz(x.denominator)), "an entry");
  }
  return worker.sent;
}

/// Returns the journal's size, less a word for each key, over that of its residues.
double find_with_journal(const runs_workload& work) {
  const std::string path = "runs-" + std::to_string(std::random_device()()) + ".journal";
  const auto primes = static_cast<double>(find(work, false, {.journal = {{path, "runs"}}}));
  const auto bytes = static_cast<double>(std::filesystem::file_size(path));
  std::filesystem::remove(path);
  const auto entries = static_cast<double>(work.numerators.size());
  return (bytes - 8 * entries) / (primes * entries * prime_bits / 8);
}

void add_primes(const std::string& name, double limit,
                const std::function<runs_workload()>& maker) {
  const auto work = lazy(maker);
  const auto primes = lazy([=] { return static_cast<double>(find(work(), true)); });
  gauges().push_back({"primes for " + name, "of 31 bits", limit, primes});
  gauges().push_back({"primes saved for " + name, "% of those entry by entry", 0, [=] {
                        // Entry by entry, the whole takes at least the primes of its last entry,
                        // which is of full size.
                        const runs_workload alone{.numerators = {work().numerators.back()},
                                                  .denominators = {work().denominators.back()},
                                                  .primes = work().primes};
                        return 100 * (1 - primes() / static_cast<double>(find(alone, true)));
                      }});
}

void add_million() {
  const auto work = lazy([] { return make(1000, 1000, 200, 800); });
  const auto ours = [=]() -> pass {
    find(work(), true);
    return [=] { find(work(), false); };
  };
  const auto journaled = [=]() -> pass { return [&given = work()] { find_with_journal(given); }; };
  contender flint{"FLINT's loop", nullptr};
  if (flint_loop_over_runs()) {
    flint.prepare = [=]() -> pass {
      flint_loop_over_runs()(work(), true);
      return [=] { flint_loop_over_runs()(work(), false); };
    };
    gauges().push_back(
        {"result in runs, memory for a million entries", "times that of FLINT's loop", 1.5, [=] {
           const runs_workload& given = work();
           return peak_resident([&] { find(given, false); }) /
                  peak_resident([&] { flint_loop_over_runs()(given, false); });
         }});
  }
  rows().push_back(
      {"result in runs", million, goal::cost, 1.25, million, {{"intcodes", ours}, flint}, true});
  rows().push_back({"result in runs, with a journal",
                    million,
                    goal::cost,
                    1.25,
                    million,
                    {{"intcodes", journaled}, {"no journal", ours}},
                    true});
  gauges().push_back({"result in runs, the journal's size without the keys",
                      "times that of the residues", 1.2,
                      [=] { return find_with_journal(work()); }});
}

const bool added = add_section(8, [] {
  // The first has about the sizes of the Gröbner basis of katsura-9.
  add_primes("26,000 fractions in runs", 15, [] { return make(130, 200, 60, 276); });
  add_primes("1,000 fractions of 3,000 bits over one denominator", 125,
             [] { return make(1, 1000, 3000, 3000); });
  add_million();
  gauges().push_back({"memory for a million small entries beside one of 3,000 bits", "MB", 150, [] {
                        const runs_workload work = small_beside_one_large();
                        return peak_resident([&] { find(work, true); });
                      }});
});

}  // namespace
}  // namespace bench::results_in_runs
