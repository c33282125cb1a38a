#include "modular_program.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <numeric>
#include <thread>

#include <intcodes/intcodes.hpp>
#ifdef EXAMPLES_WITH_MPI
#include <intcodes/mpi.hpp>
#endif

#include "elimination.hpp"
#include "line_reader.hpp"
#include "options.hpp"
#include "progress.hpp"

namespace examples {
namespace {

namespace ic = intcodes;

constexpr std::size_t max_workers = 1000;

struct arguments {
  std::vector<std::string> files;
  std::optional<std::string> journal;
  std::size_t workers = 0;
  std::size_t lie = 0;
  std::size_t fail = 0;
  std::size_t stall = 0;

  /// Each liar must be outvoted, and one more honest worker must be left.
  [[nodiscard]] std::size_t workers_needed() const { return 2 * lie + fail + stall + 1; }
};

/// The first workers misbehave: the liars, then those that fail, then those that stall.
struct minors_job {
  std::shared_ptr<const matrix> a;
  arguments given;
  bool failure_kills;

  std::vector<std::uint64_t> operator()(const ic::task& task) const {
    if (task.worker >= given.lie && task.worker < given.lie + given.fail) {
      if (failure_kills) std::raise(SIGKILL);
      throw std::runtime_error("it was told to fail");
    }
    if (task.worker >= given.lie && task.worker < given.lie + given.fail + given.stall)
      std::this_thread::sleep_for(std::chrono::hours(1));
    std::vector<std::uint64_t> residues = modular_elimination(*a, task.prime).minors(task.stop);
    if (task.worker < given.lie) residues[0] = (residues[0] + 1) % task.prime;  // the liars agree
    return residues;
  }
};

/// For the journal: the FNV-1a hash of the entries, whatever file they came from.
std::string job_name(const modular_program& program, const matrix& a) {
  std::vector<std::size_t> order(a.places.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t i, std::size_t j) { return a.places[i] < a.places[j]; });
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const std::size_t k : order) {
    for (const char c : std::to_string(a.places[k]) + ' ' + ic::to_string(a.values[k]) + '\n')
      hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  }
  return program.name + " of order " + std::to_string(a.rows) + ", input " + std::to_string(hash);
}

std::string listed(const std::vector<std::size_t>& workers) {
  std::string text;
  for (const std::size_t w : workers) text += ' ' + std::to_string(w);
  return text.empty() ? " none" : text;
}

template <ic::executor Executor>
int coordinate(const modular_program& program, const minors_job& job, Executor& executor) {
  const arguments& given = job.given;
  const matrix& a = *job.a;
  if (executor.workers() < given.workers_needed()) {
    throw bad_input("these faults need at least " + std::to_string(given.workers_needed()) +
                    " workers, and there are " + std::to_string(executor.workers()));
  }
  const ic::bounded_vector<> goal{a.columns == a.rows ? 1 : a.columns, minor_bound(a)};
  std::cerr << "order " << a.rows << ", at most " << std::lround(ic::bits(goal.bound + 1))
            << " bits; " << executor.workers() << " workers, of which " << given.lie
            << " may lie\n";
  const auto got = [&] {
    progress_line line(/*log=*/true);
    ic::compute_options options{.faulty = given.lie, .prime_bits = modular_elimination::prime_bits};
    options.progress = [&](double done) {
      line.show(std::to_string(std::lround(100 * done)) + "% done");
    };
    if (given.journal) options.journal = {*given.journal, job_name(program, a)};
    return ic::compute(goal, job, options, executor);
  }();
  if (got) {
    std::cerr << "proven from " << got->residues
              << " residues\nwrong workers:" << listed(got->wrong)
              << "\nmissing workers:" << listed(got->missing) << '\n';
  }
  const ic::result<std::string> text = got ? program.write(a, got->value) : got.error();
  if (!text) {
    std::cerr << program.name << ": " << text.error() << '\n';
    return 1;
  }
  at_exit.dismissed = true;
  if (!(std::cout << *text << std::flush)) throw bad_input("standard output: cannot be written");
  return 0;
}

int run_on_threads(const modular_program& program, const arguments& given) {
  const minors_job job{std::make_shared<matrix>(program.read(given.files)), given, false};
  const std::size_t enough =
      std::max<std::size_t>(std::thread::hardware_concurrency(), given.workers_needed());
  ic::thread_executor executor(given.workers != 0 ? given.workers : enough);
  const std::unique_ptr<ic::thread_executor, void (*)(ic::thread_executor*)> abandon(
      &executor, [](ic::thread_executor* e) { e->detach(); });
  return coordinate(program, job, executor);
}

bool under_mpirun() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr) size = std::getenv("PMI_SIZE");
  return size != nullptr && std::string(size) != "1";
}

/// Every rank reads the files. A worker that cannot read them counts as failed.
int run_on_ranks([[maybe_unused]] const modular_program& program,
                 [[maybe_unused]] const arguments& given) {
#ifdef EXAMPLES_WITH_MPI
  ic::mpi_executor executor;
  try {
    if (std::count(given.files.begin(), given.files.end(), "-") != 0)
      throw bad_input("under mpirun every rank reads the input, so it cannot be standard input");
    const minors_job job{std::make_shared<matrix>(program.read(given.files)), given, true};
    if (executor.is_coordinator()) return coordinate(program, job, executor);
    executor.serve(job);
  } catch (const std::exception& error) {
    if (!executor.is_coordinator()) return 0;
    std::cerr << program.name << ": " << error.what() << '\n';
    return 2;
  }
  return 0;
#else
  throw bad_input("this program was built without MPI");
#endif
}

}  // namespace

int run(const modular_program& program, int argc, char** argv) try {
  CLI::App app(program.description, program.name);
  arguments given;
  given.files.resize(program.files.size());
  for (std::size_t k = 0; k < given.files.size(); ++k) {
    const auto& [name, meaning] = program.files[k];
    app.add_option(name, given.files[k], meaning + "; - for standard input")->required();
  }
  const auto number = [&](const char* name, std::size_t& value, std::size_t least,
                          const char* meaning) {
    app.add_option(name, value, meaning)
        ->transform(whole_number)
        ->check(CLI::Range(least, max_workers));
  };
  number("--workers", given.workers, 1, "Threads; under mpirun the ranks are the workers");
  number("--lie", given.lie, 0, "Workers that send wrong residues");
  number("--fail", given.fail, 0, "Workers that fail; under mpirun they are killed");
  number("--stall", given.stall, 0, "Workers that never reply");
  std::string journal;
  app.add_option("--journal", journal, "A file that keeps each reply, and to resume from");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (app.count("--journal") != 0) given.journal = journal;
  return under_mpirun() ? run_on_ranks(program, given) : run_on_threads(program, given);
} catch (const std::exception& error) {
  std::cerr << program.name << ": " << error.what() << '\n';
  return 2;
}

}  // namespace examples
