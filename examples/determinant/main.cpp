// The exact determinant of a Matrix Market file, on workers that may lie, fail or stall.
// docs/compute.md is its manual.
#include <CLI/CLI.hpp>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <string>
#include <thread>

#include <intcodes/intcodes.hpp>
#ifdef EXAMPLES_WITH_MPI
#include <intcodes/mpi.hpp>
#endif

#include "../common/elimination.hpp"
#include "../common/matrix_reader.hpp"
#include "../common/options.hpp"
#include "../common/progress.hpp"

namespace examples {
namespace {

namespace ic = intcodes;

constexpr std::size_t max_workers = 1000;

struct arguments {
  std::string file;
  std::size_t workers = 0;
  std::size_t lie = 0;
  std::size_t fail = 0;
  std::size_t stall = 0;

  /// Each liar must be outvoted, and one more honest worker must be left.
  [[nodiscard]] std::size_t workers_needed() const { return 2 * lie + fail + stall + 1; }
};

/// The first workers misbehave: the liars, then those that fail, then those that stall.
struct determinant_job {
  std::shared_ptr<const matrix> a;
  arguments given;
  bool failure_kills;

  std::uint64_t operator()(const ic::task& task) const {
    if (task.worker >= given.lie && task.worker < given.lie + given.fail) {
      if (failure_kills) std::raise(SIGKILL);
      throw std::runtime_error("it was told to fail");
    }
    if (task.worker >= given.lie && task.worker < given.lie + given.fail + given.stall)
      std::this_thread::sleep_for(std::chrono::hours(1));
    const std::uint64_t residue = modular_elimination(*a, task.prime).determinant(task.stop);
    return task.worker < given.lie ? (residue + 1) % task.prime : residue;  // the liars agree
  }
};

std::shared_ptr<const matrix> read_square(const std::string& path) {
  return std::make_shared<const matrix>(read_matrix(path, shape::square));
}

std::string listed(const std::vector<std::size_t>& workers) {
  std::string text;
  for (const std::size_t w : workers) text += ' ' + std::to_string(w);
  return text.empty() ? " none" : text;
}

template <ic::executor Executor>
int coordinate(const determinant_job& job, Executor& executor) {
  const arguments& given = job.given;
  if (executor.workers() < given.workers_needed()) {
    throw bad_input("these faults need at least " + std::to_string(given.workers_needed()) +
                    " workers, and there are " + std::to_string(executor.workers()));
  }
  const ic::bounded_integer<> goal{determinant_bound(*job.a)};
  std::cerr << "order " << job.a->rows << ", at most " << std::lround(ic::bits(goal.bound + 1))
            << " bits; " << executor.workers() << " workers, of which " << given.lie
            << " may lie\n";
  const auto got = [&] {
    progress_line line(/*log=*/true);
    const auto progress = [&](double done) {
      line.show(std::to_string(std::lround(100 * done)) + "% done");
    };
    return ic::compute(
        goal, job,
        {.faulty = given.lie, .prime_bits = modular_elimination::prime_bits, .progress = progress},
        executor);
  }();
  if (!got) {
    std::cerr << "determinant: " << got.error() << '\n';
    return 1;
  }
  std::cerr << "proven from " << got->residues << " residues\nwrong workers:" << listed(got->wrong)
            << "\nmissing workers:" << listed(got->missing) << '\n';
  if (!(std::cout << ic::to_string(got->value) << std::endl))
    throw bad_input("standard output: cannot be written");
  return 0;
}

int run_on_threads(const arguments& given) {
  const determinant_job job{read_square(given.file), given, false};
  const std::size_t enough =
      std::max<std::size_t>(std::thread::hardware_concurrency(), given.workers_needed());
  ic::thread_executor executor(given.workers != 0 ? given.workers : enough);
  const std::unique_ptr<ic::thread_executor, void (*)(ic::thread_executor*)> abandon(
      &executor, [](ic::thread_executor* e) { e->detach(); });
  return coordinate(job, executor);
}

bool under_mpirun() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr) size = std::getenv("PMI_SIZE");
  return size != nullptr && std::string(size) != "1";
}

/// Every rank reads the file. A worker that cannot read it counts as failed.
int run_on_ranks([[maybe_unused]] const arguments& given) {
#ifdef EXAMPLES_WITH_MPI
  ic::mpi_executor executor;
  try {
    if (given.file == "-")
      throw bad_input("under mpirun every rank reads FILE, so it cannot be standard input");
    const determinant_job job{read_square(given.file), given, true};
    if (executor.is_coordinator()) return coordinate(job, executor);
    executor.serve(job);
  } catch (const bad_input& error) {
    if (!executor.is_coordinator()) return 0;
    std::cerr << "determinant: " << error.what() << '\n';
    return 2;
  }
  return 0;
#else
  throw bad_input("this program was built without MPI");
#endif
}

}  // namespace
}  // namespace examples

int main(int argc, char** argv) try {
  CLI::App app("The exact determinant of a Matrix Market file.", "determinant");
  examples::arguments given;
  const auto number = [&](const char* name, std::size_t& value, std::size_t least,
                          const char* meaning) {
    app.add_option(name, value, meaning)
        ->transform(examples::whole_number)
        ->check(CLI::Range(least, examples::max_workers));
  };
  app.add_option("FILE", given.file, "The matrix; - for standard input")->required();
  number("--workers", given.workers, 1, "Threads; under mpirun the ranks are the workers");
  number("--lie", given.lie, 0, "Workers that send wrong residues");
  number("--fail", given.fail, 0, "Workers that fail; under mpirun they are killed");
  number("--stall", given.stall, 0, "Workers that never reply");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return examples::under_mpirun() ? examples::run_on_ranks(given) : examples::run_on_threads(given);
} catch (const std::exception& error) {
  std::cerr << "determinant: " << error.what() << '\n';
  return 2;
}
