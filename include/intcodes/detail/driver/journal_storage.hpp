// The file under a journal: it is opened, locked, read, written and synced here. What its bytes
// mean is the business of journal.hpp.
#pragma once

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#if defined(__unix__) || defined(__APPLE__)
#include <fcntl.h>
#include <unistd.h>
#endif

#include <intcodes/detail/driver/file_lock.hpp>
#include <intcodes/detail/numbers/reject.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A file that cannot be used at all is refused with std::invalid_argument. A write or a sync that
/// fails throws std::runtime_error.
class journal_storage {
 public:
  /// Creates the file if it is absent. One that may only be read is opened for that, with no lock.
  explicit journal_storage(const std::string& path) : path_(path), file_(open_file(path, true)) {
    if (!file_) {
      why_read_only_ = errno;
      if (errno == EACCES || errno == EPERM || errno == EROFS) file_.reset(open_file(path, false));
      if (!file_) refuse_to_open(why_read_only_);
    }
    std::setvbuf(file_.get(), nullptr, _IONBF, 0);
    if (!seek(0, SEEK_SET)) refuse("is not an ordinary file");  // such as a pipe
    if (why_read_only_ != 0 || lock_.emplace().take(path_)) return;
    if (errno == EAGAIN) refuse("is in use by another process");
    refuse_to_open(errno);
  }

  [[noreturn]] void refuse(phrase cause) const { reject({"the journal ", path_, " ", cause}); }

  void refuse_if_read_only() const {
    if (why_read_only_ != 0) refuse_to_open(why_read_only_);
  }

  /// While the result lives, no other journal of this process writes to the file.
  [[nodiscard]] std::unique_lock<std::mutex> take_turn() {
    if (!lock_) return {};
    // A child process must get a lock of its own, which it can only once its parent has let go.
    if (!lock_->is_held() && !lock_.emplace().take(path_)) {
      const int cause = errno;
      lock_.reset();
      why_read_only_ = cause;
      fail_to_write(cause);
    }
    return std::unique_lock(lock_->turn());
  }

  [[nodiscard]] std::uint64_t size() {
    const std::int64_t end = seek(0, SEEK_END) ? tell() : -1;
    if (end < 0) fail_to_write(errno);
    return static_cast<std::uint64_t>(end);
  }

  /// Fewer than `count` bytes if the file ends before.
  [[nodiscard]] std::string read(std::uint64_t offset, std::size_t count) {
    std::string bytes(count, '\0');
    const bool placed = seek(offset, SEEK_SET);
    if (placed) bytes.resize(std::fread(bytes.data(), 1, count, file_.get()));
    if (!placed || std::ferror(file_.get()) != 0)
      refuse(sentence({"cannot be read: ", std::strerror(errno)}));
    return bytes;
  }

  /// Hands the bytes to the operating system, so that they survive the death of the process.
  void write(std::uint64_t offset, std::string_view bytes) {
    if (why_read_only_ != 0) fail_to_write(why_read_only_);
    std::clearerr(file_.get());
    if (!seek(offset, SEEK_SET) ||
        std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size() ||
        std::fflush(file_.get()) != 0)
      fail_to_write(errno);
  }

#if defined(__unix__) || defined(__APPLE__)
  /// Waits until what was written is on the disk, so that it survives a power cut.
  void sync() const {
    if (const int cause = sync_descriptor(::fileno(file_.get()))) fail_to_write(cause);
  }

  /// The same for the name of a new file, which is kept in its folder. A folder that may not be
  /// read cannot be synced.
  void sync_name() const {
    const std::string folder = path_.substr(0, path_.rfind('/') + 1) + '.';
    const int descriptor = ::open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return;
    const int cause = sync_descriptor(descriptor);
    ::close(descriptor);
    if (cause != 0) fail_to_write(cause);
  }

 private:
  /// 0, or the cause of the failure. EINVAL means that this kind of file has no sync.
  static int sync_descriptor(int descriptor) {
#ifdef F_FULLFSYNC
    // On macOS, fsync leaves the data in the drive's own cache, and this empties that too. Some
    // file systems refuse it, with various codes. They get fsync, unless the write itself failed.
    do {
      if (::fcntl(descriptor, F_FULLFSYNC) != -1) return 0;
    } while (errno == EINTR);
    if (errno == EIO || errno == ENOSPC) return errno;
#endif
    while (::fsync(descriptor) != 0) {
      if (errno != EINTR) return errno == EINVAL ? 0 : errno;
    }
    return 0;
  }

  /// O_NONBLOCK keeps a named pipe from blocking the call. It does nothing to an ordinary file.
  static std::FILE* open_file(const std::string& path, bool to_write) {
    const int descriptor = ::open(
        path.c_str(), (to_write ? O_RDWR | O_CREAT : O_RDONLY) | O_CLOEXEC | O_NONBLOCK, 0666);
    if (descriptor < 0) return nullptr;
    std::FILE* file = ::fdopen(descriptor, to_write ? "r+b" : "rb");
    if (file == nullptr) ::close(descriptor);
    return file;
  }

  bool seek(std::uint64_t offset, int from) {
    return ::fseeko(file_.get(), static_cast<off_t>(offset), from) == 0;
  }
  std::int64_t tell() { return ::ftello(file_.get()); }
#else
  void sync() const {}
  void sync_name() const {}

 private:
  static std::FILE* open_file(const std::string& path, bool to_write) {
    // Appending creates the file, and cannot empty one that another process has just made.
    if (to_write && !std::unique_ptr<std::FILE, closer>(std::fopen(path.c_str(), "ab")))
      return nullptr;
    return std::fopen(path.c_str(), to_write ? "r+b" : "rb");
  }

#ifdef _WIN32  // where a long has 32 bits
  bool seek(std::uint64_t offset, int from) {
    return ::_fseeki64(file_.get(), static_cast<std::int64_t>(offset), from) == 0;
  }
  std::int64_t tell() { return ::_ftelli64(file_.get()); }
#else
  bool seek(std::uint64_t offset, int from) {
    return std::fseek(file_.get(), static_cast<long>(offset), from) == 0;
  }
  std::int64_t tell() { return std::ftell(file_.get()); }
#endif
#endif

  struct closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] void refuse_to_open(int cause) const {
    refuse(sentence({"cannot be opened: ", std::strerror(cause)}));
  }

  [[noreturn]] void fail_to_write(int cause) const {
    throw std::runtime_error(
        sentence({"the journal ", path_, " cannot be written: ",
                  cause == EAGAIN ? "it is in use by another process" : std::strerror(cause),
                  "; a rerun resumes from what it holds"}));
  }

  std::string path_;
  std::optional<file_lock> lock_;  // none if the file is only read
  std::unique_ptr<std::FILE, closer> file_;
  int why_read_only_ = 0;  // an errno value, or 0 if the file may be written
};

INTCODES_END_COLD
}  // namespace intcodes::detail
