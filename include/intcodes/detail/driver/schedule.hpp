// Which worker gets which prime, and when a computation is over.
#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/prime_source.hpp>
#include <intcodes/detail/driver/crew.hpp>
#include <intcodes/detail/driver/early_judge.hpp>
#include <intcodes/detail/driver/ledger.hpp>

namespace intcodes::detail {

/// An idle worker gets a new prime, until it has answered for so many that it could fix the result
/// alone. So slow workers get few primes, and any f + 1 honest ones can finish the job. Without a
/// bound, the f fastest are instead held near the next one, since no more of their work counts.
class schedule {
 public:
  schedule(const target& goal, std::size_t workers, const compute_options& options)
      : primes_(checked_primes(goal, workers, options)),
        replies_(goal, options),
        bounded_(goal.bounds.has_value()),
        faulty_(options.faulty),
        workers_(workers),
        idle_(position_range(0, workers)),
        expected_(known().range().bits() / (options.prime_bits - 1) + 2) {
    for (std::size_t w = 0; w < workers; ++w) update(w);
    for (const auto [w, prime] : replies_.past_rejections()) {
      if (w < workers) workers_[w].rejected.insert(prime);
      if (!options.early && !known().has(prime)) given_back_.insert(prime);
      turned_down_.insert(prime);
    }
    if (options.early) {
      // A resumed run takes other primes, since workers have seen those that were under way.
      primes_.shuffle(options.early->seed ^ limb{known().size()} * 0xD1342543DE82EF95);
      judge_.emplace(options, known().range(), workers);
    } else if (!bounded_ && primes_.is_plentiful()) {
      primes_.shuffle(0);  // real inputs do have the largest primes as factors
    }
  }

  void hand_out(crew& run) {
    if (!bounded_) set_pace();
    for (const std::size_t w : std::exchange(idle_, {})) {
      worker& own = workers_[w];
      if (own.failed || own.convicted) continue;
      own.prime = is_wanted(own) ? prime_for(own) : 0;
      if (own.prime == 0) {
        idle_.push_back(w);  // the others may catch up, or give a prime back
        continue;
      }
      own.serial = drawn_++;
      ++busy_;
      run.submit(w, own.prime);
    }
    replies_.sync();  // while the workers are busy
  }

  void take(reply got) {
    if (got.worker >= workers_.size() || workers_[got.worker].prime == 0)
      return;  // nothing was asked
    worker& own = workers_[got.worker];
    const limb prime = std::exchange(own.prime, 0);
    --busy_;
    idle_.push_back(got.worker);
    if (got.outcome == reply::status::done) {
      own.convicted = !replies_.add(got.worker, prime, std::move(got.residues));
      update(got.worker);
      if (judge_) judge_->count(got.worker, own.serial);
      if (!own.convicted) return;
    } else if (got.outcome == reply::status::rejected) {
      replies_.add_rejection(got.worker, prime);
      own.rejected.insert(prime);
    } else {
      own.failed = true;
      failures_.add(got.worker, "failed with: " + got.cause);
    }
    if (!judge_) given_back_.insert(prime);
  }

  /// The end, if it has come; the schedule is then spent. `quiet` says that no more replies are at
  /// hand, so that nothing is gained by putting off a decode.
  std::optional<result<answer<candidate>>> outcome(bool quiet) {
    evidence& held = replies_.known();
    evidence::state now = held.settle(quiet);
    if (now == evidence::state::open) {
      if (!judge_ || !judge_->accepts(held, drawn_)) return std::nullopt;
      now = evidence::state::confirmed;
    }
    result<answer<candidate>> end = std::move(held).report(now);
    if (end) end->missing = without(missing(), end->wrong);
    return end;
  }

  /// Why the result cannot come, if no worker has a prime.
  [[nodiscard]] std::optional<failure> dead_end() const {
    if (busy_ != 0) return std::nullopt;
    const auto count = [this](const auto& which) {
      return static_cast<std::size_t>(std::count_if(workers_.begin(), workers_.end(), which));
    };
    const std::string causes = known().flaws().text() + failures_.text();
    if (count([this](const worker& w) { return is_wanted(w); }) != 0) {
      return failure{failure_reason::out_of_reach,
                     sentence({"the ", primes_.description(),
                               " ran out; raise prime_bits, or supply more", causes})};
    }
    return failure{
        failure_reason::too_many_erasures,
        sentence({"too few honest workers are left to prove the result: it takes ", faulty_ + 1,
                  " that agree, and of ", workers_.size(), ", ",
                  count([this](const worker& w) { return !w.convicted && has_done_enough(w); }),
                  " did all their work, ", count([](const worker& w) { return w.failed; }),
                  " failed and ", count([this](const worker& w) { return keeps_rejecting(w); }),
                  " kept rejecting their primes", causes})};
  }

  [[nodiscard]] double progress() const {
    if (!bounded_) return 0;
    const double useful = 1 - static_cast<double>(faulty_) / static_cast<double>(workers_.size());
    return std::min(0.99, known().total_bits() * useful / (log2_estimate(known().range()) + 1));
  }

 private:
  struct worker {
    limb prime = 0;  // the one that it works on
    std::size_t serial = 0;
    std::size_t answered = 0;
    double bits = 0;  // of those primes
    std::set<limb> rejected;
    bool failed = false;
    bool convicted = false;  // it sent something other than residues
  };

  /// All arguments are checked before a journal is opened.
  static prime_source checked_primes(const target& goal, std::size_t workers,
                                     const compute_options& options) {
    const std::size_t least_bits = options.early ? 30 : 16;
    if (options.prime_bits < least_bits || options.prime_bits > limb_bits)
      reject({"prime_bits = ", options.prime_bits, "; it must be from ", least_bits, " to 64"});
    if (workers == 0 || (workers - 1) / 2 < options.faulty) {
      reject({"there are ", workers, " workers; outvoting ", options.faulty,
              " faulty ones takes more than twice as many"});
    }
    if (options.early) {
      require_probability(options.early->error_probability);
      if (!goal.bounds) reject({"early_stop needs a bound; an unbounded goal stops by itself"});
      if (options.primes.source || options.primes.one_modulo != 1)
        reject({"early_stop draws its own primes, so it cannot be used with a prime_supply"});
    }
    return prime_source(options.prime_bits, options.primes);
  }

  [[nodiscard]] const evidence& known() const { return replies_.known(); }

  void update(std::size_t w) {
    std::tie(workers_[w].answered, workers_[w].bits) = known().work_of(w);
  }

  void set_pace() {
    positions counts;
    for (const worker& own : workers_) counts.push_back(own.convicted ? 0 : own.answered);
    const auto next = counts.end() - 1 - static_cast<std::ptrdiff_t>(faulty_);
    std::nth_element(counts.begin(), next, counts.end());
    pace_ = *next + *next / 16 + 2;
  }

  [[nodiscard]] bool has_done_enough(const worker& own) const {
    return bounded_ ? own.bits >= known().bits_for_one() : own.answered >= pace_;
  }

  [[nodiscard]] bool keeps_rejecting(const worker& own) const {
    return own.rejected.size() >= 4 * std::max(expected_, own.answered) + 1000;
  }

  [[nodiscard]] bool is_wanted(const worker& own) const {
    return !own.failed && !own.convicted && !has_done_enough(own) && !keeps_rejecting(own);
  }

  /// A new prime; when those have run out, one that brought no residue from another worker; or 0.
  limb prime_for(const worker& own) {
    while (const limb fresh = primes_.next()) {
      if (!known().has(fresh) && !turned_down_.contains(fresh)) return fresh;
    }
    const auto spare = std::find_if(given_back_.begin(), given_back_.end(),
                                    [&](limb prime) { return !own.rejected.contains(prime); });
    return spare == given_back_.end() ? 0 : given_back_.extract(spare).value();
  }

  [[nodiscard]] positions missing() const {
    positions found;
    for (std::size_t w = 0; w < workers_.size(); ++w) {
      const worker& own = workers_[w];
      const bool silent = own.answered + own.rejected.size() == 0;
      const bool left_behind = drawn_ - own.serial > std::max(4 * workers_.size(), drawn_ / 4);
      if (own.failed || (own.prime != 0 && (silent || left_behind))) found.push_back(w);
    }
    return found;
  }

  prime_source primes_;
  ledger replies_;
  bool bounded_;
  std::size_t faulty_;
  std::vector<worker> workers_;
  positions idle_;
  std::size_t expected_;  // about the primes that the bound takes
  std::optional<early_judge> judge_;
  std::size_t pace_ = 0;
  std::size_t drawn_ = 0;
  std::size_t busy_ = 0;
  std::set<limb> given_back_;
  std::set<limb> turned_down_;  // in earlier runs
  complaints failures_;
};

}  // namespace intcodes::detail
