// How a journal is synced on macOS, with stand-ins for its two system calls. This is a program of
// its own, since it replaces them.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <iostream>
#include <string>
#include <vector>

#include <intcodes/detail/driver/file_lock.hpp>

namespace {

constexpr int full_sync = 51;
std::vector<int> failures;  // of the next full syncs, from the back
std::string calls;

int pretend_fcntl(int /*descriptor*/, int command) {
  calls += command == full_sync ? "full " : "other ";
  if (failures.empty()) return 0;
  errno = failures.back();
  failures.pop_back();
  return -1;
}

int pretend_fsync(int /*descriptor*/) {
  calls += "plain ";
  return 0;
}

}  // namespace

#define F_FULLFSYNC full_sync
#define fcntl pretend_fcntl
#define fsync pretend_fsync
#include <intcodes/detail/driver/journal_storage.hpp>

/// The argument names a file that it may create.
int main(int /*argc*/, char** argv) {
  const intcodes::detail::journal_storage file(argv[1]);
  int status = 0;
  const auto expect = [&](const std::vector<int>& causes, const std::string& wanted) {
    failures = causes;
    calls.clear();
    try {
      file.sync();
    } catch (const std::runtime_error&) {
      calls += "throws";
    }
    if (calls == wanted) return;
    std::cerr << "expected " << wanted << ", but got " << calls << '\n';
    status = 1;
  };
  expect({}, "full ");
  expect({EINTR}, "full full ");
  expect({ENOTSUP}, "full plain ");
  expect({ENOTTY}, "full plain ");
  expect({EIO}, "full throws");
  return status;
}
