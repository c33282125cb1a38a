// A child process can use a map whose tables another thread of its parent was building.
#if defined(__unix__) && !defined(INTCODES_TEST_CORE_ONLY)
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "../support/support.hpp"

namespace test {
namespace {

/// Whether `check` holds in a child process. A child that hangs is ended by an alarm.
template <class Check>
bool holds_in_a_child(const Check& check) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    _exit(check() ? 0 : 1);
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

TEST(Fork, WaitsForNestedWorkThatHasBegun) {
  ic::detail::once outer;
  ic::detail::once inner;
  std::atomic<int> steps = 0;
  const auto work = [&] {
    ++steps;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    inner([&] { ++steps; });
  };
  std::thread worker([&] { outer(work); });
  while (steps == 0) std::this_thread::yield();
  EXPECT_TRUE(holds_in_a_child([&] {
    outer(work);
    return steps == 2;
  }));
  worker.join();
}

#ifndef INTCODES_TEST_SANITIZED  // a sanitizer's allocator may be locked in the child
TEST(Fork, DuringTheFirstLiftLeavesTheChildAMapThatLifts) {
  const ic::residue_map<> map(primes(60, 4000));
  const Int x = generator(32).bits(200'000);
  const word residues = map.reduce(x);
  std::atomic<bool> begun = false;
  std::thread first([&] {
    begun = true;
    EXPECT_EQ(map.lift(residues), x);
  });
  while (!begun) std::this_thread::yield();
  std::this_thread::sleep_for(std::chrono::microseconds(500));
  EXPECT_TRUE(holds_in_a_child([&] { return map.lift(residues) == x; }));
  first.join();
}
#endif

}  // namespace
}  // namespace test
#endif
