// How long exact parameters take.
#include <intcodes/detail/limbs/primes.hpp>

#include "heap.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

void settle(const ic::any_code<>& code) {
  check(ic::minimum_distance(code).exact() && ic::locality(code)->exact(), "exact parameters");
}

void add_analysis(const std::string& title, std::size_t n, double limit,
                  const std::function<ic::any_code<>()>& make) {
  rows().push_back(
      {"distance and locality, " + title,
       n,
       goal::seconds,
       limit,
       1,
       {{"intcodes", [make]() -> pass { return [code = make()] { settle(code); }; }}}});
}

ic::cr_code<> long_code() {
  const word moduli = primes(62, 1024);
  return {moduli, convert<cpp_int>(product(std::span(moduli).first(512)))};
}

/// Forty moduli of the given sizes, and a K that no prefix of them settles.
ic::cr_code<> arbitrary_code(bool close) {
  std::mt19937_64 random(40);
  word moduli = primes(62, 40);
  for (std::size_t i = 0; i < moduli.size() && !close; ++i)
    moduli[i] = ic::detail::prime_below(random() >> (2 + i));
  mpz size = close ? 1 : random_below(random, mpz(1) << 30) + 1;
  for (const std::size_t i : random_positions(random, 40, close ? 24 : 28)) size *= moduli[i];
  return {moduli, convert<cpp_int>(mpz(size + (size >> 90)))};
}

ic::explicit_code<> million_words() {
  const ic::tamo_barg_code<> source({{97, 107, 113}, {101, 103, 109}}, {0, 1}, {std::nullopt, 97});
  std::vector<word> words(1'000'000);
  for (std::size_t m = 0; m < words.size(); ++m) words[m] = source.encode(m);
  return {source.moduli(), words};
}

const bool analysis_rows = add_section(4, [] {
  add_analysis("62-bit primes", 1024, 1, long_code);
  add_analysis("its 100th power", 102400, 1, [] { return ic::power(long_code(), 100); });
  add_analysis("arbitrary moduli", 40, 10, [] { return arbitrary_code(false); });
  add_analysis("nearly equal moduli, any K", 40, 10, [] { return arbitrary_code(true); });
  add_analysis("a million listed words", 6, 10, million_words);
  gauges().push_back({"memory for distance and locality of a million listed words", "MiB", 1024,
                      [] { return peak_heap([] { settle(million_words()); }); }});
});

}  // namespace
}  // namespace bench
