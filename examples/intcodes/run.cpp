// The verb `run`. Each worker is a thread that runs the command on one prime after another, and
// reads its output as it comes. The main thread takes the replies, and does all the reporting.
#include <condition_variable>
#include <thread>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "../common/progress.hpp"
#include "command_output.hpp"
#include "kept_replies.hpp"
#include "reply_pool.hpp"
#include "reply_reader.hpp"

namespace examples {
namespace {

using clock = std::chrono::steady_clock;

constexpr double max_timeout = 1e9;

/// What came of one run of the command.
struct attempt {
  reply made;           // its prime is 0 if the worker has none left
  std::string failure;  // empty if the reply is good
  std::string last_words;
  bool is_large = false;
  bool bad_output = false;
  bool left_a_writer = false;
  int start_error = 0;
  std::exception_ptr fatal;
};

/// Where the workers get primes and leave their attempts, one at a time.
class counter {
 public:
  /// Goes on after the last prime that the pool has, so that those which failed in an earlier run
  /// do not now all come in a row.
  counter(std::size_t bits, const reply_pool& pool) : list_(bits) {
    prime_list ahead = list_;
    for (std::size_t gap = 0; gap < 1000 && pool.size() != 0; ++gap) {
      if (!pool.has(ahead.next())) continue;
      list_ = ahead;
      gap = 0;
    }
  }

  std::uint64_t next_prime() {
    const std::scoped_lock lock(mutex_);
    return closed_ ? 0 : list_.next();
  }

  void leave(attempt done) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return closed_ || !waiting_; });
    waiting_ = std::move(done);
    changed_.notify_all();
  }

  /// Nothing if none comes for a while.
  std::optional<attempt> take() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::milliseconds(250),
                      [this] { return waiting_.has_value(); });
    changed_.notify_all();
    return std::exchange(waiting_, std::nullopt);
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    changed_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  prime_list list_;
  std::optional<attempt> waiting_;
  bool closed_ = false;
};

class session {
 public:
  session(const run_arguments& given, const result_arguments& wanted)
      : given_(given), launchers_(given.command, given.workers), pool_(wanted) {
    if (!given.keep) return;
    kept_.emplace(*given.keep, given.command);
    sources_ = read_replies({*given.keep}, keys_, pool_);
    if (pool_.size() != 0) say("resuming from " + replies() + " in " + *given.keep);
  }

  int run() {
    if (!pool_.settle() && !has_enough()) {
      counter_.emplace(given_.bits, pool_);
      while (threads_.size() < given_.workers)
        threads_.emplace_back(&session::work, this, launchers_[threads_.size()]);
      gather();
      stop_workers();
    }
    progress_.wipe();
    const int status = pool_.report(keys_);
    return status != 0 && gave_up_on_bad_output_ ? 2 : status;
  }

  ~session() { stop_workers(); }

 private:
  // ---- On a worker's thread. ----

  void work(launcher way) {
    launchers::leave_signals_to_main_thread();
    for (bool goes_on = true; goes_on;) {
      attempt done;
      try {
        if (const std::uint64_t prime = counter_->next_prime()) try_prime(way, prime, done);
      } catch (...) {
        done.fatal = std::current_exception();
      }
      goes_on = done.made.prime != 0 && !done.fatal;
      counter_->leave(std::move(done));
    }
  }

  void try_prime(launcher way, std::uint64_t prime, attempt& done) {
    std::unique_lock turn(keys_mutex_);
    command_output output(way, prime, given_.timeout.value_or(max_timeout), turn, [&] {
      room_.wait(turn, [&] { return large_replies_ < 2 || stopping_ || done.is_large; });
    });
    line_reader lines(output, "its output", std::cerr);
    std::string flaw;
    try {
      reply_reader(lines, keys_, prime).next(done.made);
      flaw = done.made.cut;
    } catch (const bad_input& error) {
      flaw = error.what();
    }
    done.is_large = done.made.entries.size() >= 1 << 16;
    if (done.is_large) ++large_replies_;
    output.finish();
    if (output.launcher_closed()) throw std::runtime_error("a worker's process has been killed");
    done.made.prime = prime;
    done.made.name = "the command";
    done.last_words = output.last_words();
    done.left_a_writer = output.left_a_writer();
    done.start_error = output.start_error();
    done.failure = output.failure();
    done.bad_output = done.failure.empty() && !flaw.empty();
    if (done.bad_output) done.failure = flaw;
    // Interpreters such as gp end with status 0 after an error. That must not pass for a result of
    // 0.
    if (done.failure.empty() && done.made.entries.empty() &&
        (done.left_a_writer || !done.last_words.empty())) {
      done.failure = std::string("it printed no entry, but ") +
                     (done.left_a_writer ? "left a process running" : "wrote to standard error") +
                     " (for a result of 0, print an entry that is 0)";
    }
    if (done.failure.empty() && kept_) kept_->store(done.made, keys_, turn);
  }

  // ---- On the main thread. ----

  void gather() {
    for (std::size_t working = given_.workers; working != 0 && !has_enough();) {
      std::optional<attempt> done = counter_->take();
      if (done && done->fatal) std::rethrow_exception(done->fatal);
      if (done && done->made.prime == 0) {
        if (--working == 0) say("no prime of " + std::to_string(given_.bits) + " bits is left");
      } else if (done && !done->failure.empty()) {
        if (gives_up_after(*done)) break;
      } else if (done) {
        if (done->left_a_writer && !std::exchange(warned_of_writer_, true))
          say("warning: the command left a process on its output, which was ended after a second");
        // An interpreter may go on after an error, with part of its entries left out.
        if (!done->last_words.empty() && !std::exchange(warned_of_words_, true))
          say("warning: the command succeeded, but wrote to standard error (shown only once):\n" +
              done->last_words);
        pool_.add(done->made, sources_++, true);
        in_a_row_ = 0;
      }
      if (done && done->is_large) {
        done.reset();
        const std::scoped_lock lock(keys_mutex_);
        --large_replies_;
        room_.notify_all();
      }
      if (search_is_due() && search()) return;
      progress_.show(progress_bar(percent_) + ", " + replies() +
                     (failures_ == 0 ? "" : ", " + std::to_string(failures_) + " failed"));
    }
    pool_.settle();
  }

  /// Searches take at most a fifth of the time, or else come after each 6% more replies.
  [[nodiscard]] bool search_is_due() const {
    return pool_.search_is_due() || (pool_.has_news() && clock::now() >= next_search_);
  }

  /// Returns whether the work is over.
  bool search() {
    const clock::time_point began = clock::now();
    if (pool_.settle()) return true;
    if (progress_.on_terminal() && began >= next_share_) {
      percent_ = pool_.percent_done();
      next_share_ = began + 10 * (clock::now() - began);
    }
    next_search_ = began + 5 * (clock::now() - began);
    if (pool_.size() >=
        next_note_) {  // an entry that is not normalised would keep it running for days
      next_note_ = 2 * pool_.size();
      const std::scoped_lock lock(keys_mutex_);
      say("after " + replies() + ", " + pool_.what_is_open(keys_));
    }
    return false;
  }

  /// The limit grows with the workers, since failures tend to come sooner than replies.
  bool gives_up_after(const attempt& done) {
    const int error = done.start_error;
    if (error != 0 && error != EAGAIN && error != ENOMEM)
      throw bad_input(given_.command[0] + ": cannot be started: " + done.failure);
    const std::string text = "modulo " + std::to_string(done.made.prime) + ": " + done.failure;
    constexpr std::size_t most_named = 10;
    if (++failures_ <= most_named) say("the command failed " + text);
    if (failures_ == most_named) say("further failures are not named");
    if (++in_a_row_ < (pool_.size() == 0 ? 10 : 30) + given_.workers) return false;
    say("the command failed " + std::to_string(in_a_row_) + " times in a row, last " + text +
        (done.last_words.empty() ? "" : "\nIts last words:\n" + done.last_words));
    gave_up_on_bad_output_ = done.bad_output;
    return true;
  }

  [[nodiscard]] bool has_enough() const {
    return given_.max_primes != 0 && pool_.size() >= given_.max_primes;
  }

  [[nodiscard]] std::string replies() const {
    return std::to_string(pool_.size()) + (pool_.size() == 1 ? " reply" : " replies");
  }

  void say(const std::string& text) {
    progress_.wipe();
    std::cerr << "intcodes: " + text + '\n';
  }

  void stop_workers() {
    if (counter_) counter_->close();
    launchers::close_all();
    {
      const std::scoped_lock lock(keys_mutex_);
      stopping_ = true;
      room_.notify_all();
    }
    for (std::thread& thread : threads_) thread.join();
    threads_.clear();
  }

  const run_arguments& given_;
  launchers launchers_;
  reply_pool pool_;
  std::optional<kept_replies> kept_;

  std::mutex keys_mutex_;  // guards this group
  key_table keys_;
  std::size_t large_replies_ =
      0;  // read, and not yet in the pool; reading pauses while there are two
  bool stopping_ = false;
  std::condition_variable room_;

  std::optional<counter> counter_;
  std::vector<std::thread> threads_;

  progress_line progress_;
  std::size_t percent_ = 0;
  std::size_t sources_ = 0;
  std::size_t next_note_ = 500;
  clock::time_point next_search_;
  clock::time_point next_share_;
  std::size_t failures_ = 0;
  std::size_t in_a_row_ = 0;
  bool gave_up_on_bad_output_ = false;
  bool warned_of_writer_ = false;
  bool warned_of_words_ = false;
};

}  // namespace

int run_command(const run_arguments& given, const result_arguments& wanted) {
  const auto has_prime = [](const std::string& text) {
    return text.find("{p}") != std::string::npos;
  };
  if (std::none_of(given.command.begin(), given.command.end(), has_prime))
    throw bad_input("the command has no {p}, so it would not learn its prime");
  const double timeout = given.timeout.value_or(max_timeout);
  if (const bool in_range = timeout > 0 && timeout <= max_timeout; !in_range)
    throw bad_input("--timeout must be more than 0 seconds, and at most 1000000000");
#ifdef __GLIBC__
  mallopt(M_ARENA_MAX, 1);  // or each thread would keep the memory of its largest reply
#endif
  return session(given, wanted).run();
}

}  // namespace examples
