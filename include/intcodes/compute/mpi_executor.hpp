// Workers as MPI ranks. Part of the opt-in header <intcodes/mpi.hpp>.
#pragma once

#include <mpi.h>

#include <chrono>
#include <list>
#include <optional>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

#include <intcodes/compute/thread_executor.hpp>

namespace intcodes {

/// Rank 0 coordinates and must live. Worker w is rank w + 1. Every rank makes one of these; then
/// rank 0 passes it to compute, and the others call serve with the same job. That can be repeated.
///
/// It never blocks on a worker, so a dead rank is just a silent one, wherever the MPI runtime lets
/// the job outlive it: see docs/compute.md.
class mpi_executor {
 public:
  /// Collective. Initialises MPI unless the program has; if it has, it needs MPI_THREAD_FUNNELED.
  explicit mpi_executor(MPI_Comm group = MPI_COMM_WORLD) {
    int running = 0;
    MPI_Initialized(&running);
    owns_mpi_ = running == 0;
    if (int level = 0; owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
    if (MPI_Comm_dup(group, &comm_) != MPI_SUCCESS) throw std::runtime_error("MPI_Comm_dup failed");
    MPI_Comm_set_errhandler(comm_, MPI_ERRORS_RETURN);
    MPI_Comm_rank(comm_, &rank_);
    MPI_Comm_size(comm_, &ranks_);
  }
  mpi_executor(const mpi_executor&) = delete;
  mpi_executor& operator=(const mpi_executor&) = delete;

  /// Finalises MPI if it initialised it, and if close() found every rank alive.
  ~mpi_executor() {
    if (!close()) return;
    MPI_Comm_free(&comm_);
    if (owns_mpi_) MPI_Finalize();
  }

  [[nodiscard]] bool is_coordinator() const { return rank_ == 0; }
  [[nodiscard]] std::size_t workers() const { return static_cast<std::size_t>(ranks_ - 1); }

  /// On a worker: runs jobs until the coordinator has its answer. The job runs on a second thread
  /// and is abandoned if it is still running then, so it must own all that it uses, and must not
  /// call MPI.
  template <modular_job Job>
  void serve(Job job) {
    const auto worker = static_cast<std::size_t>(rank_ - 1);
    thread_executor local(1);
    local.start([worker, run = detail::to_worker_job(std::move(job))](const task& given) {
      return run({given.prime, worker, given.stop});
    });
    for (bool busy = false; !roll_called_;) {
      if (const auto order = receive(0, busy ? instant : patience)) {
        if (order->tag != task_tag) {
          roll_called_ = order->tag == roll_tag;
          break;
        }
        round_ = order->words[0];
        local.submit(0, order->words[1]);
        busy = true;
      }
      if (const auto made = busy ? local.wait(std::chrono::milliseconds(2)) : std::nullopt) {
        std::vector<std::uint64_t> words{round_, static_cast<std::uint64_t>(made->outcome)};
        words.insert(words.end(), made->residues.begin(), made->residues.end());
        words.insert(words.end(), made->cause.begin(), made->cause.end());
        send(0, task_tag, std::move(words));
        busy = false;
      }
    }
    local.detach();
  }

  /// Ends the work, on every rank, and returns whether all ranks answered within `time`. If they
  /// did not, MPI_Finalize could hang: leave without it. The destructor calls this if you have not.
  bool close(std::chrono::milliseconds time = std::chrono::seconds(3)) {
    if (!all_alive_) all_alive_ = is_coordinator() ? call_roll(time) : answer_roll();
    return *all_alive_;
  }

  // The executor concept, for rank 0.
  void start(const worker_job& /*job*/) {
    if (!is_coordinator())
      throw std::logic_error("only rank 0 computes; the other ranks call serve");
    ++round_;
  }

  void submit(std::size_t worker, std::uint64_t prime) {
    if (!send(static_cast<int>(worker) + 1, task_tag, {round_, prime})) {
      unreachable_.push_back({worker, reply::status::failed, {}, "its rank cannot be reached"});
    }
  }

  std::optional<reply> wait(std::chrono::milliseconds time) {
    if (!unreachable_.empty()) {
      const reply lost = unreachable_.back();
      unreachable_.pop_back();
      return lost;
    }
    const auto got = receive(MPI_ANY_SOURCE, time);
    if (!got || got->tag != task_tag || got->words.size() < 2 || got->words[0] != round_)
      return std::nullopt;
    reply made{static_cast<std::size_t>(got->rank - 1),
               static_cast<reply::status>(std::min<std::uint64_t>(got->words[1], 2))};
    for (auto word = got->words.begin() + 2; word != got->words.end(); ++word) {
      made.outcome == reply::status::done ? made.residues.push_back(*word)
                                          : made.cause.push_back(static_cast<char>(*word));
    }
    return made;
  }

  void finish() { tell_all(finish_tag, {}); }

 private:
  static constexpr int task_tag = 1;
  static constexpr int finish_tag = 2;
  static constexpr int roll_tag = 3;
  static constexpr int verdict_tag = 4;
  static constexpr std::chrono::milliseconds instant{0};
  static constexpr std::chrono::milliseconds patience{100};

  /// A message in flight. Its words stay where they are until MPI is done with them.
  struct message {
    int rank;
    int tag;
    std::vector<std::uint64_t> words;
    MPI_Request request = MPI_REQUEST_NULL;

    bool is_complete() {
      int done = 0;
      return MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done != 0;
    }
  };

  bool send(int rank, int tag, std::vector<std::uint64_t> words) {
    message& m = outgoing_.emplace_back(message{rank, tag, std::move(words)});
    return MPI_Isend(m.words.data(), static_cast<int>(m.words.size()), MPI_UINT64_T, rank, tag,
                     comm_, &m.request) == MPI_SUCCESS;
  }

  void tell_all(int tag, const std::vector<std::uint64_t>& words) {
    for (int rank = 1; rank < ranks_; ++rank) send(rank, tag, words);
  }

  // Receiving is not blocking either, since a rank can die in the middle of a long message.
  std::optional<message> receive(int from, std::chrono::milliseconds time) {
    for (const auto end = std::chrono::steady_clock::now() + time;;) {
      outgoing_.remove_if([](message& m) { return m.is_complete(); });
      int found = 0;
      if (MPI_Status status;
          MPI_Iprobe(from, MPI_ANY_TAG, comm_, &found, &status) == MPI_SUCCESS && found != 0) {
        int count = 0;
        MPI_Get_count(&status, MPI_UINT64_T, &count);
        message& m = incoming_.emplace_back(
            message{status.MPI_SOURCE, status.MPI_TAG,
                    std::vector<std::uint64_t>(static_cast<std::size_t>(count))});
        if (MPI_Irecv(m.words.data(), count, MPI_UINT64_T, m.rank, m.tag, comm_, &m.request) !=
            MPI_SUCCESS)
          incoming_.pop_back();
      }
      for (auto m = incoming_.begin(); m != incoming_.end(); ++m) {
        if (!m->is_complete()) continue;
        message whole = std::move(*m);
        incoming_.erase(m);
        return whole;
      }
      if (std::chrono::steady_clock::now() >= end) return std::nullopt;
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  }

  bool call_roll(std::chrono::milliseconds time) {
    tell_all(roll_tag, {});
    std::size_t present = 0;
    for (const auto end = std::chrono::steady_clock::now() + time;
         present < workers() && std::chrono::steady_clock::now() < end;) {
      const auto got = receive(MPI_ANY_SOURCE, patience);
      present += got && got->tag == roll_tag ? 1U : 0U;
    }
    tell_all(verdict_tag, {present == workers() ? 1U : 0U});
    for (int round = 0; round < 5 && !outgoing_.empty(); ++round)
      receive(MPI_ANY_SOURCE, patience / 10);
    return present == workers();
  }

  bool answer_roll() {
    while (true) {
      if (std::exchange(roll_called_, false)) send(0, roll_tag, {});
      const auto got = receive(0, patience);
      if (got && got->tag == verdict_tag) return got->words[0] == 1;
      if (got && got->tag == task_tag)
        send(0, task_tag, {got->words[0], static_cast<std::uint64_t>(reply::status::failed)});
      roll_called_ = got && got->tag == roll_tag;
    }
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int ranks_ = 0;
  bool owns_mpi_ = false;
  bool roll_called_ = false;
  std::optional<bool> all_alive_;
  std::uint64_t round_ = 0;  // tells a late reply from an earlier computation
  std::list<message> outgoing_;
  std::list<message> incoming_;
  std::vector<reply> unreachable_;
};

}  // namespace intcodes
