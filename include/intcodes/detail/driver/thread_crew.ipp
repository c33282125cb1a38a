// Defines the entry points of thread_crew.hpp.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <list>
#include <mutex>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/thread_group.hpp>
#include <intcodes/detail/driver/thread_crew.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

class worker_threads final : public thread_crew {
 public:
  explicit worker_threads(std::size_t workers) : workers_(workers) {}
  ~worker_threads() override { worker_threads::finish(); }

  std::size_t workers() override { return workers_; }

  void start(const worker_job& job) override {
    finish();
    board_ = share<board>(job, workers_);
    shifts_.remove_if([](const shift& past) { return past.serves.expired(); });
    shifts_.emplace_back().serves = board_;
    for (std::size_t w = 0; w < workers_; ++w)
      shifts_.back().threads.start([shared = board_, w] { shared->serve(w); });
  }

  void submit(std::size_t worker, std::uint64_t prime) override {
    const std::scoped_lock lock(board_->mutex);
    board_->desks[worker].prime = prime;
    board_->desks[worker].ready.notify_one();
  }

  std::optional<reply> wait(std::chrono::milliseconds time) override {
    std::unique_lock lock(board_->mutex);
    if (!board_->replied.wait_for(lock, time, [this] { return !board_->replies.empty(); }))
      return std::nullopt;
    reply next = std::move(board_->replies.back());
    board_->replies.pop_back();
    return next;
  }

  void finish() override {
    if (!board_) return;
    board_->stop.request_stop();
    const std::scoped_lock lock(board_->mutex);
    for (desk& d : board_->desks) d.ready.notify_one();
  }

  void detach() override {
    for (shift& each : shifts_) each.threads.detach();
    shifts_.clear();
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
  struct shift {
    std::weak_ptr<board> serves;
    thread_group threads;
  };

  std::size_t workers_;
  std::shared_ptr<board> board_;
  std::list<shift> shifts_;
};

INTCODES_ENTRY std::unique_ptr<thread_crew> make_thread_crew(std::size_t workers) {
  return std::make_unique<worker_threads>(workers);
}

INTCODES_ENTRY std::size_t usual_threads(std::size_t faulty) {
  return std::max<std::size_t>(std::thread::hardware_concurrency(), 2 * faulty + 1);
}

}  // namespace intcodes::detail
