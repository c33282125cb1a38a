// What `determinant` and `solve` share: the flags, the faults, threads or MPI, and the report.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <intcodes/core/result.hpp>

#include "matrix.hpp"

namespace examples {

struct file_argument {
  std::string name;
  std::string meaning;
};

/// A program that prints something made from the minors of a matrix; see elimination.hpp.
struct modular_program {
  std::string name;
  std::string description;
  std::vector<file_argument> files;
  /// Reads those files. Throws bad_input.
  std::function<matrix(const std::vector<std::string>&)> read;
  /// The text for standard output, or why there is none.
  std::function<intcodes::result<std::string>(const matrix&, const std::vector<Int>& minors)> write;
};

/// Returns the exit status: 1 if there is no answer, and 2 on bad input.
int run(const modular_program& program, int argc, char** argv);

}  // namespace examples
