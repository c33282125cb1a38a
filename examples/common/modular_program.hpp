// What `determinant`, `solve` and `rref` share: the flags, the faults, threads or MPI, and the
// report. Each of them is a class with these members, and its main() calls run<That class>.
//
//   That(files)        reads the input, on every rank; throws bad_input
//   name()             of the job, for a journal
//   modulo(task)       on a worker: the residues of the result
//   falsify(residues, prime)    static: turns those into a liar's
//   answer(job, options, executor, report)    on the coordinator: the text to print, or a failure
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

#include "elimination.hpp"
#include "line_reader.hpp"
#include "matrix.hpp"
#include "progress.hpp"
#include "staging.hpp"

namespace examples {

namespace ic = intcodes;

struct file_argument {
  std::string name;
  std::string meaning;
};

struct program_help {
  std::string name;
  std::string description;
  std::vector<file_argument> files;
};

struct command_line {
  std::vector<std::string> files;
  std::optional<std::string> journal;
  std::size_t workers = 0;
  std::size_t lie = 0;
  std::size_t fail = 0;
  std::size_t stall = 0;
  std::size_t faulty = 0;  // at least `lie`
  std::optional<std::size_t> unlucky;

  /// The options for a goal without a bound, which needs no limit on unlucky primes.
  [[nodiscard]] ic::compute_options without_bound(ic::compute_options options) const {
    options.unlucky = unlucky.value_or(ic::as_needed);
    return options;
  }

  /// The honest workers that reply must outnumber those that may lie.
  [[nodiscard]] std::size_t workers_needed() const {
    return std::max(faulty, lie + fail + stall) + faulty + 1;
  }

  /// The first workers misbehave: the liars, then those that fail, then those that stall.
  [[nodiscard]] conduct role_of(std::size_t worker) const {
    if (worker < lie) return conduct::lies;
    if (worker < lie + fail) return conduct::fails;
    return worker < lie + fail + stall ? conduct::stalls : conduct::honest;
  }
};

/// Fills `given`. Returns an exit status if the program is to end, after help or a usage error.
std::optional<int> parse(const program_help& help, int argc, char** argv, command_line& given);

/// For the journal: the title, and a hash of the entries, whatever file they came from.
std::string job_name(const std::string& title, const matrix& a);

/// Prints the text, or the failure, and returns the exit status.
int print(const std::string& program, const ic::result<std::string>& text);

/// Primes of a form that is drawn at random, so that no input is likely to be unlucky for them.
ic::prime_supply random_primes();

/// What goes to standard error while the workers compute, and after.
class run_report {
 public:
  static void size(std::size_t order, const Int& bound) {
    const auto bits = static_cast<std::size_t>(std::lround(ic::bits(bound + 1)));
    std::cerr << "order " << order << ", at most " << counted(bits, "bit", "bits") << '\n';
  }

  void progress(double done) { line_.show(std::to_string(std::lround(100 * done)) + "% done"); }

  template <class Value>
  void operator()(const ic::answer<Value>& got) {
    line_.wipe();
    std::cerr << (got.proven ? "proven from " : "checked exactly, after ")
              << counted(got.residues, "residue", "residues") << "\nwrong: " << listed(got.wrong)
              << "\nmissing: " << listed(got.missing) << '\n';
    if (got.unlucky.empty()) return;
    std::cerr << "unlucky primes:";
    for (const std::uint64_t prime : got.unlucky) std::cerr << ' ' << prime;
    std::cerr << '\n';
  }

 private:
  progress_line line_{/*log=*/true};
};

template <class Program>
struct staged_job {
  std::shared_ptr<const Program> program;
  command_line given;

  auto operator()(const ic::task& task) const {
    const conduct role = given.role_of(task.worker);
    fail_or_stall(role);
    auto residues = program->modulo(task);
    if (role == conduct::lies) Program::falsify(residues, task.prime);  // the liars agree
    return residues;
  }
};

template <class Program, ic::executor Executor>
int coordinate(const std::string& name, const staged_job<Program>& job, Executor& executor) {
  const command_line& given = job.given;
  if (executor.workers() < given.workers_needed()) {
    throw bad_input("these faults need at least " + std::to_string(given.workers_needed()) +
                    " workers, and there " + (executor.workers() == 1 ? "is " : "are ") +
                    std::to_string(executor.workers()));
  }
  std::cerr << counted(executor.workers(), "worker", "workers") << ", of which " << given.faulty
            << " may lie\n";
  const ic::result<std::string> text = [&] {
    run_report report;
    ic::compute_options options{.faulty = given.faulty,
                                .prime_bits = modular_elimination::prime_bits,
                                .progress = [&](double done) { report.progress(done); },
                                .unlucky = given.unlucky.value_or(0)};
    if (given.journal) options.journal = {*given.journal, job.program->name()};
    return job.program->answer(job, options, executor, report);
  }();
  return print(name, text);
}

/// Returns the exit status: 1 if there is no answer, and 2 on bad input.
template <class Program>
int run(const program_help& help, int argc, char** argv) try {
  command_line given;
  if (const std::optional<int> status = parse(help, argc, argv, given)) return *status;
  const auto read = [&] {
    return staged_job<Program>{std::make_shared<Program>(given.files), given};
  };
  if (!under_mpirun()) {
    const std::size_t enough =
        std::max<std::size_t>(std::thread::hardware_concurrency(), given.workers_needed());
    abandoned_threads threads(given.workers != 0 ? given.workers : enough);
    return coordinate(help.name, read(), threads);
  }
#ifdef EXAMPLES_WITH_MPI
  return on_ranks(help.name, [&](ic::mpi_executor& ranks) {
    if (std::count(given.files.begin(), given.files.end(), "-") != 0)
      throw bad_input("under mpirun every rank reads the input, so it cannot be standard input");
    if (ranks.is_coordinator()) return coordinate(help.name, read(), ranks);
    ranks.serve(read());
    return 0;
  });
#else
  throw bad_input("this program was built without MPI");
#endif
} catch (const std::exception& error) {
  std::cerr << help.name << ": " << error.what() << '\n';
  return 2;
}

}  // namespace examples
