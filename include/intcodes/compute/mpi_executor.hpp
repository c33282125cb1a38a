// Workers as MPI ranks. Part of the opt-in header <intcodes/mpi.hpp>.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <mpi.h>

#include <chrono>
#include <concepts>
#include <optional>
#include <stdexcept>
#include <string>

#include <intcodes/compute/thread_executor.hpp>
#include <intcodes/detail/driver/mpi_coordinator.hpp>
#include <intcodes/detail/driver/mpi_worker.hpp>
#include <intcodes/types/view.hpp>

namespace intcodes {

/// Rank 0 coordinates and must live. Worker w is rank w + 1. Every rank makes one of these; then
/// rank 0 passes it to compute, and the others call serve with the same job. That can be repeated:
/// the n-th compute goes with each worker's n-th serve, whether they return or throw. Executors may
/// also follow one another.
///
/// A computation never blocks on a worker, so a dead rank is just a silent one, wherever the MPI
/// runtime lets the job outlive it. See docs/mpi.md.
///
/// @code
/// const auto job = [](std::uint64_t p) { return p - 42; };  // -42 modulo p
/// ic::mpi_executor ranks;
/// if (ranks.is_coordinator()) {
///   assert(ic::compute(ic::bounded_integer<>{1000}, job, {}, ranks)->value == -42);
/// } else {
///   ranks.serve(job);
/// }
/// @endcode
class mpi_executor {
 public:
  /// Collective. If the program has initialised MPI, it needs MPI_THREAD_FUNNELED. If not, this
  /// does, and MPI is finalised when the program exits, provided that every close() returned true.
  ///
  /// If rank 0 dies, workers on its machine leave serve and close within a second. Under Open MPI's
  /// recovery (docs/mpi.md), workers on other machines have a patience of ten minutes: see below.
  explicit mpi_executor(MPI_Comm group = MPI_COMM_WORLD)
      : mpi_executor(group, detail::mpi_worker::default_patience) {}

  /// The same, but on any machine and under any launcher, a worker takes rank 0 for dead once that
  /// has been silent for 1.1 times `patience`. Rank 0 is heard only while it waits for replies or
  /// closes, so `patience` must exceed the longest time that it spends elsewhere. Throws
  /// std::invalid_argument unless `patience` is positive.
  mpi_executor(MPI_Comm group, std::chrono::milliseconds patience)
      : mpi_executor(group, own_limit(patience)) {}

  mpi_executor(const mpi_executor&) = delete;
  mpi_executor& operator=(const mpi_executor&) = delete;
  /// Calls close().
  ~mpi_executor() { close(); }

  /// Whether this is rank 0.
  [[nodiscard]] bool is_coordinator() const { return channel_.rank() == 0; }
  /// The number of other ranks.
  [[nodiscard]] std::size_t workers() const {
    return static_cast<std::size_t>(channel_.ranks() - 1);
  }

  /// On a worker: runs jobs until rank 0 ends its computation, closes or is gone. The job runs on a
  /// second thread and is abandoned if it is still running then, so it must own all that it uses,
  /// and must not call MPI.
  template <modular_job Job>
  void serve(Job job) {
    serve_round(job);
  }

  /// The same for a job that takes a task and then its input: the words that rank 0 gave to submit
  /// with that prime, or none. They last until the job returns.
  template <std::copy_constructible Job>
  requires(!modular_job<Job> &&
           std::invocable<const Job&, const task&, view<std::uint64_t>>) void serve(Job job) {
    serve_round(job);
  }

  /// Collective. Ends the work, and returns whether all ranks answered. If so, nothing is in flight
  /// and MPI may be finalised. If not, MPI_Finalize could hang: leave without it. A rank that is
  /// silent in serve gets three seconds. One that is busy outside it is waited for; under Open
  /// MPI's recovery, for ten seconds. The destructor and MPI_Finalize call this if you
  /// have not.
  bool close() {
    return close_within(detail::mpi_silence, detail::mpi_coordinator::default_closing_limit);
  }

  /// The same, but rank 0 waits for `time` and no longer, wherever the others are.
  bool close(std::chrono::milliseconds time) { return close_within(time, {time, false}); }

  /// On rank 0: begins a computation, and ends any that is under way. The workers run the job that
  /// they gave to serve. To have them skip one serve, call this and then finish().
  void start(const worker_job& /*job*/) {
    if (!is_coordinator())
      throw std::logic_error("only rank 0 computes; the other ranks call serve");
    if (all_alive_) throw std::logic_error("the executor is closed; make a new one");
    coordinator_.start();
  }

  /// On rank 0: gives an idle worker a prime.
  void submit(std::size_t worker, std::uint64_t prime) { submit(worker, prime, {}); }

  /// The same, with an input of any length for that worker alone, such as its shard of a
  /// linear_code. It is copied, and travels while rank 0 is in wait.
  void submit(std::size_t worker, std::uint64_t prime, view<std::uint64_t> input) {
    coordinator_.submit(worker, prime, {input.data(), input.size()});
  }

  /// On rank 0: a reply, or nothing when the time is up.
  std::optional<reply> wait(std::chrono::milliseconds time) { return coordinator_.wait(time); }

  /// On rank 0: lets the workers return from serve. A compute that throws has done so already, and
  /// one more call after that does nothing.
  void finish() {
    if (is_coordinator() && !all_alive_) coordinator_.finish();
  }

 private:
  mpi_executor(MPI_Comm group, detail::mpi_time_limit patience)
      : channel_(group), coordinator_(channel_), worker_(channel_, patience), closer_(*this) {}

  static detail::mpi_time_limit own_limit(std::chrono::milliseconds patience) {
    if (patience.count() > 0) return {patience, false};
    throw std::invalid_argument("patience = " + std::to_string(patience.count()) +
                                " ms; it must be positive");
  }

  template <class Job>
  void serve_round(Job& job) {
    if (is_coordinator()) throw std::logic_error("rank 0 computes; only the other ranks serve");
    if (!all_alive_) worker_.serve(job);
  }

  bool close_within(std::chrono::milliseconds serving, detail::mpi_time_limit total) {
    if (all_alive_) return *all_alive_;
    all_alive_ = is_coordinator() ? coordinator_.close(serving, total) : worker_.close();
    if (*all_alive_) channel_.release();
    return *all_alive_;
  }

  detail::mpi_channel channel_;
  detail::mpi_coordinator coordinator_;  // used on rank 0
  detail::mpi_worker worker_;            // used on the others
  std::optional<bool> all_alive_;        // set once it is closed
  detail::close_before_finalize<mpi_executor> closer_;
};

}  // namespace intcodes
