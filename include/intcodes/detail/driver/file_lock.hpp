// A lock that keeps other processes from writing to a file while this one does.
//
// The classic POSIX lock (lockf) belongs to the process, and is lost as soon as the process closes
// any descriptor of the file. This lock belongs to a descriptor of its own, which nothing else
// uses. Two things follow, and a table of the locks that this process holds serves both:
//  - A second lock on the same file would conflict with the first. So users of one file share one.
//  - A child process would inherit the lock, and keep it after its parent's death. So the
//    descriptor is closed in the child, both at fork and at exec.
//
// Without POSIX, or on a file system that has no locks, other processes are not kept out.
#pragma once

#include <mutex>
#include <string>

#if defined(__unix__) || defined(__APPLE__)
#include <fcntl.h>
#include <pthread.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <list>
#endif

#include <intcodes/detail/compiler.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

#if defined(__unix__) || defined(__APPLE__)

/// One user's share in the lock on a file. The lock is released with the last share.
class file_lock {
 public:
  file_lock() = default;
  file_lock(const file_lock&) = delete;
  file_lock& operator=(const file_lock&) = delete;
  ~file_lock() {
    if (entry_ == nullptr) return;
    const std::scoped_lock guard(table().mutex);
    if (--entry_->shares != 0) return;
    if (entry_->descriptor >= 0) {
      set_lock(entry_->descriptor,
               false);  // a child that is just being made may still have it open
      ::close(entry_->descriptor);
    }
    table().entries.remove_if([this](const entry& each) { return &each == entry_; });
  }

  /// Call it once. If it fails, errno is the cause: EAGAIN if another process holds the lock.
  [[nodiscard]] bool take(const std::string& path) {
    lock_table& all = table();
    const std::scoped_lock guard(all.mutex);
    std::list<entry> made(1);  // allocated first, so that nothing throws with a descriptor open
    entry& fresh = made.front();
    fresh.descriptor = ::open(path.c_str(), O_RDWR | O_CLOEXEC);
    if (fresh.descriptor < 0) return false;
    ::fstat(fresh.descriptor, &fresh.file);
    const auto held = std::find_if(all.entries.begin(), all.entries.end(), [&](const entry& each) {
      return each.descriptor >= 0 && each.file.st_dev == fresh.file.st_dev &&
             each.file.st_ino == fresh.file.st_ino;
    });
    if (held != all.entries.end()) {
      ::close(fresh.descriptor);
      entry_ = &*held;
    } else if (set_lock(fresh.descriptor, true) || (errno != EAGAIN && errno != EACCES)) {
      entry_ = &fresh;
      all.entries.splice(all.entries.end(), made);
    } else {
      ::close(fresh.descriptor);
      errno = EAGAIN;
      return false;
    }
    ++entry_->shares;
    return true;
  }

  // These two need a take() that succeeded.

  /// False in a child process: the lock stayed with the parent.
  [[nodiscard]] bool is_held() const { return entry_->descriptor >= 0; }
  /// Lets those who share the lock take turns at the file.
  [[nodiscard]] std::mutex& turn() const { return entry_->turn; }

 private:
  struct entry {
    int descriptor = -1;
    struct stat file {};  // the device and the inode tell files apart, whatever their paths
    std::size_t shares = 0;
    std::mutex turn;
  };

  struct lock_table {
    std::mutex mutex;
    std::list<entry> entries;
  };

  /// It is never destroyed, since a lock may belong to a static object of the program.
  static lock_table& table() {
    static lock_table* const all = [] {
      auto* made = new lock_table;
      ::pthread_atfork([] { table().mutex.lock(); }, [] { table().mutex.unlock(); }, &in_child);
      return made;
    }();
    return *all;
  }

  static void in_child() {
    for (entry& each : table().entries) {
      if (each.descriptor >= 0) ::close(each.descriptor);
      each.descriptor = -1;
    }
    table().mutex.unlock();
  }

  /// Does not wait. Linux's "open file description" lock is preferred to flock, since it also
  /// excludes a process that uses lockf.
  static bool set_lock(int descriptor, bool locked) {
#ifdef F_OFD_SETLK
    struct flock whole_file {};
    whole_file.l_type = locked ? F_WRLCK : F_UNLCK;
    whole_file.l_whence = SEEK_SET;
    if (::fcntl(descriptor, F_OFD_SETLK, &whole_file) == 0) return true;
    if (errno != EINVAL) return false;
#endif
    return ::flock(descriptor, locked ? LOCK_EX | LOCK_NB : LOCK_UN) == 0;
  }

  entry* entry_ = nullptr;
};

#else

class file_lock {
 public:
  [[nodiscard]] bool take(const std::string& /*path*/) { return true; }
  [[nodiscard]] bool is_held() const { return true; }
  [[nodiscard]] std::mutex& turn() const {
    static std::mutex for_all_files;
    return for_all_files;
  }
};

#endif

INTCODES_END_COLD
}  // namespace intcodes::detail
