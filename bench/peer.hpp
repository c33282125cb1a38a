// The work that each library is given, and the list of libraries that are installed.
#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace bench {

using mpz = boost::multiprecision::mpz_int;
using u64 = std::uint64_t;
using word = std::vector<u64>;

/// A pool of numbers with their words. For `correct`, the numbers are below `size` and some
/// symbols of each word are wrong.
struct workload {
  word moduli;
  mpz amplitude;
  mpz size;
  std::vector<mpz> numbers;
  std::vector<word> words;
};

/// One library, set up for a workload in its own types. Each task goes once through the pool.
class contestant {
 public:
  virtual ~contestant() = default;

  virtual void encode() = 0;
  virtual void decode() = 0;
  virtual void correct() { throw std::logic_error("this library is not set up to correct"); }
  /// Makes the tables for the moduli, and drops them.
  virtual void build() { throw std::logic_error("this library is not set up to build"); }

  /// What the last task made of entry b.
  [[nodiscard]] virtual word encoded(std::size_t b) const = 0;
  [[nodiscard]] virtual mpz decoded(std::size_t b) const = 0;
};

using entrant = std::function<std::unique_ptr<contestant>(const workload&)>;

inline std::map<std::string, entrant>& peers() {
  static std::map<std::string, entrant> installed;
  return installed;
}

template <class Peer>
entrant enter() {
  return [](const workload& work) { return std::make_unique<Peer>(work); };
}

template <class Peer>
bool install(const char* name) {
  return peers().emplace(name, enter<Peer>()).second;
}

/// A peer that keeps its results in the neutral types.
class plain_contestant : public contestant {
 public:
  explicit plain_contestant(const workload& given)
      : work(given),
        words(given.words.size(), word(given.moduli.size())),
        numbers(given.words.size()) {}

  [[nodiscard]] word encoded(std::size_t b) const override { return words[b]; }
  [[nodiscard]] mpz decoded(std::size_t b) const override { return numbers[b]; }

 protected:
  const workload& work;
  std::vector<word> words;
  std::vector<mpz> numbers;
};

/// A square matrix of small integers, row by row, and a peer that finds its determinant.
using determinant_peer = std::function<mpz(const std::vector<long>&, std::size_t)>;
inline determinant_peer& flint_determinant() {
  static determinant_peer installed;
  return installed;
}

}  // namespace bench
