// What each worker of a computation has sent, how much that weighs, and who is to blame for replies
// that differ from the candidate, which is the result that is under trial.
//
// The weight of some replies is the product of their primes. A worker's `weight` is that of all its
// replies, and its `support` that of those which agree with the candidate. A worker is `convicted`
// once it has sent something that is no list of residues: it is a liar for sure, and weighs
// nothing.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/positions.hpp>
#include <intcodes/detail/numbers/logarithm.hpp>

namespace intcodes::detail {

/// The user may give workers any numbers. Here that number is a worker's `name`, and its `place` is
/// its index in all(), by the order of first replies.
class worker_table {
 public:
  struct record {
    std::size_t name = 0;
    positions replies;  // their places among the well-formed replies of all workers
    natural weight = 1;
    natural support = 1;
    std::vector<limb> opposing;  // the primes of its replies that differ from the candidate
    bool convicted = false;
  };
  /// &record::weight or &record::support.
  using measure = natural record::*;

  /// Notes that the prime has been answered for, and returns the place of the worker.
  std::size_t enter(std::size_t name, limb prime) {
    primes_.insert(prime);
    const std::size_t place = places_.emplace(name, workers_.size()).first->second;
    if (place == workers_.size()) workers_.emplace_back().name = name;
    return place;
  }

  /// Null for a worker that has sent nothing.
  [[nodiscard]] const record* find(std::size_t name) const {
    const auto at = places_.find(name);
    return at == places_.end() ? nullptr : &workers_[at->second];
  }

  [[nodiscard]] std::span<record> all() { return workers_; }
  [[nodiscard]] std::span<const record> all() const { return workers_; }
  [[nodiscard]] bool has_prime(limb prime) const { return primes_.contains(prime); }

  /// The places of the workers that must be called liars if the candidate is right. There are more
  /// than `faulty` only if the limits cannot explain the replies that oppose it.
  ///
  /// A worker is excused if all its opposing replies are put down to unlucky primes, of which there
  /// are `unlucky` to share out. Who gets them is a guess, and can blame an honest worker:
  /// 1. First they go to the workers that are wrong in the least share of their replies, since
  ///    those look the most honest.
  /// 2. If that leaves too many liars, they go instead to those with the fewest wrong replies. No
  ///    other choice excuses more workers.
  [[nodiscard]] positions liars(std::size_t faulty, std::size_t unlucky) const {
    positions found = not_excused(unlucky, /*by_share=*/true);
    return found.size() <= faulty ? found : not_excused(unlucky, /*by_share=*/false);
  }

  /// The fewest unlucky primes that explain the opposing replies, if `hidden` workers may lie
  /// besides the convicted ones.
  [[nodiscard]] std::size_t fewest_unlucky(std::size_t hidden) const {
    const positions order = opponents();
    std::size_t count = 0;
    for (std::size_t k = hidden; k < order.size(); ++k) count += workers_[order[k]].opposing.size();
    return count;
  }

  /// The places of those to blame where any number of primes may be unlucky: the convicted workers,
  /// and up to `hidden` others that are wrong in most of their replies.
  [[nodiscard]] positions plain_liars(std::size_t hidden) const {
    positions found = not_excused(SIZE_MAX, /*by_share=*/false);
    const std::size_t most = found.size() + hidden;
    for (const std::size_t w : opponents()) {
      if (found.size() < most && 2 * workers_[w].opposing.size() > workers_[w].replies.size())
        found.push_back(w);
    }
    return found;
  }

  /// The places of the workers that are not convicted, the heaviest first.
  [[nodiscard]] positions ranking(measure by) const {
    return ordered(
        filtered(position_range(0, workers_.size()),
                 [this](std::size_t w) { return !workers_[w].convicted; }),
        [&](std::size_t a, std::size_t b) { return workers_[b].*by <=> workers_[a].*by; });
  }

  /// The product of their weights, without the `count` heaviest. To save the multiplications, it
  /// returns 0 if logarithms show it to be more than a bit below 2^least_bits.
  [[nodiscard]] natural weight_without(measure by, std::size_t count, double least_bits = 0) const {
    const positions order = ranking(by);
    count = std::min(count, order.size());
    double bits = 0;
    for (const std::size_t w : std::span(order).subspan(count))
      bits += log2_estimate(workers_[w].*by);
    if (bits + 1 < least_bits) return 0;
    return product_of(count, order.size(),
                      [&](std::size_t k) { return (workers_[order[k]].*by).view(); });
  }

  /// The product of the `count` largest primes, or of all if there are fewer.
  [[nodiscard]] natural largest_primes(std::size_t count) const {
    natural product = 1;
    for (auto p = primes_.rbegin(); p != primes_.rend() && count != 0; ++p, --count)
      product.multiply_add(*p);
    return product;
  }

  /// Whether a weight of `wanted` is left without so many of the heaviest workers and so many of
  /// the largest primes.
  [[nodiscard]] bool weighs(measure by, std::size_t workers, std::size_t primes,
                            const natural& wanted) const {
    const natural aside = largest_primes(primes);
    const natural held = weight_without(by, workers, log2_estimate(wanted) + log2_estimate(aside));
    return !held.is_zero() && held >= wanted * aside;
  }

 private:
  /// The places of the workers that oppose the candidate and are not convicted, those with the most
  /// such replies first.
  [[nodiscard]] positions opponents() const {
    const auto against = [this](std::size_t w) { return workers_[w].opposing.size(); };
    return ordered(
        filtered(position_range(0, workers_.size()),
                 [&](std::size_t w) { return against(w) != 0 && !workers_[w].convicted; }),
        [&](std::size_t a, std::size_t b) { return against(b) <=> against(a); });
  }

  [[nodiscard]] positions not_excused(std::size_t unlucky, bool by_share) const {
    positions found;
    positions suspects;
    for (std::size_t w = 0; w < workers_.size(); ++w) {
      if (workers_[w].convicted) {
        found.push_back(w);
      } else if (!workers_[w].opposing.empty()) {
        suspects.push_back(w);
      }
    }
    const auto blame = [&](std::size_t w) {
      const auto replies = static_cast<double>(by_share ? workers_[w].replies.size() : 1);
      return static_cast<double>(workers_[w].opposing.size()) / replies;
    };
    for (const std::size_t w :
         ordered(suspects, [&](std::size_t a, std::size_t b) { return blame(a) <=> blame(b); })) {
      if (const std::size_t wrong = workers_[w].opposing.size(); wrong <= unlucky) {
        unlucky -= wrong;
      } else {
        found.push_back(w);
      }
    }
    return found;
  }

  std::map<std::size_t, std::size_t> places_;  // by name
  std::vector<record> workers_;
  std::set<limb> primes_;
};

}  // namespace intcodes::detail
