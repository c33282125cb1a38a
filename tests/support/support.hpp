// What all tests share: seeded random inputs, plain Boost arithmetic as the oracle, and loops over
// the kernel sets.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;

// What most tests use is compiled once, in support.cpp.
extern template class intcodes::residue_map<>;
extern template class intcodes::basic_code<boost::multiprecision::cpp_int, std::uint64_t>;

/// Expects `statement` to throw std::invalid_argument with `words` in its message.
#define EXPECT_REJECTED(statement, words) \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, words, test::complaint([&] { statement; }))

namespace test {

using Int = boost::multiprecision::cpp_int;
using u64 = std::uint64_t;
using word = std::vector<u64>;
using ic::positions;

std::string complaint(const std::function<void()>& action);

/// Uses a value that is only computed for what it throws.
template <class T>
void discard(const T& /*value*/) {}

Int two_to(std::size_t exponent);

std::size_t bits_of(const Int& x);

Int from_words(const word& limbs);

class generator {
 public:
  explicit generator(u64 seed) : engine_(seed) {}

  u64 next() { return engine_(); }
  /// Both ends are included.
  std::size_t between(std::size_t low, std::size_t high) {
    return low + static_cast<std::size_t>(next() % (high - low + 1));
  }

  /// Below 2^count.
  Int bits(std::size_t count);

  Int below(const Int& bound);

  /// `count` of the positions below n, in increasing order.
  positions choose(std::size_t n, std::size_t count);

  /// Pairwise coprime moduli in [low, high], prime or not, in no order.
  word coprime(std::size_t count, u64 low, u64 high);

  /// Changes the symbols at `wrong` to other values below their moduli.
  void corrupt(word& symbols, const word& moduli, const positions& wrong);

  /// Splits `errors + erasures` random positions into the two kinds.
  std::pair<positions, positions> damage(std::size_t n, std::size_t errors, std::size_t erasures);

 private:
  std::mt19937_64 engine_;
};

/// The `count` largest primes of `bits` bits, in increasing order.
word primes(std::size_t bits, std::size_t count);

Int product(const word& moduli, std::size_t count = SIZE_MAX);

Int weight(const word& moduli, const positions& set);

word residues(const Int& x, const word& moduli);

/// The positions of the set bits.
positions members(u64 mask);

word column(const word& symbols, std::size_t count, std::size_t b);

void set_column(word& symbols, std::size_t b, const word& value);

/// Runs `check` on each kernel set that this machine has.
void on_all_kernels(const std::function<void()>& check);

}  // namespace test
