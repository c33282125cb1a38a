// Defines the entry points of driver.hpp.
#pragma once

#include <intcodes/detail/driver/driver.hpp>
#include <intcodes/detail/driver/schedule.hpp>

namespace intcodes::detail {

INTCODES_ENTRY conclusion drive(const target& goal, const worker_job& job,
                                const compute_options& options, crew& workers) {
  schedule plan(goal, workers.workers(), options);
  const struct finisher {
    crew& running;
    ~finisher() { running.finish(); }
  } at_the_end{workers};
  workers.start(job);
  std::optional<conclusion> end = plan.outcome(true);  // the journal may hold all that is needed
  if (end && *end && options.progress) options.progress(1);
  while (!end) {
    if (options.stop.stop_requested())
      return failure{failure_reason::unfinished, "the computation was stopped on request"};
    plan.hand_out(workers);
    const std::optional<failure> dead_end = plan.dead_end();
    std::optional<reply> got =
        dead_end ? std::nullopt : workers.wait(std::chrono::milliseconds(50));
    const bool quiet = !got;
    // All the replies that wait are taken first, so that one decode serves them all.
    for (; got; got = workers.wait(std::chrono::milliseconds(0))) plan.take(std::move(*got));
    end = plan.outcome(quiet);
    if (options.progress) options.progress(end && *end ? 1 : plan.progress());
    if (!end && dead_end) return *dead_end;
  }
  return std::move(*end);
}

inline void require_new_prime(const evidence& known, limb prime) {
  const natural shown = prime;
  if (!is_prime(prime)) reject({"the modulus ", shown, " is not a prime"});
  if (known.has(prime))
    reject({"the prime ", shown, " was added before; each reply needs its own"});
}

INTCODES_ENTRY conclusion reconstruct_list(const target& goal, limbs primes, limbs residues,
                                           const compute_options& options) {
  if (options.journal) reject({"a plain list of residues takes no journal"});
  evidence known(goal, options);
  if (residues.size() / goal.width != primes.size() || residues.size() % goal.width != 0) {
    reject({"there are ", residues.size(), " residues; each of the ", primes.size(),
            " primes needs ", goal.width});
  }
  for (std::size_t i = 0; i < primes.size(); ++i) {
    require_new_prime(known, primes[i]);
    known.add(i, primes[i], residues.subspan(i * goal.width, goal.width), nullptr);
  }
  const auto settled = known.settle(true);
  return std::move(known).report(settled);
}

INTCODES_ENTRY tally::tally(const target& goal, const compute_options& options)
    : replies_(std::make_unique<ledger>(goal, options)) {}
INTCODES_ENTRY tally::tally(const tally& other)
    : replies_(std::make_unique<ledger>(*other.replies_)) {}
INTCODES_ENTRY tally::tally(tally&& other) noexcept = default;
INTCODES_ENTRY tally& tally::operator=(tally other) noexcept {
  replies_.swap(other.replies_);
  return *this;
}
INTCODES_ENTRY tally::~tally() = default;

INTCODES_ENTRY void tally::add(std::size_t worker, limb prime, limbs residues) {
  require_new_prime(replies_->known(), prime);
  replies_->add(worker, prime, {residues.begin(), residues.end()});
  replies_->sync();
}

INTCODES_ENTRY bool tally::has(limb prime) const { return replies_->known().has(prime); }

INTCODES_ENTRY conclusion tally::try_finish() {
  evidence& known = replies_->known();
  return known.report(known.settle(true));
}

}  // namespace intcodes::detail
