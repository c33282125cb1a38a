// Decides which workers of a computation get another prime, and says when it is over.
//
// A worker has one prime at a time, so fast workers get many and slow ones few. At most f workers
// lie, and a result must stand without the replies of the f that did the most. An idle worker gets
// its next prime unless:
//   - it has failed, or has sent something that is no list of residues;
//   - it has stopped making progress, and only rejects its primes; or
//   - more of its work would be of no use. With a bound, that is when its own replies would be
//     enough to find the result, so any f + 1 honest workers can finish the job. Without one, it is
//     while it is one of the f fastest, and well ahead of all the others.
// If no worker has a prime and none can get one, the computation is at a dead end.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/crew.hpp>
#include <intcodes/detail/driver/early_judge.hpp>
#include <intcodes/detail/driver/journaled_evidence.hpp>
#include <intcodes/detail/driver/open_entries.hpp>
#include <intcodes/detail/driver/prime_dealer.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class schedule {
 public:
  /// Checks the options, and only then opens the journal, if there is one, and takes in its
  /// replies.
  schedule(const target& goal, std::size_t workers, const compute_options& options)
      : schedule(goal, workers, options, checked_primes(goal, workers, options)) {}

  /// Gives a prime to each idle worker that should have one.
  void hand_out(crew& run) {
    if (!bounded_) set_pace();
    for (const std::size_t w : std::exchange(idle_, {})) {
      worker& own = workers_[w];
      if (own.failed || own.convicted) continue;
      if (is_wanted(own))
        own.prime = primes_.deal(w, [this](limb p) { return replies_.is_taken(p); });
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

  /// Takes a worker's reply to the prime that it was given. A reply that was not asked for is
  /// ignored.
  void take(reply got) {
    if (got.worker >= workers_.size() || workers_[got.worker].prime == 0) return;
    worker& own = workers_[got.worker];
    const limb prime = std::exchange(own.prime, 0);
    --busy_;
    idle_.push_back(got.worker);
    if (got.outcome == reply::status::done) {
      own.convicted = !replies_.add(got.worker, prime, std::move(got.residues));
      count_work(got.worker);
      own.rejections.end_streak();
      if (judge_) judge_->count(got.worker, own.serial);
      if (!own.convicted) return;
    } else if (got.outcome == reply::status::rejected) {
      replies_.add_rejection(got.worker, prime);
      ++own.rejections.streak;
    } else {
      own.failed = true;
      failures_.add(got.worker, "failed with: " + got.cause);
    }
    primes_.take_back(got.worker);
  }

  /// The answer or the failure, if the replies in hand settle it. The schedule is then spent.
  std::optional<result<answer<candidate>>> outcome(effort wanted) {
    evidence& held = replies_.known();
    standing found = held.settle(wanted);
    if (found == standing::open) {
      if (!judge_ || !judge_->accepts(held, drawn_)) return std::nullopt;
      found = standing::confirmed;
    }
    result<answer<candidate>> end = std::move(held).report(found);
    if (end) end->missing = without(missing(), end->wrong);
    return end;
  }

  /// After hand_out: if no worker has a prime, why no more replies can come.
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
    const std::size_t rejecting = count([this](const worker& w) { return keeps_rejecting(w); });
    return failure{
        failure_reason::too_many_erasures,
        sentence({"too few honest workers are left to prove the result: it takes ", faulty_ + 1,
                  " that agree, and of ", workers_.size(), ", ",
                  count([this](const worker& w) { return !w.convicted && has_done_enough(w); }),
                  " did all their work, ", count([](const worker& w) { return w.failed; }),
                  " failed and ", rejecting, " kept rejecting their primes",
                  rejecting == 0 ? "" : " (the option `primes` can supply those of a rare kind)",
                  causes})};
  }

  /// Makes sure that the journal is on the disk, at the end of the run.
  void sync_journal() { replies_.sync_now(); }

  /// A brief look at which entries are open, if there are enough new replies since the last.
  std::optional<survey_result> look() {
    if (known().size() < next_look_) return std::nullopt;
    survey_result now = survey(evidence::brief_patience, /*with_value=*/false);
    const std::size_t entries = now.settled + now.seen.open.size();
    next_look_ = known().size() + known().size() / (entries < few_entries ? 1 : look_divisor) + 1;
    if (entries != 0) {
      settled_share_ =
          std::max(settled_share_, static_cast<double>(now.settled) / static_cast<double>(entries));
    }
    return now;
  }

  survey_result survey(std::size_t patience, bool with_value) {
    return survey_entries(replies_.known(), patience, with_value);
  }

  /// An estimate below 1: under bounds, of the share of the work that is done, and otherwise of the
  /// share of the entries that had settled at the last look.
  [[nodiscard]] double progress() const {
    if (!bounded_) return std::min(0.99, settled_share_);
    const double useful = 1 - static_cast<double>(faulty_) / static_cast<double>(workers_.size());
    return std::min(0.99, known().total_bits() * useful / (log2_estimate(known().range()) + 1));
  }

 private:
  /// The primes of any smaller size are so few that they have under 25,000 bits together.
  static constexpr std::size_t least_prime_bits = 16;
  /// Stopping early rests on a random prime being unlikely to divide a given number.
  static constexpr std::size_t least_early_prime_bits = 30;

  /// After a look at n replies, the next waits for n / 4 more. With few entries it waits for n
  /// more, since there a look costs about as much as a search for the result.
  static constexpr std::size_t look_divisor = 4;
  static constexpr std::size_t few_entries = 128;

  /// Without a bound, the f fastest workers may have 2 + n / 16 replies more than the next, which
  /// has n. Ordinary differences in speed then hold nobody up.
  static constexpr std::size_t lead_in_replies = 2;
  static constexpr std::size_t lead_divisor = 16;

  // A worker is given up after a streak of rejections, never after a total, since a job may be able
  // to use only one prime in many. The length of that streak is the sum of the next three terms.

  /// A job that can use one prime in 50 meets a streak this long once in 600 million replies.
  static constexpr std::size_t least_streak = 1000;
  /// So many for each prime that the result takes. A job rejects the prime factors of its input,
  /// which may come in a row, and the input is seldom much larger than the result.
  static constexpr std::size_t streak_per_prime_needed = 4;
  /// So many times the worker's mean streak. If usable primes come at random, and the mean is about
  /// right, a streak of that length has a chance of e^-32.
  static constexpr std::size_t streak_per_mean_streak = 32;

  /// A busy worker is left far behind if the primes handed out since its own are over 4 for each
  /// worker, and over a quarter of all. A healthy worker is often behind by less.
  static constexpr std::size_t rounds_behind = 4;
  static constexpr std::size_t behind_divisor = 4;

  /// A worker's rejections in this run. Those of earlier runs say nothing of its progress now.
  struct rejection_count {
    std::size_t streak = 0;  // since its last reply with residues
    std::size_t ended_streaks = 0;
    std::size_t in_ended_streaks = 0;

    void end_streak() {
      ++ended_streaks;
      in_ended_streaks += std::exchange(streak, 0);
    }
    [[nodiscard]] std::size_t mean_streak() const {
      return ended_streaks == 0 ? 0 : in_ended_streaks / ended_streaks;
    }
  };

  struct worker {
    limb prime = 0;            // the one that it works on, or 0
    std::size_t serial = 0;    // how many primes were handed out before that one
    std::size_t answered = 0;  // its replies with residues, those in the journal included
    double bits = 0;           // of their primes
    rejection_count rejections;
    bool failed = false;
    bool convicted = false;  // it sent something other than residues
  };

  schedule(const target& goal, std::size_t workers, const compute_options& options,
           prime_source primes)
      : replies_(goal, options, (workers - 1) / 2),
        // A prime that a worker has seen is not random to it, and so cannot test an early guess.
        primes_(in_order_for(goal, options, std::move(primes)), workers, !options.early),
        bounded_(goal.bounds.has_value()),
        faulty_(known().limits().faulty),
        primes_for_bound_(known().range().bits() / (options.prime_bits - 1) + 2),
        workers_(workers),
        idle_(position_range(0, workers)) {
    for (std::size_t w = 0; w < workers; ++w) count_work(w);
    for (const limb prime : replies_.rejected_earlier()) primes_.put_off(prime);
    if (options.early) judge_.emplace(options, known(), workers);
  }

  static prime_source checked_primes(const target& goal, std::size_t workers,
                                     const compute_options& options) {
    const std::size_t least_bits = options.early ? least_early_prime_bits : least_prime_bits;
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

  /// A proof from a bound holds on any primes, and the largest are the fewest. But wherever it
  /// counts that further primes agree with a result, they must be shuffled. Real results do have
  /// runs of neighbouring primes as factors: binomial(2^20, 200) is 0 modulo the largest primes of
  /// 20 bits. The replies in a journal may come to count so, if a later run drops the bound.
  [[nodiscard]] prime_source in_order_for(const target& goal, const compute_options& options,
                                          prime_source primes) const {
    if (options.early) {
      // A resumed run takes other primes, since workers have seen those that were under way. The
      // odd factor spreads the number of stored replies over the whole seed.
      primes.shuffle(options.early->seed ^ limb{known().size()} * 0xD1342543DE82EF95);
    } else if (!goal.bounds || options.check_primes != 0 || options.journal) {
      primes.shuffle(0);
    }
    return primes;
  }

  [[nodiscard]] const evidence& known() const { return replies_.known(); }

  void count_work(std::size_t w) {
    std::tie(workers_[w].answered, workers_[w].bits) = known().work_of(w);
  }

  void set_pace() {
    assert(faulty_ < workers_.size());
    std::vector<std::size_t> counts;
    for (const worker& own : workers_) counts.push_back(own.convicted ? 0 : own.answered);
    const auto next = counts.end() - 1 - static_cast<std::ptrdiff_t>(faulty_);  // in place f + 1
    std::nth_element(counts.begin(), next, counts.end());
    pace_ = *next + *next / lead_divisor + lead_in_replies;
  }

  [[nodiscard]] bool has_done_enough(const worker& own) const {
    return bounded_ ? own.bits >= known().bits_enough_for_one_worker() : own.answered >= pace_;
  }

  [[nodiscard]] bool keeps_rejecting(const worker& own) const {
    const std::size_t primes_needed = std::max(primes_for_bound_, own.answered);
    return own.rejections.streak >= least_streak + streak_per_prime_needed * primes_needed +
                                        streak_per_mean_streak * own.rejections.mean_streak();
  }

  [[nodiscard]] bool is_wanted(const worker& own) const {
    return !own.failed && !own.convicted && !has_done_enough(own) && !keeps_rejecting(own);
  }

  /// The workers that failed, and those that are busy and have never replied or are far behind.
  [[nodiscard]] positions missing() const {
    const std::size_t most_behind =
        std::max(rounds_behind * workers_.size(), drawn_ / behind_divisor);
    return filtered(position_range(0, workers_.size()), [&](std::size_t w) {
      const worker& own = workers_[w];
      const bool silent = own.answered == 0 && own.rejections.streak == 0;
      return own.failed || (own.prime != 0 && (silent || drawn_ - own.serial > most_behind));
    });
  }

  journaled_evidence replies_;
  prime_dealer primes_;
  std::optional<early_judge> judge_;
  std::size_t next_look_ = 0;  // the number of replies
  double settled_share_ = 0;
  bool bounded_;
  std::size_t faulty_;
  std::size_t primes_for_bound_;  // about so many reach it; 2 without a bound

  std::vector<worker> workers_;
  positions idle_;
  std::size_t busy_ = 0;
  std::size_t drawn_ = 0;  // the primes handed out in this run
  std::size_t pace_ = 0;   // without a bound, a worker with so many replies waits
  complaints failures_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
