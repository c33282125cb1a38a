// A linear system A x = B, kept as A with B as one more column: reading it, checking a solution
// exactly, and writing that out.
#pragma once

#include <string>
#include <vector>

#include "../common/fractions.hpp"
#include "../common/matrix_reader.hpp"

namespace examples {

inline matrix read_system(const std::vector<std::string>& files) {
  if (files[0] == "-" && files[1] == "-") throw bad_input("A and B cannot both be standard input");
  matrix a = read_matrix(files[0], shape::square);
  const matrix b = read_matrix(files[1]);
  const std::size_t n = a.rows;
  if (b.rows != n || b.columns != 1) {
    throw bad_input(files[1] + ": B is " + std::to_string(b.rows) + " by " +
                    std::to_string(b.columns) + "; it must be one column of " + std::to_string(n) +
                    " rows, as A has");
  }
  for (std::size_t& place : a.places) place += place / n;
  for (const std::size_t row : b.places) a.places.push_back(row * (n + 1) + n);
  a.values.insert(a.values.end(), b.values.begin(), b.values.end());
  a.columns = n + 1;
  return a;
}

/// Whether A y = d B, where `scaled` is y and then d.
inline bool is_solution(const matrix& system, const std::vector<Int>& scaled) {
  std::vector<Int> left(system.rows);
  std::vector<Int> right(system.rows);
  for (std::size_t k = 0; k < system.places.size(); ++k) {
    const std::size_t column = system.places[k] % system.columns;
    (column < system.rows ? left : right)[system.places[k] / system.columns] +=
        system.values[k] * scaled[column];
  }
  return left == right;
}

/// Whether A x = B.
inline bool is_solution(const matrix& system, const std::vector<fraction>& x) {
  Int common = 1;
  for (const fraction& entry : x) make_multiple(common, entry.denominator);
  std::vector<Int> scaled;
  scaled.reserve(x.size() + 1);
  for (const fraction& entry : x) scaled.push_back(numerator_over(common, entry));
  scaled.push_back(common);
  return is_solution(system, scaled);
}

/// The fractions y / d in lowest terms, where `scaled` is y and then d, which is not 0.
///
/// A long gcd costs many products. So it takes one, g, of d with the product of the nonzero y. What
/// such a y shares with d divides g, which is usually short.
inline std::vector<fraction> quotients(const std::vector<Int>& scaled) {
  const Int& d = scaled.back();
  const std::size_t n = scaled.size() - 1;
  Int product = 1;
  for (std::size_t j = 0; j < n; ++j) {
    if (scaled[j] != 0) product = product * scaled[j] % d;
  }
  const Int g = common_factor(product, d);
  std::vector<fraction> x(n, {0, 1});
  for (std::size_t j = 0; j < n; ++j) {
    if (scaled[j] == 0) continue;
    const Int common = common_factor(scaled[j], g) * d.sign();
    x[j] = {scaled[j] / common, d / common};
  }
  return x;
}

inline std::string lines_of(const std::vector<fraction>& x) {
  std::string text;
  for (const fraction& entry : x) text.append(written(entry)).append("\n");
  return text;
}

}  // namespace examples
