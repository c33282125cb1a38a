// Seeded inputs. Their residues come from GMP, not from the library under test.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <span>

#include <intcodes/gmp.hpp>

#include "peer.hpp"
#include "table.hpp"

// These are also compiled against release 1.2, under another name.
#ifndef BENCH_RELEASE
#define BENCH_RELEASE current
#endif

namespace bench {  // NOLINT(modernize-concat-nested-namespaces): clang-format 14 rejects that.
inline namespace BENCH_RELEASE {

namespace ic = intcodes;
using cpp_int = boost::multiprecision::cpp_int;

inline word primes(std::size_t bits, std::size_t count) {
  return ic::choose_moduli(bits, 1, {.erasures = count - 1});
}

inline mpz product(std::span<const u64> moduli) {
  if (moduli.size() <= 1) return moduli.empty() ? 1 : moduli[0];
  return product(moduli.first(moduli.size() / 2)) * product(moduli.subspan(moduli.size() / 2));
}

inline void residues(const mpz& x, std::span<const u64> moduli, u64* out) {
  if (moduli.size() > 64) {
    const std::size_t half = moduli.size() / 2;
    residues(x % product(moduli.first(half)), moduli.first(half), out);
    return residues(x % product(moduli.subspan(half)), moduli.subspan(half), out + half);
  }
  for (const u64 q : moduli) *out++ = mpz_fdiv_ui(x.backend().data(), q);
}

template <class To, class From>
To convert(const From& x) {
  return ic::detail::to_integer<To>(ic::detail::to_natural(x));
}

inline mpz random_below(std::mt19937_64& random, const mpz& bound) {
  word limbs(msb(bound) / 64 + 2);
  std::generate(limbs.begin(), limbs.end(), std::ref(random));
  mpz x;
  mpz_import(x.backend().data(), limbs.size(), -1, sizeof(u64), 0, 0, limbs.data());
  return x % bound;
}

inline ic::positions random_positions(std::mt19937_64& random, std::size_t n, std::size_t count) {
  ic::positions all(n);
  std::iota(all.begin(), all.end(), 0);
  std::shuffle(all.begin(), all.end(), random);
  all.resize(count);
  std::sort(all.begin(), all.end());
  return all;
}

inline void corrupt(std::mt19937_64& random, u64& symbol, u64 q) {
  symbol = (symbol + 1 + random() % (q - 1)) % q;
}

/// `count` numbers below N; or, with errors, below a size of half rate that is within 8 bits of the
/// largest at which n / 4 errors are corrected.
inline workload make_workload(std::size_t bits, std::size_t n, std::size_t count,
                              std::size_t errors = 0) {
  std::mt19937_64 random(n);
  workload work{primes(bits, n), 0, 0, {}, {}};
  work.amplitude = product(work.moduli);
  work.size = errors == 0 ? work.amplitude : mpz(product(std::span(work.moduli).first(n / 2)) >> 8);
  for (std::size_t b = 0; b < count; ++b) {
    work.numbers.push_back(random_below(random, work.size));
    word& symbols = work.words.emplace_back(n);
    residues(work.numbers[b], work.moduli, symbols.data());
    for (const std::size_t i : random_positions(random, n, errors))
      corrupt(random, symbols[i], work.moduli[i]);
  }
  return work;
}

/// Enough inputs to defeat the branch predictor, and few enough for a pass to be short.
inline std::size_t pool_for(std::size_t n) { return std::clamp<std::size_t>(4096 / n, 2, 256); }

inline constexpr std::size_t batch_size = 4096;

/// The library, one word at a time.
template <class Int>
class single_words final : public plain_contestant {
 public:
  explicit single_words(const workload& given)
      : plain_contestant(given),
        map_(work.moduli),
        code_(work.moduli, convert<Int>(work.size)),
        outputs_(words.size()) {
    for (const mpz& x : work.numbers) inputs_.push_back(convert<Int>(x));
  }

  void encode() override {
    for (std::size_t b = 0; b < words.size(); ++b) map_.reduce(inputs_[b], words[b]);
  }
  void decode() override {
    for (std::size_t b = 0; b < words.size(); ++b) map_.lift(work.words[b], outputs_[b].message);
  }
  void correct() override {
    for (std::size_t b = 0; b < words.size(); ++b) {
      if (code_.decode_into(work.words[b], outputs_[b])) outputs_[b].message = 0;
    }
  }
  void build() override { map_ = ic::residue_map<Int>(work.moduli); }

  [[nodiscard]] mpz decoded(std::size_t b) const override {
    return convert<mpz>(outputs_[b].message);
  }

 private:
  ic::residue_map<Int> map_;
  ic::cr_code<Int> code_;
  std::vector<Int> inputs_;
  std::vector<ic::decoded<Int>> outputs_;
};

/// The library, a batch at a time.
template <class Int, class Symbol, std::size_t Threads = 1>
class batches final : public contestant {
 public:
  explicit batches(const workload& work)
      : map_(std::vector<Symbol>(work.moduli.begin(), work.moduli.end())),
        outputs_(work.words.size()),
        made_(work.words.size() * work.moduli.size()) {
    for (const mpz& x : work.numbers) inputs_.push_back(convert<Int>(x));
    for (std::size_t i = 0; i < work.moduli.size(); ++i) {
      for (const word& symbols : work.words) received_.push_back(static_cast<Symbol>(symbols[i]));
    }
  }

  void encode() override { map_.reduce_batch(inputs_, made_, ic::threads{Threads}); }
  void decode() override { map_.lift_batch(received_, outputs_, ic::threads{Threads}); }

  [[nodiscard]] word encoded(std::size_t b) const override {
    word symbols;
    for (std::size_t k = b; k < made_.size(); k += inputs_.size()) symbols.push_back(made_[k]);
    return symbols;
  }
  [[nodiscard]] mpz decoded(std::size_t b) const override { return convert<mpz>(outputs_[b]); }

 private:
  ic::residue_map<Int, Symbol> map_;
  std::vector<Int> inputs_;
  std::vector<Int> outputs_;
  std::vector<Symbol> received_;
  std::vector<Symbol> made_;
};

enum class task { encode, decode, correct, build };

inline std::string verb(task job) {
  return std::array{"encode", "decode", "correct", "build"}.at(static_cast<std::size_t>(job));
}

inline void perform(contestant& player, task job) {
  switch (job) {
    case task::encode:
      return player.encode();
    case task::decode:
      return player.decode();
    case task::correct:
      return player.correct();
    case task::build:
      return player.build();
  }
}

using lazy_workload = std::function<const workload&()>;

/// A contender that is checked against the whole pool before it is timed.
inline contender checked(const std::string& name, const entrant& make, const lazy_workload& work,
                         task job, ic::kernel_set kernels = ic::best_kernels()) {
  if (!make) return {name, nullptr};
  return {name, [=]() -> pass {
            const workload& given = work();
            ic::use_kernels(kernels);
            const std::shared_ptr<contestant> player = make(given);
            pass run = [=] {
              ic::use_kernels(kernels);
              perform(*player, job);
              ic::use_kernels(ic::best_kernels());
            };
            run();
            if (job == task::build) player->decode();
            for (std::size_t b = 0; b < work().words.size(); ++b) {
              check(job == task::encode ? player->encoded(b) == work().words[b]
                                        : player->decoded(b) == work().numbers[b],
                    name.c_str());
            }
            return run;
          }};
}

}  // namespace BENCH_RELEASE
}  // namespace bench
