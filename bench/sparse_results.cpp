// The coordinator's share of a computation with a sparse result, and one call of `reconstruct`.
#include <intcodes/compute/accumulator.hpp>
#include <intcodes/compute/compute.hpp>
#include <intcodes/core/choose_moduli.hpp>

#include <random>

#include "heap.hpp"
#include "sparse_peer.hpp"
#include "table.hpp"
#include "table_worker.hpp"

namespace bench::sparse_results {
namespace {

namespace ic = intcodes;
using number = boost::multiprecision::cpp_int;
using form = ic::sparse_vector<ic::fraction<number>>;

/// Entry j has bits_of(j) bits in its numerator, and as many in its denominator.
struct shape {
  std::string name;
  std::size_t count;
  std::function<std::size_t(std::size_t)> bits_of;
  bool one_denominator = false;
  double target = 1;
};

mpz exactly(std::mt19937_64& random, std::size_t bits) {
  mpz x = 1;
  while (msb(x) < bits) x = x << 64 | random();
  return x >> (msb(x) + 1 - bits);
}

sparse_workload make(const shape& wanted) {
  std::mt19937_64 random(23);
  sparse_workload work;
  std::size_t most_bits = 0;
  mpz bottom;
  for (std::size_t j = 0; j < wanted.count; ++j) {
    const std::size_t bits = wanted.bits_of(j);
    most_bits = std::max(most_bits, bits);
    if (j == 0 || !wanted.one_denominator) bottom = exactly(random, bits);
    const mpz top = exactly(random, bits) * (j % 2 == 0 ? 1 : -1);
    const mpz common = gcd(top, bottom);
    work.values.push_back({top / common, bottom / common});
  }
  work.primes = ic::choose_moduli(62, 1, {.erasures = 3 * most_bits / 61 + 4});
  for (const u64 p : work.primes) {
    const ic::detail::word_modulus q(p);
    word& sent = work.replies.emplace_back(2 * wanted.count);
    for (std::size_t j = 0; j < wanted.count; ++j) {
      const auto& [a, b] = work.values[j];
      sent[2 * j] = 3 * j;
      sent[2 * j + 1] =
          q.mul(mpz_fdiv_ui(a.backend().data(), p), q.inverse(mpz_fdiv_ui(b.backend().data(), p)));
    }
  }
  return work;
}

form find(const sparse_workload& work) {
  table_worker worker{[&](std::size_t i) { return work.replies.at(i); }};
  ic::compute_options options;
  options.primes.source = [&work, i = std::size_t{0}]() mutable { return work.primes.at(i++); };
  const auto no_job = [](u64) { return ic::sparse_vector<u64>(); };
  return std::move(ic::compute(ic::unknown_shape<form>(), no_job, options, worker)->value);
}

pass checked(const sparse_workload& work) {
  const form got = find(work);
  check(got.size() == work.values.size(), "the number of entries");
  for (std::size_t j = 0; j < got.size(); ++j) {
    const auto& [key, x] = got[j];
    check(key == 3 * j && work.values[j] == ratio{mpz(x.numerator), mpz(x.denominator)},
          "an entry");
  }
  return [&work] { check(!find(work).empty(), "a sparse result"); };
}

void add_shapes() {
  const auto short_bits = [](std::size_t j) { return 2 + j % 19; };
  for (const shape& each :
       {shape{"small", 36'000, short_bits, false, 1.5},
        shape{"one denominator", 4000, [](std::size_t) { return std::size_t{800}; }, true},
        shape{"growing", 9840, [](std::size_t j) { return 10 + j / 4; }},
        shape{"small and 100 large", 18'100,
              [=](std::size_t j) { return j % 181 == 90 ? 3000 : short_bits(j); }}}) {
    const auto work = lazy([=] { return make(each); });
    contender flint{"FLINT's plain loop", nullptr};
    if (flint_plain_loop()) flint.prepare = [=] { return flint_plain_loop()(work()); };
    rows().push_back({"sparse result, " + each.name,
                      each.count,
                      goal::cost,
                      each.target,
                      each.count,
                      {{"intcodes", [=] { return checked(work()); }}, flint},
                      true});
  }
}

/// Ten times the entries should take ten times as long, and the same memory for each.
void add_growth() {
  const auto of_size = [](std::size_t count) {
    return lazy([=] {
      return make({"", count, [](std::size_t j) { return j % 10 == 0 ? 100 : 2 + j % 19; }});
    });
  };
  const auto less = of_size(100'000);
  const auto more = of_size(1'000'000);
  const auto ten_times = [=]() -> pass {
    return [once = checked(less())] {
      for (int k = 0; k < 10; ++k) once();
    };
  };
  rows().push_back(
      {"sparse result, the coordinator's time",
       1'000'000,
       goal::cost,
       1.5,
       1'000'000,
       {{"intcodes", [=] { return checked(more()); }}, {"10 results of 100,000", ten_times}},
       true});
  for (const auto& [name, work] : {std::pair{"100,000", less}, std::pair{"1,000,000", more}}) {
    gauges().push_back(
        {std::string("sparse result of ") + name + " entries, the coordinator's memory",
         "bytes an entry", 250, [made = work] {
           return peak_heap(checked(made())) * (1 << 20) /
                  static_cast<double>(made().values.size());
         }});
  }
}

void add_clean_lists() {
  for (const std::size_t n : {4U, 8U, 64U, 1024U, 16'384U}) {
    const auto list = lazy([=] {
      const word moduli = ic::choose_moduli(62, 1, {.erasures = n - 1});
      const ic::residue_map<number> map(moduli);
      const ic::bounded_integer<number> within{(number(1) << (62 * n - 3))};
      word residues(n);
      map.reduce(within.bound / 3, residues);
      return std::tuple{moduli, residues, within};
    });
    const auto ours = [=]() -> pass {
      const auto& [moduli, residues, within] = list();
      check(ic::reconstruct(within, moduli, residues)->value == within.bound / 3, "reconstruct");
      return [&given = list()] {
        check(
            ic::reconstruct(std::get<2>(given), std::get<0>(given), std::get<1>(given)).has_value(),
            "reconstruct");
      };
    };
    const auto plain = [=]() -> pass {
      return [&given = list()] {
        check(ic::chinese_remainder(std::get<0>(given), std::get<1>(given)) != 0, "the lift");
      };
    };
    rows().push_back({"reconstruct, clean residues",
                      n,
                      goal::cost,
                      2,
                      1,
                      {{"intcodes", ours}, {"chinese_remainder", plain}}});
  }
}

const bool added = add_section(8, [] {
  add_clean_lists();
  add_shapes();
  add_growth();
});

}  // namespace
}  // namespace bench::sparse_results
