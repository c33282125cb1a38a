// The roll call, which decides whether MPI may be finalised.
//
// A worker answers only when all that it sent has arrived, and sends nothing after that. The
// verdict is the last message the other way. So after a good verdict nothing is in flight.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>
#include <vector>

#include <intcodes/detail/driver/mpi_channel.hpp>
#include <intcodes/detail/driver/reply_pieces.hpp>

namespace intcodes::detail {

inline constexpr std::chrono::milliseconds mpi_patience{100};

/// How long a rank that is at work on its messages may be silent before it is taken for dead.
inline constexpr std::chrono::milliseconds mpi_silence{3000};

struct roll_limits {
  std::chrono::milliseconds serving;  ///< for the silence of a rank in serve
  std::chrono::milliseconds total;

  /// A rank in serve answers at once. One in the program's own code may take any time, and giving
  /// up on it would have the launcher kill it. But such a launcher also ends the job if the rank is
  /// dead, so waiting is safe. Under one that does neither, giving up is safe.
  static roll_limits usual() {
    return {mpi_silence, launcher_outlives_ranks() ? std::chrono::seconds(10)
                                                   : std::chrono::milliseconds::max()};
  }
};

/// The coordinator's side: where each worker was last heard to be.
class mpi_roll {
 public:
  explicit mpi_roll(int ranks) : ranks_(static_cast<std::size_t>(ranks)) {}

  void note(const mpi_message& got) {
    if (got.tag != mpi_tag::piece)
      ranks_[static_cast<std::size_t>(got.rank)] = {got.tag, mpi_channel::clock::now()};
  }

  /// Whether every rank answered, and every request has completed.
  bool call(mpi_channel& channel, roll_limits limits) {
    const auto begun = mpi_channel::clock::now();
    limits.total = std::max(limits.total, {});
    channel.tell_workers(mpi_tag::roll, {static_cast<std::uint64_t>(limits.total.count())});
    bool all = false;
    for (bool waiting = true; waiting;) {
      for (auto got = channel.receive(std::chrono::milliseconds(1)); got; got = channel.receive({}))
        note(*got);
      all = channel.cut_off().empty();
      waiting = false;
      for (int r = 1; r < channel.ranks(); ++r) {
        const auto [last, heard] = ranks_[static_cast<std::size_t>(r)];
        if (last == mpi_tag::present || channel.is_cut_off(r)) continue;
        all = false;
        waiting |=
            last != mpi_tag::entered || mpi_channel::since(std::max(heard, begun)) < limits.serving;
      }
      waiting = waiting && mpi_channel::since(begun) < limits.total;
    }
    all = all && drain(channel);
    channel.tell_workers(mpi_tag::verdict, {all ? 1U : 0U});
    if (all) return drain(channel);
    channel.await(mpi_patience, [&] { return !channel.is_sending(mpi_tag::verdict); });
    return false;
  }

 private:
  struct whereabouts {
    mpi_tag last = mpi_tag::left;
    mpi_channel::clock::time_point heard{};
  };

  /// Both ends of all that is in flight are at work on it, unless a rank has died just now.
  static bool drain(mpi_channel& channel) {
    return channel.await(mpi_silence, [&] {
      while (channel.receive({})) continue;
      return channel.is_idle();
    });
  }

  std::vector<whereabouts> ranks_;
};

/// A worker's side: the verdict. `call` is the roll call, if it has come already. Until it comes,
/// every task is refused. A verdict that is overdue was lost when the coordinator left.
inline bool answer_roll(mpi_channel& channel, std::optional<mpi_message> call) {
  auto called = mpi_channel::clock::now();
  for (bool answered = false; !channel.is_cut_off(0);) {
    if (call && !answered && channel.is_idle()) {
      channel.send(0, mpi_tag::present);
      answered = true;
    }
    auto got = channel.receive(std::chrono::milliseconds(1));
    if (!got) {
      const auto waited = mpi_channel::since(called) - 2 * mpi_silence;
      if (call && waited.count() > static_cast<std::int64_t>(call->words[0])) return false;
    } else if (got->tag == mpi_tag::roll) {
      call = std::move(got);
      called = mpi_channel::clock::now();
    } else if (got->tag == mpi_tag::task) {
      const reply refusal{0, reply::status::failed, {}, "its rank has stopped serving"};
      channel.send(0, mpi_tag::piece, reply_cutter(got->words[0], refusal).next());
    } else if (got->tag == mpi_tag::verdict) {
      return got->words[0] == 1 && channel.await(mpi_silence, [&] { return channel.is_idle(); });
    }
  }
  return false;
}

}  // namespace intcodes::detail
