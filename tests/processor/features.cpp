// The choice of kernels on processors that each lack one extension. This is a program of its own,
// since it replaces the compiler's builtin.
#include <iostream>
#include <string_view>

namespace {
std::string_view absent;
}

// NOLINTNEXTLINE(bugprone-reserved-identifier)
#define __builtin_cpu_supports(extension) (absent != (extension))
#include <intcodes/arith/kernel_set.hpp>

int main() {
  using intcodes::kernel_set;
  int status = 0;
  const auto expect = [&](std::string_view extension, kernel_set best) {
    absent = extension;
    if (intcodes::best_kernels() == (INTCODES_HAS_VECTORS ? best : kernel_set::portable)) return;
    std::cerr << "the wrong kernels are chosen without " << extension << '\n';
    status = 1;
  };
  for (const char* extension :
       {"sse3", "ssse3", "sse4.1", "sse4.2", "popcnt", "avx", "avx2", "fma"})
    expect(extension, kernel_set::portable);
  for (const char* extension : {"avx512f", "avx512dq", "avx512vl", "avx512bw", "avx512cd"})
    expect(extension, kernel_set::avx2);
  expect("avx512ifma", kernel_set::avx512);
  expect("", kernel_set::avx512_ifma);
  return status;
}
