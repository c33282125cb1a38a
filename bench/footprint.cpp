// Memory at large lengths, and compile time.
#include <sys/resource.h>

#include <cstdlib>

#include "heap.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

double memory_at(std::size_t n) {
  const workload work = make_workload(60, n, 1);
  return peak_heap([&] {
    const ic::residue_map<mpz> map(work.moduli);
    for (int use = 0; use < 10; ++use)  // until it has built all its tables
      check(map.reduce(work.numbers[0]) == work.words[0] &&
                map.lift(work.words[0]) == work.numbers[0],
            "a long word");
  });
}

/// The CPU time of all child processes that have ended, in seconds.
double children_seconds() {
  rusage usage{};
  check(getrusage(RUSAGE_CHILDREN, &usage) == 0, "reading the CPU time");
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

double seconds_to_compile(const std::string& file, const std::string& flags = "") {
  const std::string command = "'" INTCODES_COMPILER "' -std=c++20 -O2 " + flags +
                              " -c -o /dev/null -I'" INTCODES_SOURCE_DIR
                              "/include' '" INTCODES_SOURCE_DIR "/bench/compile/" +
                              file + "'";
  const double start = children_seconds();
  check(std::system(command.c_str()) == 0, "compiling");
  return children_seconds() - start;
}

double compile_ratio(const std::string& file, const std::string& flags = "") {
  std::array<double, 3> ratios{};
  for (double& ratio : ratios)
    ratio = seconds_to_compile(file, flags) / seconds_to_compile("boost_only.cpp");
  std::sort(ratios.begin(), ratios.end());
  return ratios[1];
}

const bool footprint_rows = add_section(3, [] {
  const lazy_workload work = lazy([] { return make_workload(60, 100000, 1); });
  for (const task job : {task::encode, task::decode}) {
    rows().push_back({"a very long word, " + verb(job),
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
  gauges().push_back({"compile time of one CR code", "times that of cpp_int alone", 6.5,
                      [] { return compile_ratio("one_code.cpp"); }});
  gauges().push_back({"compile time with cr_code.hpp alone", "times that of cpp_int alone", 4.5,
                      [] { return compile_ratio("one_header.cpp"); }});
  gauges().push_back({"compile time of a designed code, intcodes::compiled",
                      "times that of cpp_int alone", 2,
                      [] { return compile_ratio("designed_code.cpp", "-DINTCODES_COMPILED"); }});
  gauges().push_back({"compile time of a designed code, header-only", "times that of cpp_int alone",
                      11, [] { return compile_ratio("designed_code.cpp"); }});
});

}  // namespace
}  // namespace bench
