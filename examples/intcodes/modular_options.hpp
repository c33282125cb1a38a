// The command line of the verbs `primes`, `lift` and `run`.
#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <thread>

#include "../common/line_reader.hpp"
#include "../common/options.hpp"
#include "modular_verbs.hpp"
#include "prime_list.hpp"

namespace examples {

class modular_verbs {
 public:
  explicit modular_verbs(CLI::App& app)
      : primes_(app.add_subcommand("primes", "Write a fixed list of primes, one for each job")),
        lift_(app.add_subcommand("lift", "Write the exact result of replies modulo primes")),
        run_(app.add_subcommand("run", "Run a command modulo primes, and write the exact result")) {
    number(primes_, "--count", count_, 0, most, "How many")->required();
    number(primes_, "--skip", skip_, 0, most, "Leave out so many at the start of the list");
    for (CLI::App* verb : {primes_, run_})
      number(verb, "--bits", job_.bits, 2, 64, "Bits in a prime")->capture_default_str();

    lift_->add_option("FILE", files_, "Replies, or folders of them (default: standard input)");
    lift_->footer(R"(A reply is a line "mod P", then a line "KEY RESIDUE" for each entry.)");

    job_.workers = std::clamp(std::thread::hardware_concurrency(), 1U, 256U);
    number(run_, "--workers", job_.workers, 1, 256, "Commands at a time (default: one a core)");
    run_->add_option("--timeout", job_.timeout, "Seconds after which a command is given up");
    run_->add_option("--keep", job_.keep, "A folder to store each reply in, and to resume from");
    number(run_, "--max-primes", job_.max_primes, 1, most, "Stop after so many replies");
    run_->footer(
        "After the options: -- COMMAND ARGS...\nEach {p} in them is replaced by a prime. The "
        "command prints a line \"KEY RESIDUE\" for each entry.");
    run_->allow_extras();  // so that perform() can say what is missing

    add_result_options(lift_, "Files that may be wrong in all their replies");
    add_result_options(run_, "Runs of the command that may lie");
  }

  /// Takes what follows `--` for the command of `run`, and returns how many arguments are left.
  /// CLI11 would change some of them: it reads [1,2] as a list.
  int take_command(int argc, char** argv) {
    if (argc < 2 || std::string_view(argv[1]) != "run") return argc;
    char** const dashes = std::find(argv, argv + argc, std::string_view("--"));
    if (dashes != argv + argc) job_.command.assign(dashes + 1, argv + argc);
    return static_cast<int>(dashes - argv);
  }

  /// The exit status, or nothing if another verb was given.
  [[nodiscard]] std::optional<int> perform() const {
    if (primes_->parsed()) return write_primes();
    if (lift_->parsed())
      return lift_files(files_.empty() ? decltype(files_){"-"} : files_, wanted_);
    if (!run_->parsed()) return std::nullopt;
    if (job_.command.empty())
      throw bad_input("run needs -- and then a command, as in: intcodes run -- ./job {p}");
    if (run_->remaining_size() != 0)
      throw bad_input("run has no option " + in_quotes(run_->remaining().front()));
    return run_command(job_, wanted_);
  }

 private:
  static constexpr std::size_t most = 10'000'000;

  template <class Value>
  static CLI::Option* number(CLI::App* verb, const char* name, Value& value, std::size_t least,
                             std::size_t largest, const char* meaning) {
    return verb->add_option(name, value, meaning)
        ->transform(whole_number)
        ->check(CLI::Range(least, largest));
  }

  void add_result_options(CLI::App* verb, const char* faulty) {
    CLI::Option* bound = verb->add_option("--bound", wanted_.max_numerator,
                                          "The entries are integers of at most this size");
    CLI::Option* top = verb->add_option("--max-numerator", wanted_.max_numerator,
                                        "The entries are fractions within these two bounds");
    CLI::Option* bottom = verb->add_option("--max-denominator", wanted_.max_denominator);
    top->needs(bottom)->excludes(bound);
    bottom->needs(top);
    number(verb, "--faulty", wanted_.faulty, 0, 1000, faulty);
    number(verb, "--unlucky", wanted_.unlucky, 0, most,
           "The most wrong replies (default: as many as show up, or 1 with a bound)");
    number(verb, "--check-primes", wanted_.check_primes, 0, most, "So many more primes must agree");
    verb->add_flag("--partial", wanted_.partial,
                   "Without a result, write the entries found so far");
  }

  [[nodiscard]] int write_primes() const {
    prime_list list(job_.bits);
    std::string text;
    for (std::size_t k = 0; k < skip_ + count_; ++k) {
      const std::uint64_t prime = list.next();
      if (prime == 0)
        throw bad_input("there are only " + std::to_string(k) + " odd primes of " +
                        std::to_string(job_.bits) + " bits; raise --bits");
      if (k >= skip_) text += std::to_string(prime) + '\n';
    }
    std::cout << text;
    return 0;
  }

  CLI::App* primes_;
  CLI::App* lift_;
  CLI::App* run_;
  std::size_t count_ = 0;
  std::size_t skip_ = 0;
  std::vector<std::string> files_;
  run_arguments job_;
  result_arguments wanted_;
};

}  // namespace examples
