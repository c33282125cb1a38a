// The messages between rank 0, which coordinates a computation, and the other MPI ranks, which are
// its workers.
//
// Any rank may die, and a blocking MPI call on a dead rank never returns. So once the ranks are
// connected, all sends and receives are nonblocking, and are polled under a time limit.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <cassert>
#include <chrono>
#include <climits>
#include <cstdint>
#include <list>
#include <optional>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/mpi_lifetime.hpp>
#include <intcodes/detail/driver/mpi_liveness.hpp>
#include <intcodes/detail/driver/sigpipe_guard.hpp>

namespace intcodes::detail {

/// The kinds of message, with the words that each carries.
enum class mpi_tag {
  // From the coordinator.
  input,    ///< the round, and a part of the input of the next task
  task,     ///< the round, and a prime to work on
  finish,   ///< the round, which is over
  pong,     ///< the answer to a ping
  closing,  ///< asks for `ready`; the two fields of the mpi_time_limit on the answers
  verdict,  ///< 1 if every worker was `ready`, and 0 if not
  // From a worker.
  hello,    ///< opens the connection
  entered,  ///< it is in `serve`, where it answers at once
  left,     ///< it is back in the program's own code, where it may stay for any time
  piece,    ///< of a reply; see reply_pieces.hpp
  ping,     ///< asks whether the coordinator is still there
  gave_up,  ///< its last message: a ping went unanswered
  ready     ///< its last message: all that it sent has arrived
};

/// How long a rank stays to see a message off, where all goes on whether or not it arrives.
inline constexpr std::chrono::milliseconds mpi_linger{100};

/// How long a rank that is polling for messages may be silent before it is taken for dead. It polls
/// every few milliseconds, so this leaves room for a machine under heavy load.
inline constexpr std::chrono::milliseconds mpi_silence{3000};

struct mpi_message {
  int rank;  ///< the other end
  mpi_tag tag;
  std::vector<std::uint64_t> words;
};

/// A private communicator, and the buffers of all messages that are in flight on it.
class mpi_channel {
 public:
  using clock = std::chrono::steady_clock;

  /// Collective. Connects every rank to rank 0, since a connection that is made on first use would
  /// hold a message back until both ends call MPI.
  explicit mpi_channel(MPI_Comm group) {
    need_mpi();
    if (MPI_Comm_dup(group, &comm_) != MPI_SUCCESS) throw std::runtime_error("MPI_Comm_dup failed");
    ++unsettled_executors;
    MPI_Comm_set_errhandler(comm_, MPI_ERRORS_RETURN);
    MPI_Comm_rank(comm_, &rank_);
    MPI_Comm_size(comm_, &ranks_);
    local_.find(comm_);
    constexpr int hello = static_cast<int>(mpi_tag::hello);
    if (rank_ != 0) MPI_Ssend(nullptr, 0, MPI_UINT64_T, 0, hello, comm_);
    for (int from = 1; rank_ == 0 && from < ranks_; ++from)
      MPI_Recv(nullptr, 0, MPI_UINT64_T, from, hello, comm_, MPI_STATUS_IGNORE);
  }
  mpi_channel(const mpi_channel&) = delete;
  mpi_channel& operator=(const mpi_channel&) = delete;

  /// MPI may yet touch the buffer of a request that has not completed, so that is never freed.
  ~mpi_channel() {
    // NOLINTNEXTLINE(bugprone-unhandled-exception-at-new): better to terminate than to free it.
    if (!is_idle()) static_cast<void>(new std::list<transfer>(std::move(transfers_)));
  }

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int ranks() const { return ranks_; }
  /// The ranks whose processes this one can see.
  [[nodiscard]] const local_ranks& local() const { return local_; }

  /// Gives up on a rank: nothing more is sent to it, or received from it. That also happens when
  /// MPI reports an error on one of its messages.
  void cut(int other) {
    if (!is_cut_off(other)) cut_off_.push_back(other);
  }
  [[nodiscard]] bool is_cut_off(int other) const {
    return std::find(cut_off_.begin(), cut_off_.end(), other) != cut_off_.end();
  }
  [[nodiscard]] const std::vector<int>& cut_off() const { return cut_off_; }

  /// Whether nothing is being sent or received, and no message waits to be taken.
  [[nodiscard]] bool is_idle() const { return transfers_.empty(); }
  [[nodiscard]] bool is_sending(mpi_tag tag) const {
    return std::any_of(transfers_.begin(), transfers_.end(),
                       [tag](const transfer& t) { return t.outgoing && t.message.tag == tag; });
  }

  /// Returns at once. A piece counts as being sent until the other end has begun to receive it, so
  /// a worker that sends one at a time cannot flood a busy coordinator.
  void send(int to, mpi_tag tag, std::vector<std::uint64_t> words = {}) {
    assert(words.size() <= INT_MAX);  // MPI counts in an int; long replies come in pieces
    if (is_cut_off(to)) return;
    transfer& t = transfers_.emplace_back(transfer{{to, tag, std::move(words)}, true});
    const sigpipe_guard guard;
    const auto begin = tag == mpi_tag::piece ? MPI_Issend : MPI_Isend;
    started(begin(t.message.words.data(), static_cast<int>(t.message.words.size()), MPI_UINT64_T,
                  to, static_cast<int>(tag), comm_, &t.request));
  }

  void tell_workers(mpi_tag tag, const std::vector<std::uint64_t>& words = {}) {
    for (int to = 1; to < ranks_; ++to) send(to, tag, words);
  }

  /// The next whole message, or nothing once `time` is up. A rank's messages come in order, except
  /// that a piece which is held up delays only other pieces.
  std::optional<mpi_message> receive(std::chrono::milliseconds time) {
    std::optional<mpi_message> got;
    await(time, [&] { return (got = take()).has_value(); });
    return got;
  }

  /// Keeps the messages moving until `done` holds or `time` is up, and returns whether it held.
  template <std::predicate Done>
  bool await(std::chrono::milliseconds time, const Done& done) {
    for (const auto start = clock::now();; pause()) {
      advance();
      if (done()) return true;
      if (since(start) >= time) return false;
    }
  }

  /// In milliseconds, so that a comparison with milliseconds::max() does not overflow.
  static std::chrono::milliseconds since(clock::time_point start) {
    return std::chrono::duration_cast<std::chrono::milliseconds>(clock::now() - start);
  }

  /// Collective: frees the communicator. Every rank must be alive and idle.
  void release() {
    MPI_Comm_free(&comm_);
    --unsettled_executors;
  }

 private:
  struct transfer {
    mpi_message message;
    bool outgoing;
    MPI_Request request = MPI_REQUEST_NULL;  // null again once the transfer is complete
  };

  /// Takes what MPI returned when the newest transfer was begun.
  void started(int error) {
    last_message_ = clock::now();
    if (transfers_.back().message.tag == mpi_tag::piece) last_piece_ = last_message_;
    if (error == MPI_SUCCESS) return;
    cut(transfers_.back().message.rank);
    transfers_.pop_back();
  }

  /// Begins to receive each message that has arrived, and tests every transfer. A complete one is
  /// forgotten, unless it is a message for take().
  void advance() {
    const sigpipe_guard guard;
    for (MPI_Status status; probe(status);) {
      int count = 0;
      MPI_Get_count(&status, MPI_UINT64_T, &count);
      transfer& t = transfers_.emplace_back(
          transfer{{status.MPI_SOURCE, static_cast<mpi_tag>(status.MPI_TAG),
                    std::vector<std::uint64_t>(static_cast<std::size_t>(std::max(count, 0)))},
                   false});
      const int error = MPI_Irecv(t.message.words.data(), count, MPI_UINT64_T, status.MPI_SOURCE,
                                  status.MPI_TAG, comm_, &t.request);
      started(error);
      if (error != MPI_SUCCESS) break;
    }
    for (transfer& t : transfers_) {
      int done = 0;
      if (t.request != MPI_REQUEST_NULL &&
          MPI_Test(&t.request, &done, MPI_STATUS_IGNORE) != MPI_SUCCESS)
        cut(t.message.rank);
    }
    transfers_.remove_if([this](const transfer& t) {
      return t.request == MPI_REQUEST_NULL && (t.outgoing || is_cut_off(t.message.rank));
    });
  }

  bool probe(MPI_Status& status) {
    int found = 0;
    const auto ask = [&](int from) {
      return MPI_Iprobe(from, MPI_ANY_TAG, comm_, &found, &status) == MPI_SUCCESS;
    };
    if (ask(rank_ == 0 ? MPI_ANY_SOURCE : 0)) return found != 0;
    // An MPI that knows of a dead rank may refuse every later probe for any source. The living are
    // then asked one by one.
    for (int from = 1; rank_ == 0 && from < ranks_; ++from) {
      if (is_cut_off(from)) continue;
      if (!ask(from)) {
        cut(from);
      } else if (found != 0) {
        return true;
      }
    }
    return false;
  }

  /// The first complete message that overtakes none from its rank. Pieces and other messages form
  /// two separate queues.
  std::optional<mpi_message> take() {
    for (auto t = transfers_.begin(); t != transfers_.end(); ++t) {
      const auto precedes = [&](const transfer& earlier) {
        return !earlier.outgoing && earlier.message.rank == t->message.rank &&
               (earlier.message.tag == mpi_tag::piece) == (t->message.tag == mpi_tag::piece);
      };
      if (t->request != MPI_REQUEST_NULL || std::any_of(transfers_.begin(), t, precedes)) continue;
      mpi_message whole = std::move(t->message);
      transfers_.erase(t);
      return whole;
    }
    return std::nullopt;
  }

  /// The rest between two polls. Just after a piece it does not sleep, since the next one follows
  /// closely and the sleeps would slow a long reply. Otherwise it sleeps for a 64th of the time
  /// since the last message. That spares the processor, and lengthens a wait by only that share.
  void pause() const {
    constexpr clock::duration shortest = std::chrono::microseconds(200);
    constexpr clock::duration longest = std::chrono::milliseconds(5);
    const auto now = clock::now();
    if (now - last_piece_ < shortest) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(std::clamp((now - last_message_) / 64, shortest, longest));
    }
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int ranks_ = 0;
  local_ranks local_;
  std::list<transfer> transfers_;  // a list, since MPI holds pointers into its items
  std::vector<int> cut_off_;
  clock::time_point last_message_ = clock::now();
  clock::time_point last_piece_;
};

}  // namespace intcodes::detail
