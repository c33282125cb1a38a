// Exact multimodular computation that survives workers which fail, stall or lie.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <memory>
#include <utility>

#include <intcodes/compute/schedule.hpp>
#include <intcodes/compute/thread_executor.hpp>
#include <intcodes/detail/driver/driver.hpp>
#include <intcodes/detail/driver/job_adapter.hpp>

namespace intcodes {
namespace detail {

/// Runs a computation, and keeps `so_far` up to date unless it is null.
template <compute_goal Goal, modular_job Job, executor Executor>
result<answer<value_of<Goal>>> compute_on(const Goal& goal, Job job, const compute_options& options,
                                          Executor& run, partial_answer<value_of<Goal>>* so_far) {
  static_assert(
      returns_pairs<Job>() == sparse_value<value_of<Goal>>,
      "a job returns a sparse_vector<std::uint64_t> if its goal is sparse, and only then");
  crew_of<Executor> workers(run);  // first, so that it ends the round whatever throws
  const auto show = [so_far](partial_answer<candidate>& seen, bool has_value) {
    so_far->open = std::move(seen.open);
    so_far->more_bits = seen.more_bits;
    if (has_value) so_far->value = to_value<value_of<Goal>>(std::move(seen.value));
  };
  const entry_watcher watcher(show);
  if (so_far != nullptr) *so_far = {};
  conclusion end = drive(target_for(goal), to_worker_job(std::move(job)), options, workers,
                         so_far != nullptr ? &watcher : nullptr);
  if (end && so_far != nullptr) *so_far = {};
  return to_answer<value_of<Goal>>(std::move(end));
}

}  // namespace detail

/// Runs `job` on primes of the driver's choice, and returns the exact result as soon as the replies
/// in hand settle it under the options. It does not wait for stragglers. If more workers lie and
/// that shows, or too few are left, it fails and says so. If too many stall, it waits for them or
/// for a stop request. Beyond the jobs, it costs a few decodes.
///
/// Every call is one round of the executor, even one that throws.
///
/// @code
/// const auto job = [](std::uint64_t p) { return p - 42; };  // -42 modulo p
/// ic::thread_executor threads(3);
/// const auto got = ic::compute(ic::bounded_integer<>{1000}, job, {.faulty = 1}, threads);
/// assert(got && got->value == -42);
/// @endcode
template <compute_goal Goal, modular_job Job, executor Executor>
result<answer<detail::value_of<Goal>>> compute(const Goal& goal, Job job,
                                               const compute_options& options, Executor& run) {
  return detail::compute_on(goal, std::move(job), options, run, nullptr);
}

/// The same, and it says what is stuck. While it runs, it updates `so_far.open` and `more_bits`
/// each time that there are some more replies, on the calling thread, so options.progress can read
/// them. After a stop or a failure, `so_far` is as accumulator::so_far gives it. After a success it
/// is empty.
template <compute_goal Goal, modular_job Job, executor Executor>
result<answer<detail::value_of<Goal>>> compute(const Goal& goal, Job job,
                                               const compute_options& options, Executor& run,
                                               partial_answer<detail::value_of<Goal>>& so_far) {
  return detail::compute_on(goal, std::move(job), options, run, &so_far);
}

/// The result of a computation on the default executor. It holds the threads of the jobs that still
/// run, and its destructor waits for them, so a job may refer to anything declared before it.
template <class Value>
class [[nodiscard]] computation : public result<answer<Value>> {
 public:
  /// See thread_executor::detach.
  void detach() const { threads_->detach(); }

 private:
  friend struct detail::access;
  computation(result<answer<Value>> outcome, std::shared_ptr<thread_executor> pool)
      : result<answer<Value>>(std::move(outcome)), threads_(std::move(pool)) {}

  std::shared_ptr<thread_executor> threads_;
};

/// The same on options.workers threads.
template <compute_goal Goal, modular_job Job>
computation<detail::value_of<Goal>> compute(const Goal& goal, Job job,
                                            const compute_options& options = {}) {
  const auto pool = std::make_shared<thread_executor>(
      options.workers != 0 ? options.workers : detail::usual_threads(options.faulty));
  return detail::access::make<computation<detail::value_of<Goal>>>(
      compute(goal, std::move(job), options, *pool), pool);
}

}  // namespace intcodes
