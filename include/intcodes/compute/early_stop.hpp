// Stopping before the bound is reached, with random primes and a stated error probability.
#pragma once

#include <cmath>
#include <cstdint>
#include <set>
#include <vector>

#include <intcodes/compute/evidence.hpp>
#include <intcodes/core/choose_moduli.hpp>
#include <intcodes/detail/driver/probability.hpp>
#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes {

/// Accept a result that is far below its bound once fresh primes confirm it. The chance of a wrong
/// answer is at most `error_probability`, over the choice of the primes, if the job rejects at most
/// half of all primes. Take the seed from std::random_device.
struct early_stop {
  early_stop(double probability, std::uint64_t random_seed)
      : error_probability(probability), seed(random_seed) {
    detail::checked_log_probability(probability);
  }

  double error_probability;
  std::uint64_t seed;
};

namespace detail {

/// Distinct primes of `bits` bits, each as likely as any other. Needs at least 30 bits.
class random_primes {
 public:
  random_primes(std::size_t bits, std::uint64_t seed) : bits_(bits), state_(seed) {}

  limb next() {
    while (true) {
      limb x = state_ += 0x9E3779B97F4A7C15;  // SplitMix64
      x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
      x = (x ^ x >> 27) * 0x94D049BB133111EB;
      x = ((x ^ x >> 31) | limb{1} << 63) >> (limb_bits - bits_) | 1;
      if (is_prime(x) && used_.insert(x).second) return x;
    }
  }

 private:
  std::size_t bits_;
  limb state_;
  std::set<limb> used_;
};

/// A guess is frozen, and only primes drawn after that count for it. It is accepted once f + 1
/// workers, so one honest one, have confirmed it on c primes each.
///
/// A wrong guess agrees with the result modulo at most log K / (bits - 1) primes of this size, out
/// of more than 2^(bits-1) / bits, of which a quarter are neither used nor rejected. Call that
/// share p. Guess number j takes c so that workers * p^c is below probability / (j (j + 1)), and
/// those terms sum to the stated probability.
class early_judge {
 public:
  early_judge(double probability, std::size_t bits, const natural& range, std::size_t workers,
              std::size_t faulty)
      : log_probability_(checked_log_probability(probability)),
        faulty_(faulty),
        confirmations_(workers) {
    const auto b = static_cast<double>(bits);
    share_ = 4 * (log2_estimate(range) / (b - 1) + 1) * b / std::exp2(b - 1);
  }

  /// A reply came, for the prime that was drawn as number `serial`.
  void count(std::size_t worker, std::size_t serial) {
    confirmations_[worker] += serial >= frozen_at_ ? 1 : 0;
  }

  /// Whether the current guess is accepted. `drawn` primes have been handed out so far.
  bool accepts(evidence& known, std::size_t drawn) {
    const positions wrong = known.wrong();
    if (standing_ && known.best() && known.best_number() == frozen_number_ &&
        wrong.size() <= faulty_) {
      std::size_t convinced = 0;
      for (std::size_t w = 0; w < confirmations_.size(); ++w)
        convinced += confirmations_[w] >= needed_ && !contains(wrong, w) ? 1U : 0U;
      return convinced > faulty_;
    }
    standing_ = false;
    if (share_ > 0.5 || known.size() < next_try_) return false;
    next_try_ = known.size() + known.size() / 8 + 1;  // so that all the guesses cost a few decodes
    if (!known.guess()) return false;
    guesses_ += 1;
    const double allowed = log_probability_ - std::log(guesses_ * (guesses_ + 1) *
                                                       static_cast<double>(confirmations_.size()));
    needed_ = static_cast<std::size_t>(allowed / std::log(share_)) + 1;
    standing_ = true;
    frozen_at_ = drawn;
    frozen_number_ = known.best_number();
    std::fill(confirmations_.begin(), confirmations_.end(), 0);
    return false;
  }

 private:
  double log_probability_;
  double share_;
  double guesses_ = 0;
  std::size_t faulty_;
  positions confirmations_;
  std::size_t needed_ = 0;
  std::size_t frozen_at_ = 0;
  std::size_t frozen_number_ = 0;
  std::size_t next_try_ = 1;
  bool standing_ = false;
};

}  // namespace detail
}  // namespace intcodes
