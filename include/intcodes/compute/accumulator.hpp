// Results from residues that you have collected yourself.
#pragma once

#include <intcodes/compute/goal.hpp>
#include <intcodes/compute/options.hpp>
#include <intcodes/detail/driver/driver.hpp>
#include <intcodes/detail/driver/job_adapter.hpp>

namespace intcodes {

/// Takes residues in any order, and says when they settle the result. A liar may spoil all its
/// residues, and liars may agree with each other. Not safe to share between threads without a lock.
///
/// @code
/// ic::accumulator sums(ic::bounded_integer<Int>{1000}, 1);  // one worker may lie
/// sums.add(0, 10007, 10007 - 42);  // worker 0 says that it is -42 modulo 10007
/// assert(!sums.try_finish());
/// sums.add(1, 10009, 10009 - 42);
/// assert(sums.try_finish()->value == -42);
/// @endcode
template <compute_goal Goal>
class accumulator {
  static constexpr bool sparse = detail::sparse_value<detail::value_of<Goal>>;

 public:
  /// At most `faulty` workers send wrong residues. Workers that send nothing need not be counted.
  accumulator(const Goal& goal, std::size_t faulty)
      : accumulator(goal, compute_options{.faulty = faulty}) {}

  /// With a journal, it starts with the replies that are in it. A copy writes to the same file.
  accumulator(const Goal& goal, const compute_options& options)
      : replies_(detail::target_for(goal), options) {}

  /// Records a reply from the worker with any number of your choice. The `prime` may be any modulus
  /// from 2 up that is coprime to those before it, such as a prime power; another is refused with
  /// std::invalid_argument. A reply of the wrong length, or not below the prime, is that worker's
  /// fault, and a failure will say so. If the modulus is refused or the journal fails, nothing is
  /// recorded. O(size of the result), and a multiplication for each earlier modulus unless both are
  /// primes.
  void add(std::size_t worker, std::uint64_t prime,
           view<std::uint64_t> residues) requires(!sparse) {
    replies_.add(worker, prime, {residues.begin(), residues.end()});
  }
  /// The same for a result that is one number.
  void add(std::size_t worker, std::uint64_t prime, std::uint64_t residue) requires(!sparse) {
    add(worker, prime, view<std::uint64_t>(&residue, 1));
  }
  /// The same for a sparse goal. The pairs are sorted if they are not in order.
  void add(std::size_t worker, std::uint64_t prime,
           const sparse_vector<std::uint64_t>& residues) requires sparse {
    replies_.add(worker, prime, detail::words_of(residues));
  }

  /// Whether the prime has been added, in this run or in one that the journal holds.
  [[nodiscard]] bool has(std::uint64_t prime) const { return replies_.has(prime); }

  /// The result, if it is settled. Otherwise `too_many_erasures` asks for more residues, and
  /// `too_many_errors` says that the limit is exceeded. Under a bound it is cheap until the
  /// residues nearly suffice. Then, or without a bound, it costs a decode, unless an earlier call
  /// found the result already. The entries of a vector that a call finds are not decoded again.
  result<answer<detail::value_of<Goal>>> try_finish() {
    return detail::to_answer<detail::value_of<Goal>>(replies_.try_finish());
  }

  /// The entries that have settled, and the keys of those that have not. It tries every entry,
  /// where try_finish ends at the first that is open. But it spends only about a second on those
  /// that fail, so among very many of them it may overlook some that could have settled.
  partial_answer<detail::value_of<Goal>> so_far() {
    return detail::to_partial<detail::value_of<Goal>>(replies_.so_far());
  }

 private:
  detail::accumulator_engine replies_;
};

/// The result from a plain list of pairwise coprime moduli, primes or not, and their residues, with
/// the failures of accumulator::try_finish. For a vector, entry j modulo prime i is `residues[i *
/// size + j]`, as in a batch. Allow for wrong residues with options.unlucky; for options.faulty,
/// each prime counts as a worker. It costs one decode, and the residues are not copied. For one
/// integer with no wrong residue, that is about one Chinese remaindering.
template <compute_goal Goal>
requires(!detail::has_unknown_shape<Goal>) result<answer<detail::value_of<Goal>>> reconstruct(
    const Goal& goal, view<std::uint64_t> primes, view<std::uint64_t> residues,
    const compute_options& options = {}) {
  return detail::to_answer<detail::value_of<Goal>>(
      detail::reconstruct_list(detail::target_for(goal), primes, residues, options));
}

/// The same for a vector of unknown shape, from one reply for each modulus: a
/// `sparse_vector<std::uint64_t>` if the goal is sparse, and otherwise a vector of residues. The
/// replies are copied.
template <detail::goal_value Value>
result<answer<Value>> reconstruct(
    const unknown_shape<Value>& goal, view<std::uint64_t> primes,
    const std::vector<std::conditional_t<detail::sparse_value<Value>, sparse_vector<std::uint64_t>,
                                         std::vector<std::uint64_t>>>& replies,
    const compute_options& options = {}) {
  if (options.journal) detail::reject({"a plain list of residues takes no journal"});
  detail::require_length("the list of replies", replies.size(), primes.size());
  accumulator all(goal, compute_options{.faulty = options.faulty,
                                        .unlucky = options.unlucky,
                                        .check_primes = options.check_primes});
  for (std::size_t i = 0; i < primes.size(); ++i) all.add(i, primes[i], replies[i]);
  return all.try_finish();
}

}  // namespace intcodes
