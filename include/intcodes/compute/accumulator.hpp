// Collects residues from a scheduler of your own.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include <intcodes/compute/goal.hpp>
#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes {

/// Takes residues in any order, and says when they prove the result. Faults are counted by worker:
/// a liar may spoil all its residues, and liars may agree with each other. Not safe to share
/// between threads without a lock.
template <compute_goal Goal>
class accumulator {
 public:
  /// At most `faulty` workers send wrong residues. Workers that send nothing need not be counted.
  accumulator(Goal goal, std::size_t faulty)
      : goal_(std::move(goal)), faulty_(faulty), evidence_(detail::evidence_for(goal_, faulty_)) {}

  /// Records a reply from the worker with any number of your choice. The prime must be new. A reply
  /// of the wrong length, or not below the prime, is that worker's fault, and a failure will
  /// say so. O(size of the result).
  void add(std::size_t worker, std::uint64_t prime, view<std::uint64_t> residues) {
    const detail::natural shown = prime;
    if (!detail::is_prime(prime)) detail::reject({"the modulus ", shown, " is not a prime"});
    if (!primes_.insert(prime).second)
      detail::reject({"the prime ", shown, " was added before; each reply needs its own"});
    const std::size_t number = numbers_.emplace(worker, numbers_.size()).first->second;
    flaws_.add(worker, evidence_.add(number, prime, residues));
  }
  void add(std::size_t worker, std::uint64_t prime, std::uint64_t residue) {
    add(worker, prime, view<std::uint64_t>(&residue, 1));
  }

  /// The result, if it is proven. Otherwise `too_many_erasures` asks for more residues, and
  /// `too_many_errors` says that the limit is exceeded. Cheap until the residues nearly suffice;
  /// then it costs a decode, unless an earlier call found the result already.
  result<answer<detail::value_of<Goal>>> try_finish() {
    using state = detail::evidence::state;
    const state now = evidence_.settle();
    if (now == state::overrun) return detail::overrun(evidence_, faulty_, flaws_);
    if (now == state::open)
      return failure{failure_reason::too_many_erasures,
                     "the residues in hand do not prove the result yet" + flaws_.text()};
    answer<detail::value_of<Goal>> found{
        detail::value_for(goal_, *evidence_.best()), {}, {}, evidence_.size()};
    const positions wrong = evidence_.wrong();
    for (const auto& [worker, number] : numbers_) {
      if (detail::contains(wrong, number)) found.wrong.push_back(worker);
    }
    return found;
  }

 private:
  Goal goal_;
  std::size_t faulty_;
  detail::evidence evidence_;
  detail::complaints flaws_;
  std::map<std::size_t, std::size_t> numbers_;
  std::set<std::uint64_t> primes_;
};

}  // namespace intcodes
