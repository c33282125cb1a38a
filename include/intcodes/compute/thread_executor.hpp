// Workers as threads of this process.
#pragma once

#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include <intcodes/compute/executor.hpp>
#include <intcodes/detail/crt/thread_group.hpp>

namespace intcodes {

/// One thread a worker. A computation returns without waiting for jobs that still run; they see a
/// stop request, and the destructor waits for them. So what a job refers to must outlive this
/// object.
class thread_executor {
 public:
  explicit thread_executor(std::size_t workers) : workers_(workers) {}
  thread_executor(const thread_executor&) = delete;
  thread_executor& operator=(const thread_executor&) = delete;
  ~thread_executor() { finish(); }

  [[nodiscard]] std::size_t workers() const { return workers_; }

  void start(const worker_job& job) {
    finish();
    board_ = std::make_shared<board>(job, workers_);
    crews_.remove_if([](const crew& past) { return past.serves.expired(); });
    crews_.emplace_back().serves = board_;
    for (std::size_t w = 0; w < workers_; ++w)
      crews_.back().threads.start([shared = board_, w] { shared->serve(w); });
  }

  void submit(std::size_t worker, std::uint64_t prime) {
    const std::scoped_lock lock(board_->mutex);
    board_->desks[worker].prime = prime;
    board_->desks[worker].ready.notify_one();
  }

  std::optional<reply> wait(std::chrono::milliseconds time) {
    std::unique_lock lock(board_->mutex);
    if (!board_->replied.wait_for(lock, time, [this] { return !board_->replies.empty(); }))
      return std::nullopt;
    reply next = std::move(board_->replies.back());
    board_->replies.pop_back();
    return next;
  }

  void finish() {
    if (!board_) return;
    board_->stop.request_stop();
    const std::scoped_lock lock(board_->mutex);
    for (desk& d : board_->desks) d.ready.notify_one();
  }

  /// Lets jobs that still run go on alone, so that the destructor does not wait. For jobs that may
  /// never end; they must own all that they use.
  void detach() {
    for (crew& each : crews_) each.threads.detach();
    crews_.clear();
  }

 private:
  struct desk {
    std::uint64_t prime = 0;
    std::condition_variable ready;
  };

  /// What the threads of one computation share. A late reply goes to its own board, and no further.
  struct board {
    board(worker_job work, std::size_t workers) : job(std::move(work)), desks(workers) {}

    void serve(std::size_t worker) {
      desk& own = desks[worker];
      for (std::unique_lock lock(mutex);;) {
        own.ready.wait(lock, [&] { return own.prime != 0 || stop.stop_requested(); });
        if (stop.stop_requested()) return;
        const task given{std::exchange(own.prime, 0), worker, stop.get_token()};
        lock.unlock();
        reply made = job(given);
        lock.lock();
        replies.push_back(std::move(made));
        replied.notify_one();
      }
    }

    worker_job job;
    stop_source stop;
    std::mutex mutex;
    std::vector<desk> desks;
    std::vector<reply> replies;
    std::condition_variable replied;
  };

  /// The threads of one computation. Once their board is gone, joining them takes no time.
  struct crew {
    std::weak_ptr<board> serves;
    detail::thread_group threads;
  };

  std::size_t workers_;
  std::shared_ptr<board> board_;
  std::list<crew> crews_;
};

}  // namespace intcodes
