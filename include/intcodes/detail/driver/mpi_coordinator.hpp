// What rank 0 does in an mpi_executor: it sends primes, collects replies, and closes the executor.
//
// Rounds. Rank 0 numbers its computations from 1, and each worker numbers its calls of `serve`. A
// computation goes with the call of the same number. Every task and reply carries that number, so
// none is taken for part of another round.
//
// Closing. MPI may be finalised only if all ranks live and no message is in flight.
//  1. Rank 0 sends `closing` to every worker.
//  2. A worker waits until all that it sent has arrived. It then sends `ready`, and nothing more.
//  3. Rank 0 waits for every `ready`, and for its own messages to arrive. Its last message is the
//     `verdict`: whether all that happened in time.
// So after a good verdict nothing is in flight in either direction.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <exception>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/mpi_channel.hpp>
#include <intcodes/detail/driver/reply_pieces.hpp>

namespace intcodes::detail {

/// Worker w is rank w + 1.
class mpi_coordinator {
 public:
  /// How long closing waits by default for a worker that is in the program's own code. It holds
  /// only where leaving harms no other rank, so it can be short.
  static constexpr mpi_time_limit default_closing_limit{std::chrono::seconds(10), true};

  explicit mpi_coordinator(mpi_channel& channel)
      : channel_(channel), workers_(static_cast<std::size_t>(channel.ranks() - 1)) {}

  /// Ends the round that is open, if any, and opens the next.
  void start() {
    if (state_ == round_state::open) finish();
    replies_ = {replies_.round() + 1, workers_.size()};
    reported_ = 0;
    state_ = round_state::open;
  }

  /// The input goes ahead in parts. A worker takes these messages in order, so it has all the parts
  /// when it sees the task.
  void submit(std::size_t worker, std::uint64_t prime, std::span<const std::uint64_t> input) {
    if (worker >= workers_.size()) throw std::out_of_range("the executor has no such worker");
    const int rank = static_cast<int>(worker) + 1;
    while (!input.empty()) {
      const std::size_t count = std::min(input.size(), input_part_words);
      std::vector<std::uint64_t> part(1 + count, replies_.round());
      std::copy_n(input.begin(), count, part.begin() + 1);
      channel_.send(rank, mpi_tag::input, std::move(part));
      input = input.subspan(count);
    }
    channel_.send(rank, mpi_tag::task, {replies_.round(), prime});
  }

  /// A worker that is cut off fails once in every round.
  std::optional<reply> wait(std::chrono::milliseconds time) {
    const auto begun = mpi_channel::clock::now();
    while (reported_ == channel_.cut_off().size()) {
      const auto got = receive(time - mpi_channel::since(begun));
      if (!got) return std::nullopt;
      if (got->tag != mpi_tag::piece) continue;
      if (auto whole = replies_.add(worker_at(got->rank), got->words)) return whole;
    }
    const std::size_t worker = worker_at(channel_.cut_off()[reported_++]);
    return reply{worker, reply::status::failed, {}, "its rank cannot be reached"};
  }

  /// Ends the open round. If none is open, the workers skip one; but the first call after a round
  /// that an exception ended is a handler cleaning up that same round, and does nothing.
  void finish() {
    if (state_ == round_state::ended_by_exception) {
      state_ = round_state::ended;
      return;
    }
    const bool was_open = state_ == round_state::open;
    if (!was_open) start();
    state_ = was_open && std::uncaught_exceptions() > 0 ? round_state::ended_by_exception
                                                        : round_state::ended;
    channel_.tell_workers(mpi_tag::finish, {replies_.round()});
  }

  /// Steps 1 and 3 of closing. Returns the verdict. It waits for no worker beyond `total`, and for
  /// one in `serve` only until that has been silent for `serving`.
  bool close(std::chrono::milliseconds serving, mpi_time_limit total) {
    total.time = std::max(total.time, {});
    channel_.tell_workers(mpi_tag::closing, {static_cast<std::uint64_t>(total.time.count()),
                                             total.is_default ? 1U : 0U});
    const bool good = all_get_ready(serving, total) && drain();
    channel_.tell_workers(mpi_tag::verdict, {good ? 1U : 0U});
    if (good) return drain();
    channel_.await(mpi_linger, [&] { return !channel_.is_sending(mpi_tag::verdict); });
    return false;
  }

 private:
  /// All parts of an input are in flight at once, and each is polled, so they should be few. This
  /// is still far below the int in which MPI counts.
  static constexpr std::size_t input_part_words = std::size_t{1} << 18;

  enum class round_state { open, ended, ended_by_exception };

  /// Where a worker last said that it was, and when.
  struct whereabouts {
    mpi_tag said = mpi_tag::left;  // `entered`, `left` or `ready`
    mpi_channel::clock::time_point when{};
  };

  static std::size_t worker_at(int rank) { return static_cast<std::size_t>(rank - 1); }

  /// The next message. Any but a piece of a reply has been dealt with already.
  std::optional<mpi_message> receive(std::chrono::milliseconds time) {
    std::optional<mpi_message> got = channel_.receive(time);
    if (!got || got->tag == mpi_tag::piece) return got;
    if (got->tag == mpi_tag::ping) {
      channel_.send(got->rank, mpi_tag::pong);
    } else if (got->tag == mpi_tag::gave_up) {
      channel_.cut(got->rank);
    } else {
      workers_[worker_at(got->rank)] = {got->tag, mpi_channel::clock::now()};
    }
    return got;
  }

  /// Waits while some worker may yet send `ready`, and returns whether all have.
  bool all_get_ready(std::chrono::milliseconds serving, mpi_time_limit total) {
    const auto begun = mpi_channel::clock::now();
    while (true) {
      for (auto got = receive(std::chrono::milliseconds(1)); got;) got = receive({});
      bool all_ready = channel_.cut_off().empty();
      bool more_may_come = false;
      for (int rank = 1; rank < channel_.ranks(); ++rank) {
        const auto [said, when] = workers_[worker_at(rank)];
        if (said == mpi_tag::ready || channel_.is_cut_off(rank)) continue;
        all_ready = false;
        const bool dead =
            channel_.local().has_ended(rank) ||
            (said == mpi_tag::entered && mpi_channel::since(std::max(when, begun)) >= serving);
        more_may_come = more_may_come || !dead;
      }
      if (!more_may_come || total.is_over(mpi_channel::since(begun))) return all_ready;
    }
  }

  /// Completes all transfers. The workers are polling too, so that fails only if one has just died.
  bool drain() {
    return channel_.await(mpi_silence, [&] {
      while (channel_.receive({})) continue;
      return channel_.is_idle();
    });
  }

  mpi_channel& channel_;
  std::vector<whereabouts> workers_;
  reply_joiner replies_{0, 0};  // it also holds the number of the latest round
  round_state state_ = round_state::ended;
  std::size_t reported_ = 0;  // how many of the ranks that are cut off have failed in this round
};

}  // namespace intcodes::detail
