// The verbs `lift` and `run`, which put an exact result together from replies modulo primes.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace examples {

/// What is known of the result and of the faults.
struct result_arguments {
  std::optional<std::string> max_numerator;
  std::string max_denominator = "1";
  std::size_t faulty = 0;
  std::optional<std::size_t> unlucky;
  std::size_t check_primes = 0;
  bool partial = false;
};

struct run_arguments {
  std::vector<std::string> command;
  std::size_t workers = 1;
  std::size_t bits = 62;
  std::optional<double> timeout;
  std::optional<std::string> keep;
  std::size_t max_primes = 0;  // 0 for any number
};

/// These return the exit status, or throw on bad input.
int lift_files(const std::vector<std::string>& paths, const result_arguments& wanted);
int run_command(const run_arguments& given, const result_arguments& wanted);

}  // namespace examples
