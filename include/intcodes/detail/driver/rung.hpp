// A rung is one way to find entries of a vector from their residues, which serves entries up to
// some size. clean_reader.hpp tries an entry on one rung after another.
//
// Each reply, or row, has a prime and one residue for each entry. A rung computes an entry from a
// few rows, its base, and takes it only if it has the residue of every row that is `heard`.
#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>
#include <vector>

#include <intcodes/detail/driver/residue_rows.hpp>
#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes::detail {

/// Up to 32 entries that are read side by side: some columns of a block, in increasing order. Bit c
/// of a mask stands for columns[c].
struct entry_tile {
  const column_block& block;
  std::span<const std::size_t> columns;

  [[nodiscard]] std::size_t size() const { return columns.size(); }
};

class rung {
 public:
  rung() = default;
  rung(const rung&) = delete;
  rung& operator=(const rung&) = delete;
  virtual ~rung() = default;

  /// Keeps the entries that it finds, and returns the others.
  virtual column_mask read(const entry_tile& entries) = 0;

  /// All that it has found, in order and in lowest terms. Call it once, at the end.
  virtual candidate take_entries() = 0;
};

/// Finds the values that share a factor with one modulus, tile after tile.
class factor_test {
 public:
  explicit factor_test(const word_modulus& q) : q_(q) {}

  /// Those among the chosen ones. Needs them to be below the modulus.
  column_mask operator()(const limb* values, column_mask chosen) {
    if (++calls_ == calls_before_prime_test) is_prime_ = is_prime(q_.value());
    column_mask found = 0;
    if (is_prime_) {
      for_each_column(chosen, [&](std::size_t c) { found |= column_bit(values[c] == 0, c); });
      return found;
    }
    // As a rule there are none, and then their product shows that with one gcd.
    limb product = 1;
    for_each_column(chosen, [&](std::size_t c) { product = q_.mul(values[c], product); });
    if (std::gcd(product, q_.value()) == 1) return found;
    for_each_column(chosen, [&](std::size_t c) {
      found |= column_bit(std::gcd(values[c], q_.value()) != 1, c);
    });
    return found;
  }

 private:
  /// A prime needs no gcd, but to learn that it is one costs about as much as this many calls.
  static constexpr std::size_t calls_before_prime_test = 20;

  word_modulus q_;
  std::size_t calls_ = 0;
  bool is_prime_ = false;
};

}  // namespace intcodes::detail
