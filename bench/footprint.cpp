// Memory at large lengths, and compile time.
#include <chrono>
#include <cstdlib>

#include "heap.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

double memory_at(std::size_t n) {
  const workload work = make_workload(60, n, 1);
  return peak_heap([&] {
    const ic::residue_map<mpz> map(work.moduli);
    check(
        map.reduce(work.numbers[0]) == work.words[0] && map.lift(work.words[0]) == work.numbers[0],
        "a long word");
  });
}

double seconds_to_compile(const std::string& file) {
  const std::string command = "'" INTCODES_COMPILER
                              "' -std=c++20 -O2 -c -o /dev/null -I'" INTCODES_SOURCE_DIR
                              "/include' '" INTCODES_SOURCE_DIR "/bench/compile/" +
                              file + "'";
  const auto start = std::chrono::steady_clock::now();
  check(std::system(command.c_str()) == 0, "compiling");
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double compile_ratio(const std::string& file) {
  std::array<double, 3> ratios{};
  for (double& ratio : ratios)
    ratio = seconds_to_compile(file) / seconds_to_compile("boost_only.cpp");
  std::sort(ratios.begin(), ratios.end());
  return ratios[1];
}

const bool footprint_rows = add_section(3, [] {
  const lazy_workload work = lazy([] { return make_workload(60, 100000, 1); });
  for (const auto& [verb, job] :
       {std::pair{"encode", &contestant::encode}, {"decode", &contestant::decode}}) {
    rows().push_back({std::string("a very long word, ") + verb,
                      100000,
                      goal::none,
                      0,
                      1,
                      {checked("intcodes", enter<single_words<mpz>>(), work, job),
                       checked("FLINT", peers()["FLINT"], work, job)}});
  }
  gauges().push_back(
      {"memory of a map in use, n = 16384", "MiB", 64, [] { return memory_at(16384); }});
  gauges().push_back(
      {"memory of a map in use, n = 100000", "MiB", 0, [] { return memory_at(100000); }});
  gauges().push_back({"compile time of one CR code", "times that of cpp_int alone", 3,
                      [] { return compile_ratio("one_code.cpp"); }});
  gauges().push_back({"compile time with cr_code.hpp alone", "times that of cpp_int alone", 0,
                      [] { return compile_ratio("one_header.cpp"); }});
});

}  // namespace
}  // namespace bench
