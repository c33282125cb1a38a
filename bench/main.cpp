// Runs every row with interleaved repetitions, and prints the ratios of the best times.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <map>
#include <regex>

#include "peer.hpp"
#include "table.hpp"

namespace bench {
namespace {

std::string name_of(const row& r, const contender& c) {
  return r.group + "/" + std::to_string(r.size) + "/" + c.name;
}

class collector : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override {
    PrintBasicContext(&GetErrorStream(), context);
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const auto passes = static_cast<double>(run.iterations);
      seconds_[run.run_name.function_name].push_back(run.real_accumulated_time / passes);
      cpu_seconds_[run.run_name.function_name].push_back(run.cpu_accumulated_time / passes);
    }
  }

  /// The best time of one item, or 0 if it was not run. Other work on a shared machine only ever
  /// adds time, so the best is much steadier than the median.
  double best(const row& r, const contender& c) { return quartile(r, c, 0); }

  /// The range that the best quarter of the times covers, as a share of the best.
  double noise(const row& r, const contender& c) { return quartile(r, c, 1) / best(r, c) - 1; }

 private:
  double quartile(const row& r, const contender& c, std::size_t which) {
    std::vector<double>& times = (r.cpu_time ? cpu_seconds_ : seconds_)[name_of(r, c)];
    std::sort(times.begin(), times.end());
    return times.empty() ? 0 : times[times.size() * which / 4] / static_cast<double>(r.items);
  }

  std::map<std::string, std::vector<double>> seconds_;
  std::map<std::string, std::vector<double>> cpu_seconds_;
};

void register_rows() {
  std::sort(sections().begin(), sections().end());
  for (const auto& section : sections()) section.second();
  for (const row& r : rows()) {
    for (const contender& c : r.contenders) {
      if (!c.prepare) continue;
      const auto timed = [ready = lazy(c.prepare)](benchmark::State& state) {
        const pass& run = ready();
        for ([[maybe_unused]] auto iteration : state) run();
      };
      auto* made = benchmark::RegisterBenchmark(name_of(r, c).c_str(), timed)->UseRealTime();
      if (r.slow) made->Repetitions(3);
    }
  }
}

std::string duration(double seconds) {
  int step = 0;
  for (; step < 3 && seconds < 1; ++step) seconds *= 1000;
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*f %s",
                seconds < 10    ? 2
                : seconds < 100 ? 1
                                : 0,
                seconds, std::array{"s", "ms", "us", "ns"}[static_cast<std::size_t>(step)]);
  return text.data();
}

/// Returns whether the row falls short.
bool print_row(const row& r, collector& times, std::ostream& csv) {
  const double ours = times.best(r, r.contenders[0]);
  double best = 0;
  double noise = 0;
  std::string against;
  std::string notes;
  for (std::size_t k = 1; k < r.contenders.size(); ++k) {
    const double time = times.best(r, r.contenders[k]);
    if (!r.contenders[k].prepare)
      notes += "  (" + r.contenders[k].name + " skipped: not installed)";
    if (time == 0 || (best != 0 && best < time)) continue;
    best = time;
    noise = std::hypot(times.noise(r, r.contenders[0]), times.noise(r, r.contenders[k]));
    against = r.contenders[k].name;
  }
  std::printf("%8zu %10s", r.size, duration(ours).c_str());
  bool missed = r.kind == goal::seconds && ours > r.target;
  if (r.kind == goal::seconds) std::printf("  limit %s", duration(r.target).c_str());
  if (best != 0) {
    const double ratio = r.kind == goal::cost ? ours / best : best / ours;
    missed = r.kind == goal::cost ? ratio > r.target : r.kind == goal::speedup && ratio < r.target;
    std::printf("  %-16s %10s %7.2fx +-%2.0f%%", against.c_str(), duration(best).c_str(), ratio,
                100 * noise);
    if (r.kind != goal::none)
      std::printf("  %s %g", r.kind == goal::cost ? "cost at most" : "at least", r.target);
    csv << '"' << r.group << "\"," << r.size << ',' << ours << ",\"" << against << "\"," << best
        << ',' << ratio << '\n';
  }
  std::printf("%s%s\n", missed ? "  FALLS SHORT" : "", notes.c_str());
  return missed;
}

/// Returns whether every row met its target.
bool print_table(collector& times, const std::regex& filter, std::ostream& csv) {
  csv << "work,n,seconds,other,other_seconds,ratio\n";
  for (const auto& [name, version] : versions())
    std::printf("%s %s\n", name.c_str(), version.c_str());
  std::vector<std::string> short_rows;
  std::string group;
  for (const row& r : rows()) {
    if (times.best(r, r.contenders[0]) == 0) continue;
    if (std::exchange(group, r.group) != r.group) std::printf("\n%s\n", r.group.c_str());
    if (print_row(r, times, csv)) short_rows.push_back(r.group + ", n = " + std::to_string(r.size));
  }
  std::printf("\n");
  for (const gauge& g : gauges()) {
    if (!std::regex_search(g.name, filter)) continue;
    std::fflush(stdout);
    const double value = g.measure();
    const bool missed = g.limit > 0 && value > g.limit;
    std::printf("%s: %.5g %s", g.name.c_str(), value, g.unit.c_str());
    if (g.limit > 0) std::printf(" (limit %g)%s", g.limit, missed ? "  FALLS SHORT" : "");
    std::printf("\n");
    if (missed) short_rows.push_back(g.name);
  }
  std::printf("\n%zu rows fall short\n", short_rows.size());
  for (const std::string& name : short_rows) std::printf("  %s\n", name.c_str());
  return short_rows.empty();
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) try {
  std::vector<std::string> words{argv[0], "--benchmark_repetitions=11",
                                 "--benchmark_min_time=0.006",
                                 "--benchmark_enable_random_interleaving=true"};
  std::ofstream csv;
  for (const std::string& given : std::vector<std::string>(argv + 1, argv + argc)) {
    if (!given.starts_with("--csv=")) {
      words.push_back(given);
    } else if (csv.open(given.substr(6)); !csv) {
      throw std::runtime_error("cannot write " + given.substr(6));
    }
  }
  std::vector<char*> arguments(words.size());
  std::transform(words.begin(), words.end(), arguments.begin(),
                 [](std::string& w) { return w.data(); });
  auto count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 2;
  bench::register_rows();
  bench::collector times;
  benchmark::RunSpecifiedBenchmarks(&times);
  constexpr int falls_short = 3;
  return bench::print_table(times, std::regex(benchmark::GetBenchmarkFilter()), csv) ? 0
                                                                                     : falls_short;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
