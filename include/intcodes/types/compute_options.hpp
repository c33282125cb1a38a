// The faults to allow for, the primes to use, and where to keep the replies.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>

#include <intcodes/types/bindings.hpp>
#include <intcodes/types/prime_supply.hpp>
#include <intcodes/types/stop.hpp>
#include <intcodes/types/view.hpp>

namespace intcodes {
namespace detail {

/// Throws unless 0 < probability < 1. Positive numbers are ordered as their bits are, and the bits
/// are what is compared: under -Ofast a comparison may take a NaN for a number, and a subnormal
/// number for zero.
inline void require_probability(double probability) {
  const auto bits = std::bit_cast<std::uint64_t>(probability);
  if (bits == 0 || bits >= std::bit_cast<std::uint64_t>(1.0))
    throw std::invalid_argument("error_probability must lie between 0 and 1");
}

}  // namespace detail

/// Accept a result that is far below its bound once fresh primes confirm it. The chance of a wrong
/// answer is at most `error_probability`, over the choice of the primes, if the job rejects at most
/// half of all primes. It needs a bounded goal, and the default primes with at least 30 bits.
struct early_stop {
  /// Throws std::invalid_argument unless the probability lies strictly between 0 and 1.
  early_stop(double probability, std::uint64_t random_seed)
      : error_probability(probability), seed(random_seed) {
    detail::require_probability(probability);
  }

  double error_probability;  ///< the most that you accept
  std::uint64_t seed;        ///< of the primes; take it from std::random_device
};

/// A file that keeps each reply as it comes, so that a later run asks only for what is missing.
/// One that cannot be opened, is in use, is no journal or belongs to another goal or job is refused
/// with std::invalid_argument, and left as it is. A failed write throws std::runtime_error, and
/// what was written before stays good. A later run may raise the goal's bounds, or have none.
struct journal_file {
  std::string path;  ///< it is created if it does not exist
  std::string job;   ///< tells this job from all others: its name, and a digest of its input
};

/// For the option `unlucky`, where the goal has no bound: allow for as many unlucky primes as show
/// up. Each reply that opposes the result then costs two more primes, one to replace it and one to
/// outvote it. A goal with a bound is refused with std::invalid_argument, since its proof needs a
/// number. The value is no count, and is not SIZE_MAX, which as a count keeps its meaning.
inline constexpr std::size_t as_needed = SIZE_MAX - 0xA5ED;

/// How to compute. An accumulator and `reconstruct` choose no primes and run no jobs, so they read
/// only `faulty`, `unlucky` and `check_primes`, and the accumulator also `journal` and `on_reply`.
struct compute_options {
  /// The most workers that may send wrong residues; more than twice as many workers are needed. Any
  /// number may also fail or stall, as long as faulty + 1 honest ones are left.
  std::size_t faulty = 0;
  /// For the default executor. 0 means one a core, and at least 2 * faulty + 1.
  std::size_t workers = 0;
  /// The size of the primes, from 16 to 64 bits, unless they come from a source of your own.
  std::size_t prime_bits = 62;
  /// Stop before the bound is reached.
  std::optional<early_stop> early{};
  /// Called on the calling thread, with the share of the work that is done. Without a bound it
  /// is an estimate of the share of the entries that have settled.
  std::function<void(double)> progress{};
  /// A request ends the computation with an `unfinished` failure.
  stop_token stop{};
  /// The most primes at which honest workers may be wrong. Each costs one more prime, and two if
  /// it occurs. If the goal has no bound, it may be `as_needed`.
  std::size_t unlucky = 0;
  /// So many more primes must agree with the result, so that a bound that is too small shows.
  std::size_t check_primes = 0;
  /// Primes of a special form, or your own.
  prime_supply primes{};
  /// Where to keep the replies, and to resume from. If its replies were written under a
  /// larger `faulty` or `unlucky`, that limit holds for this run too.
  std::optional<journal_file> journal{};
  /// Called on the calling thread with each well-formed reply: first those in the journal, then
  /// each as it comes. It may be a lie. The residues are in the form of reply::residues.
  std::function<void(std::size_t worker, std::uint64_t prime, view<std::uint64_t> residues)>
      on_reply{};
};

namespace detail {

/// A structured binding has the first six options.
template <>
struct bound_fields<compute_options> {
  using type = compute_options;
  static constexpr std::tuple members{&type::faulty, &type::workers,  &type::prime_bits,
                                      &type::early,  &type::progress, &type::stop};
};

}  // namespace detail
}  // namespace intcodes
