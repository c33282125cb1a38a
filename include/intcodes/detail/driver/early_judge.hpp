// Stopping before the bound is reached, with random primes and a stated error probability.
#pragma once

#include <bit>
#include <cmath>
#include <limits>

#include <intcodes/detail/driver/evidence.hpp>

namespace intcodes::detail {

/// At most the natural logarithm. Under -Ofast a subnormal number may be taken for zero.
inline double checked_log_probability(double probability) {
  require_probability(probability);
  constexpr double below_all_subnormals = -745;
  return std::bit_cast<limb>(probability) < std::bit_cast<limb>(std::numeric_limits<double>::min())
             ? below_all_subnormals
             : std::log(probability);
}

/// A guess is frozen, and only primes drawn after that count for it. It is accepted once f + 1
/// workers, so one honest one, have confirmed it on c primes each.
///
/// A wrong guess agrees with the result modulo at most log K / (bits - 1) primes of this size, out
/// of more than 2^(bits-1) / bits, of which a quarter are neither used nor rejected. Call that
/// share p. Guess number j takes c so that workers * p^c is below probability / (j (j + 1)), and
/// those terms sum to the stated probability. With u unlucky primes, a worker may oppose the guess
/// on u and support it falsely on u more. It then takes n = c + 2u primes, and there are at most
/// n^(2u) ways to choose the c.
class early_judge {
 public:
  early_judge(const compute_options& options, const natural& range, std::size_t workers)
      : log_probability_(checked_log_probability(options.early->error_probability)),
        spoiled_(2 * static_cast<double>(options.unlucky)),
        checks_(static_cast<double>(options.check_primes)),
        faulty_(options.faulty),
        confirmations_(workers) {
    const auto b = static_cast<double>(options.prime_bits);
    share_ = 4 * (log2_estimate(range) / (b - 1) + 1) * b / std::exp2(b - 1);
  }

  /// A reply came, for the prime that was drawn as number `serial`.
  void count(std::size_t worker, std::size_t serial) {
    confirmations_[worker] += serial >= frozen_at_ ? 1 : 0;
  }

  /// Whether the current guess is accepted. `drawn` primes have been handed out so far.
  bool accepts(evidence& known, std::size_t drawn) {
    if (standing_ && known.has_candidate() && known.candidate_number() == frozen_number_) {
      const positions wrong = known.wrong();
      std::size_t convinced = 0;
      for (std::size_t w = 0; w < confirmations_.size(); ++w)
        convinced +=
            static_cast<double>(confirmations_[w]) >= needed_ && !contains(wrong, w) ? 1U : 0U;
      return convinced > faulty_;
    }
    standing_ = false;
    if (share_ > 0.5 || known.size() < next_try_) return false;
    next_try_ = known.size() + known.size() / 8 + 1;  // so that all the guesses cost a few decodes
    // A candidate that the replies support is kept: the search that found it is not repeated.
    if (!known.has_candidate() && !known.guess()) return false;
    guesses_ += 1;
    needed_ = primes_for(log_probability_ - std::log(guesses_ * (guesses_ + 1) *
                                                     static_cast<double>(confirmations_.size())));
    standing_ = true;
    frozen_at_ = drawn;
    frozen_number_ = known.candidate_number();
    std::fill(confirmations_.begin(), confirmations_.end(), 0);
    return false;
  }

 private:
  [[nodiscard]] double primes_for(double log_allowed) const {
    for (double c = 1;;) {
      const double enough =
          std::floor((log_allowed - spoiled_ * std::log(c + spoiled_)) / std::log(share_)) + 1;
      if (enough <= c) return c + spoiled_ + checks_;
      c = enough;
    }
  }

  double log_probability_;
  double spoiled_;
  double checks_;
  double share_;
  double guesses_ = 0;
  double needed_ = 0;
  std::size_t faulty_;
  positions confirmations_;
  std::size_t frozen_at_ = 0;
  std::size_t frozen_number_ = 0;
  std::size_t next_try_ = 1;
  bool standing_ = false;
};

}  // namespace intcodes::detail
