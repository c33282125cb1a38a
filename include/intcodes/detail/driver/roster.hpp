// What each worker has sent, what that weighs, and who is to blame.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/positions.hpp>
#include <intcodes/detail/numbers/logarithm.hpp>

namespace intcodes::detail {

/// Workers have the caller's numbers as names, and are listed by their places here.
class roster {
 public:
  struct record {
    std::size_t name = 0;
    positions replies;
    natural weight = 1;
    natural support = 1;        // the weight of its replies that agree with the candidate
    std::vector<limb> misfits;  // the primes of the others
    bool convicted = false;
  };
  using scale = natural record::*;

  /// Notes a prime, and returns the worker that answered for it.
  record& enter(std::size_t name, limb prime) {
    seen_.insert(prime);
    const std::size_t place = places_.emplace(name, workers_.size()).first->second;
    if (place == workers_.size()) workers_.emplace_back().name = name;
    return workers_[place];
  }

  /// Null for a worker that has sent nothing.
  [[nodiscard]] const record* find(std::size_t name) const {
    const auto at = places_.find(name);
    return at == places_.end() ? nullptr : &workers_[at->second];
  }

  [[nodiscard]] std::span<record> all() { return workers_; }
  [[nodiscard]] std::span<const record> all() const { return workers_; }
  [[nodiscard]] const std::set<limb>& primes() const { return seen_; }

  /// The workers whose misfits are not put down to bad luck. It goes first to those that are wrong
  /// in the least share of their replies. If that leaves too many, it goes to those that are wrong
  /// least often, which leaves the fewest.
  [[nodiscard]] positions liars(std::size_t faulty, std::size_t unlucky) const {
    positions convicted;
    positions suspects;
    for (std::size_t w = 0; w < workers_.size(); ++w) {
      if (workers_[w].convicted) {
        convicted.push_back(w);
      } else if (!workers_[w].misfits.empty()) {
        suspects.push_back(w);
      }
    }
    positions found;
    for (const bool by_share : {true, false}) {
      const auto blame = [&](std::size_t w) {
        const auto replies = static_cast<double>(by_share ? workers_[w].replies.size() : 1);
        return static_cast<double>(workers_[w].misfits.size()) / replies;
      };
      found = convicted;
      std::size_t luck = unlucky;
      for (const std::size_t w :
           ordered(suspects, [&](std::size_t a, std::size_t b) { return blame(a) <=> blame(b); })) {
        const std::size_t misfits = workers_[w].misfits.size();
        misfits <= luck ? void(luck -= misfits) : found.push_back(w);
      }
      if (found.size() <= faulty) break;
    }
    return found;
  }

  /// The workers that are not convicted, the heaviest first.
  [[nodiscard]] positions ranking(scale by) const {
    return ordered(
        filtered(position_range(0, workers_.size()),
                 [this](std::size_t w) { return !workers_[w].convicted; }),
        [&](std::size_t a, std::size_t b) { return workers_[b].*by <=> workers_[a].*by; });
  }

  /// Their weight without the `count` heaviest; or 0, if it is plainly below 2^least_bits.
  [[nodiscard]] natural weight_without(scale by, std::size_t count, double least_bits = 0) const {
    const positions order = ranking(by);
    count = std::min(count, order.size());
    double bits = 1;
    for (const std::size_t w : std::span(order).subspan(count))
      bits += log2_estimate(workers_[w].*by);
    if (bits < least_bits) return 0;
    return product_of(count, order.size(),
                      [&](std::size_t k) { return (workers_[order[k]].*by).view(); });
  }

  /// The product of the `count` largest primes.
  [[nodiscard]] natural largest(std::size_t count) const {
    natural product = 1;
    for (auto p = seen_.rbegin(); p != seen_.rend() && count != 0; ++p, --count)
      product.multiply_add(*p);
    return product;
  }

  /// Whether `wanted` is left after so many workers and primes are set aside.
  [[nodiscard]] bool weighs(scale by, std::size_t workers, std::size_t primes,
                            const natural& wanted) const {
    const natural aside = largest(primes);
    const natural held = weight_without(by, workers, log2_estimate(wanted) + log2_estimate(aside));
    return !held.is_zero() && held >= wanted * aside;
  }

 private:
  std::map<std::size_t, std::size_t> places_;
  std::vector<record> workers_;
  std::set<limb> seen_;
};

}  // namespace intcodes::detail
