// Which worker gets which prime, and when a computation is over.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/compute/early_stop.hpp>
#include <intcodes/compute/executor.hpp>
#include <intcodes/compute/goal.hpp>
#include <intcodes/detail/crt/prime_source.hpp>

namespace intcodes {

struct compute_options {
  /// The most workers that may send wrong residues; more than twice as many workers are needed. Any
  /// number may also fail or stall, as long as faulty + 1 honest ones are left.
  std::size_t faulty = 0;
  /// For the default executor. 0 means one a core, and at least 2 * faulty + 1.
  std::size_t workers = 0;
  /// The size of the primes, from 16 to 64 bits.
  std::size_t prime_bits = 62;
  std::optional<early_stop> early{};
  /// Called on the calling thread, with the share of the work that is done.
  std::function<void(double)> progress{};
  stop_token stop{};
};

namespace detail {

/// An idle worker gets a new prime, until it has answered for so many that it could fix the result
/// alone. So slow workers get few primes, and any f + 1 honest ones can finish the job.
class schedule {
 public:
  schedule(evidence known, std::size_t workers, const compute_options& options)
      : known_(std::move(known)),
        faulty_(options.faulty),
        workers_(workers),
        idle_(position_range(0, workers)),
        in_order_(options.prime_bits) {
    const std::size_t least_bits = options.early ? 30 : 16;
    if (options.prime_bits < least_bits || options.prime_bits > limb_bits) {
      reject({"prime_bits = ", options.prime_bits, "; it must be from ", least_bits, " to 64"});
    }
    if (workers == 0 || (workers - 1) / 2 < faulty_)
      reject({"there are ", workers, " workers; outvoting ", faulty_,
              " faulty ones takes more than twice as many"});
    quota_ = known_.range().bits() / (options.prime_bits - 1) + 2;
    if (!options.early) return;
    at_random_.emplace(options.prime_bits, options.early->seed);
    judge_.emplace(options.early->error_probability, options.prime_bits, known_.range(), workers,
                   faulty_);
    supply_ = (std::uint64_t{1} << (options.prime_bits - 3)) / options.prime_bits;
  }

  template <std::invocable<std::size_t, limb> Submit>
  void hand_out(const Submit& submit) {
    for (const std::size_t w : std::exchange(idle_, {})) {
      worker& own = workers_[w];
      if (!is_wanted(own)) continue;
      own.prime = prime_for(own);
      if (own.prime == 0) {
        idle_.push_back(w);  // another worker may yet give one back
        continue;
      }
      own.serial = drawn_++;
      ++busy_;
      submit(w, own.prime);
    }
  }

  void take(const reply& got) {
    if (got.worker >= workers_.size() || workers_[got.worker].prime == 0)
      return;  // nothing was asked
    worker& own = workers_[got.worker];
    const limb prime = std::exchange(own.prime, 0);
    --busy_;
    idle_.push_back(got.worker);
    if (got.outcome == reply::status::done) {
      ++own.answered;
      const std::string flaw = known_.add(got.worker, prime, got.residues);
      flaws_.add(got.worker, flaw);
      own.convicted = !flaw.empty();
      if (judge_) judge_->count(got.worker, own.serial);
      if (!own.convicted) return;
    } else if (got.outcome == reply::status::rejected) {
      own.rejected.insert(prime);
    } else {
      own.failed = true;
      failures_.add(got.worker, "failed with: " + got.cause);
    }
    if (!at_random_) given_back_.insert(prime);
  }

  /// The end, if it has come: the numbers in place of the value, or a failure. `quiet` says that
  /// no more replies are at hand, so that nothing is gained by putting off a decode.
  std::optional<result<answer<candidate>>> outcome(bool quiet) {
    const evidence::state now = known_.settle(quiet);
    if (now == evidence::state::overrun) return overrun(known_, faulty_, flaws_);
    const bool proven = now == evidence::state::proven;
    if (!proven && !(judge_ && judge_->accepts(known_, drawn_))) return std::nullopt;
    return answer<candidate>{*known_.best(), known_.wrong(), missing(), known_.size(), proven};
  }

  /// Why the result cannot come, if no worker has a prime.
  [[nodiscard]] std::optional<failure> dead_end() const {
    if (busy_ != 0) return std::nullopt;
    const auto count = [this](const auto& which) {
      return static_cast<std::size_t>(std::count_if(workers_.begin(), workers_.end(), which));
    };
    const std::string causes = flaws_.text() + failures_.text();
    if (count([this](const worker& w) { return is_wanted(w); }) != 0) {
      return failure{failure_reason::out_of_reach,
                     "the primes of this size ran out; raise prime_bits" + causes};
    }
    return failure{
        failure_reason::too_many_erasures,
        sentence({"too few honest workers are left to prove the result: it takes ", faulty_ + 1,
                  " that agree, and of ", workers_.size(), ", ",
                  count([this](const worker& w) { return !w.convicted && w.answered >= quota_; }),
                  " did all their work, ", count([](const worker& w) { return w.failed; }),
                  " failed and ", count([this](const worker& w) { return keeps_rejecting(w); }),
                  " kept rejecting their primes", causes})};
  }

  [[nodiscard]] double progress() const {
    const double useful = 1 - static_cast<double>(faulty_) / static_cast<double>(workers_.size());
    return std::min(0.99, known_.total_bits() * useful / (log2_estimate(known_.range()) + 1));
  }

 private:
  struct worker {
    limb prime = 0;  // the one that it works on
    std::size_t serial = 0;
    std::size_t answered = 0;
    std::set<limb> rejected;
    bool failed = false;
    bool convicted = false;  // it sent something other than residues
  };

  [[nodiscard]] bool keeps_rejecting(const worker& own) const {
    return own.rejected.size() >= 4 * quota_ + 1000;
  }

  [[nodiscard]] bool is_wanted(const worker& own) const {
    return !own.failed && !own.convicted && own.answered < quota_ && !keeps_rejecting(own);
  }

  /// A new prime; when those have run out, one that brought no residue from another worker; or 0.
  limb prime_for(const worker& own) {
    if (drawn_ < supply_) {
      if (const limb fresh = at_random_ ? at_random_->next() : in_order_.next()) return fresh;
      supply_ = drawn_;
    }
    const auto spare = std::find_if(given_back_.begin(), given_back_.end(),
                                    [&](limb prime) { return !own.rejected.contains(prime); });
    return spare == given_back_.end() ? 0 : given_back_.extract(spare).value();
  }

  [[nodiscard]] positions missing() const {
    positions found;
    for (std::size_t w = 0; w < workers_.size(); ++w) {
      const worker& own = workers_[w];
      const bool left_behind =
          own.prime != 0 && drawn_ - own.serial > std::max(4 * workers_.size(), drawn_ / 4);
      if (own.failed || own.answered + own.rejected.size() == 0 || left_behind) found.push_back(w);
    }
    return without(found, known_.wrong());
  }

  evidence known_;
  std::size_t faulty_;
  std::vector<worker> workers_;
  positions idle_;
  prime_source in_order_;
  std::optional<random_primes> at_random_;
  std::optional<early_judge> judge_;
  std::size_t quota_ = 0;
  std::size_t drawn_ = 0;
  std::uint64_t supply_ = UINT64_MAX;
  std::size_t busy_ = 0;
  std::set<limb> given_back_;
  complaints flaws_;
  complaints failures_;
};

}  // namespace detail
}  // namespace intcodes
