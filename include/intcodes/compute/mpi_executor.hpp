// Workers as MPI ranks. Part of the opt-in header <intcodes/mpi.hpp>.
#pragma once

#include <mpi.h>

#include <chrono>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <intcodes/compute/thread_executor.hpp>
#include <intcodes/detail/driver/mpi_roll.hpp>

namespace intcodes {

/// Rank 0 coordinates and must live. Worker w is rank w + 1. Every rank makes one of these; then
/// rank 0 passes it to compute, and the others call serve with the same job. That can be repeated,
/// and so can the making of executors.
///
/// A computation never blocks on a worker, so a dead rank is just a silent one, wherever the MPI
/// runtime lets the job outlive it: see docs/compute.md.
class mpi_executor {
 public:
  /// Collective. If the program has initialised MPI, it needs MPI_THREAD_FUNNELED. If not, this
  /// does, and MPI is finalised when the program exits, provided that every close() returned true.
  explicit mpi_executor(MPI_Comm group = MPI_COMM_WORLD)
      : channel_(group), roll_(channel_.ranks()), replies_(0, 0), closer_(*this) {}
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

  /// On a worker: runs jobs until the coordinator has its answer. The job runs on a second thread
  /// and is abandoned if it is still running then, so it must own all that it uses, and must not
  /// call MPI.
  template <modular_job Job>
  void serve(Job job) {
    if (is_coordinator()) throw std::logic_error("rank 0 computes; only the other ranks serve");
    if (all_alive_ || roll_call_) return;
    const auto worker = static_cast<std::size_t>(channel_.rank() - 1);
    thread_executor local(1);
    local.start([worker, run = detail::to_worker_job(std::move(job))](const task& given) {
      return run({given.prime, worker, given.stop});
    });
    channel_.send(0, tag::entered);
    relay(local);
    local.detach();
    channel_.send(0, tag::left);
    channel_.await(detail::mpi_patience, [this] { return !channel_.is_sending(tag::left); });
  }

  /// Collective. Ends the work, and returns whether all ranks answered. If so, nothing is in flight
  /// and MPI may be finalised. If not, MPI_Finalize could hang: leave without it. A rank that is
  /// silent in serve gets three seconds; one that is busy outside it is waited for. The destructor
  /// and MPI_Finalize call this if you have not.
  bool close() { return close_within(detail::roll_limits::usual()); }

  /// The same, but rank 0 waits for `time` and no longer, wherever the others are.
  bool close(std::chrono::milliseconds time) { return close_within({time, time}); }

  /// On rank 0: begins a computation. The workers run the job that they gave to serve.
  void start(const worker_job& /*job*/) {
    if (!is_coordinator())
      throw std::logic_error("only rank 0 computes; the other ranks call serve");
    if (all_alive_) throw std::logic_error("the executor is closed; make a new one");
    replies_ = {replies_.round() + 1, workers()};
    reported_ = 0;
  }

  /// On rank 0: gives an idle worker a prime.
  void submit(std::size_t worker, std::uint64_t prime) {
    channel_.send(static_cast<int>(worker) + 1, tag::task, {replies_.round(), prime});
  }

  /// On rank 0: a reply, or nothing when the time is up.
  std::optional<reply> wait(std::chrono::milliseconds time) {
    if (reported_ < channel_.cut_off().size()) {
      const auto worker = static_cast<std::size_t>(channel_.cut_off()[reported_++] - 1);
      return reply{worker, reply::status::failed, {}, "its rank cannot be reached"};
    }
    const auto begun = detail::mpi_channel::clock::now();
    while (const auto got = channel_.receive(time - detail::mpi_channel::since(begun))) {
      roll_.note(*got);
      if (got->tag != tag::piece) continue;
      if (auto whole = replies_.add(static_cast<std::size_t>(got->rank - 1), got->words))
        return whole;
    }
    return std::nullopt;
  }

  /// On rank 0: lets the workers return from serve.
  void finish() {
    if (is_coordinator() && !all_alive_) channel_.tell_workers(tag::finish);
  }

 private:
  using tag = detail::mpi_tag;

  /// Passes tasks to the job's thread, and its replies back a piece at a time, until told to stop.
  void relay(thread_executor& local) {
    detail::reply_cutter unsent;
    std::uint64_t round = 0;  // tells a late reply from an earlier computation
    const auto can_send = [&] { return unsent.has_more() && !channel_.is_sending(tag::piece); };
    for (bool busy = false; !channel_.is_cut_off(0);) {
      const bool idle = !busy && !unsent.has_more();
      if (const auto order =
              channel_.receive(idle ? detail::mpi_patience : std::chrono::milliseconds(0))) {
        if (order->tag == tag::roll) roll_call_ = order;
        if (order->tag != tag::task) return;
        round = order->words[0];
        local.submit(0, order->words[1]);
        busy = true;
      }
      if (auto made = busy ? local.wait(std::chrono::milliseconds(2)) : std::nullopt) {
        unsent = {round, std::move(*made)};
        busy = false;
      }
      if (unsent.has_more() && channel_.await(std::chrono::milliseconds(2), can_send))
        channel_.send(0, tag::piece, unsent.next());
    }
  }

  bool close_within(detail::roll_limits limits) {
    if (all_alive_) return *all_alive_;
    all_alive_ =
        is_coordinator() ? roll_.call(channel_, limits) : detail::answer_roll(channel_, roll_call_);
    if (*all_alive_) channel_.release();
    return *all_alive_;
  }

  detail::mpi_channel channel_;
  detail::mpi_roll roll_;
  detail::reply_joiner replies_;
  std::size_t reported_ = 0;  // of the ranks that are cut off, in this round
  std::optional<detail::mpi_message> roll_call_;
  std::optional<bool> all_alive_;  // set once it is closed
  detail::close_before_finalize<mpi_executor> closer_;
};

}  // namespace intcodes
