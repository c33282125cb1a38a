// What all tests share: seeded random inputs, plain Boost arithmetic as the oracle, and loops over
// the kernel sets.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;

/// Expects `statement` to throw std::invalid_argument with `words` in its message.
#define EXPECT_REJECTED(statement, words) \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, words, test::complaint([&] { statement; }))

namespace test {

using Int = boost::multiprecision::cpp_int;
using u64 = std::uint64_t;
using word = std::vector<u64>;
using ic::positions;

inline std::string complaint(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "nothing was thrown";
}

/// Uses a value that is only computed for what it throws.
template <class T>
void discard(const T& /*value*/) {}

inline Int two_to(std::size_t exponent) { return Int(1) << exponent; }

inline std::size_t bits_of(const Int& x) { return x == 0 ? 0 : boost::multiprecision::msb(x) + 1; }

inline Int from_words(const word& limbs) {
  Int x;
  if (!limbs.empty()) import_bits(x, limbs.begin(), limbs.end(), 64, false);
  return x;
}

class generator {
 public:
  explicit generator(u64 seed) : engine_(seed) {}

  u64 next() { return engine_(); }
  /// Both ends are included.
  std::size_t between(std::size_t low, std::size_t high) { return low + next() % (high - low + 1); }

  /// Below 2^count.
  Int bits(std::size_t count) {
    word limbs((count + 63) / 64);
    for (u64& limb : limbs) limb = next();
    return from_words(limbs) >> (limbs.size() * 64 - count);
  }

  Int below(const Int& bound) { return bits(bits_of(bound) + 32) % bound; }

  /// `count` of the positions below n, in increasing order.
  positions choose(std::size_t n, std::size_t count) {
    positions all(n);
    std::iota(all.begin(), all.end(), 0);
    for (std::size_t i = 0; i < count; ++i) std::swap(all[i], all[between(i, n - 1)]);
    all.resize(count);
    std::sort(all.begin(), all.end());
    return all;
  }

  /// Pairwise coprime moduli in [low, high], prime or not, in no order.
  word coprime(std::size_t count, u64 low, u64 high) {
    word moduli;
    for (std::size_t misses = 0; moduli.size() < count;) {
      const u64 q = between(low, high);
      if (std::all_of(moduli.begin(), moduli.end(), [q](u64 p) { return std::gcd(p, q) == 1; })) {
        moduli.push_back(q);
      } else if (++misses % 20000 == 0) {
        moduli.clear();
      }
    }
    return moduli;
  }

  /// Changes the symbols at `wrong` to other values below their moduli.
  void corrupt(word& symbols, const word& moduli, const positions& wrong) {
    for (const std::size_t i : wrong) {
      const u64 other = next() % (moduli[i] - 1);
      symbols[i] = other >= symbols[i] ? other + 1 : other;
    }
  }

  /// Splits `errors + erasures` random positions into the two kinds.
  std::pair<positions, positions> damage(std::size_t n, std::size_t errors, std::size_t erasures) {
    const positions hit = choose(n, errors + erasures);
    const positions wrong = choose(hit.size(), errors);
    std::pair<positions, positions> kinds;
    for (std::size_t k = 0; k < hit.size(); ++k) {
      (std::binary_search(wrong.begin(), wrong.end(), k) ? kinds.first : kinds.second)
          .push_back(hit[k]);
    }
    return kinds;
  }

 private:
  std::mt19937_64 engine_;
};

/// The `count` largest primes of `bits` bits, in increasing order.
inline word primes(std::size_t bits, std::size_t count) {
  return ic::choose_moduli(bits, 1, {.erasures = count - 1});
}

inline Int product(const word& moduli, std::size_t count = SIZE_MAX) {
  Int result = 1;
  for (std::size_t i = 0; i < std::min(count, moduli.size()); ++i) result *= moduli[i];
  return result;
}

inline Int weight(const word& moduli, const positions& set) {
  Int result = 1;
  for (const std::size_t i : set) result *= moduli[i];
  return result;
}

inline word residues(const Int& x, const word& moduli) {
  word result;
  // Boost divides long numbers slowly, so x is first reduced by the product of a few moduli.
  constexpr std::size_t few = 32;
  for (std::size_t first = 0; first < moduli.size(); first += few) {
    const word some(moduli.data() + first, moduli.data() + std::min(first + few, moduli.size()));
    const Int rest = x % product(some);
    for (const u64 q : some) result.push_back(static_cast<u64>((rest % q + q) % q));
  }
  return result;
}

/// The positions of the set bits.
inline positions members(u64 mask) {
  positions set;
  for (std::size_t i = 0; i < 64; ++i) {
    if ((mask >> i & 1) != 0) set.push_back(i);
  }
  return set;
}

inline word column(const word& symbols, std::size_t count, std::size_t b) {
  word result;
  for (std::size_t k = b; k < symbols.size(); k += count) result.push_back(symbols[k]);
  return result;
}

inline void set_column(word& symbols, std::size_t b, const word& value) {
  for (std::size_t i = 0; i < value.size(); ++i)
    symbols[i * (symbols.size() / value.size()) + b] = value[i];
}

/// Runs `check` on each kernel set that this machine has.
inline void on_all_kernels(const std::function<void()>& check) {
  for (int set = 0; set <= static_cast<int>(ic::best_kernels()); ++set) {
    SCOPED_TRACE("kernel set " + std::to_string(set));
    ic::use_kernels(static_cast<ic::kernel_set>(set));
    check();
  }
}

}  // namespace test
