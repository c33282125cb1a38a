// Exact multimodular computation that survives workers which fail, stall or lie.
#pragma once

#include <algorithm>
#include <chrono>
#include <memory>
#include <thread>
#include <utility>

#include <intcodes/compute/schedule.hpp>
#include <intcodes/compute/thread_executor.hpp>

namespace intcodes {
namespace detail {

template <executor Executor>
result<answer<candidate>> drive(schedule& plan, Executor& run, const compute_options& options) {
  while (!options.stop.stop_requested()) {
    plan.hand_out([&](std::size_t worker, limb prime) { run.submit(worker, prime); });
    const std::optional<failure> dead_end = plan.dead_end();
    std::optional<reply> got = dead_end ? std::nullopt : run.wait(std::chrono::milliseconds(50));
    const bool quiet = !got;
    // All the replies that wait are taken first, so that one decode serves them all.
    for (; got; got = run.wait(std::chrono::milliseconds(0))) plan.take(*got);
    auto end = plan.outcome(quiet);
    if (options.progress) options.progress(end && *end ? 1 : plan.progress());
    if (end) return std::move(*end);
    if (dead_end) return *dead_end;
  }
  return failure{failure_reason::unfinished, "the computation was stopped on request"};
}

}  // namespace detail

/// Runs `job` on primes of the driver's choice, and returns the exact result as soon as the replies
/// in hand prove it under options.faulty. It does not wait for stragglers. If more workers lie and
/// that shows, or too few are left, it fails and says so. If too many stall, it waits for them or
/// for a stop request. Beyond the jobs, it costs a few decodes.
template <compute_goal Goal, modular_job Job, executor Executor>
result<answer<detail::value_of<Goal>>> compute(const Goal& goal, Job job,
                                               const compute_options& options, Executor& run) {
  detail::schedule plan(detail::evidence_for(goal, options.faulty), run.workers(), options);
  const auto finish = [](Executor* running) { running->finish(); };
  const std::unique_ptr<Executor, decltype(finish)> finisher(&run, finish);
  run.start(detail::to_worker_job(std::move(job)));
  const auto found = detail::drive(plan, run, options);
  if (!found) return found.error();
  return answer<detail::value_of<Goal>>{detail::value_for(goal, found->value), found->wrong,
                                        found->missing, found->residues, found->proven};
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
  const std::size_t enough =
      std::max<std::size_t>(std::thread::hardware_concurrency(), 2 * options.faulty + 1);
  const auto pool =
      std::make_shared<thread_executor>(options.workers != 0 ? options.workers : enough);
  return detail::access::make<computation<detail::value_of<Goal>>>(
      compute(goal, std::move(job), options, *pool), pool);
}

}  // namespace intcodes
