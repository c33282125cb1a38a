// What the ranks other than 0 do in an mpi_executor: they run the job on the primes that rank 0
// sends, and leave if rank 0 dies. mpi_coordinator.hpp explains the rounds and the steps of
// closing.
//
// The job runs on a second thread. So the calling thread, which alone uses MPI, is always free to
// hear that the round is over.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/job_adapter.hpp>
#include <intcodes/detail/driver/mpi_channel.hpp>
#include <intcodes/detail/driver/reply_pieces.hpp>
#include <intcodes/detail/driver/thread_crew.hpp>
#include <intcodes/types/view.hpp>

namespace intcodes::detail {

/// Carries the input of a task from the thread that uses MPI to the job's thread.
class input_slot {
 public:
  void put(std::vector<std::uint64_t> input) {
    const std::scoped_lock lock(mutex_);
    input_ = std::move(input);
  }
  std::vector<std::uint64_t> take() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(input_, {});
  }

 private:
  std::mutex mutex_;
  std::vector<std::uint64_t> input_;
};

class mpi_worker {
 public:
  /// How long rank 0 may leave a ping unanswered, by default. It answers only while it waits for
  /// replies or closes, so this must outlast the program's own work between computations.
  static constexpr mpi_time_limit default_patience{std::chrono::minutes(10), true};

  mpi_worker(mpi_channel& channel, mpi_time_limit patience)
      : channel_(channel), patience_(patience) {}

  /// Takes part in the next round. If this throws, that round still counts as served. The job is a
  /// modular_job, or a function of a task and its input.
  template <class Job>
  void serve(Job& job) {
    ++round_;
    if (closing_ || channel_.is_cut_off(0)) return;
    const auto worker = static_cast<std::size_t>(channel_.rank() - 1);
    const std::unique_ptr<thread_crew> thread = make_thread_crew(1);
    const auto slot = std::make_shared<input_slot>();
    thread->start([worker, run = with_input_from(slot, job)](const task& given) {
      return run({given.prime, worker, given.stop});
    });
    thread->detach();  // a job that outlasts its round is asked to stop, and is not waited for
    channel_.send(0, mpi_tag::entered);
    try {
      relay(*thread, *slot);
    } catch (...) {
      refuse_task(round_);  // in case rank 0 waits for a reply
      leave();
      throw;
    }
    leave();
  }

  /// Step 2 of closing. Returns the verdict, or false if none comes. Until rank 0 closes too, every
  /// task is refused.
  bool close() {
    for (bool said_ready = false; !channel_.is_cut_off(0);) {
      if (closing_ && !said_ready && channel_.is_idle()) {
        channel_.send(0, mpi_tag::ready);
        said_ready = true;
      }
      const auto got = receive(std::chrono::milliseconds(1));
      if (!got) {
        if (closing_ && is_verdict_overdue()) return false;
      } else if (got->tag == mpi_tag::task) {
        refuse_task(got->words[0]);
      } else if (got->tag == mpi_tag::verdict) {
        return got->words[0] == 1 &&
               channel_.await(mpi_silence, [&] { return channel_.is_idle(); });
      }
    }
    return false;
  }

 private:
  using clock = mpi_channel::clock;

  /// How long one source of events is waited for before the others are looked at.
  static constexpr std::chrono::milliseconds busy_wait{2};
  static constexpr std::chrono::milliseconds idle_wait{100};

  template <class Job>
  static worker_job with_input_from(const std::shared_ptr<input_slot>& slot, Job& job) {
    if constexpr (modular_job<Job>) {
      return to_worker_job(std::move(job));
    } else {
      return to_worker_job([slot, run = std::move(job)](const task& given) {
        const std::vector<std::uint64_t> input = slot->take();
        return run(given, view<std::uint64_t>(input));
      });
    }
  }

  /// Passes tasks to the job's thread, and its replies back a piece at a time, until the round is
  /// over, or rank 0 closes or is gone.
  void relay(thread_crew& thread, input_slot& slot) {
    reply_cutter unsent;
    std::vector<std::uint64_t> input;  // what has come for the next task
    const auto can_send = [&] { return !channel_.is_sending(mpi_tag::piece); };
    for (bool running = false; !closing_ && !channel_.is_cut_off(0);) {
      const bool idle = !running && !unsent.has_more();
      if (const auto got = receive(idle ? idle_wait : std::chrono::milliseconds(0))) {
        // Messages of an earlier round are left over if an exception ended its `serve`.
        if (got->tag == mpi_tag::finish && got->words[0] == round_) return;
        if (got->tag == mpi_tag::task && got->words[0] != round_) {
          refuse_task(got->words[0]);
        } else if (got->tag == mpi_tag::task) {
          slot.put(std::exchange(input, {}));
          thread.submit(0, got->words[1]);
          running = true;
        } else if (got->tag == mpi_tag::input && got->words[0] == round_) {
          input.insert(input.end(), got->words.begin() + 1, got->words.end());
        }
      }
      if (auto made = running ? thread.wait(busy_wait) : std::nullopt) {
        unsent = {round_, std::move(*made)};
        running = false;
      }
      if (unsent.has_more() && channel_.await(busy_wait, can_send))
        channel_.send(0, mpi_tag::piece, unsent.next());
    }
  }

  void leave() {
    channel_.send(0, mpi_tag::left);
    channel_.await(mpi_linger, [this] { return !channel_.is_sending(mpi_tag::left); });
  }

  void refuse_task(std::uint64_t round) {
    const reply refusal{0, reply::status::failed, {}, "its rank has stopped serving"};
    channel_.send(0, mpi_tag::piece, reply_cutter(round, refusal).next());
  }

  /// The next message from rank 0. If there is none because rank 0 is gone, that rank is cut off.
  std::optional<mpi_message> receive(std::chrono::milliseconds time) {
    // This is asked first, so that what rank 0 sent just before its end is still received.
    const bool ended = channel_.local().has_ended(0);
    std::optional<mpi_message> got = channel_.receive(ended ? idle_wait : time);
    if (got) {
      last_heard_ = clock::now();
      pinged_.reset();
      if (got->tag == mpi_tag::closing) {
        closing_ = {std::chrono::milliseconds(got->words[0]), got->words[1] != 0};
      }
    } else if (ended) {
      channel_.cut(0);
    } else if (!closing_ && !(channel_.local().contains(0) && patience_.is_default)) {
      probe_coordinator();
    }
    return got;
  }

  /// Pings rank 0 once it has been silent for a tenth of the patience, and gives up if the ping is
  /// not answered within the patience. The workers ask, rather than rank 0 sending a heartbeat, so
  /// that no messages pile up for a rank that is busy or dead.
  void probe_coordinator() {
    if (!pinged_) {
      if (mpi_channel::since(last_heard_) < patience_.time / 10) return;
      channel_.send(0, mpi_tag::ping);
      pinged_ = clock::now();
    } else if (patience_.is_over(mpi_channel::since(*pinged_))) {
      channel_.send(0, mpi_tag::gave_up);  // if rank 0 was only busy, it must not wait for us
      channel_.await(mpi_linger, [this] { return !channel_.is_sending(mpi_tag::gave_up); });
      channel_.cut(0);
    }
  }

  /// Rank 0 sends the verdict within its limit and one drain of at most mpi_silence. As much again
  /// is allowed for the way here. A verdict that takes longer was lost when rank 0 left.
  [[nodiscard]] bool is_verdict_overdue() const {
    return closing_->is_over(mpi_channel::since(last_heard_) - 2 * mpi_silence);
  }

  mpi_channel& channel_;
  mpi_time_limit patience_;
  std::uint64_t round_ = 0;                // the calls of serve so far
  std::optional<mpi_time_limit> closing_;  // once rank 0 closes: how long it waits for the workers
  clock::time_point last_heard_ = clock::now();
  std::optional<clock::time_point> pinged_;  // when, if nothing has come since
};

}  // namespace intcodes::detail
