#include "heap.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "table.hpp"

namespace {
thread_local bool counting = false;
thread_local std::ptrdiff_t held = 0;
thread_local std::ptrdiff_t most_held = 0;
}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* memory = std::malloc(std::max<std::size_t>(size, 1));
  if (memory == nullptr) throw std::bad_alloc();
  if (counting)
    most_held =
        std::max(most_held, held += static_cast<std::ptrdiff_t>(malloc_usable_size(memory)));
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  if (counting) held -= static_cast<std::ptrdiff_t>(malloc_usable_size(memory));
  std::free(memory);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }

double bench::peak_heap(const std::function<void()>& work) {
  held = most_held = 0;
  counting = true;
  work();
  counting = false;
  return static_cast<double>(most_held) / (1 << 20);
}

double bench::peak_resident(const std::function<void()>& work) {
  const auto peak = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
  };
  int ends[2];
  check(pipe(ends) == 0, "making a pipe");
  malloc_trim(0);  // or the work would use pages that are free but resident
  double grown = 0;
  const pid_t child = fork();
  if (child == 0) {
    try {
      const double before = peak();
      work();
      grown = peak() - before;
      _exit(write(ends[1], &grown, sizeof grown) > 0 ? 0 : 1);
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s\n", error.what());
      _exit(1);
    }
  }
  close(ends[1]);
  const bool told = read(ends[0], &grown, sizeof grown) > 0;
  close(ends[0]);
  if (child > 0) waitpid(child, nullptr, 0);
  check(told, "the work in a child process");
  return grown;
}
