// Defines the entry points of driver.hpp. The main loop of a computation is here: hand out primes,
// wait for replies, and ask whether they settle the result.
#pragma once

#include <algorithm>
#include <cassert>
#include <chrono>
#include <optional>
#include <utility>

#include <intcodes/detail/driver/clean_integer.hpp>
#include <intcodes/detail/driver/driver.hpp>
#include <intcodes/detail/driver/schedule.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Tells workers that are slow from workers that have stopped.
///
/// While replies keep coming, searches for the result are spaced by the number of replies, however
/// long each takes. But if the workers stall, the replies in hand may be enough, and the search
/// that was put off must be made. A stall is a silence more than twice as long as any that a reply
/// has ended. So each false alarm doubles the silence that the next one takes, and there are few.
class stall_detector {
 public:
  /// Call it after each wait. Returns whether the workers seem to have stalled.
  bool has_stalled(bool reply_came) {
    if (reply_came) {
      longest_silence_ = std::max(longest_silence_, std::exchange(silence_, 0));
      return false;
    }
    return ++silence_ > 2 * longest_silence_;
  }

 private:
  // Both count waits that brought nothing.
  std::size_t silence_ = 0;
  std::size_t longest_silence_ = 0;
};

/// A request to stop is seen within this time, and the progress is reported as often.
inline constexpr std::chrono::milliseconds longest_wait{50};

inline conclusion run_to_end(schedule& plan, bool looks, const compute_options& options,
                             crew& workers, const entry_watcher* watcher) {
  // The journal may hold all that is needed.
  std::optional<conclusion> end = plan.outcome(effort::thorough);
  if (end && *end && options.progress) options.progress(1);
  for (stall_detector watch; !end;) {
    if (options.stop.stop_requested())
      return failure{failure_reason::unfinished, "the computation was stopped on request"};
    plan.hand_out(workers);
    const std::optional<failure> dead_end = plan.dead_end();
    std::optional<reply> got = dead_end ? std::nullopt : workers.wait(longest_wait);
    const bool no_more_may_come = dead_end || watch.has_stalled(got.has_value());
    // All the replies that wait are taken first, so that one search serves them all.
    for (; got; got = workers.wait(std::chrono::milliseconds(0))) plan.take(std::move(*got));
    end = plan.outcome(no_more_may_come ? effort::thorough : effort::thrifty);
    if (std::optional<survey_result> now = looks && !end ? plan.look() : std::nullopt;
        now && watcher != nullptr)
      (*watcher)(now->seen, false);
    if (options.progress) options.progress(end && *end ? 1 : plan.progress());
    if (!end && dead_end) return *dead_end;
  }
  return std::move(*end);
}

INTCODES_ENTRY conclusion drive(const target& goal, const worker_job& job,
                                const compute_options& options, crew& workers,
                                const entry_watcher* watcher) {
  schedule plan(goal, workers.workers(), options);
  workers.start(job);
  const bool is_watched = watcher != nullptr;
  const bool can_stick = !goal.bounds && (goal.is_keyed() || goal.width > 1);
  conclusion end =
      run_to_end(plan, is_watched || (can_stick && options.progress), options, workers, watcher);
  plan.sync_journal();
  if (end || !(is_watched || can_stick)) return end;
  survey_result last = plan.survey(is_watched ? full_patience : message_patience, is_watched);
  failure why = end.error();
  why.message += words_for_open(goal, last.seen.open);
  if (is_watched) (*watcher)(last.seen, true);
  return why;
}

/// Throws std::invalid_argument, and names the first modulus that cannot be used.
INTCODES_COLD inline void refuse_moduli(limbs moduli) {
  coprime_moduli seen;
  for (const limb q : moduli) seen.add(q, seen.require_new(q));
}

INTCODES_ENTRY conclusion reconstruct_list(const target& goal, limbs primes, limbs residues,
                                           const compute_options& options) {
  assert(!goal.is_keyed());
  if (options.journal) reject({"a plain list of residues takes no journal"});
  if (goal.width == 0) reject({"size = 0; a vector needs at least one entry"});
  if (residues.size() / goal.width != primes.size() || residues.size() % goal.width != 0) {
    reject({"there are ", residues.size(), " residues; each of the ", primes.size(),
            " primes needs ", goal.width});
  }
  if (!primes.empty()) {
    // A lift shows whether the moduli are coprime. For one clean integer it is also the result.
    natural x;
    natural product;
    if (*std::min_element(primes.begin(), primes.end()) < 2 ||
        !lift_once(primes, residues.data(), x, product))
      refuse_moduli(primes);
    // Where no reply is wrong, as_needed allows for none.
    const bool adapts = options.unlucky == as_needed;
    const compute_options limits{.faulty = options.faulty,
                                 .unlucky = adapts ? 0 : options.unlucky,
                                 .check_primes = options.check_primes};
    if (auto found = clean_integer(goal, primes, residues, x, product, limits);
        found && !(adapts && goal.bounds))
      return std::move(*found);
  }
  evidence known(goal, options);
  for (std::size_t i = 0; i < primes.size(); ++i)
    known.add(i, primes[i], residues.subspan(i * goal.width, goal.width), /*borrows=*/true);
  const standing found = known.settle(effort::thorough);
  return std::move(known).report(found);
}

INTCODES_ENTRY accumulator_engine::accumulator_engine(const target& goal,
                                                      const compute_options& options)
    : replies_(std::make_unique<journaled_evidence>(goal, options)) {}
INTCODES_ENTRY accumulator_engine::accumulator_engine(const accumulator_engine& other)
    : replies_(std::make_unique<journaled_evidence>(*other.replies_)) {}
INTCODES_ENTRY accumulator_engine::accumulator_engine(accumulator_engine&& other) noexcept =
    default;
INTCODES_ENTRY accumulator_engine& accumulator_engine::operator=(
    accumulator_engine other) noexcept {
  replies_.swap(other.replies_);
  return *this;
}
INTCODES_ENTRY accumulator_engine::~accumulator_engine() = default;

INTCODES_ENTRY void accumulator_engine::add(std::size_t worker, limb prime,
                                            std::vector<limb> words) {
  replies_->add_and_sync(worker, prime, std::move(words));
}

INTCODES_ENTRY bool accumulator_engine::has(limb prime) const {
  return replies_->known().has(prime);
}

INTCODES_ENTRY conclusion accumulator_engine::try_finish() {
  evidence& known = replies_->known();
  const standing found = known.settle(effort::thorough);
  if (is_accepted(found)) replies_->sync_now();
  conclusion end = known.report(found);
  if (found != standing::too_large) return end;
  const survey_result last = survey_entries(known, message_patience, /*with_value=*/false);
  return failure{end.error().reason,
                 end.error().message + words_for_open(known.goal(), last.seen.open)};
}

INTCODES_ENTRY partial_answer<candidate> accumulator_engine::so_far() {
  evidence& known = replies_->known();
  if (is_accepted(known.settle(effort::thorough))) return {known.table().values(), {}, 0};
  return survey_entries(known, full_patience, /*with_value=*/true).seen;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
